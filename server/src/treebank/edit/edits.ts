// Changes to the structure of a tree's copy, which leave its words as they are. Each returns the node to put the cursor on.
import type { Dialect } from "../dialects/dialect";
import { isLabel, parseLabel, printLabel } from "../dialects/labels";
import { Refusal } from "../refusal";
import type { Layout } from "../syntax/printer";
import { readTree } from "../syntax/reader";
import { reprint } from "../syntax/reprint";
import {
  copyOf,
  hasWrapper,
  isBroken,
  newLeaf,
  newPhrase,
  type Node,
  nodesOf,
  pathTo,
  type Phrase,
  replaceNode,
  type Span,
  type Tree,
  wordsOf,
} from "../tree";
import { type Selected, selectedNode, selectedPhrase, type Sisters } from "./selection";

/** A copy of the tree to change in place, and a way to print it that refuses if its words would not be read back. */
export function changeTree(
  tree: Tree,
  layout: Layout = "line",
  newline = "\n",
): { root: Phrase; print: (editedNode: Node) => { text: string; cursor: number } } {
  if (isBroken(tree)) throw new Refusal("Mend this tree's brackets first.");
  const root = copyOf(tree.root);
  const print = (editedNode: Node): { text: string; cursor: number } => {
    const text = reprint(tree, root, layout, newline);
    const reread = readTree(text, tree.dialect);
    if (isBroken(reread) || yieldOf(reread.root) !== yieldOf(root))
      throw new Refusal("In this file's dialect that would change which leaves are words.");
    // A top phrase that is now labelled as a wrapper is read as the root, so every node comes one place earlier.
    const becameWrapper = hasWrapper(reread.root) && !hasWrapper(root) && root.children.length === 1;
    const index = nodesOf(root).indexOf(editedNode) - (becameWrapper ? 1 : 0);
    return { text, cursor: nodesOf(reread.root)[index]?.start ?? 0 };
  };
  return { root, print };
}

function yieldOf(root: Phrase): string {
  return wordsOf(root)
    .map((leaf) => leaf.text)
    .join(" ");
}

export function validLabel(label: string): string {
  if (!isLabel(label))
    throw new Refusal(`"${label}" cannot be a label: a label is not empty, and has no spaces or round brackets.`);
  return label;
}

/** Removes a phrase's brackets, or an empty element altogether. */
export function unwrap(root: Phrase, selection: Span): Node {
  const selected = selectedNode(root, selection).node;
  if (selected.kind === "empty") return removeEmpty(root, selected);
  const { node, parent, index } = selectedPhrase(root, selection);
  const isOutermost = parent === root && !hasWrapper(root);
  if (isOutermost && (node.children.length > 1 || node.children[0].label === ""))
    throw new Refusal("The outermost bracket holds the sentence together. Relabel it instead.");
  parent.children.splice(index, 1, ...node.children);
  return node.children[0];
}

/** The phrases that hold nothing else go with it. */
function removeEmpty(root: Phrase, empty: Node): Node {
  const path = pathTo(root, empty);
  const depth = path.findLastIndex((node) => node.kind === "phrase" && node.children.length > 1);
  if (depth < 0) throw new Refusal("That would leave the tree empty.");
  replaceNode(root, path[depth + 1], []);
  return path[depth];
}

/** The last word of `typed` is the element's text and, if there are several, the first is its label. */
export function insertEmpty(parent: Phrase, place: number, typed: string, dialect: Dialect): Node {
  const parts = typed.trim().split(/\s+/);
  const label = parts.length > 1 ? validLabel(parts[0]) : "";
  const isTagged = dialect.empties === "tagged";
  const leaf = newLeaf("empty", isTagged ? "-NONE-" : label, validLabel(parts[parts.length - 1]));
  const node = isTagged && label !== "" ? newPhrase(label, [leaf]) : leaf;
  parent.children.splice(place, 0, node);
  return node;
}

/** Indices stay unless the new label has its own, and so do function tags that are to be kept. */
export function relabel(node: Node, label: string, dialect: Dialect, oldFunctions: "kept" | "replaced"): Node {
  const old = parseLabel(node.label, dialect);
  const given = parseLabel(validLabel(label), dialect);
  const keepsFunctions = given.functions.length === 0 && oldFunctions === "kept" && node.kind !== "word";
  node.label = printLabel({
    category: given.category,
    functions: keepsFunctions ? old.functions : given.functions,
    index: given.index ?? old.index,
    gap: given.gap ?? old.gap,
    extra: given.extra || old.extra,
  });
  return node;
}

