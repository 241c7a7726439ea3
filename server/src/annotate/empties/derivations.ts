// Shows a tree's empty elements in its derivation. The grammar derives only words, so each empty element is drawn as a
// step without an anchor, which joins the elementary tree that has its mother on the spine.
import { type Derivation, type ElementaryNode, elementaryNode, gornAddress, stepAt } from "../../grammar/derivation";
import { categoryOf } from "../../treebank/dialects/labels";
import { type Brackets, type Node, nodesOf } from "../../treebank/tree";
import { placedEmptiesOf } from "./placedEmpties";

/** A copy of the derivation, with a step for each empty element of the tree. */
export function withEmptySteps(derivation: Derivation | undefined, tree: Brackets | undefined): Derivation | undefined {
  const empties = derivation && tree ? placedEmptiesOf(tree) : [];
  if (!derivation || empties.length === 0) return derivation;
  const copy = structuredClone(derivation);
  const positions = new Map<Derivation, number>();
  for (const { node, mother, position } of empties) {
    const host = stepAt(copy, mother);
    const step: Derivation = {
      tree: { name: nameOf(node), kind: "modifier", root: elementaryOf(node) },
      anchor: -1,
      operation: "sister-adjoin",
      site: gornAddress(pathToCategory(host.tree.root, mother.label) ?? []),
      children: [],
    };
    positions.set(step, position);
    const next = host.children.findIndex((child) =>
      positions.has(child) ? (positions.get(child) ?? 0) > position : child.anchor >= position,
    );
    host.children.splice(next < 0 ? host.children.length : next, 0, step);
  }
  return copy;
}

/** As "NP-SBJ *T*-1", whatever the dialect. */
function nameOf(node: Node): string {
  const label = node.label === "-NONE-" ? [] : [node.label];
  const texts = nodesOf(node).flatMap((below) => (below.kind === "empty" ? [below.text] : []));
  return [...label, ...texts].join(" ");
}

function elementaryOf(node: Node): ElementaryNode {
  if (node.kind === "phrase") return elementaryNode(node.label, "inner", node.children.map(elementaryOf));
  return elementaryNode(node.label, "inner", [elementaryNode(node.text, "anchor")]);
}

/** The daughter numbers, from 1, that lead to the highest inner node of the category. */
function pathToCategory(node: ElementaryNode, category: string): number[] | undefined {
  if (node.role !== "inner") return undefined;
  if (categoryOf(node.label) === category) return [];
  for (const [index, child] of node.children.entries()) {
    const path = pathToCategory(child, category);
    if (path) return [index + 1, ...path];
  }
  return undefined;
}
