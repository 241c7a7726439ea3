// The fixes of flags on empty elements and their indices. Each is made on a copy of the tree.
import { parseLabel, printLabel } from "../../treebank/dialects/labels";
import { indicesOf, labelIndexOf, setLabelIndex, setTraceIndex, traceIndexOf } from "../../treebank/edit/indices";
import { reprint } from "../../treebank/syntax/reprint";
import { differenceOf } from "../../treebank/syntax/textEdits";
import { type Brackets, copyOf, nodesOf, type Phrase, type TextEdit } from "../../treebank/tree";
import { type EmptyShape, sortOf, traceBracketOf, traceLeafOf } from "../whole/shapes";
import { type WorkingNode, WorkingTree } from "../whole/workingTree";
import type { CheckedTree } from "./check";

/** `change` is given the copy, and a way from a node of the tree to its twin there. It says whether it succeeded. */
function editsOf(
  { tree }: CheckedTree,
  change: (copy: Brackets, working: WorkingTree, twinOf: (node: WorkingNode) => WorkingNode) => boolean,
): TextEdit[] | undefined {
  const copy = { root: copyOf(tree.root), dialect: tree.dialect };
  const working = new WorkingTree(copy);
  const nodes = working.nodes();
  const twinOf = ({ node }: WorkingNode): WorkingNode =>
    nodes.findLast((twin) => twin.node.start === node.start) as WorkingNode;
  if (!change(copy, working, twinOf)) return undefined;
  return [differenceOf(tree.text, reprint(tree, copy.root))];
}

export function editsAdding(checked: CheckedTree, phrase: WorkingNode, shape: EmptyShape): TextEdit[] | undefined {
  return editsOf(
    checked,
    (copy, working, twinOf) => checked.completer()?.addEmpty(copy, working, twinOf(phrase), shape) ?? false,
  );
}

/** A comment inside the element would be lost with it, so then there is no fix. */
export function editsRemoving(checked: CheckedTree, empty: WorkingNode): TextEdit[] | undefined {
  return editsOf(checked, (_, __, twinOf) => takeOut(twinOf(empty)));
}

function takeOut({ node, mother }: WorkingNode): boolean {
  if (nodesOf(node).some((inner) => inner.kind === "note" || indicesOf(inner).length > 0)) return false;
  const phrase = mother.node as Phrase;
  phrase.children = phrase.children.filter((child) => child !== node);
  mother.children = mother.children.filter((child) => child.node !== node);
  return true;
}

/** An element of the same sort only changes its label, and keeps its indices. */
export function editsReplacing(checked: CheckedTree, empty: WorkingNode, shape: EmptyShape): TextEdit[] | undefined {
  return editsOf(checked, (copy, working, twinOf) => {
    const twin = twinOf(empty);
    const hasOnlyAnotherLabel = JSON.stringify({ ...empty.shape, label: shape.label }) === JSON.stringify(shape);
    if (hasOnlyAnotherLabel && shape.label !== "" && empty.categoryName !== "") {
      const { category, functions } = parseLabel(shape.label);
      twin.node.label = printLabel({ ...parseLabel(twin.node.label), category, functions });
      return true;
    }
    const place = twin.mother.children.indexOf(twin);
    return (
      takeOut(twin) &&
      sortOf(shape) !== "" &&
      (checked.completer()?.addEmpty(copy, working, twin.mother, shape, place) ?? false)
    );
  });
}

/** Gives the element another antecedent, or none. An index that nothing else uses goes with the old link. */
export function editsRelinking(
  checked: CheckedTree,
  empty: WorkingNode,
  antecedent: WorkingNode | undefined,
): TextEdit[] | undefined {
  return editsOf(checked, (copy, working, twinOf) => {
    const twin = twinOf(empty);
    const leaf = traceLeafOf(twin.node);
    if (!leaf) return false;
    const inText = traceIndexOf(leaf);
    const bracket = traceBracketOf(twin.node);
    const index = inText ?? (twin.antecedent && labelIndexOf(bracket));
    if (inText) setTraceIndex(leaf, undefined);
    else if (index) setLabelIndex(bracket, undefined, copy.dialect);
    const holders = nodesOf(copy.root).filter((node) => index && indicesOf(node).includes(index));
    if (holders.length === 1) setLabelIndex(holders[0], undefined, copy.dialect);
    return !antecedent || (checked.completer()?.linkEmpty(checked.tree, working, twin, twinOf(antecedent)) ?? false);
  });
}
