// Completes a bracketed tree, in place, with function tags, empty elements, indices and lemmas. Whatever it has stays.
import type { FunctionOdds } from "../grammar/model";
import type { Dialect } from "../treebank/dialects/dialect";
import type { Brackets, Node } from "../treebank/tree";
import { functionDecision } from "./decisions/functionTags";
import { DECISIONS } from "./decisions/index";
import { completionOf } from "./decisions/spelling";
import { type Notation, notationShownBy } from "./empties/notation";
import type { AddedLayer, Completion, Decisions } from "./learning/decision";

export interface WholeOptions {
  /** What the file shows of its own notation. The rest is that of the model's corpus. */
  notation: Partial<Notation>;
  without?: (AddedLayer | "id")[];
  /** Whether bare words are split as the corpus splits them, before they are parsed. */
  split?: boolean;
}

/** Returns the dialect that the tree is now in. */
export function completeTree(
  decisions: Decisions,
  tree: Brackets,
  { notation, without = [] }: WholeOptions,
  parsed = new Map<Node, FunctionOdds>(),
): Dialect {
  const completion = completionOf(decisions, tree, { ...notationShownBy([tree]), ...notation });
  completion.parsed = parsed;
  completion.without = without.filter((layer) => layer !== "id");
  for (const decision of DECISIONS) decisions.of(decision)?.complete?.(completion);
  return completion.dialect;
}

/** For a parse that is not to be made whole. */
export function completeLabels(decisions: Decisions, tree: Brackets, parsed: Completion["parsed"]): void {
  decisions.of(functionDecision)?.complete({ ...completionOf(decisions, tree, {}), parsed, without: ["functions"] });
}
