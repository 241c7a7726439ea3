// The tree page's line to the extension. It knows which answers are still due, and whether the next key must wait for one.
import { CHANGING_THE_TREE, type FromPanel } from "../../../server/src/lsp/messages";
import { vscodeApi } from "../controls";

/** Keys wait for an answer, unless the page has drawn a forecast of it. */
type Answer = "awaited" | "forecast";

/** The extension gives them in order. */
const dueAnswers: Answer[] = [];
let dueShowings = 0;

export function send(message: FromPanel, answer: Answer = "awaited"): void {
  if (CHANGING_THE_TREE.includes(message.type)) dueAnswers.push(answer);
  if (message.type === "show") dueShowings++;
  vscodeApi.postMessage(message);
}

export function isAwaiting(): boolean {
  return dueAnswers.includes("awaited");
}

/** Whether the page shows an edit that the file may not have yet. */
export function isAhead(): boolean {
  return dueAnswers.includes("forecast");
}

/** Whether the page has asked for a view, a pin or a ban of which the extension has yet to hear. */
export function isAheadInView(): boolean {
  return dueShowings > 0;
}

export function noteDone(type: FromPanel["type"]): void {
  if (type === "show") dueShowings--;
  if (CHANGING_THE_TREE.includes(type)) dueAnswers.shift();
}
