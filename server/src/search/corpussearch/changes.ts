// The changes that a revision can make, such as `add_leaf_before`. Each is made whole, or throws before it has begun.
import { type Branch, Impossible, placesOf } from "../editing/branch";
import type { EditableTree } from "../editing/editableTree";

/** One match's flagged nodes, and what follows the colon. */
export interface Occasion {
  tree: EditableTree;
  first: Branch;
  /** The first again, for a change that takes one flag. */
  second: Branch;
  /** The tree to add, or a node that only holds the label. */
  value: Branch;
  /** The indices that this line has given to antecedents so far. */
  indices: Map<Branch, number>;
}

export interface Change {
  /** `optional` takes `{1}` for `{1, 1}`. */
  secondFlag?: "needed" | "optional";
  takes?: "label" | "leaf";
  /** The change is made once for each distinct such node. By default that is the first. */
  onceFor?: "second" | "earlier";
  make(occasion: Occasion): void;
}

function relabelling(labelFor: (old: string, value: string) => string): Change {
  return { takes: "label", make: ({ first, value }) => first.relabel(labelFor(first.label, value.label)) };
}

function cropOffset(label: string, mark: string): number {
  if (!label.includes(mark)) throw new Impossible(`${label} has no ${mark}`);
  return label.indexOf(mark);
}

function parentOf(node: Branch): Branch {
  // Only the holder is above a wrapper, and it is written only for a tree that has none.
  if (!node.parent || (node.label === "" && !node.parent.parent)) throw new Impossible("the wrapper has no parent");
  return node.parent;
}

function addLeaf(beside: Branch, offset: 0 | 1, leaf: Branch): void {
  if (beside.isWord && beside.parent?.isTag) throw new Impossible(`${beside.label} is a word. Flag its tag`);
  parentOf(beside).insert(beside.place + offset, [leaf]);
}

function addingTrace(offset: 0 | 1): Change {
  return {
    secondFlag: "needed",
    takes: "leaf",
    onceFor: "second",
    make({ tree, first, second, value, indices }) {
      const index = indices.get(first) ?? tree.unusedIndex();
      const trace = value.copy();
      const word = trace.subtree().at(-1) as Branch;
      word.relabel(`${word.label}-${index}`);
      addLeaf(second, offset, trace);
      if (!indices.has(first)) first.relabel(`${first.label}-${index}`);
      indices.set(first, index);
    },
  };
}

function requirePhrase(node: Branch): Branch {
  if (!node.isPhrase) throw new Impossible(`${node.label} is ${node.isTag ? "a tag" : "a word"}, not a phrase`);
  return node;
}

function requireSisters(node: Branch): Branch {
  const parent = parentOf(node);
  if (parent.children.length === 1) throw new Impossible(`${node.label} is the only daughter of ${parent.label}`);
  return node;
}

export function inTreeOrder({ tree, first, second }: Pick<Occasion, "tree" | "first" | "second">): [Branch, Branch] {
  const nodes = first === second ? [] : tree.holder.subtree();
  return nodes.indexOf(second) < nodes.indexOf(first) ? [second, first] : [first, second];
}

function addInternalNode(occasion: Occasion): void {
  const [earlier, later] = inTreeOrder(occasion);
  const parent = parentOf(earlier);
  let last = later;
  while (last.parent !== parent) {
    if (!last.parent || last !== last.parent.children.at(-1))
      throw new Impossible(`a bracket from ${earlier.label} to ${later.label} would cross another`);
    last = last.parent;
  }
  parent.wrapChildren(earlier.place, last.place, occasion.value.copy());
}

function moveUp({ first, second }: Occasion): void {
  const parent = parentOf(first);
  const [from, to] = placesOf(first, second);
  const isAtStart = from === 0;
  const isAtEnd = to === parent.children.length - 1;
  if (isAtStart && isAtEnd) throw new Impossible(`${parent.label} would be left empty`);
  if (!isAtStart && !isAtEnd) throw new Impossible(`${first.label} is not at an edge of ${parent.label}`);
  parentOf(parent).insert(parent.place + (isAtStart ? 0 : 1), parent.children.slice(from, to + 1));
}

function extendSpan({ first, second }: Occasion): void {
  const { children } = parentOf(requirePhrase(first));
  const [from, to] = placesOf(first, second);
  if (first.place === from) first.insert(first.children.length, children.slice(from + 1, to + 1));
  else first.insert(0, children.slice(from, to));
}

function moveTo({ tree, first: node, second: target }: Occasion): void {
  requireSisters(node);
  if (node.contains(requirePhrase(target))) throw new Impossible(`${node.label} cannot go inside itself`);
  const leaves = tree.holder.subtree().filter(({ children }) => children.length === 0);
  const leavesBefore = (branch: Branch): number => leaves.findIndex((leaf) => branch.contains(leaf));
  const leavesThrough = (branch: Branch): number => leaves.findLastIndex((leaf) => branch.contains(leaf)) + 1;
  if (node.parent === target) return;
  // The node goes beside a daughter that it touches from outside, or whose edge it is.
  const start = leavesBefore(node);
  const end = leavesThrough(node);
  const next = target.children.findIndex((child) => leavesBefore(child) === (child.contains(node) ? start : end));
  const last = target.children.at(-1) as Branch;
  if (next >= 0) target.insert(next, [node]);
  else if (leavesThrough(last) === (last.contains(node) ? end : start)) target.insert(target.children.length, [node]);
  else throw new Impossible(`moving ${node.label} into ${target.label} would reorder the words`);
}

export const CHANGES: Record<string, Change> = {
  replace_label: relabelling((_, value) => value),
  append_label: relabelling((old, value) => old + value),
  prepend_label: relabelling((old, value) => value + old),
  pre_crop_label: relabelling((old, mark) => old.slice(cropOffset(old, mark) + mark.length)),
  post_crop_label: relabelling((old, mark) => old.slice(0, cropOffset(old, mark))),
  add_leaf_before: { takes: "leaf", make: ({ first, value }) => addLeaf(first, 0, value.copy()) },
  add_leaf_after: { takes: "leaf", make: ({ first, value }) => addLeaf(first, 1, value.copy()) },
  add_internal_node: { secondFlag: "optional", takes: "label", onceFor: "earlier", make: addInternalNode },
  delete_node: {
    make({ first }) {
      parentOf(requirePhrase(first));
      first.replaceWith(first.children);
    },
  },
  delete_leaf: {
    make({ first }) {
      const leaf = first.isWord && first.parent?.isTag ? first.parent : first;
      if (leaf.isPhrase) throw new Impossible(`${leaf.label} is a phrase. That takes delete_subtree`);
      requireSisters(leaf).remove();
    },
  },
  delete_subtree: { make: ({ first }) => requireSisters(requirePhrase(first)).remove() },
  move_up_node: { make: moveUp },
  move_up_nodes: { secondFlag: "needed", onceFor: "earlier", make: moveUp },
  extend_span: { secondFlag: "needed", make: extendSpan },
  move_to: { secondFlag: "needed", make: moveTo },
  trace_before: addingTrace(0),
  trace_after: addingTrace(1),
  co_index: { secondFlag: "needed", make: ({ tree, first, second }) => tree.coindex(new Set([first, second])) },
  concat: { secondFlag: "needed", make: ({ first, second }) => second.relabel(`${second.label}:${first.label}`) },
};
