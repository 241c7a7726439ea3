import { detectDialect, type DialectHints, SAMPLE_LENGTH } from "./detect";
import type { Dialect } from "./dialect";
import { nextPiece, type Piece } from "./pieces";
import { readTree } from "./reader";
import { differenceOf, type Tree } from "./tree";

/** A piece of a file with its text. An edit keeps the `Content` of the pieces that it does not touch. */
export interface Entry extends Piece {
  content: Content;
}

/** Nodes take some twenty times the memory of their text, so those of a larger file are read anew at each use. */
const LARGE_FILE = 30_000_000;
let lastRead: { content: Content; tree: Tree } | undefined;

/** The text of a piece, read when first asked for. Its identity is the key of every cache about a tree. */
export class Content {
  private read?: Tree;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
    private readonly fileLength = 0,
  ) {}

  get tree(): Tree {
    if (this.fileLength < LARGE_FILE) return (this.read ??= readTree(this.text, this.dialect));
    if (lastRead?.content !== this) lastRead = { content: this, tree: readTree(this.text, this.dialect) };
    return lastRead.tree;
  }
}

export interface Treebank {
  text: string;
  hints: DialectHints;
  dialect: Dialect;
  entries: Entry[];
}

/** Cuts a file into trees, comments and lines of text. It never fails, and loses nothing. */
export function readTreebank(text: string, hints: DialectHints = {}): Treebank {
  const dialect = detectDialect(text, hints);
  const entries: Entry[] = [];
  for (let piece = nextPiece(text, 0, dialect); piece; piece = nextPiece(text, piece.end, dialect)) {
    entries.push({ ...piece, content: new Content(text.slice(piece.start, piece.end), dialect, text.length) });
  }
  return { text, hints, dialect, entries };
}

/** Equal to reading `text` afresh, but only the trees that the change touches are read again. */
export function rereadTreebank(old: Treebank, text: string): Treebank {
  if (text === old.text) return old;
  const { dialect, hints } = old;
  const change = differenceOf(old.text, text);
  const shift = text.length - old.text.length;
  if (change.start < SAMPLE_LENGTH && JSON.stringify(detectDialect(text, hints)) !== JSON.stringify(dialect))
    return readTreebank(text, hints);
  // The end of a block comment can close one that opened anywhere before.
  const near = (source: string, end: number): string => source.slice(Math.max(0, change.start - 2), end + 2);
  const reach = /\*~?\//.test(near(text, change.end + shift) + near(old.text, change.end)) ? 0 : change.start;
  const first = firstAffected(old, reach);
  const entries = old.entries.slice(0, first);
  let resume = first;
  for (
    let piece = nextPiece(text, entries.at(-1)?.end ?? 0, dialect);
    piece;
    piece = nextPiece(text, piece.end, dialect)
  ) {
    const at = piece.start < change.start ? piece.start : piece.start - shift;
    while (resume < old.entries.length && old.entries[resume].start < at) resume++;
    const twin: Entry | undefined = old.entries[resume];
    if (
      twin?.start === at &&
      resume > 0 &&
      old.entries[resume - 1].end > change.end &&
      piece.start >= change.end + shift
    ) {
      for (const { kind, start, end, content } of old.entries.slice(resume))
        entries.push({ kind, start: start + shift, end: end + shift, content });
      break;
    }
    const own = text.slice(piece.start, piece.end);
    // A slice would keep this whole version of the file in memory for as long as the tree lives.
    entries.push({
      ...piece,
      content: twin?.content.text === own ? twin.content : new Content(structuredClone(own), dialect),
    });
  }
  return { text, hints, dialect, entries };
}

/** Where a piece ends depends on what follows it, as far as the next tree that starts in the margin. */
function firstAffected({ entries, text }: Treebank, offset: number): number {
  let index = entryIndexAt(entries, offset - 1) - 1;
  while (
    index > 0 &&
    !(entries[index].kind === "tree" && /[\r\n]\(/.test(text.slice(entries[index].start - 1, entries[index].start + 1)))
  )
    index--;
  return Math.max(0, index);
}

/** The index of the last entry that starts at or before the offset, or -1. */
export function entryIndexAt(entries: Entry[], offset: number): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export function entryAt({ entries }: Treebank, offset: number): Entry | undefined {
  const entry: Entry | undefined = entries[entryIndexAt(entries, offset)];
  return entry && offset <= entry.end ? entry : undefined;
}

export function treesOf({ entries }: Treebank): Entry[] {
  return entries.filter((entry) => entry.kind === "tree");
}
