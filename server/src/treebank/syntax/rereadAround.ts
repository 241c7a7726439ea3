// The quick way to keep a treebank up to date under a keystroke, which reads only the few trees around it.
// `rereadTreebank` takes any change, and is the plain twin of this.
import { mayChangeDialect } from "../dialects/sample";
import type { TextEdit } from "../tree";
import type { PiecedText } from "./piecedText";
import { nextPiece } from "./pieces";
import { lengthOfEdit } from "./textEdits";
import { contentLike, type Entry, entryIndexAt, keepsDialect, shifted, type Treebank } from "./treebank";

/** One edit, with the texts that it lies between. */
export interface TextChange {
  before: PiecedText;
  edit: TextEdit;
  after: PiecedText;
}

const BLOCK_COMMENT_MARK = /\/~?\*|\*~?\/|<!--|-->/;
/** Enough of the tree after a stretch to tell one that is not closed whether to stop there. */
const LOOKAHEAD = 16;

/**
 * In an indented file, the stretch between two trees that start in the margin can be read alone, unless the edit joins
 * it to one of them. There is no result where that does not hold.
 */
export function rereadAround(old: Treebank, { before, edit, after }: TextChange): Treebank | undefined {
  const { dialect, entries } = old;
  // A wider edit, such as a whole new text, may leave trees inside it as they were. The twin finds those.
  const isInOneEntry = entryIndexAt(entries, edit.start) === entryIndexAt(entries, edit.end);
  if (dialect.lines !== "indented" || !isInOneEntry) return undefined;
  const opensInMargin = ({ start }: Entry): boolean =>
    start > 0 && /^[\r\n]\($/.test(before.slice(start - 1, start + 1));
  let first = entryIndexAt(entries, edit.start - 1);
  while (first >= 0 && !opensInMargin(entries[first])) first--;
  // With another label, that tree may go on with the one before it.
  if (first >= 0 && edit.start < entries[first].start + LOOKAHEAD)
    do first--;
    while (first >= 0 && !opensInMargin(entries[first]));
  let next = entryIndexAt(entries, edit.end) + 1;
  while (next < entries.length && !opensInMargin(entries[next])) next++;

  const shift = after.whole.length - before.whole.length;
  const start = first < 0 ? 0 : entries[first].start;
  const end = entries.at(next)?.start ?? before.whole.length;
  const stretch = after.slice(start, end + shift + LOOKAHEAD);
  if (BLOCK_COMMENT_MARK.test(stretch) || BLOCK_COMMENT_MARK.test(before.slice(start, end))) return undefined;
  const text = { length: after.whole.length, slice: after.slice.bind(after) };
  if (mayChangeDialect(text, lengthOfEdit(edit)) && !keepsDialect(old, after.whole)) return undefined;

  const replaced = entries.slice(Math.max(0, first), next);
  const reread = entries.slice(0, Math.max(0, first));
  for (let piece = nextPiece(stretch, 0, dialect); piece; piece = nextPiece(stretch, piece.end, dialect)) {
    const pieceStart = start + piece.start;
    if (pieceStart >= end + shift) break;
    if (start + piece.end > end + shift) return undefined;
    const oldEntry: Entry | undefined =
      replaced[entryIndexAt(replaced, pieceStart < edit.start + edit.text.length ? pieceStart : pieceStart - shift)];
    const content = contentLike(oldEntry, stretch.slice(piece.start, piece.end), old);
    reread.push({ kind: piece.kind, start: pieceStart, end: start + piece.end, content });
  }
  for (let index = next; index < entries.length; index++) reread.push(shifted(entries[index], shift));
  return { ...old, text: after.whole, entries: reread };
}
