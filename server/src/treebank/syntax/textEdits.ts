// Making edits to a text, and finding the edit between two texts.
import type { TextEdit } from "../tree";

/** The edits may come in any order, but must not overlap. */
export function applyEdits(text: string, edits: Iterable<TextEdit>): string {
  let result = "";
  let from = 0;
  for (const edit of [...edits].sort((a, b) => a.start - b.start)) {
    result += text.slice(from, edit.start) + edit.text;
    from = edit.end;
  }
  return result + text.slice(from);
}

/** The one smallest edit that turns `before` into `after`. It never parts a surrogate pair or a CRLF. */
export function differenceOf(before: string, after: string): TextEdit {
  const shorter = Math.min(before.length, after.length);
  const isInsidePair = (at: number): boolean => /[\udc00-\udfff]/.test(before[at] ?? "") || before[at - 1] === "\r";
  let prefix = commonPrefixLength(before, after);
  if (prefix > 0 && isInsidePair(prefix)) prefix--;
  let suffix = commonSuffixLength(before, after, shorter - prefix);
  if (suffix > 0 && isInsidePair(before.length - suffix)) suffix--;
  return { start: prefix, end: before.length - suffix, text: after.slice(prefix, after.length - suffix) };
}

/** Whole blocks of this many characters compare at the speed of memory, which a keystroke in a large file needs. */
const BLOCK = 4096;

export function commonPrefixLength(a: string, b: string): number {
  const limit = Math.min(a.length, b.length);
  let length = 0;
  const nextBlock = (text: string): string => text.slice(length, length + BLOCK);
  while (length + BLOCK <= limit && nextBlock(a) === nextBlock(b)) length += BLOCK;
  while (length < limit && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

function commonSuffixLength(a: string, b: string, limit: number): number {
  let length = 0;
  const nextBlock = (text: string): string => text.slice(text.length - length - BLOCK, text.length - length);
  while (length + BLOCK <= limit && nextBlock(a) === nextBlock(b)) length += BLOCK;
  while (length < limit && a.charCodeAt(a.length - 1 - length) === b.charCodeAt(b.length - 1 - length)) length++;
  return length;
}

/** How many characters it removes, or adds if that is more. */
export function lengthOfEdit({ start, end, text }: TextEdit): number {
  return Math.max(end - start, text.length);
}
