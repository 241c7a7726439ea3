// Ticks off a step of the walkthrough when the user has done what it teaches, in whichever way.
import { commands } from "vscode";

/** package.json has a step wait for `onContext:pltig.done.<name>`. */
export function tickStep(name: "answeredFlag" | "startedAnnotating" | "finishedTree" | "trained"): void {
  void commands.executeCommand("setContext", `pltig.done.${name}`, true);
}
