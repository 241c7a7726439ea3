// Prints a tree's hits as a query's commands ask: whole trees, boundaries alone, or the words of some tags.
import { hasLineBreak } from "../../treebank/syntax/characters";
import { childrenOf, type FlatTree, hasWrapperNode, isTag, leavesUnder } from "../flatTree";
import type { Commands } from "./commands";
import { alternativesIn } from "./labelPattern";

/** Whether the commands ask for something other than the default, which is each tree that has a hit. */
export function shapesOutput({ printOnly, switches }: Commands): boolean {
  return printOnly !== undefined || switches.size > 0;
}

/** A line for each tree or word. */
export function printHits(tree: FlatTree, hits: number[], commands: Commands): string[] {
  const { printOnly, switches, node } = commands;
  const id = childrenOf(tree, 0).find((child) => tree.labels[child] === "ID" && isTag(tree, child));
  if (printOnly) {
    const suffix = switches.has("add_ids") ? `@${id === undefined ? "" : tree.labels[id + 1]}` : "";
    return hits.map((tag) => tree.labels[tag + 1] + suffix);
  }
  const print = (top: number, removed: string[] = []): string => printNode(tree, top, removed, commands);
  if (switches.has("copy_corpus") || switches.has("reformat_corpus")) return [print(0)];
  if (!switches.has("nodes_only") && !switches.has("remove_nodes")) return hits.length > 0 ? [print(0)] : [];
  const starts = alternativesIn(node?.text ?? "").map((alternative) => alternative.split(/[-*]/)[0]);
  const removed = switches.has("remove_nodes") ? starts.filter((start) => start !== "") : [];
  return hits.map((hit) => {
    if (hit === 0 && hasWrapperNode(tree)) return print(hit, removed);
    return `( ${print(hit, removed)}${id === undefined ? "" : ` ${print(id)}`})`;
  });
}

/** On one line. An inner phrase whose label starts with one of `removed` holds only its first words. */
function printNode(tree: FlatTree, top: number, removed: string[], { switches }: Commands): string {
  const { labels, subtreeEnds, starts, ends } = tree;
  const hasIndices = switches.has("print_indices");
  // Brackets are numbered in preorder from the wrapper's 0.
  const shift = hasWrapperNode(tree) ? 0 : 1;
  const printBelow = (node: number): string => {
    const label = labels[node];
    if (ends[node] - starts[node] === label.length) return label;
    let text = hasIndices ? `(${node + shift} ${label}`.trimEnd() : `(${label}`;
    const isRemoved = node !== top && !isTag(tree, node) && removed.some((start) => label.startsWith(start));
    if (isRemoved) return `${text} ${abridged(tree, node)})`;
    for (let child = node + 1; child < subtreeEnds[node]; child = subtreeEnds[child]) text += ` ${printBelow(child)}`;
    return `${text})`;
  };
  const printed = printBelow(top);
  return hasLineBreak(printed) ? printed.replace(/\s*[\r\n]\s*/g, " ") : printed;
}

const WORDS_OF_A_REMOVED_NODE = 3;

function abridged(tree: FlatTree, node: number): string {
  const leaves = leavesUnder(tree, node).slice(0, WORDS_OF_A_REMOVED_NODE);
  return `RMV:${leaves.map((leaf) => tree.labels[leaf]).join("_")}...`;
}
