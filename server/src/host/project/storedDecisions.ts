// The decisions in a model file. Since format 3 each is a part of its own; format 2 had them all in two parts.
import type { StoredDecision } from "../../annotate/learning/decision";
import { withoutFolds } from "../../annotate/learning/foldWeights";
import type { Ranking } from "../../annotate/learning/ranking";
import { hasPart, type ModelFile, partOf } from "../../models/modelFile";

export function storedDecisionsOf(file: ModelFile): (name: string) => StoredDecision | undefined {
  if (!hasPart(file, "whole trees")) return (name) => partOf(file, `decision ${name}`) as StoredDecision | undefined;
  let migrated: Record<string, unknown> | undefined;
  return (name) => {
    migrated ??= decisionsOfFormat2(file);
    return migrated[name] === undefined ? undefined : { version: 1, learned: migrated[name] };
  };
}

/** Such a model holds none, and its threshold was measured with this one. */
export const RANKING_OF_FORMAT_2: Ranking = {
  contextRatio: 0.7,
  clarity: 2.1,
  bracketingGain: 0.5,
  conflictGain: 0.5,
  parserGain: 0.15,
  networkRatio: 0.15,
  distraction: -0.5,
  restsOnEmpties: -1.5,
  givenFrequency: 0.55,
  confusion: -0.7,
  case: 1.2,
  label: -1,
  function: -1,
  missingEmpty: 1.5,
  extraBracket: -2,
};

type Fields = Record<string, Record<string, unknown> | undefined>;

/** Of its two sets of weights for antecedents, that with folds is kept. */
function decisionsOfFormat2(file: ModelFile): Record<string, unknown> {
  const { notation, functions, empties, lemmas, splits } = partOf(file, "whole trees") as Fields;
  const checks = (partOf(file, "context") ?? {}) as Fields;
  const { tags, cases, labels, antecedents, bracketing, variation, withoutLemmas } = checks;
  const { linkedSorts = [] } = (empties?.inventory ?? {}) as { linkedSorts?: string[] };
  const learned = {
    tag: tags && { ...tags, withoutLemmas: withoutLemmas?.tags },
    case: cases && { ...cases, withoutLemmas: withoutLemmas?.cases },
    label: labels,
    functions,
    empty: { kinds: checks.empties, places: empties },
    antecedent: antecedents ?? (empties && { linkedSorts, weights: [empties.antecedentWeights] }),
    spelling: { notation },
    lemma: lemmas && { ...lemmas, uses: checks.lemmas },
    split: splits,
    bracketing: bracketing && { weights: bracketing },
    variation,
  };
  delete empties?.antecedentWeights;
  return checks.isInherited ? withoutFolds(learned) : learned;
}
