// Writes the links of a working tree as indices. Those that the tree has keep their numbers, and new ones follow on.
import { parseLabel, printLabel } from "../../treebank/dialects/labels";
import { highestIndex, labelIndexOf, traceIndexOf } from "../../treebank/edit/indices";
import type { Phrase } from "../../treebank/tree";
import type { WorkingNode, WorkingTree } from "../learning/workingTree";
import type { Notation } from "./notation";
import { traceBracketOf, traceLeafOf } from "./shapes";

export function writeIndices(tree: WorkingTree, dependents: WorkingNode[], { indexPlaces }: Notation): void {
  let highest = highestIndex(tree.top.node as Phrase);
  const order = tree.nodes();
  const placeOf = ({ antecedent }: WorkingNode): number => order.indexOf(antecedent as WorkingNode);
  for (const dependent of dependents.toSorted((a, b) => placeOf(a) - placeOf(b))) {
    const antecedent = (dependent.antecedent as WorkingNode).node;
    const leaf = traceLeafOf(dependent.node);
    const bracket = traceBracketOf(dependent.node);
    const isOnLabel = indexPlaces[dependent.sort] === "label" && dependent.categoryName !== "";
    if (!leaf) continue;
    const ofDependent = traceIndexOf(leaf) ?? (isOnLabel ? labelIndexOf(bracket) : undefined);
    const ofAntecedent = labelIndexOf(antecedent);
    // Two different numbers could be made one only by changing what is there.
    if (ofDependent && ofAntecedent) continue;
    if (!ofDependent && !ofAntecedent) highest++;
    const index = ofDependent ?? ofAntecedent ?? `${highest}`;
    if (!ofAntecedent) antecedent.label = labelWithIndex(antecedent.label, index);
    if (ofDependent) continue;
    if (isOnLabel) bracket.label = labelWithIndex(bracket.label, index);
    else leaf.text += `-${index}`;
  }
}

/** The treebanks write it before a gapping index. */
function labelWithIndex(label: string, index: string): string {
  return printLabel({ ...parseLabel(label), index }).replace(/(=\d+)(-\d+)/, "$2$1");
}
