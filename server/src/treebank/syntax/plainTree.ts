// The quick way to find where a plain tree ends, which nearly all are: its brackets balance, its inner lines are indented,
// and it has no comment, and no bracket that may be a word. A regular expression needs no warming up, as a loop does.
import { hasLineBreak } from "./characters";

/** A deeper or longer tree does not count as plain. The length bounds the engine's stack. */
const MOST_DEPTH = 30;
const MOST_LENGTH = 100_000;

// No character can be matched in two ways, so a failure takes no longer than a match.
const ORDINARY = String.raw`[^()/\\\r\n]*`;
const HARMLESS = String.raw`/(?![*~])|\\(?![()])|\r?\n(?=[ \t])`;
/** Not that of `()` or `(-RRB- ))`. */
const CLOSING = String.raw`(?<!\(|[^)] )\)`;

function bracketPattern(depth: number): string {
  const inner = depth > 1 ? `|${bracketPattern(depth - 1)}` : "";
  return String.raw`\(${ORDINARY}(?:(?:${HARMLESS}${inner})${ORDINARY})*${CLOSING}`;
}

const PLAIN_TREE = new RegExp(bracketPattern(MOST_DEPTH), "y");

/** 0 if no plain tree starts there. `margin` is how far it is indented itself. */
export function lengthOfPlainTree(text: string, start: number, margin: number): number {
  PLAIN_TREE.lastIndex = 0;
  if (!PLAIN_TREE.test(text.slice(start, start + MOST_LENGTH))) return 0;
  const length = PLAIN_TREE.lastIndex;
  // The pattern cannot tell whether an inner line is indented further than the tree.
  return margin > 0 && hasLineBreak(text.slice(start, start + length)) ? 0 : length;
}
