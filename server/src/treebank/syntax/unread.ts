// The safety net under the reader: what stands in a file and is neither a tree nor known to be a comment.
import type { Problem } from "../tree";
import type { Entry } from "./treebank";

/** A labelled bracket that opens inside another, in round brackets or in square ones. Prose has none. */
const TREE_OPENING =
  /\([^\s()]*\s*\([^\s()\p{Ll}][^\s()]*\s[^()]*[()]|\([^\s()]+\s*\([^\s()]+\s+\(|\[[^\s[\]]+\s*\[[^\s[\]]+\s[^[\]]*[[\]]/u;

/** An error, if a line of text or of markup holds what looks like a tree. */
export function unreadTreeIn({ kind, content: { text } }: Entry): Problem | undefined {
  const isMarkup = kind === "comment" && /^(?:<(?!!--)|\]\]>)/.test(text);
  const start = kind === "text" || isMarkup ? text.search(TREE_OPENING) : -1;
  if (start < 0) return undefined;
  const message = "This looks like a tree, but is not read as one. Give it a line of its own, in round brackets.";
  return { start, end: start + 1, severity: "error", code: "unread", message };
}
