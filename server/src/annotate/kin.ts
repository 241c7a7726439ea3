// Corrections repeat. Where an annotator has relabelled a node, the other nodes with that word and old label may be wrong too.
import { withoutIndices } from "../treebank/edit/links";
import { sameSpan, sourcedSentenceOf } from "../treebank/sentence";
import { headingOf, type Node, type Span, type TextEdit, type Tree } from "../treebank/tree";
import { type Flag, keyOf } from "./flags";
import { WorkingTree } from "./learning/workingTree";

/** Labels are without their indices. */
export interface Relabelling {
  /** In lower case. A phrase goes by its first word. */
  word: string;
  isPhrase: boolean;
  from: string;
  to: string;
  /** Where it was made: the words of the sentence, and those of the node. */
  sentence: string;
  words: Span;
}

/** With more places than this, the old label is the usual one for that word, and nearly all of them are right. */
export const MOST_KIN = 10;

interface Labelled {
  node: Node;
  words: Span;
  word: string;
  label: string;
  isPhrase: boolean;
}

function labelledIn(tree: Tree): Labelled[] {
  const working = new WorkingTree(tree);
  return working
    .nodes()
    .filter(({ role, node }) => role !== "empty" && node.label !== "")
    .map((node) => ({
      node: node.node,
      words: working.spanOf(node),
      word: node.first.text.toLowerCase(),
      label: withoutIndices(node.node.label),
      isPhrase: node.role === "phrase",
    }));
}

export function sentenceTextOf(tree: Tree): string {
  const { tokens } = sourcedSentenceOf(tree).sentence;
  return tokens.map(({ word }) => word).join(" ");
}

/** The two trees have the same words. A node counts if it alone has gone from its span, and one alone has come there. */
export function relabellingsBetween(before: Tree, after: Tree): Relabelling[] {
  const [old, now] = [before, after].map(labelledIn);
  const isBeside = (a: Labelled, b: Labelled): boolean => a.isPhrase === b.isPhrase && sameSpan(a.words, b.words);
  const without = (some: Labelled[], others: Labelled[]): Labelled[] =>
    some.filter((node) => !others.some((other) => isBeside(node, other) && node.label === other.label));
  const gone = without(old, now);
  const come = without(now, old);
  return gone.flatMap((node): Relabelling[] => {
    const replacements = come.filter((other) => isBeside(node, other));
    if (replacements.length !== 1 || gone.filter((other) => isBeside(node, other)).length !== 1) return [];
    const { word, isPhrase, label: from, words } = node;
    return [{ word, isPhrase, from, to: replacements[0].label, sentence: sentenceTextOf(before), words }];
  });
}

/** A quick look at a text, which is true of every one that has such a place. */
export function mayHaveKin(text: string, { word, from }: Relabelling): boolean {
  const letters = /^[\p{L}\p{N}]*/u.exec(word)?.[0] ?? "";
  return text.includes(from) && new RegExp(letters, "iu").test(text);
}

/** A flag for each place, with the same relabelling as its fix. */
export function kinIn(tree: Tree, { word, isPhrase, from, to }: Relabelling): Flag[] {
  const places = labelledIn(tree).filter(
    (node) => node.word === word && node.label === from && node.isPhrase === isPhrase,
  );
  const what = isPhrase ? `“${word} …”` : `“${word}”`;
  const group = `${from} → ${to} for ${what}, as you corrected`;
  return places.map(({ node, words }) => ({
    ...headingOf(node),
    kind: isPhrase ? "function" : "tag",
    message: `${what} is ${from} here, and elsewhere you have made it ${to}.`,
    doubt: 0,
    evidence: {},
    words,
    group,
    edits: relabelled(node, from, to),
    key: keyOf(words, sentenceTextOf(tree), group),
  }));
}

/** There is no such edit where an index stands inside the old label. */
function relabelled({ label, labelStart: start }: Node, from: string, to: string): TextEdit[] | undefined {
  return label.startsWith(from) ? [{ start, end: start + from.length, text: to }] : undefined;
}
