// A hit apart from its flat tree: its nodes by their places in the tree's text, and their words, lemmas and context.
import { lemmaIn, wordOf } from "../../treebank/dialects/words";
import { lowerBound } from "../../treebank/sequences";
import { atomEnd, skipSpace } from "../../treebank/syntax/characters";
import { printLine } from "../../treebank/syntax/printer";
import { type Leaf, nodesOf, type Span, type Tree, wordsOf } from "../../treebank/tree";
import type { FlatTree } from "../flatTree";
import { type Hit, NO_NAMES } from "../query";

export interface FoundNode extends Span {
  /** Its number in the flat tree. */
  number: number;
  label: string;
}

export interface Found {
  node: FoundNode;
  named: ReadonlyMap<string, FoundNode>;
  columns?: string[];
}

export function foundOf({ labels, starts, ends }: FlatTree, { node, named, columns }: Hit): Found {
  const nodeAt = (number: number): FoundNode => ({
    number,
    label: labels[number],
    start: starts[number],
    end: ends[number],
  });
  const found = named.size > 0 ? new Map(Array.from(named, ([name, number]) => [name, nodeAt(number)])) : NO_NAMES;
  return { node: nodeAt(node), named: found, columns };
}

/** A word, as against the tag over it. */
export function isText({ start, end, label }: FoundNode): boolean {
  return end - start === label.length;
}

/** Where a mark goes: on a word, or on an opening bracket and its label. */
export function markOf(node: FoundNode, { text, dialect }: Pick<Tree, "text" | "dialect">): Span {
  const { start, end, label } = node;
  if (isText(node)) return { start, end };
  return { start, end: label === "" ? start + 1 : atomEnd(text, skipSpace(text, start + 1), dialect) };
}

export function printFound(found: FoundNode, { root, text }: Tree): string {
  const node = nodesOf(root).findLast(({ start, end }) => start === found.start && end === found.end);
  return node ? printLine(node) : text.slice(found.start, found.end).replace(/[ \t]*[\r\n]\s*/g, " ");
}

/** A node in a row of results. Its span is over the sentence's words, and is empty for an empty element. */
export interface NodeInRow extends Span {
  label: string;
  /** Its overt words; of a node without any, its leaves as written. */
  words: string;
  lemma: string;
}

export interface Row {
  id: string;
  sentence: string[];
  match: NodeInRow;
  /** In the order of the query's names. A node that was optional may be missing. */
  named: (NodeInRow | null)[];
  columns: string[];
}

/** A row for each of a tree's hits. */
export function rowsOf(tree: Tree, hits: Found[], names: string[]): Row[] {
  const { root, dialect } = tree;
  const words = wordsOf(root);
  const sentence = words.map(({ text }) => wordOf(text, dialect));
  const leaves = nodesOf(root).filter((node): node is Leaf => node.kind !== "phrase");
  const allLemmas = dialect.lemmas === "none" ? [] : words.map(({ text }) => lemmaIn(text, dialect));
  const id = leaves.find(({ kind, label }) => kind === "note" && label === "ID")?.text ?? "";
  const wordStarts = words.map(({ start }) => start);
  const wordEnds = words.map(({ end }) => end);
  const leafEnds = leaves.map(({ end }) => end);
  const leafStarts = leaves.map(({ start }) => start);
  const inRow = (node: FoundNode): NodeInRow => {
    const start = lowerBound(wordEnds, node.start + 1);
    const end = lowerBound(wordStarts, node.end);
    const lemmas = allLemmas.slice(start, end);
    const lemma = lemmas.some(Boolean) ? lemmas.map((known) => known ?? "_").join(" ") : "";
    const overt = sentence.slice(start, end);
    const inside =
      overt.length > 0 ? [] : leaves.slice(lowerBound(leafEnds, node.start + 1), lowerBound(leafStarts, node.end));
    const texts = [...overt, ...inside.map(({ text }) => text.replace(/\s*[\r\n]\s*/g, " "))];
    return { start, end, label: node.label, words: texts.join(" "), lemma };
  };
  return hits.map(({ node, named, columns = [] }) => {
    const nodes = names.map((name) => named.get(name));
    return { id, sentence, match: inRow(node), named: nodes.map((known) => (known ? inRow(known) : null)), columns };
  });
}
