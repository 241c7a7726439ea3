// Cuts a file into trees, comments and lines of plain text, without reading the trees. A fault in one tree's brackets
// must not spill into the next.
import type { Dialect } from "../dialects/dialect";
import type { Span } from "../tree";
import {
  blockCommentEnd,
  CLOSE,
  HASH,
  innerCommentEnd,
  isLineEnd,
  isSpace,
  isWordBracket,
  LESS_THAN,
  lineEnd,
  lineStart,
  matchesAt,
  OPEN,
  SEMICOLON,
  skipSpace,
  skipSpaceBack,
  SLASH,
  TAB,
} from "./characters";
import { PossibleTreeStarts, TREES_LOOKED_AHEAD } from "./treeStarts";

/** What a file is cut into. Only white space lies between pieces. `text` is a line of plain text. */
export interface Piece extends Span {
  kind: "tree" | "text" | "comment";
}

/** `*x*` starts the lines of a Penn copyright box. */
const COMMENT_LINE = /[#;%]|\/\/|\*x\*/y;
/** Tags and the text among them, up to a tree or a comment that follows a tag, or else to the end of a line that ends in one. */
const MARKUP =
  /(?=<|\]\]>)(?:(?:(?!<!--)[^\r\n])*?(?:>|<!\[CDATA\[)(?=[ \t]*(?:<!--|\((?:[^()<\r\n]*[(\r\n]|\? |[A-Z]+ [^\s()]+\)[ \t]*<)))|[^\r\n]*>(?=[ \t]*(?:[\r\n]|$)))/y;
/** A tree that has lost its first bracket, such as `S (NP (NN rain)))`. It is a broken tree, not a sentence. */
const TREE_WITHOUT_OPENING = /^[^ \t()]+[ \t]+\([^ \t()]+ [^]*\)\)$/;
/** An ID or a score before a tree: columns that end in a tab, an item with a digit in it, or a few that end in a colon. */
const TREE_PREFIX =
  /(?:[^()\r\n]*[^()\s](?= *\t)|(?=[^()\s]*\d)[^()\s]+(?: +\|\|\|)?|[^()\r\n]{1,40}:(?= +\((?!\p{Ll})))(?=[ \t]+\((?:\? |[^()\s]*[ \t]*[(\r\n]))/uy;
/** A line of prose that opens with a bracket, such as "(see above) it moved". */
const PROSE_WITH_OPENING = /\([^()\r\n]*\)[ \t]*[^ \t()#/<\r\n](?:[^()\r\n]|\([^()\r\n]*\))*(?:[\r\n]|$)/y;

const WRAPPER = /\((?:ROOT|TOP)?[ \t]*\(/y;
const TREE_OPENING = /\((?:ROOT|TOP|S1|VROOT|NODE|SINV|SQ|SBARQ|FRAG|S|\?)?(?![^\s()])/y;

/** The first piece at or after the offset, which must lie between pieces. */
export function nextPiece(text: string, from: number, dialect: Dialect): Piece | undefined {
  const start = skipSpace(text, from);
  if (start >= text.length) return undefined;
  const first = text.charCodeAt(start);
  if ((first === OPEN && !matchesAt(PROSE_WITH_OPENING, text, start)) || first === CLOSE)
    return { kind: "tree", start, end: treeEnd(text, start, dialect) };
  const commentEnd = blockCommentEnd(text, start);
  if (commentEnd >= 0) return { kind: "comment", start, end: commentEnd };
  if (matchesAt(MARKUP, text, start)) return { kind: "comment", start, end: MARKUP.lastIndex };
  const end = skipSpaceBack(text, lineEnd(text, start));
  if (matchesAt(COMMENT_LINE, text, start)) return { kind: "comment", start, end };
  if (matchesAt(TREE_PREFIX, text, start)) return { kind: "comment", start, end: TREE_PREFIX.lastIndex };
  if (TREE_WITHOUT_OPENING.test(text.slice(start, end)))
    return { kind: "tree", start, end: treeEnd(text, start, dialect) };
  return { kind: "text", start, end };
}

/**
 * A tree ends where its brackets balance. One with too few closing brackets ends before the next tree; one with too
 * many runs on to its last stray bracket, so that the fragments of one fault are one piece.
 */
function treeEnd(text: string, start: number, dialect: Dialect): number {
  const margin = marginOf(text, start);
  // After the bracket that first balanced the tree, or after the last stray one. Until then, -1.
  let balancedAt = -1;
  let sistersSince = 0;
  // The line end before the first line of text in the margin, where a tree that never balances is cut off.
  let firstMarginText = -1;
  const possibleStarts = dialect.lines === "flush" ? new PossibleTreeStarts(text, start) : undefined;
  let depth = 0;
  let at = start;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === OPEN) {
      if (isWordBracket(text, at, dialect)) continue;
      if (balancedAt < 0 && possibleStarts?.isSureAfter(at, depth)) break;
      // A stray bracket is looked for only so far, and not past a wrapper, or a line of many trees would be read for each.
      if (balancedAt >= 0 && depth === 0 && (++sistersSince > TREES_LOOKED_AHEAD || matchesAt(WRAPPER, text, at)))
        break;
      depth++;
    } else if (code === CLOSE) {
      if (isWordBracket(text, at, dialect)) continue;
      const isStray = depth === 0;
      if (!isStray) depth--;
      possibleStarts?.closedTo(depth);
      if (isStray || (depth === 0 && balancedAt < 0)) balancedAt = at + 1;
      if (isStray) sistersSince = 0;
    } else if (isLineEnd(code)) {
      const next = skipSpace(text, at);
      const nextCode = next < text.length ? text.charCodeAt(next) : 0;
      if (nextCode !== CLOSE) {
        const inMargin = next - lineStart(text, next) <= margin && text.charCodeAt(next - 1) !== TAB;
        const afterBlankLine = lineStart(text, next) > at + (text.startsWith("\r\n", at) ? 2 : 1);
        // Without indentation, a phrase in the margin may be what a closing bracket too many has cut off.
        const mayBeCutOff = nextCode === OPEN && possibleStarts?.opensLikeTree(next) === false;
        if (balancedAt >= 0 && ((inMargin && !mayBeCutOff) || afterBlankLine || (depth === 0 && nextCode !== OPEN)))
          break;
        const mayStartTree = afterBlankLine || (dialect.lines === "indented" && !goesOnInMargin(text, start, next));
        if (inMargin && (nextCode === OPEN ? mayStartTree : matchesAt(TREE_PREFIX, text, next))) break;
        if (nextCode === LESS_THAN && matchesAt(MARKUP, text, next)) break;
        if (inMargin && nextCode !== OPEN && firstMarginText < 0) firstMarginText = at;
      }
      at = next - 1;
    } else if (balancedAt >= 0 && depth === 0 && mayStartComment(text, at)) {
      break;
    } else if (code === SLASH) {
      at = Math.max(at, innerCommentEnd(text, at, dialect) - 1);
    }
  }
  if (balancedAt >= 0) return balancedAt;
  return skipSpaceBack(text, possibleStarts?.first ?? (firstMarginText >= 0 ? firstMarginText : at));
}

/** Where trees have wrappers, an ID or a phrase in the margin starts none. */
function goesOnInMargin(text: string, treeStart: number, next: number): boolean {
  return matchesAt(WRAPPER, text, treeStart) && !matchesAt(TREE_OPENING, text, next);
}

function mayStartComment(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  if (code === LESS_THAN || text.startsWith("]]>", at)) return true;
  return (code === HASH || code === SEMICOLON || code === SLASH) && isSpace(text.charCodeAt(at - 1));
}

/** How far the tree is indented, if it is first on its line. */
function marginOf(text: string, start: number): number {
  let at = start;
  while (text[at - 1] === " ") at--;
  return at === 0 || isLineEnd(text.charCodeAt(at - 1)) ? start - at : 0;
}
