// Scanning text by character code: white space, lines, columns, and the brackets and comments that are not structure.
import type { Dialect } from "../dialects/dialect";

export const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const DOS_END_OF_FILE = 26;
export const SPACE = 32;
export const HASH = 35;
export const OPEN = 40;
export const CLOSE = 41;
export const STAR = 42;
export const SLASH = 47;
export const SEMICOLON = 59;
export const LESS_THAN = 60;
export const BACKSLASH = 92;
export const BYTE_ORDER_MARK = 0xfeff;

const TAB_WIDTH = 8;

/** Deeper nesting is refused, so that everything else may recurse over trees. */
export const MAX_NESTING = 1000;

/** ASCII white space, the marks that DOS and concatenated files leave behind, and nothing else. */
export function isSpace(code: number): boolean {
  return code === SPACE || (code >= TAB && code <= RETURN) || code === BYTE_ORDER_MARK || code === DOS_END_OF_FILE;
}

export function skipSpace(text: string, from: number): number {
  let at = from;
  // One read past the end would make V8 compile all reads here the slow way. So it is wherever text is scanned.
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}

export function skipSpaceBack(text: string, from: number): number {
  let at = from;
  while (at > 0 && isSpace(text.charCodeAt(at - 1))) at--;
  return at;
}

export function isLineEnd(code: number): boolean {
  return code === NEWLINE || code === RETURN;
}

export function lineEnd(text: string, from: number): number {
  let at = from;
  while (at < text.length && !isLineEnd(text.charCodeAt(at))) at++;
  return at;
}

export function lineStart(text: string, from: number): number {
  let at = from;
  while (at > 0 && !isLineEnd(text.charCodeAt(at - 1))) at--;
  return at;
}

/** The column at which the offset shows, with the tab stops of the editors that treebanks were indented in. */
export function columnAt(text: string, offset: number): number {
  let column = 0;
  for (let at = lineStart(text, offset); at < offset; at++)
    column += text[at] === "\t" ? TAB_WIDTH - (column % TAB_WIDTH) : 1;
  return column;
}

export function indentation(column: number, style: "tabs" | "spaces"): string {
  return style === "spaces"
    ? " ".repeat(column)
    : "\t".repeat(Math.floor(column / TAB_WIDTH)) + " ".repeat(column % TAB_WIDTH);
}

/** The first line ending of the text, or LF if it has none. */
export function lineEndingOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

export function hasLineBreak(text: string): boolean {
  return /[\r\n]/.test(text);
}

export function countOf(character: string, text: string): number {
  return text.split(character).length - 1;
}

/** How many more brackets the text opens than it closes. */
export function balanceOf(text: string): number {
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    balance += Number(code === OPEN) - Number(code === CLOSE);
  }
  return balance;
}

/** After a match, the pattern's `lastIndex` is where it ends. */
export function matchesAt(stickyPattern: RegExp, text: string, at: number): boolean {
  stickyPattern.lastIndex = at;
  return stickyPattern.test(text);
}

/** The opening of a leaf whose word may be a raw bracket. The longest is `(-LRB- ` or `(PUNCT `. */
const PUNCTUATION_OPENING = /\((?:-?[LR]RB-?|PU[LR]?|PUNCT?|SYM|[.,:]) $/;
const PUNCTUATION_LOOKBEHIND = 8;

/** A leaf up to the open bracket that ends its word, as in `(SYM :-(`. */
const LEAF_BEFORE_BRACKET = /\([^\s()]+ [^\s()]+$/;
const LEAF_LOOKBEHIND = 60;

/** Whether the round bracket at the offset is part of a word: escaped, or written raw as in `(-LRB- ()`. */
export function isWordBracket(text: string, at: number, dialect: Dialect): boolean {
  if (at === 0) return false;
  const before = text.charCodeAt(at - 1);
  if (before === BACKSLASH && dialect.brackets === "backslash") return true;
  if (at + 1 === text.length || text.charCodeAt(at + 1) !== CLOSE) return false;
  if (before === SPACE) return PUNCTUATION_OPENING.test(text.slice(Math.max(0, at - PUNCTUATION_LOOKBEHIND), at));
  if (text.charCodeAt(at) === OPEN) return LEAF_BEFORE_BRACKET.test(text.slice(Math.max(0, at - LEAF_LOOKBEHIND), at));
  // A file's first escape may come after the part that its dialect is told from.
  return before === BACKSLASH && text.endsWith("RRB- \\", at);
}

const BRACKETED_WORD = /\((?!\s*(?:\?|ID|CODE)\s+\S|[^\s()]+\s+\*)\s*[^()\s][^()]*\)/y;

/** The end of a word that has a bracket of its own and starts at the offset, as in `(NN (boat))`, or -1. */
export function bracketedWordEnd(text: string, at: number, dialect: Dialect): number {
  if (dialect.words !== "bracketed") return -1;
  return matchesAt(BRACKETED_WORD, text, at) ? BRACKETED_WORD.lastIndex : -1;
}

const NODE_NUMBER = /\d+[ \t]+(?=\(|[^\s()]+\s+[^\s)])/y;

/** Where the label of the bracket that opens at the offset starts. */
export function labelStartOf(text: string, opening: number, dialect: Dialect): number {
  const start = skipSpace(text, opening + 1);
  if (dialect.trees !== "numbered hits") return start;
  return matchesAt(NODE_NUMBER, text, start) ? NODE_NUMBER.lastIndex : start;
}

/** The end of the label or word that starts at the offset. */
export function atomEnd(text: string, start: number, dialect: Dialect): number {
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    // Brackets and all spaces but one have lower codes than letters and digits, which so take only two tests.
    if (code > CLOSE) {
      if (code === BYTE_ORDER_MARK) break;
    } else if (isSpace(code) || (code >= OPEN && !isWordBracket(text, at, dialect))) {
      break;
    }
  }
  return at;
}

/** The end of a block comment that starts at the offset, or -1. An unclosed one is no comment. */
export function blockCommentEnd(text: string, at: number): number {
  if (text.startsWith("/*", at)) return endOfNext("*/", text, at + 2);
  if (text.startsWith("/~*", at)) return endOfNext("*~/", text, at + 2);
  if (text.startsWith("<!--", at)) return endOfNext("-->", text, at + 4);
  return -1;
}

function endOfNext(closer: string, text: string, from: number): number {
  const start = text.indexOf(closer, from);
  return start < 0 ? -1 : start + closer.length;
}

/** As `blockCommentEnd`, inside a tree: there only the historical corpora have comments, and `/*` may be a word. */
export function innerCommentEnd(text: string, at: number, dialect: Dialect): number {
  if (dialect.empties !== "starred" || !isSpace(text.charCodeAt(at - 1))) return -1;
  const before = text.charCodeAt(skipSpaceBack(text, at) - 1);
  return before === CLOSE || before === SLASH ? blockCommentEnd(text, at) : -1;
}
