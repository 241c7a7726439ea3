// The tree page's line to the extension. It knows which answers are still due, and whether the next key must wait for one.
import type { FromPanel } from "../../../server/src/lsp/messages";
import { vscodeApi } from "../controls";

/** The extension says "done" to each of these, in order, once it has sent what the next key depends on. */
const ANSWERED: FromPanel["type"][] = ["edit", "apply", "command", "goTo"];

/** Keys wait for an answer, unless the page has drawn a forecast of it. */
type Answer = "awaited" | "forecast";

const dueAnswers: Answer[] = [];

export function send(message: FromPanel, answer: Answer = "awaited"): void {
  if (ANSWERED.includes(message.type)) dueAnswers.push(answer);
  vscodeApi.postMessage(message);
}

export function isAwaiting(): boolean {
  return dueAnswers.includes("awaited");
}

/** Whether the page shows an edit that the file may not have yet. */
export function isAhead(): boolean {
  return dueAnswers.includes("forecast");
}

export function noteDone(type: FromPanel["type"]): void {
  if (ANSWERED.includes(type)) dueAnswers.shift();
}
