import { columnAt, indentation, isLineEnd, lineEndingOf, lineStart, skipSpaceBack } from "./characters";
import { type Layout, printTree } from "./printer";
import { readTree } from "./reader";
import { isBroken, nodesOf, pathAt, type Span, type TextEdit } from "./tree";
import { type Entry, entryIndexAt, type Treebank, treesOf } from "./treebank";

/** The edits that lay out the trees which touch the range. Comments, plain text and broken trees stay as they are. */
export function formatTreebank(
  treebank: Treebank,
  layout: Layout,
  range: Span = { start: 0, end: Infinity },
): TextEdit[] {
  const { text, entries } = treebank;
  const newline = lineEndingOf(text);
  const edits: TextEdit[] = [];
  const takes = (entry?: Entry): boolean =>
    entry?.kind === "tree" && entry.start <= range.end && range.start <= entry.end && isFormattable(entry);
  const replace = (start: number, end: number, own: string): unknown =>
    own !== text.slice(start, end) && edits.push({ start, end, text: own });
  entries.forEach((entry, index) => {
    if (!takes(entry)) return;
    const from = entries[index - 1]?.end ?? 0;
    const gap = text.slice(from, entry.start);
    const ownLine = index === 0 || /[\r\n]/.test(gap) ? gap.replace(/[^\r\n]*$/, "") : newline;
    replace(from, entry.start, takes(entries[index - 1]) ? separatorOf(layout, newline) : ownLine);
    replace(entry.start, entry.end, printTree(entry.content.tree.root, layout, newline));
  });
  return edits;
}

/** A note that runs over lines or is a comment has a layout of its own. */
function isFormattable({ content: { tree } }: Entry): boolean {
  return (
    !isBroken(tree) &&
    !nodesOf(tree.root).some((node) => node.kind === "note" && (node.label === "" || /[\r\n]/.test(node.text)))
  );
}

export function separatorOf(layout: Layout, newline: string): string {
  return layout === "penn" ? newline + newline : newline;
}

/** The layout that the file's trees have. Trees too short to show one, or still flat, count as Penn style. */
export function layoutOf(treebank: Treebank): Layout {
  const telling = treesOf({ ...treebank, entries: treebank.entries.slice(0, 60) })
    .map(({ content }) => content.text)
    .filter((text) => text.split("(").length > 6 && !text.includes("(? "));
  return telling.filter((text) => !/[\r\n]/.test(text)).length > telling.length / 2 ? "line" : "penn";
}

/** The indentation for the line that starts at the offset: under the daughters of the phrase that is open there. */
export function indentAt({ text, entries, dialect }: Treebank, offset: number): string | undefined {
  const before = skipSpaceBack(text, offset);
  const entry: Entry | undefined = entries[entryIndexAt(entries, before - 1)];
  if (entry?.kind !== "tree") return undefined;
  // A made-up word where the line starts shows which phrase is open there, however the brackets after it stand.
  const sofar = `${text.slice(entry.start, before)} x x`;
  const path = pathAt(readTree(sofar, { ...dialect, lines: "flush", lemmas: "none" }).root, sofar.length - 1);
  const phrase = path.at(-2);
  const depth = sofar.split("(").length - sofar.split(")").length;
  if (phrase?.kind !== "phrase" || depth <= 0) return "";
  const first = phrase.children.length > 2 ? phrase.children[0] : undefined;
  const column = first
    ? columnAt(text, entry.start + first.start)
    : columnAt(text, entry.start + phrase.start) + phrase.label.length + 2;
  const usesTabs = entries.slice(0, 20).some(({ content }) => content.text.includes("\n\t"));
  return isLineEnd(text.charCodeAt(lineStart(text, offset) - 1))
    ? indentation(column, usesTabs ? "tabs" : "spaces")
    : undefined;
}