/** Function tags go on a phrase, or on an empty element that has a phrase's label, as in `(NP-SBJ *con*)`. */
export function functionBearerAt(root: Phrase, selection: Span, dialect: Dialect): Node {
  const { node } = selectedNode(root, selection);
  return node.kind === "empty" && dialect.empties === "starred" ? node : selectedPhrase(root, selection).node;
}

export function toggleFunction(node: Node, typedTag: string, dialect: Dialect): Node {
  const tag = validLabel(typedTag.replace(/^-/, ""));
  const label = parseLabel(node.label, dialect);
  if (label.functions.includes(tag)) label.functions = label.functions.filter((name) => name !== tag);
  else label.functions.push(tag);
  node.label = printLabel(label);
  return node;
}

/** The daughter at the edge becomes a sister. */
export function moveEdgeIn({ node, parent, index }: Selected<Phrase>, edge: "left" | "right"): Node {
  if (node.children.length < 2) throw new Refusal(`${node.label} has only one daughter. Unwrap it instead.`);
  if (!hasWrapper(parent)) throw new Refusal("Nothing can stand outside the outermost bracket.");
  const released = node.children.splice(edge === "left" ? 0 : -1, 1);
  parent.children.splice(edge === "left" ? index : index + 1, 0, ...released);
  return node;
}

/** The sister at the edge becomes a daughter. */
export function moveEdgeOut({ node, parent, index }: Selected<Phrase>, edge: "left" | "right"): Node {
  const sisterIndex = edge === "left" ? index - 1 : index + 1;
  const sister: Node | undefined = parent.children[sisterIndex];
  if (!sister || (sister.kind === "note" && sister.label !== "CODE"))
    throw new Refusal(`${node.label} has no sister to its ${edge}.`);
  parent.children.splice(sisterIndex, 1);
  if (edge === "left") node.children.unshift(sister);
  else node.children.push(sister);
  return node;
}

export function attachHigher(root: Phrase, { parent, from, to }: Sisters): Node {
  const grandparent = pathTo(root, parent).at(-2) as Phrase | undefined;
  if (!grandparent || !hasWrapper(grandparent)) throw new Refusal("There is nothing higher to attach to.");
  if (from > 0 && to < parent.children.length)
    throw new Refusal(`That would reorder the words: only the first or last daughters can leave ${parent.label}.`);
  if (to - from === parent.children.length)
    throw new Refusal(`That would leave ${parent.label} empty. Unwrap it instead.`);
  const moved = parent.children.splice(from, to - from);
  const parentIndex = grandparent.children.indexOf(parent);
  grandparent.children.splice(from === 0 ? parentIndex : parentIndex + 1, 0, ...moved);
  return moved[0];
}

/** Into the phrase on the left, or failing that the one on the right. */
export function attachLower({ parent, from, to }: Sisters): Node {
  const left: Node | undefined = parent.children[from - 1];
  const right: Node | undefined = parent.children[to];
  if (left?.kind !== "phrase" && right?.kind !== "phrase")
    throw new Refusal("There is no phrase beside it to attach to.");
  const moved = parent.children.splice(from, to - from);
  if (left?.kind === "phrase") left.children.push(...moved);
  else (right as Phrase).children.unshift(...moved);
  return moved[0];
}

export function reattach(root: Phrase, { parent, from, to }: Sisters, target: Phrase): Node {
  const moved = parent.children.slice(from, to);
  if (moved.some((node) => nodesOf(node).includes(target))) throw new Refusal("A phrase cannot go inside itself.");
  if (target === parent) throw new Refusal(`It is already a daughter of ${target.label}.`);
  if (moved.length === parent.children.length)
    throw new Refusal(`That would leave ${parent.label} empty. Unwrap it instead.`);
  const wordsBefore = wordsOf(root);
  parent.children.splice(from, moved.length);
  // Of the places that keep the words in order, an empty element takes the one nearest to where it was.
  const nearest = target.children.filter((child) => child.start < moved[0].start).length;
  for (const place of [nearest, ...target.children.keys(), target.children.length]) {
    target.children.splice(place, 0, ...moved);
    if (wordsOf(root).every((leaf, position) => leaf === wordsBefore[position])) return moved[0];
    target.children.splice(place, moved.length);
  }
  throw new Refusal(`That would reorder the words: other words stand between it and ${target.label}.`);
}
