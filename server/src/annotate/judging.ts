// Chooses what judges a sentence. A model that was trained on a tree would agree with that tree's errors.
import type { Model } from "../grammar/model";
import type { Sentence, Token } from "../treebank/sentence";
import type { Ranking } from "./learning/ranking";
import type { Calibration } from "./rarity";
import type { Suggester } from "./suggestions";

/** What a model file offers for checking trees. One of format 1 has its parser alone. */
export interface Checker extends Suggester {
  calibration?: Calibration;
  /** By default, that of a new model. */
  ranking?: Ranking;
  /** For a sentence that training read: its fold, and the parser that has not seen it, unless that is the main one. */
  judgeOf?(tokens: Token[]): { fold: number; parser?: Model } | undefined;
}

export interface Judge {
  model: Model;
  fold?: number;
}

/** Runs `work` with a parser that has not learned from the sentence, as far as the model has one. */
export function asUnseen<Result>(checker: Checker, sentence: Sentence, work: (judge: Judge) => Result): Result {
  const { fold, parser } = checker.judgeOf?.(sentence.tokens) ?? {};
  if (parser) return work({ model: parser, fold });
  // Without fold parsers, a tree that is still as it was in training can at least be taken out of the counts.
  const { model } = checker;
  return model.without ? model.without(sentence, () => work({ model, fold })) : work({ model, fold });
}
