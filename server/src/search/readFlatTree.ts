// Reads a tree's text into a `FlatTree`, in which a search sees every bracket as it is written.
import type { Dialect } from "../treebank/dialects/dialect";
import { readAnyTree, readTree } from "../treebank/syntax/reader";
import { Field, type RegularTree, scanRegularTree } from "../treebank/syntax/regularTree";
import { isBareLeaf, type Leaf, type Node, nodesOf, outermostOf, type Tree } from "../treebank/tree";
import { FlatTree } from "./flatTree";

const UNBALANCED = ["extra-bracket", "unclosed-bracket", "outside-bracket", "too-deep"];
const LABELS_INSIDE_LEAVES = ["ORTHO", "META", "METADATA", "LEMMA", "lemma"];

export function readFlatTree({ text, dialect }: { text: string; dialect: Dialect }): FlatTree {
  const regular = scanRegularTree(text, dialect);
  if (regular) return withWordsAsNodes(regular);
  const tree = readAnyTree(text, dialect, "as written");
  const flat = flatten(tree);
  if (tree.problems.length > 0)
    flat.soundness = tree.problems.some(({ code }) => UNBALANCED.includes(code)) ? "guessed" : "faulty";
  return flat;
}

function withWordsAsNodes(regular: RegularTree): FlatTree {
  // A bracket's node comes after the words of all earlier brackets.
  const nodeOf = new Array<number>(regular.count + 1);
  nodeOf[0] = 0;
  for (let bracket = 0; bracket < regular.count; bracket++)
    nodeOf[bracket + 1] = nodeOf[bracket] + (regular.holdsWord(bracket) ? 2 : 1);
  const tree = new FlatTree(regular.dialect, nodeOf[regular.count]);
  const { labels, parents, subtreeEnds, starts, ends } = tree;
  for (let bracket = 0; bracket < regular.count; bracket++) {
    const node = nodeOf[bracket];
    labels[node] = regular.labels[bracket].text;
    parents[node] = bracket === 0 ? -1 : nodeOf[regular.field(bracket, Field.Parent)];
    subtreeEnds[node] = nodeOf[regular.field(bracket, Field.After)];
    starts[node] = regular.field(bracket, Field.Start);
    ends[node] = regular.field(bracket, Field.End);
    if (!regular.holdsWord(bracket)) continue;
    const word = node + 1;
    labels[word] = regular.wordOf(bracket);
    parents[word] = node;
    subtreeEnds[word] = word + 1;
    starts[word] = regular.field(bracket, Field.WordStart);
    ends[word] = regular.field(bracket, Field.WordEnd);
  }
  return tree;
}

/**
 * Where leaves have brackets inside them, a pattern sees each as one word under its tag, as in any other treebank. For
 * other dialects, and for a pattern that names one of the inner brackets, there is nothing.
 */
export function withWholeLeaves(
  { text, dialect }: { text: string; dialect: Dialect },
  pattern: string,
): FlatTree | undefined {
  if (dialect.lemmas !== "node") return undefined;
  const tree = readTree(text, dialect);
  const inside = nodesOf(tree.root).flatMap((node) =>
    node.kind === "phrase" ? [] : [node.text, ...(node.enclosure ?? [])],
  );
  const named = new Set(pattern.replaceAll("{lemma:", "").match(/[\w-]+/g));
  const innerLabels = [...(inside.join(" ").match(/(?<=\()[\w-]+/g) ?? []), ...LABELS_INSIDE_LEAVES];
  return innerLabels.some((label) => named.has(label)) ? undefined : flatten(tree);
}

/** The plain way to the same arrays. */
export function flatten({ root, dialect }: Tree): FlatTree {
  const tree = new FlatTree(dialect);
  const addText = ({ text, textStart, enclosure = ["", ""] }: Leaf): void => {
    if (dialect.words !== "bracketed") return tree.addLeaf(text, textStart, textStart + text.length);
    const word = text.replace(/^\(\s*|\s*\)$/g, "");
    tree.addLeaf(word, textStart - enclosure[0].length, textStart + text.length + enclosure[1].length);
  };
  const add = (node: Node): void => {
    if (isBareLeaf(node)) return addText(node);
    tree.open(node.label, node.start);
    if (node.kind === "phrase") node.children.forEach(add);
    else if (node.text !== "") addText(node);
    tree.close(node.end);
  };
  add(outermostOf(root));
  return tree;
}
