// Plants annotators' slips in correct trees, so that the benchmarks can count how many of them are flagged.
import { parseKey } from "../../server/src/grammar/spans";
import { shuffled } from "../../server/src/statistics/random";
import { dialectNamed } from "../../server/src/treebank/dialects/dialect";
import { spell } from "../../server/src/treebank/dialects/words";
import { editTree } from "../../server/src/treebank/edit/namedEdits";
import { nest, sentenceOf } from "../../server/src/treebank/sentence";
import { readTree } from "../../server/src/treebank/syntax/reader";
import { nodesOf } from "../../server/src/treebank/tree";

const PENN = dialectNamed("penn");

/** A sentence as a tree on one line, without function tags. */
export function lineOf(sentence) {
  const print = ({ label, start, children }) => {
    const inside = children.length > 0 ? children.map(print).join(" ") : spell(sentence.tokens[start].word, PENN);
    return label === "" && children.length === 0 ? inside : `(${label} ${inside})`;
  };
  return print(nest(sentence));
}

const named = (name, ...answers) => ({ name, answers });
const attachment = (node, where) => (/^(PP|SBAR|ADVP)$/.test(node.label) ? named(`attach${where}`) : undefined);

/** Each gives the edit that makes its kind of slip at a phrase, if the phrase is fit for it. */
const SLIPS = [
  (node) => attachment(node, "Higher"),
  (node) => attachment(node, "Lower"),
  (node) => (node.children.length > 1 ? named("unwrap") : undefined),
  (_, pick) => named("relabel", pick(["NP", "VP", "PP", "S", "ADJP", "ADVP", "SBAR"])),
  (_, pick) => named(`${pick(["left", "right"])}Edge${pick(["In", "Out"])}`),
];

/** The number of the kind that changes a label. */
export const RELABELLING = 3;

/** The tree with one slip of the kind, counted round the five: attached too high or low, a bracket dropped, relabelled or moved. */
export function withSlip(line, kind, random) {
  const tree = readTree(line, PENN);
  const pick = (items) => items[Math.floor(random() * items.length)];
  // The root and its first child are left alone.
  const phrases = nodesOf(tree.root)
    .slice(2)
    .filter((node) => node.kind === "phrase");
  for (const phrase of shuffled(phrases, random)) {
    const edit = SLIPS[kind % SLIPS.length](phrase, pick);
    if (!edit) continue;
    const { text } = editTree(tree, edit, [{ start: phrase.start, end: phrase.start }]);
    if (text && parseKey(sentenceOf(readTree(text, PENN))) !== parseKey(sentenceOf(tree))) return text;
  }
  return undefined;
}

/** Plants a slip in one tree in ten. Where a tree has no room for its kind, the next one takes it. */
export function plantSlips(sentences, random) {
  const planted = new Set();
  const lines = sentences.map(lineOf).map((line, index) => {
    const isDue = planted.size < index / 10;
    const slipped = isDue ? withSlip(line, planted.size, random) : undefined;
    if (slipped) planted.add(index);
    return slipped ?? line;
  });
  return { lines, planted };
}
