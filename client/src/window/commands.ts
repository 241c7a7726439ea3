// What all commands share: registration that shows their failures, and a progress bar that the server drives.
import { type CancellationToken, commands, Disposable, ProgressLocation, window } from "vscode";
import { type Server, showFailure } from "../server/server";

type CommandHandler = (...args: never[]) => unknown;

/** Registers `pltig.<name>` for each handler. A failure is shown as its message. */
export function registerCommands(handlers: Record<string, CommandHandler>): Disposable {
  const registrations = Object.entries(handlers).map(([name, handler]) =>
    commands.registerCommand(`pltig.${name}`, async (...args: never[]) => {
      try {
        return await handler(...args);
      } catch (error) {
        return showFailure(error);
      }
    }),
  );
  return Disposable.from(...registrations);
}

/** Shows the server's progress on the task of this title, with Cancel, for as long as the work runs. */
export function withProgress<Result>(
  server: Server,
  title: string,
  work: (token: CancellationToken) => Promise<Result>,
  location = ProgressLocation.Notification,
): Thenable<Result> {
  return window.withProgress({ location, cancellable: true }, async (progress, token) => {
    let shownPercent = 0;
    progress.report({ message: `${title}…` });
    const subscription = server.listen("pltig/progress", ({ task, stage, message, share }) => {
      if (task !== title) return;
      // A stage names itself, and has the whole bar to itself.
      const percent = 100 * share;
      progress.report({ message: stage ? message : `${title}: ${message}`, increment: percent - shownPercent });
      shownPercent = percent;
    });
    return work(token).finally(() => subscription.dispose());
  });
}
