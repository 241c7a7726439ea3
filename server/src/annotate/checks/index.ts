// The list of checks that yield flags. The editor, `pltig check` and calibration all go by it.
import { checkAgainstParse } from "./againstParse";
import { checkAntecedents } from "./antecedents";
import { checkCases } from "./cases";
import type { CheckedTree, FlagCheck, Suspicion } from "./check";
import { checkEmpties } from "./empties";
import { checkWithLemmasHidden } from "./hiddenLemmas";
import { checkConsistency } from "./inconsistencies";
import { checkLabels } from "./labels";
import { checkLemmas } from "./lemmas";
import { oneForEachCause } from "./oneForEachCause";
import { checkTags } from "./tags";

const FLAG_CHECKS: FlagCheck[] = [
  checkAgainstParse,
  checkTags,
  checkCases,
  checkWithLemmasHidden,
  checkLabels,
  checkEmpties,
  checkAntecedents,
  checkLemmas,
  checkConsistency,
];

export function suspicionsOf(checked: CheckedTree): Suspicion[] {
  const suspicions = FLAG_CHECKS.flatMap((check) => check(checked));
  return oneForEachCause(suspicions, checked.tree.root);
}
