// A sentence as TIGER-XML, NeGra export, Alpino and discbracket have it: numbered words, and phrases that need not be
// continuous.
import { Refusal } from "../../refusal";
import { refuseIfTooDeep } from "../../syntax/buildTree";
import type { Remainder } from "./remainder";

/** What brackets have no place for. */
interface Unbracketed {
  /** TIGER's `morph`, `case` and the like, by name. */
  features?: Record<string, string>;
  secondaryEdges?: { label?: string; to: GraphNode }[];
}

export interface Terminal extends Unbracketed {
  /** Only the order counts. */
  position: number;
  word: string;
  tag?: string;
  lemma?: string;
  /** The label of the edge to its parent. */
  edge?: string;
}

export interface Nonterminal extends Unbracketed {
  category: string;
  edge?: string;
  children: GraphNode[];
}

export type GraphNode = Terminal | Nonterminal;

export interface SentenceGraph {
  id?: string;
  /** The wrapper. */
  root: Nonterminal;
  /** Set if the format has no wrapper, so that `root` only holds the sentence. */
  isUnwrapped?: boolean;
  remainder?: Remainder;
}

export const VIRTUAL_ROOT = "VROOT";
/** What the German treebanks write for a field that has no value. */
export const NO_VALUE = "--";

export function valueOf(field: string | undefined): string | undefined {
  return field === NO_VALUE || field === "" ? undefined : field;
}

export function isTerminal(node: GraphNode): node is Terminal {
  return "word" in node;
}

/** The node and all below it, parents first. */
export function nodesUnder(node: GraphNode, into: GraphNode[] = []): GraphNode[] {
  into.push(node);
  if (!isTerminal(node)) for (const child of node.children) nodesUnder(child, into);
  return into;
}

export function terminalsOf(node: GraphNode): Terminal[] {
  return nodesUnder(node).filter(isTerminal);
}

export function byPosition(a: Terminal, b: Terminal): number {
  return a.position - b.position;
}

/** A sentence that was exported from brackets was only numbered. Any ID that it had is among its notes. */
export function ownIdOf({ id, remainder }: SentenceGraph): string | undefined {
  return remainder && remainder.id === undefined ? undefined : id;
}

/** How many of each thing the sentence has that its bracketed tree lacks. */
export function lossesOf(graph: SentenceGraph): Record<string, number> {
  const { root, remainder } = graph;
  const nodes = nodesUnder(root);
  const words = nodes.filter(isTerminal);
  return {
    "sentence IDs": Number(ownIdOf(graph) !== undefined),
    lemmas: remainder?.lemmas ? 0 : words.filter(({ lemma }) => lemma !== undefined).length,
    "morphological analyses": nodes.filter(({ features }) => features).length,
    "edge labels of words": words.filter(({ edge }) => edge !== undefined).length,
    "secondary edges": nodes.flatMap(({ secondaryEdges = [] }) => secondaryEdges).length,
  };
}

/** Puts the nodes that have no parent under one root. No node may have two parents. */
export function rootOver(nodes: GraphNode[]): Nonterminal {
  const daughters = new Set(nodes.flatMap((node) => (isTerminal(node) ? [] : node.children)));
  const tops = nodes.filter((node) => !daughters.has(node));
  let reached = 0;
  let level = tops;
  for (let depth = 1; level.length > 0; depth++) {
    refuseIfTooDeep(depth, "Phrases");
    reached += level.length;
    level = level.flatMap((node) => (isTerminal(node) ? [] : node.children));
  }
  if (reached < nodes.length) throw new Refusal("A phrase of this sentence is inside itself.");
  const children = tops.flatMap((node) =>
    !isTerminal(node) && node.category === VIRTUAL_ROOT ? node.children : [node],
  );
  return { category: VIRTUAL_ROOT, children };
}
