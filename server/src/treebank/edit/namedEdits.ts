// The structure edits by the names of their commands. The editor's keys, the tree panel and Change Every Match all name
// an edit so, and give what it needs as answers.
import type { Dialect } from "../dialects/dialect";
import { orRefused, type Refused } from "../refusal";
import type { Layout } from "../syntax/printer";
import type { Node, Phrase, Span, Tree } from "../tree";
import {
  attachHigher,
  attachLower,
  changeTree,
  functionBearerAt,
  insertEmpty,
  moveEdgeIn,
  moveEdgeOut,
  reattach,
  relabel,
  toggleFunction,
  unwrap,
  validLabel,
} from "./edits";
import { coindex } from "./indices";
import { cycleLabel } from "./labelCycles";
import { selectedNode, selectedPhrase, selectedSisters, wrap } from "./selection";

/** `reattach` moves the first selection into the second. */
export interface Edit {
  name: EditName;
  answers: string[];
}

export interface NamedEdit {
  title: string;
  /** What its one answer is, if it needs one. */
  asks?: "phrase label" | "label" | "function tag" | "empty element";
  /** Returns the node to put the cursor on. */
  apply(target: Target, answers: string[]): Node;
}

interface Target {
  root: Phrase;
  dialect: Dialect;
  /** The first of the selections. */
  at: Span;
  selections: Span[];
}

const EDITS = {
  wrap: {
    title: "Wrap in a bracket",
    asks: "phrase label",
    apply: ({ root, at }, [label]) => wrap(selectedSisters(root, at), validLabel(label)),
  },
  unwrap: { title: "Unwrap", apply: ({ root, at }) => unwrap(root, at) },
  relabel: relabelling("Relabel", "kept"),
  setLabel: relabelling("Set the label", "replaced"),
  /** Its answers are the labels of the cycle, and those of all cycles, each parted by spaces. */
  cycleLabel: {
    title: "Cycle the label",
    apply: ({ root, at, dialect }, [cycle = "", named = ""]) =>
      cycleLabel(selectedNode(root, at).node, cycle.split(" ").map(validLabel), named.split(" "), dialect),
  },
  toggleFunctionTag: {
    title: "Add or remove a function tag",
    asks: "function tag",
    apply: ({ root, at, dialect }, [tag]) => toggleFunction(functionBearerAt(root, at, dialect), tag, dialect),
  },
  attachHigher: { title: "Attach higher", apply: ({ root, at }) => attachHigher(root, selectedSisters(root, at)) },
  attachLower: { title: "Attach lower", apply: ({ root, at }) => attachLower(selectedSisters(root, at)) },
  reattach: {
    title: "Attach to another phrase",
    apply: ({ root, at, selections }) =>
      reattach(root, selectedSisters(root, at), selectedPhrase(root, selections[1] ?? at).node),
  },
  leftEdgeOut: movingEdge("left", "out"),
  leftEdgeIn: movingEdge("left", "in"),
  rightEdgeOut: movingEdge("right", "out"),
  rightEdgeIn: movingEdge("right", "in"),
  coindex: { title: "Coindex", apply: ({ root, selections, dialect }) => coindex(root, selections, dialect) },
  insertEmptyBefore: insertingEmpty("before"),
  insertEmptyAfter: insertingEmpty("after"),
} satisfies Record<string, NamedEdit>;

export type EditName = keyof typeof EDITS;

export const NAMED_EDITS: Record<EditName, NamedEdit> = EDITS;

/** Those that need one node and no answer. */
export const PLAIN_EDITS: EditName[] = [
  "unwrap",
  "attachHigher",
  "attachLower",
  "leftEdgeOut",
  "leftEdgeIn",
  "rightEdgeOut",
  "rightEdgeIn",
];

export function isEditName(name: string): name is EditName {
  return Object.hasOwn(NAMED_EDITS, name);
}

export function lacksAnswer({ name, answers }: Edit): boolean {
  return NAMED_EDITS[name].asks !== undefined && answers.length === 0;
}

/** Gives the tree's new text, and where in it the edited node starts. The selections are offsets in the old text. */
export function editTree(
  tree: Tree,
  { name, answers }: Edit,
  selections: Span[],
  layout?: Layout,
  newline?: string,
): { text: string; cursor: number } | Refused {
  return orRefused(() => {
    const { root, print } = changeTree(tree, layout, newline);
    return print(NAMED_EDITS[name].apply({ root, dialect: tree.dialect, at: selections[0], selections }, answers));
  });
}

function relabelling(title: string, oldFunctions: "kept" | "replaced"): NamedEdit {
  return {
    title,
    asks: "label",
    apply: ({ root, at, dialect }, [label]) => relabel(selectedNode(root, at).node, label, dialect, oldFunctions),
  };
}

function movingEdge(edge: "left" | "right", direction: "out" | "in"): NamedEdit {
  const move = direction === "in" ? moveEdgeIn : moveEdgeOut;
  return { title: `Move the ${edge} edge ${direction}`, apply: ({ root, at }) => move(selectedPhrase(root, at), edge) };
}

function insertingEmpty(where: "before" | "after"): NamedEdit {
  const apply = ({ root, at, dialect }: Target, [typed]: string[]): Node => {
    const { parent, from, to } = selectedSisters(root, at);
    return insertEmpty(parent, where === "before" ? from : to, typed, dialect);
  };
  return { title: `Insert an empty element ${where}`, asks: "empty element", apply };
}
