// Doubts the brackets and tags that conflict with the model's best parse. Where the model has also learned from the
// insides of trees, the rest of the annotator's tree has its say on each conflict.
import { labelIndexOf } from "../treebank/edit/indices";
import { wordsOf } from "../treebank/tree";
import { type Conflict, findConflicts } from "./conflicts";
import { bracketingDecision } from "./decisions/bracketing";
import { tagDecision } from "./decisions/tag";
import type { CheckedTree, Suspicion } from "./learning/decision";
import { describeChange } from "./learning/describeChange";
import { fullLabelOf } from "./learning/question";
import { type Evidence, type Weighed, weighed } from "./learning/ranking";
import { clipped } from "./learning/weighing";

const MOST_BRACKETING_GAIN = 12;
const TIE_BREAK = 1e-6;

export function checkAgainstParse(checked: CheckedTree): Suspicion[] {
  const conflicts = findConflicts(checked.model, checked.sentence, checked.score);
  const allChoices = conflicts.reduce((sum, { choices }) => sum + choices, 0);
  return conflicts.map((conflict) => {
    const { span, change, proposed } = conflict;
    const described = describeChange(checked, change, proposed);
    const isOneNode = described.kind === "tag" || (described.kind === "label" && conflict.choices === 1);
    return {
      ...described,
      claim: `The model ${described.claim}`,
      ...jointDoubtOf(checked, conflict, described.kind, allChoices),
      words: span,
      about: isOneNode ? [described.at] : undefined,
    };
  });
}

function jointDoubtOf(checked: CheckedTree, conflict: Conflict, kind: string, allChoices: number): Weighed {
  const { change, proposed, choices } = conflict;
  const bracketing = checked.decisions.of(bracketingDecision);
  if (!bracketing) return { doubt: conflict.doubt, evidence: {} };
  if (kind === "tag") {
    // The decision on tags weighs the same evidence and gives reasons, so its flag goes first.
    const { doubt, evidence } = weighed(evidenceForTag(checked, ...change.retag[0]), checked.ranking);
    return { doubt: doubt - TIE_BREAK, evidence };
  }
  const evidence: Evidence = {
    conflict: 1,
    extraBracket: Number(kind === "extra-bracket"),
    conflictGain: (checked.model.scoreWeight ?? 1) * conflict.doubt,
    bracketingGain: clipped(bracketing.gainOf(checked, proposed) / Math.sqrt(choices), MOST_BRACKETING_GAIN),
    distraction: Math.log1p(allChoices - choices),
    restsOnEmpties: Number(restsOnEmpties(checked, conflict)),
  };
  return weighed(evidence, checked.ranking);
}

function evidenceForTag(checked: CheckedTree, position: number, rival: string): Evidence {
  const node = checked.working.words[position];
  return (
    checked.decisions.of(tagDecision)?.evidenceFor({ site: { node, answer: fullLabelOf(node) }, rival, checked }) ?? {}
  );
}

/** Whether a bracket that would go holds an empty element, or has a daughter that has moved there. */
function restsOnEmpties({ phrases }: CheckedTree, { change }: Conflict): boolean {
  const daughters = change.remove.flatMap((index) => phrases[index].children);
  return daughters.some(
    (daughter) => labelIndexOf(daughter) !== undefined || (daughter.kind !== "note" && wordsOf(daughter).length === 0),
  );
}
