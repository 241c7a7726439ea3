// The list of decisions. Training, completing, the editor's flags and `pltig check` all go by it.
import type { Decision } from "../learning/decision";
import { antecedentDecision } from "./antecedent";
import { bracketingDecision } from "./bracketing";
import { caseDecision } from "./case";
import { emptyDecision } from "./emptyElement";
import { functionDecision } from "./functionTags";
import { labelDecision } from "./label";
import { lemmaDecision } from "./lemma";
import { spellingDecision } from "./spelling";
import { splitDecision } from "./split";
import { tagDecision } from "./tag";
import { variationDecision } from "./variation";

/** A tree is completed in this order. */
export const DECISIONS: Decision[] = [
  tagDecision,
  caseDecision,
  labelDecision,
  functionDecision,
  emptyDecision,
  antecedentDecision,
  spellingDecision,
  lemmaDecision,
  splitDecision,
  bracketingDecision,
  variationDecision,
];
