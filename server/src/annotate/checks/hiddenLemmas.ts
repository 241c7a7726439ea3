// Doubts tags and cases a second time, with the lemmas hidden. A lemma is chosen to suit the tag, so whoever mistakes a
// word often gets both wrong, and then each vouches for the other.
import { checkCases } from "./cases";
import type { CheckedTree, Suspicion } from "./check";
import { checkTags } from "./tags";

export function checkWithLemmasHidden(checked: CheckedTree): Suspicion[] {
  const context = checked.context?.withLemmasHidden();
  return context ? [checkTags, checkCases].flatMap((check) => check({ ...checked, context })) : [];
}
