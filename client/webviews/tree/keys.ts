// Turns a key press into the names that the panel's actions go by, whatever the keyboard's layout.

/** With Control or Command. The editor would apply these to the panel, which has no text to save or to undo. */
const SHORTCUTS: Record<string, string> = { s: "Ctrl+S", z: "Ctrl+Z", y: "Ctrl+Y", "Shift+z": "Ctrl+Y" };

/** The names to try, in order. There is none if the press is the editor's. */
export function keyNames(event: KeyboardEvent): string[] {
  const { key, code, altKey, ctrlKey, metaKey, shiftKey } = event;
  const latin = latinKeyOf(event);
  const letter = (latin ?? key).toLowerCase();
  const shortcut = (ctrlKey || metaKey) && !altKey ? SHORTCUTS[`${shiftKey ? "Shift+" : ""}${letter}`] : undefined;
  if (shortcut) return [shortcut];
  if (metaKey) return [];
  if (isTypedWithAltGr(event)) return [key];
  if (ctrlKey) return [];
  if (key === "F10" && shiftKey) return ["ContextMenu"];
  if (key.startsWith("Arrow")) {
    if (altKey) return [`Alt+${key}`];
    return shiftKey ? [`Shift+${key}`] : [key];
  }
  // Alt with a letter is the editor's; on a Mac, Option types symbols, which are ours.
  if (altKey) return /^[\p{L}\p{N}]$/u.test(key) ? [] : [key];
  if (latin) return [key, latin];
  // A French keyboard has & é " where others have 1 2 3, and its digits need Shift. They count with or without it.
  const digit = /^Digit(\d)$/.exec(code)?.[1];
  return digit && !shiftKey ? [key, digit] : [key];
}

/** Where a Russian keyboard has letters, and an American one the signs that the panel uses. */
const SIGNS: Record<string, string> = { BracketLeft: "[", BracketRight: "]", Backquote: "`", Period: "." };

/** A key that types a letter of another script also stands for what an American keyboard has in its place. */
function latinKeyOf({ key, code, shiftKey }: KeyboardEvent): string | undefined {
  if (!/^(?!\p{sc=Latin})[\p{L}\p{M}]+$/u.test(key)) return undefined;
  const letter = /^Key([A-Z])$/.exec(code)?.[1];
  if (letter) return shiftKey ? letter : letter.toLowerCase();
  return shiftKey ? undefined : SIGNS[code];
}

/** Windows reports AltGr as Ctrl+Alt. A shortcut such as Ctrl+Alt+B differs in that its key is a plain letter or digit. */
function isTypedWithAltGr(event: KeyboardEvent): boolean {
  const hasAltGr = event.getModifierState("AltGraph") || (event.ctrlKey && event.altKey);
  return hasAltGr && /^[^A-Za-z0-9]$/u.test(event.key);
}
