import { type CancellationToken, commands, Disposable, ProgressLocation, window } from "vscode";
import { type Server, showFailure } from "./server";

/** Registers `pltig.<name>` for each handler. A failure is shown as its message. */
export function registerCommands(handlers: Record<string, (...args: never[]) => unknown>): Disposable {
  const guarded =
    (handler: (...args: never[]) => unknown) =>
    async (...args: unknown[]): Promise<unknown> => {
      try {
        return await handler(...(args as never[]));
      } catch (error) {
        return showFailure(error);
      }
    };
  return Disposable.from(
    ...Object.entries(handlers).map(([name, handler]) => commands.registerCommand(`pltig.${name}`, guarded(handler))),
  );
}

/** Shows the server's progress, with Cancel, for as long as the work runs. */
export function withProgress<Result>(
  server: Server,
  title: string,
  work: (token: CancellationToken) => Promise<Result>,
  location = ProgressLocation.Notification,
): Thenable<Result> {
  return window.withProgress({ location, title, cancellable: true }, async (progress, token) => {
    let shown = 0;
    const subscription = server.listen("pltig/progress", ({ task, message, share }) => {
      if (task !== title) return;
      progress.report({ message, increment: Math.max(0, 100 * share - shown) });
      shown = Math.max(shown, 100 * share);
    });
    return work(token).finally(() => subscription.dispose());
  });
}
