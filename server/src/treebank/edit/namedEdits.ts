// The structure edits by the names of their commands. The editor's keys, the tree panel and Change Every Match all name
// an edit so, and give what it needs as answers.
import type { Edit } from "./edits";

export interface NamedEdit {
  title: string;
  /** What its one answer is, if it needs one. */
  asks?: "phrase label" | "label" | "function tag" | "empty element";
  editOf(answers: string[]): Edit;
}

const EDITS = {
  wrap: { title: "Wrap in a bracket", asks: "phrase label", editOf: ([label]) => ({ name: "wrap", label }) },
  unwrap: fixed("Unwrap", { name: "unwrap" }),
  relabel: { title: "Relabel", asks: "label", editOf: ([label]) => ({ name: "relabel", label }) },
  /** Unlike `relabel`, a bare category takes the function tags off. */
  setLabel: { title: "Set the label", asks: "label", editOf: ([label]) => ({ name: "relabel", label, exactly: true }) },
  /** Its answers are the labels of the cycle, and those of all cycles, each parted by spaces. */
  cycleLabel: {
    title: "Cycle the label",
    editOf: ([cycle = "", named = ""]) => ({ name: "cycleLabel", cycle: cycle.split(" "), named: named.split(" ") }),
  },
  toggleFunctionTag: {
    title: "Add or remove a function tag",
    asks: "function tag",
    editOf: ([tag]) => ({ name: "toggleFunction", tag }),
  },
  attachHigher: fixed("Attach higher", { name: "attach", where: "higher" }),
  attachLower: fixed("Attach lower", { name: "attach", where: "lower" }),
  reattach: fixed("Attach to another phrase", { name: "reattach" }),
  leftEdgeOut: movingEdge("left", "out"),
  leftEdgeIn: movingEdge("left", "in"),
  rightEdgeOut: movingEdge("right", "out"),
  rightEdgeIn: movingEdge("right", "in"),
  coindex: fixed("Coindex", { name: "coindex" }),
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

/** There is none while an answer is missing. */
export function editNamed(name: EditName, answers: string[]): Edit | undefined {
  const { asks, editOf } = NAMED_EDITS[name];
  return asks && answers.length === 0 ? undefined : editOf(answers);
}

function fixed(title: string, edit: Edit): NamedEdit {
  return { title, editOf: () => edit };
}

function movingEdge(edge: "left" | "right", direction: "out" | "in"): NamedEdit {
  return fixed(`Move the ${edge} edge ${direction}`, { name: "moveEdge", edge, direction });
}

/** The answer's last word is the element's text and, if there are several, the first is its label. */
function insertingEmpty(where: "before" | "after"): NamedEdit {
  const editOf = ([answer]: string[]): Edit => {
    const parts = answer.trim().split(/\s+/);
    return { name: "insertEmpty", where, label: parts.length > 1 ? parts[0] : "", text: parts[parts.length - 1] };
  };
  return { title: `Insert an empty element ${where}`, asks: "empty element", editOf };
}
