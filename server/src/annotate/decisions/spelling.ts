// How the corpus writes the parts of a whole tree. Other decisions write what they add that way.
import { enclosed, enclosureOfEmpties } from "../../treebank/dialects/leafText";
import { reprint } from "../../treebank/syntax/reprint";
import { differenceOf } from "../../treebank/syntax/textEdits";
import { type Brackets, copyOf, nodesOf, type TextEdit } from "../../treebank/tree";
import { type Notation, notationShownBy, overriddenNotation, PENN_NOTATION } from "../empties/notation";
import type { CheckedTree, Completion, Decider, Decision, Decisions } from "../learning/decision";
import { WorkingTree } from "../learning/workingTree";

interface Spelling extends Decider {
  notation: Notation;
}

export const spellingDecision: Decision<Spelling, Spelling> = {
  name: "spelling",
  version: 1,
  isInherited: "never",
  learn({ files }) {
    const trees = files.flat();
    const empties = trees[0]?.dialect.empties ?? "tagged";
    return { notation: { ...PENN_NOTATION, empties, ...notationShownBy(trees) } };
  },
  open: (spelling) => ({ ...spelling, complete: spellLeaves }),
};

function spellLeaves({ tree, dialect }: Completion): void {
  const enclosure = enclosureOfEmpties(dialect);
  for (const leaf of nodesOf(tree.root)) {
    if (leaf.kind === "empty" && enclosure) leaf.enclosure ??= enclosure;
    if (leaf.kind !== "word") continue;
    if (dialect.empties === "starred" && leaf.text.startsWith("*")) leaf.text = `\\${leaf.text}`;
    if (dialect.words === "deep" && leaf.label !== "" && !leaf.text.includes("("))
      leaf.text = enclosed(leaf.text, dialect);
  }
}

/** `shown` is what the tree and its file show of their notation. */
export function completionOf(decisions: Decisions, tree: Brackets, shown: Partial<Notation>): Completion {
  const { notation = PENN_NOTATION } = decisions.of(spellingDecision) ?? {};
  return {
    tree,
    working: new WorkingTree(tree, decisions.traitsOf),
    decisions,
    parsed: new Map(),
    without: [],
    notation: overriddenNotation(notation, shown),
    dialect: { ...tree.dialect },
  };
}

/** A flag's fix, which `change` makes in a copy of the tree. There is none if that gives false. */
export function fixOf(
  { tree, decisions }: CheckedTree,
  change: (completion: Completion) => boolean | void,
): TextEdit[] | undefined {
  const copy = { root: copyOf(tree.root), dialect: tree.dialect };
  const completion = completionOf(decisions, copy, { ...notationShownBy([tree]), empties: tree.dialect.empties });
  return change(completion) === false ? undefined : [differenceOf(tree.text, reprint(tree, copy.root))];
}
