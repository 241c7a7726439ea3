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
import { clipped, KIND_PRIORS } from "./learning/weighing";

/** The parser and the bracketing model have equal shares in a doubt about brackets. */
const SHARE = 0.5;
/** A parser that differs in many other places has probably lost its way in this sentence. */
const DISTRACTION_WEIGHT = 0.5;
/** Neither model of brackets sees empty elements, which are often the reason for a bracket that looks odd. */
const HIDDEN_REASON = 1.5;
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
      doubt: jointDoubtOf(checked, conflict, described.kind, allChoices),
      words: span,
      about: isOneNode ? [described.at] : undefined,
    };
  });
}

function jointDoubtOf(checked: CheckedTree, conflict: Conflict, kind: string, allChoices: number): number {
  const { change, proposed, choices } = conflict;
  const bracketing = checked.decisions.of(bracketingDecision);
  if (!bracketing) return conflict.doubt;
  // The decision on tags weighs the same evidence and gives reasons, so its flag goes first.
  if (kind === "tag") return doubtOfTag(checked, ...change.retag[0]) - TIE_BREAK;
  const ofBracketing = clipped(bracketing.gainOf(checked, proposed) / Math.sqrt(choices), MOST_BRACKETING_GAIN);
  const ofParser = (checked.model.scoreWeight ?? 1) * conflict.doubt;
  const prior = kind === "extra-bracket" ? KIND_PRIORS[kind] : 0;
  const distraction = DISTRACTION_WEIGHT * Math.log1p(allChoices - choices);
  const hidden = restsOnEmpties(checked, conflict) ? HIDDEN_REASON : 0;
  return SHARE * (ofParser + ofBracketing) + prior - distraction - hidden;
}

function doubtOfTag(checked: CheckedTree, position: number, rival: string): number {
  const node = checked.working.words[position];
  return checked.decisions.of(tagDecision)?.doubtOf({ site: { node, answer: fullLabelOf(node) }, rival, checked }) ?? 0;
}

/** Whether a bracket that would go holds an empty element, or has a daughter that has moved there. */
function restsOnEmpties({ phrases }: CheckedTree, { change }: Conflict): boolean {
  const daughters = change.remove.flatMap((index) => phrases[index].children);
  return daughters.some(
    (daughter) => labelIndexOf(daughter) !== undefined || (daughter.kind !== "note" && wordsOf(daughter).length === 0),
  );
}
