// A whole file as a list of entries (trees, comments and lines of text), and that list kept up to date under edits.
import { detectDialect, type DialectHints } from "../dialects/detect";
import type { Dialect } from "../dialects/dialect";
import { mayChangeDialect } from "../dialects/sample";
import type { Span, Tree } from "../tree";
import { nextPiece, type Piece } from "./pieces";
import { readTree } from "./reader";
import { differenceOf, lengthOfEdit } from "./textEdits";
import type { TreeCache } from "./treeCache";
import { TREES_LOOKED_AHEAD } from "./treeStarts";

/** A piece of a file with its text. An edit keeps the `Content` of the pieces that it does not touch. */
export interface Entry extends Piece {
  content: Content;
}

/** The text of a piece, read when first asked for. Its identity is the key of every cache about a tree. */
export class Content {
  private keptTree?: Tree;

  /** Without a cache, the tree is kept for as long as this is. */
  constructor(
    readonly text: string,
    readonly dialect: Dialect,
    private readonly cache?: TreeCache,
  ) {}

  get tree(): Tree {
    if (this.cache) return this.cache.treeFor(this, () => readTree(this.text, this.dialect));
    this.keptTree ??= readTree(this.text, this.dialect);
    return this.keptTree;
  }
}

/** A file whose entries are made anew on each pass, so that a pass holds only the tree that it is at. */
export interface ScannedTreebank {
  text: string;
  dialect: Dialect;
  entries: Iterable<Entry>;
}

/** A file with all its entries at hand. */
export interface Treebank extends ScannedTreebank {
  hints: DialectHints;
  cache?: TreeCache;
  entries: Entry[];
}

/** Cuts a file into trees, comments and lines of text. It never fails, and loses nothing. */
export function scanTreebank(text: string, hints: DialectHints = {}, cache?: TreeCache): ScannedTreebank {
  const dialect = detectDialect(text, hints);
  function* entries(): Generator<Entry> {
    for (let piece = nextPiece(text, 0, dialect); piece; piece = nextPiece(text, piece.end, dialect)) {
      const { kind, start, end } = piece;
      yield { kind, start, end, content: new Content(text.slice(start, end), dialect, cache) };
    }
  }
  return { text, dialect, entries: { [Symbol.iterator]: entries } };
}

export function readTreebank(text: string, hints: DialectHints = {}, cache?: TreeCache): Treebank {
  const { dialect, entries } = scanTreebank(text, hints, cache);
  return { text, hints, cache, dialect, entries: [...entries] };
}

/** Equal to reading `text` afresh, within `mayChangeDialect`, but only the trees that the change touches are read again. */
export function rereadTreebank(old: Treebank, text: string): Treebank {
  if (text === old.text) return old;
  const { dialect, hints, cache } = old;
  const change = differenceOf(old.text, text);
  const shift = text.length - old.text.length;
  if (mayChangeDialect(text, lengthOfEdit(change)) && !keepsDialect(old, text)) return readTreebank(text, hints, cache);

  // The end of a block comment can close one that opened anywhere before.
  const aroundChange = (source: string, end: number): string => source.slice(Math.max(0, change.start - 2), end + 2);
  const touchesCommentEnd = /\*~?\/|-->/.test(
    aroundChange(text, change.end + shift) + aroundChange(old.text, change.end),
  );
  let oldIndex = firstAffected(old, touchesCommentEnd ? 0 : change.start);
  const entries = old.entries.slice(0, oldIndex);

  // Cut the text into pieces from there on, until one beyond the change starts where an old one did.
  const from = entries.at(-1)?.end ?? 0;
  for (let piece = nextPiece(text, from, dialect); piece; piece = nextPiece(text, piece.end, dialect)) {
    const oldStart = piece.start < change.start ? piece.start : piece.start - shift;
    while (oldIndex < old.entries.length && old.entries[oldIndex].start < oldStart) oldIndex++;
    const oldEntry: Entry | undefined = old.entries[oldIndex];
    const isBeyondChange =
      oldIndex > 0 && old.entries[oldIndex - 1].end > change.end && piece.start >= change.end + shift;
    if (isBeyondChange && oldEntry?.start === oldStart) {
      for (const entry of old.entries.slice(oldIndex)) entries.push(shifted(entry, shift));
      break;
    }
    entries.push({ ...piece, content: contentLike(oldEntry, text.slice(piece.start, piece.end), old) });
  }
  return { text, hints, cache, dialect, entries };
}

/** Whether the text is in the treebank's dialect. */
export function keepsDialect({ dialect, hints }: Treebank, text: string): boolean {
  return JSON.stringify(detectDialect(text, hints)) === JSON.stringify(dialect);
}

export function shifted({ kind, start, end, content }: Entry, shift: number): Entry {
  return { kind, start: start + shift, end: end + shift, content };
}

/** The old entry's content if it has this text, and otherwise a new one. */
export function contentLike(oldEntry: Entry | undefined, text: string, { dialect, cache }: Treebank): Content {
  // Without the clone, a slice would keep this whole version of the file in memory for as long as the tree lives.
  return oldEntry?.content.text === text ? oldEntry.content : new Content(structuredClone(text), dialect, cache);
}

/** Where a piece ends depends on what follows it, as far as the next tree that starts in the margin, or several if lines are flush. */
function firstAffected({ entries, text, dialect }: Treebank, offset: number): number {
  const isTreeInMargin = ({ kind, start }: Entry): boolean =>
    kind === "tree" && /[\r\n]\(/.test(text.slice(start - 1, start + 1));
  let index = entryIndexAt(entries, offset - 1) - 1;
  for (let trees = dialect.lines === "flush" ? TREES_LOOKED_AHEAD + 1 : 1; index > 0; index--) {
    if (isTreeInMargin(entries[index])) trees--;
    if (trees === 0) break;
  }
  return Math.max(0, index);
}

/** The index of the last entry that starts at or before the offset, or -1. */
export function entryIndexAt(entries: Entry[], offset: number): number {
  let low = 0;
  let high = entries.length;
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

/** As `treesOf`, one at a time. */
export function* eachTree({ entries }: ScannedTreebank): Generator<Entry> {
  for (const entry of entries) if (entry.kind === "tree") yield entry;
}

/** Whether the file has lines of plain text and no tree. */
export function isPlainText({ entries }: ScannedTreebank): boolean {
  let hasText = false;
  for (const { kind } of entries) {
    if (kind === "tree") return false;
    hasText ||= kind === "text";
  }
  return hasText;
}

export function entriesTouching({ entries }: Treebank, { start, end }: Span): Entry[] {
  return entries.slice(Math.max(0, entryIndexAt(entries, start)), entryIndexAt(entries, end) + 1);
}

/** Nodes, problems and edits count from the start of their tree. This counts one from the start of the document. */
export function inDocument<Local extends Span>(entry: Entry, local: Local): Local {
  return { ...local, start: entry.start + local.start, end: entry.start + local.end };
}
