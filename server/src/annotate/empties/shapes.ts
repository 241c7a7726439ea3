// Empty elements apart from any dialect. `(NP-SBJ (-NONE- *))` and the historical `(NP-SBJ *)` have one shape.
import type { Dialect } from "../../treebank/dialects/dialect";
import { labelIndexOf, needsAntecedent } from "../../treebank/edit/indices";
import { withoutIndices } from "../../treebank/edit/links";
import { type Leaf, newLeaf, newPhrase, type Node, nodesOf } from "../../treebank/tree";

/** A node without words, less its indices. A bare `(-NONE- 0)` has the label "". */
export type EmptyShape = { label: string; text: string } | { label: string; children: EmptyShape[] };

const EMPTY_TAG = "-NONE-";

/** Some Penn treebanks write the null element as `*0*`. Shapes always have `0`. */
export const STARRED_ZERO = "*0*";

export function shapeOfEmpty(node: Node): EmptyShape {
  const label = node.label === EMPTY_TAG ? "" : withoutIndices(node.label);
  if (node.kind !== "phrase") {
    const text = node.text.replace(/-\d+(?=(?:-[A-Z]+)?$)/, "");
    return { label, text: text === STARRED_ZERO ? "0" : text };
  }
  const children = node.children.filter(hasEmptyLeaf).map(shapeOfEmpty);
  const [only] = children;
  return children.length === 1 && only.label === "" && "text" in only
    ? { label, text: only.text }
    : { label, children };
}

/** A bracket that holds only a note, as `(P (CODE {in}))` does, is no part of a shape. */
function hasEmptyLeaf(node: Node): boolean {
  return nodesOf(node).some(({ kind }) => kind === "empty");
}

export function printShape(shape: EmptyShape): string {
  return `(${shape.label} ${"text" in shape ? shape.text : shape.children.map(printShape).join(" ")})`;
}

/** What tells one sort of empty element from another: the text of the leaf that takes its index, such as `*T*`, or else `0`. */
export function sortOf(shape: EmptyShape): string {
  if ("text" in shape) return shape.text;
  const texts = textsOf(shape);
  return texts.find(needsAntecedent) ?? texts.find(isStarred) ?? texts[0] ?? "";
}

/** An element gets one index, so a shape with two traces in it cannot be made whole. */
export function canBeMadeWhole(shape: EmptyShape): boolean {
  return textsOf(shape).filter(needsAntecedent).length <= 1;
}

function textsOf(shape: EmptyShape): string[] {
  return "text" in shape ? [shape.text] : shape.children.flatMap(textsOf);
}

function isStarred(text: string): boolean {
  return text.startsWith("*") && text !== STARRED_ZERO;
}

export function nodeOfShape(shape: EmptyShape, { empties, zero }: { empties: Dialect["empties"]; zero: string }): Node {
  if ("children" in shape)
    return newPhrase(
      shape.label,
      shape.children.map((child) => nodeOfShape(child, { empties, zero })),
    );
  const text = shape.text === "0" ? zero : shape.text;
  if (empties === "starred" || shape.label === "") return newLeaf("empty", shape.label || EMPTY_TAG, text);
  return newPhrase(shape.label, [newLeaf("empty", EMPTY_TAG, text)]);
}

/** The leaf of an empty node that takes an index: the first that needs an antecedent, or else the first starred one. */
export function traceLeafOf(node: Node): Leaf | undefined {
  const starred = nodesOf(node).filter((below): below is Leaf => below.kind === "empty" && isStarred(below.text));
  return starred.find(({ text }) => needsAntecedent(text)) ?? starred.at(0);
}

/**
 * Where indices stand on labels, the bracket of an empty node that takes one: the lowest with a category over that leaf,
 * unless only the outermost has an index.
 */
export function traceBracketOf(node: Node): Node {
  const leaf = traceLeafOf(node);
  const isOverLeaf = (above: Node): boolean => above.kind === "phrase" && above.children.includes(leaf as Leaf);
  const lowest = (leaf?.label === EMPTY_TAG ? nodesOf(node).find(isOverLeaf) : leaf) ?? node;
  return [lowest, node].find(labelIndexOf) ?? lowest;
}
