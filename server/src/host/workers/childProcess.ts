// Both ends of the editor's training, which runs in a process of its own, at a low priority. The system then serves
// the editor's requests first, and cancelling is ending the process.
import { fork } from "node:child_process";
import { join } from "node:path";
import { Refusal } from "../../treebank/refusal";
import { addressSpaceFlags } from "./addressSpace";
import { lowerProcessPriority } from "./priority";

type FromChild<Event, Result> =
  { type: "event"; event: Event } | { type: "done"; result: Result } | { type: "failed"; message: string };

/** Runs the trainer of `dist/`, which calls `serveParent`. There is no result if the signal cancels it. */
export function runInChild<Event, Result>(
  request: object,
  onEvent: (event: Event) => void,
  signal: AbortSignal,
): Promise<Result | undefined> {
  const child = fork(join(__dirname, "trainer.js"), {
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
    // Of this process's own flags, one such as --inspect would clash.
    execArgv: addressSpaceFlags(),
    // In desktop VS Code the program that is forked is the editor itself.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
    signal,
  });
  return new Promise<Result | undefined>((resolve, reject) => {
    const stopped = (cause: string): void => {
      const message = `Training stopped before it was done (${cause}). Train again; if it recurs, free some memory.`;
      if (signal.aborted) resolve(undefined);
      else reject(new Refusal(message));
    };
    child.on("error", (error) => stopped(error.message));
    child.on("exit", (status, signalName) => stopped(signalName ?? `status ${status}`));
    child.on("message", (message: FromChild<Event, Result>) => {
      if (signal.aborted) return;
      if (message.type === "event") onEvent(message.event);
      else if (message.type === "done") resolve(message.result);
      else reject(new Refusal(message.message));
    });
    child.send(request);
  }).finally(() => child.kill());
}

/** Does the one task that the parent sends. The message of an error becomes that of a `Refusal` there. */
export function serveParent<Request, Event, Result>(
  task: (request: Request, emit: (event: Event) => void) => Promise<Result>,
): void {
  const send = (message: FromChild<Event, Result>): void => {
    process.send?.(message, (error: Error | null) => {
      // If it cannot be sent, the parent is gone.
      if (error) process.exit();
    });
  };
  lowerProcessPriority();
  process.on("disconnect", () => process.exit());
  process.once("message", (request: Request) => {
    task(request, (event) => send({ type: "event", event })).then(
      (result) => send({ type: "done", result }),
      (error: Error) => send({ type: "failed", message: error.message }),
    );
  });
}
