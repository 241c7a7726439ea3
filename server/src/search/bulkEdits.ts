// Changes in bulk: one edit at every node that a search matched, and renaming one part of a label throughout a tree.
import type { Dialect } from "../treebank/dialects/dialect";
import { parseLabel, printLabel, tagOf, withFunctionRenamed } from "../treebank/dialects/labels";
import { type Edit, editTree, NAMED_EDITS } from "../treebank/edit/namedEdits";
import { cursorAt } from "../treebank/edit/selection";
import { readTree } from "../treebank/syntax/reader";
import { isBroken, type Node, nodesOf, type TextEdit, type Tree } from "../treebank/tree";
import { type FoundNode, isText } from "./results/found";

/** On a word these fall back on the phrase around it, which a pattern that names the word does not mean. */
const PHRASE_EDITS = /^(unwrap|toggleFunctionTag|(left|right)Edge(In|Out))$/;

const WORD_HAS_NO_LABEL = "A word has no label. To change its tag, name that, as in __=tag < word.";

/**
 * Applies an edit to each of the nodes, the last first. Those where it is refused are counted, and left as they are.
 */
export function editEach(tree: Tree, nodes: FoundNode[], edit: Edit): { text: string; refused: string[] } {
  // A word and its tag are one node here, so relabelling the word would change the tag.
  const targets = NAMED_EDITS[edit.name].asks === "label" ? nodes.filter((node) => !isText(node)) : nodes;
  const refused = nodes.slice(targets.length).map(() => WORD_HAS_NO_LABEL);
  // The tree is read anew after each edit, so a node is known by its index in preorder.
  const originals = nodesOf(tree.root);
  const indexOf = ({ start, end }: FoundNode): number =>
    originals.findLastIndex((node) => node.start <= start && end <= node.end);
  const indices = new Set(targets.map(indexOf));
  let current = tree;
  for (const index of [...indices].sort((a, b) => b - a)) {
    const node: Node | undefined = nodesOf(current.root)[index];
    const isStillThere = node?.label === originals[index].label;
    const isRoot = index === 0;
    if (!isStillThere || isRoot || (node.kind === "word" && PHRASE_EDITS.test(edit.name))) {
      refused.push("The edit does not apply to that node.");
      continue;
    }
    const result = editTree(current, edit, [cursorAt(node.start)]);
    if ("refused" in result) refused.push(result.refused);
    else current = readTree(result.text, tree.dialect);
  }
  return { text: current.text, refused };
}

/** One part of a label: a word's tag, a phrase's category, or a function tag. */
export interface LabelPart {
  list: "tags" | "phrases" | "functions";
  name: string;
}

/** The part of a node's label at an offset of the tree's text, and where it starts. */
export function labelPartAt(node: Node, offset: number, tree: Tree): (LabelPart & { start: number }) | undefined {
  const { label, labelStart } = node;
  const offsetInLabel = offset - labelStart;
  if (label === "" || label === "-NONE-" || node.kind === "note") return undefined;
  if (offsetInLabel < 0 || offsetInLabel > label.length) return undefined;
  if (node.kind === "word") {
    const tag = tagOf(label, tree.dialect);
    return { list: "tags", name: tag, start: labelStart + label.indexOf(tag) };
  }
  const { category, functions } = parseLabel(label, tree.dialect);
  if (offsetInLabel > category.length) {
    const partStart = label.lastIndexOf("-", offsetInLabel - 1) + 1;
    const name = functions.find((functionTag) => label.startsWith(functionTag, partStart));
    if (name !== undefined) return { list: "functions", name, start: labelStart + partStart };
  }
  return { list: "phrases", name: category, start: labelStart };
}

/** Renames that part wherever the tree has it, and nothing else of any label. */
export function renameIn(tree: Tree, part: LabelPart, newName: string): TextEdit[] {
  if (isBroken(tree)) return [];
  const edits: TextEdit[] = [];
  for (const node of nodesOf(tree.root).slice(1)) {
    if (!hasPart(node, part, tree.dialect)) continue;
    const text =
      part.list === "functions"
        ? printLabel(withFunctionRenamed(parseLabel(node.label, tree.dialect), part.name, newName))
        : node.label.replace(part.name, () => newName);
    edits.push({ start: node.labelStart, end: node.labelStart + node.label.length, text });
  }
  return edits;
}

function hasPart({ kind, label }: Node, { list, name }: LabelPart, dialect: Dialect): boolean {
  if (kind === "note" || !label.includes(name)) return false;
  if (kind === "word") return list === "tags" && tagOf(label, dialect) === name;
  const { category, functions } = parseLabel(label, dialect);
  return (list === "phrases" && category === name) || (list === "functions" && functions.includes(name));
}
