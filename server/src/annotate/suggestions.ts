// Finishes a partly bracketed tree with the model's best parses that keep its brackets, and makes each a whole tree.
import type { Derivation } from "../grammar/derivation";
import { type Analysis, type FunctionOdds, type Model, type Parse, refuseIfTooLong } from "../grammar/model";
import { fillIn } from "../treebank/edit/rebracket";
import { type Bracket, isFinished, sameBracket, sentenceOf, sourcedSentenceOf } from "../treebank/sentence";
import {
  type Brackets,
  copyOf,
  type Node,
  nodesOf,
  NOWHERE,
  type Phrase,
  type Tree,
  UNDECIDED,
} from "../treebank/tree";
import { completeLabels, completeTree, type WholeOptions } from "./completing";
import { spellingDecision } from "./decisions/spelling";
import { withEmptySteps } from "./empties/derivations";
import type { Decisions } from "./learning/decision";
import { hasFunctionTags } from "./learning/teachingTrees";

/** What a model file offers an annotator. Unlabelled models, and those of format 1, have no decisions. */
export interface Suggester {
  model: Model;
  decisions: Decisions;
}

export function completes({ decisions }: Suggester): boolean {
  return decisions.of(spellingDecision) !== undefined;
}

/** A tree finished by the model. Everything that it had before is still there. */
export interface Suggestion extends Brackets {
  logProb: number;
  /** Worked out when asked for. */
  derivation(): Derivation | undefined;
}

export interface Suggestions {
  /** The best first; none if the sentence has no parse. */
  trees: Suggestion[];
  /** Of the sentence, over all the parses that keep its brackets. */
  logProb: number;
}

/** Without `whole`, the trees get brackets, labels and tags alone. */
export function suggest(suggester: Suggester, tree: Tree, count = 1, whole?: WholeOptions): Suggestions {
  const { model } = suggester;
  const sentence = sentenceOf(tree);
  if (sentence.tokens.length === 0) return { trees: [], logProb: -Infinity };
  refuseIfTooLong(model, sentence);
  const suggestionOf = (root: Phrase, logProb: number, derive: () => Derivation | undefined): Suggestion => {
    const finished = finishLabelsAndRest(suggester, tree, root, whole);
    return {
      ...finished,
      logProb,
      derivation: () => withEmptySteps(derive(), completes(suggester) && whole ? finished : undefined),
    };
  };
  if (isFinished(sentence)) {
    const logProb = model.score(sentence);
    return { trees: [suggestionOf(copyOf(tree.root), logProb, () => model.derive(sentence))], logProb };
  }
  const analysis = model.parse(sentence);
  return {
    trees: bestParses(analysis, count).map((parse) =>
      suggestionOf(fillIn(tree, parse), parse.logProb, () => parse.derivation),
    ),
    logProb: analysis.logProb,
  };
}

/** One parse needs no k-best search. */
function bestParses(analysis: Analysis, count: number): Parse[] {
  if (count > 1) return analysis.kBest(count);
  return analysis.best ? [analysis.best] : [];
}

/**
 * Completes `root`, a copy of `given` that the parser has filled in or changed, in place. A phrase that is among `settled`
 * gets the function tags that it has there.
 */
export function finishLabelsAndRest(
  suggester: Suggester,
  given: Tree,
  root: Phrase,
  whole?: WholeOptions,
  settled: Bracket[] = [],
): Brackets {
  const tree = { root, dialect: given.dialect };
  const { model, decisions } = suggester;
  if (!completes(suggester)) return tree;
  const parsed = parsedPhrasesOf(model, given, tree, settled);
  if (!whole) {
    completeLabels(decisions, tree, parsed);
    return tree;
  }
  // Where the annotator has written any function tag, a label without one is taken as meant.
  const without = [...(whole.without ?? []), ...(hasFunctionTags(given) ? ["functions" as const] : [])];
  return { root, dialect: completeTree(decisions, tree, { ...whole, without }, parsed) };
}

/** The phrases of `tree` that `given` lacks or leaves undecided, with the parser's odds for their function tags. */
export function parsedPhrasesOf(
  model: Model,
  given: Tree,
  tree: Brackets,
  settled: Bracket[] = [],
): Map<Node, FunctionOdds> {
  const { sentence, phrases } = sourcedSentenceOf(tree);
  const undecidedStarts = new Set(
    nodesOf(given.root).flatMap(({ label, start }) => (label === UNDECIDED ? [start] : [])),
  );
  const parsed = new Map<Node, FunctionOdds>();
  for (const [index, phrase] of phrases.entries()) {
    if (phrase.start !== NOWHERE && !undecidedStarts.has(phrase.start)) continue;
    const bracket = sentence.brackets[index];
    const chosen = settled.find((other) => sameBracket(other, bracket))?.functions?.join("-");
    if (chosen !== undefined) parsed.set(phrase, (run) => Number(run === chosen));
    else parsed.set(phrase, model.functionOdds?.(sentence, bracket) ?? oddsFavouring(bracket.functions ?? []));
  }
  return parsed;
}

/** The derivation of a tree; of an unfinished one, that of its best whole completion. */
export function derivationOf(suggester: Suggester, tree: Tree, whole?: WholeOptions): Derivation | undefined {
  const { model } = suggester;
  const sentence = sentenceOf(tree);
  refuseIfTooLong(model, sentence);
  if (isFinished(sentence)) return withEmptySteps(model.derive(sentence), completes(suggester) ? tree : undefined);
  return suggest(suggester, tree, 1, whole).trees.at(0)?.derivation();
}

/** A parser that gives a phrase function tags but no odds is taken to prefer, by this much, runs that start as its own does. */
const ODDS_FOR_THE_PARSERS_CHOICE = 5;

function oddsFavouring([first]: string[]): FunctionOdds {
  return (run) =>
    (first !== undefined && run.split("-")[0] === first ? ODDS_FOR_THE_PARSERS_CHOICE : 1) /
    (ODDS_FOR_THE_PARSERS_CHOICE + 1);
}
