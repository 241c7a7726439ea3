// The traces and indices that a finished tree lacks, each as the text to insert at its place.
import { isFinished, sentenceOf } from "../treebank/sentence";
import { printLine } from "../treebank/syntax/printer";
import { differenceOf } from "../treebank/syntax/textEdits";
import { copyOf, isBroken, type Node, nodesOf, NOWHERE, type TextEdit, type Tree } from "../treebank/tree";
import { completeTree, type WholeOptions } from "./completing";
import type { Decisions } from "./learning/decision";

/** Offsets are in the tree's text. Making all the insertions gives a sound tree. */
export function needsOf(tree: Tree, decisions: Decisions, options: WholeOptions): TextEdit[] {
  if (isBroken(tree) || !isFinished(sentenceOf(tree))) return [];
  const root = copyOf(tree.root);
  const without: WholeOptions["without"] = [...(options.without ?? []), "functions", "lemmas"];
  completeTree(decisions, { root, dialect: tree.dialect }, { ...options, without });
  const originals = new Map(nodesOf(tree.root).map((node) => [node.start, node]));
  const needs: TextEdit[] = [];
  const insertAt = (offset: number, text: string): void => {
    needs.push({ start: offset, end: offset, text });
  };
  const noteChange = (start: number, before: string, after: string): void => {
    const change = differenceOf(before, after);
    if (before !== after) needs.push({ ...change, start: start + change.start, end: start + change.end });
  };
  const visit = (node: Node): void => {
    const original = originals.get(node.start);
    if (original && node !== root) noteChange(node.labelStart, original.label, node.label);
    if (node.kind === "empty" && original?.kind === "empty") noteChange(node.textStart, original.text, node.text);
    if (node.kind !== "phrase") return;
    for (const [index, child] of node.children.entries()) {
      const later = node.children.slice(index).find(({ start }) => start !== NOWHERE);
      if (later === child) visit(child);
      else if (later) insertAt(later.start, `${printLine(child)} `);
      else insertAt(node.end - 1, ` ${printLine(child)}`);
    }
  };
  visit(root);
  return needs;
}
