// Shows text that may quote a user's words, in places where VS Code would read some of them as markup.
import { window } from "vscode";

const SHOWN_MS = 6000;

/** A notification turns `[text](target)` into a link. A space of no width between the brackets keeps it text. */
export function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

/** In the status bar and in a picker, `$(name)` is an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

/** Says in the status bar what a command did, where that is not all in view. */
export function showOutcome(summary: string): void {
  window.setStatusBarMessage(`$(check) ${withoutIcons(summary)}`, SHOWN_MS);
}

/** Says in the status bar why a command did nothing, if there is a reason. */
export function showRefusal(reason: string | undefined): void {
  if (!reason) return;
  window.setStatusBarMessage(`$(circle-slash) ${withoutIcons(reason)}`, SHOWN_MS);
}
