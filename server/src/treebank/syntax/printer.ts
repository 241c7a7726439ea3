// Prints a tree afresh, whatever its spacing was. To keep the spacing of an edited tree, see reprint.ts.
import type { Dialect } from "../dialects/dialect";
import { isBareLeaf, type Node, outermostOf, type Phrase } from "../tree";
import { indentation } from "./characters";

export type Layout = "penn" | "line";

/**
 * Prints a tree from its wrapper: on one line, or with sisters aligned under one another as the Penn treebanks have
 * them.
 */
export function printTree(
  root: Phrase,
  layout: Layout,
  newline = "\n",
  indents: Dialect["indents"] = "spaces",
): string {
  const node = outermostOf(root);
  return layout === "line"
    ? printLine(node)
    : printIndented(node, 0, (column) => newline + indentation(column, indents));
}

export function printLine(node: Node): string {
  if (node.kind === "phrase") {
    // The failed parse `(())` has no spaces.
    const separator = node.label || node.children[0]?.label ? " " : "";
    const parts = [node.label, ...node.children.map(printLine)];
    return `(${parts.join(separator)})`;
  }
  const text = node.enclosure ? node.enclosure.join(node.text) : node.text;
  if (node.label === "") return text;
  return `(${node.label} ${text.replace(/[ \t]*[\r\n][ \t\r\n]*/g, " ")})`;
}

function printIndented(node: Node, column: number, lineAt: (column: number) => string): string {
  if (node.kind !== "phrase" || node.children.length === 0) return printLine(node);
  const daughterColumn = column + openingWidthOf(node);
  const daughters = node.children.map((child, index) => {
    const gap = startsLine(node, index) ? lineAt(daughterColumn) : " ";
    return gap + printIndented(child, daughterColumn, lineAt);
  });
  return `(${node.label}${daughters.join("")})`;
}

/** The width of the bracket, the label and the space before the first daughter. */
export function openingWidthOf({ label }: Phrase): number {
  return label.length + 2;
}

/** In a phrase of words alone, or a run of bare words, they share a line; any other daughter starts one. */
export function startsLine({ label, children }: Phrase, index: number): boolean {
  if (index === 0) return false;
  if (isBareLeaf(children[index]) && isBareLeaf(children[index - 1])) return false;
  return label === "" || children.some((child) => child.kind === "phrase");
}
