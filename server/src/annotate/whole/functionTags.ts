// Chooses each phrase's function tags from the finished brackets around it, from the top down and from left to right.
// The approach is that of Gabbard, Kulick and Marcus (2006), with one classifier for all categories.
import type { FunctionOdds } from "../../grammar/model";
import {
  type LogLinearExample,
  type LogLinearWeights,
  Outcomes,
  probabilitiesOf,
  trainLogLinear,
} from "../../neural/logLinear";
import type { Random } from "../../neural/random";
import { argmax } from "../../neural/softmax";
import { byFrequency, Numbering, tally } from "../../treebank/counting";
import type { Tree } from "../../treebank/tree";
import { functionFeatures } from "./features";
import { type WorkingNode, WorkingTree } from "./workingTree";

export interface FunctionParameters {
  /** For each category, the runs of function tags that it takes, such as "LOC-PRD". The first is always "". */
  runs: [category: string, runs: string[]][];
  weights: LogLinearWeights;
}

/** A run that is rarer than this with its category is never proposed. */
const LEAST_USES = 2;

/** The powers to which the two opinions are raised in their product. */
const PARSER_WEIGHT = 1.1;
const TREE_WEIGHT = 0.7;
/** The least probability that the parser is taken to give any run. */
const LEAST_ODDS = 1e-3;
/** The tree almost never overrules a parser that is this sure, as it is of most phrases, so the tree is not asked. */
const SURE_ODDS = 0.995;

export class FunctionTagger {
  private readonly choices = new Map<string, { runs: string[]; outcomes: Outcomes }>();

  constructor(private readonly parameters: FunctionParameters) {
    for (const [category, runs] of parameters.runs) this.choices.set(category, { runs, outcomes: outcomesOf(runs) });
  }

  /** The likeliest run for the phrase, and the probability that it has any. */
  choose(phrase: WorkingNode, parserOdds?: FunctionOdds): { functions: string; chanceOfAny: number } {
    const choice = this.choices.get(phrase.categoryName);
    if (!choice) return { functions: phrase.functions, chanceOfAny: 0 };
    const { runs, outcomes } = choice;
    // A parser that has been taught since, or went on from another, may know a run that this classifier does not.
    if (parserOdds && !runs.includes(phrase.functions)) return { functions: phrase.functions, chanceOfAny: 1 };
    const sureRun = parserOdds && runs.find((run) => parserOdds(run) > SURE_ODDS);
    if (sureRun !== undefined) return { functions: sureRun, chanceOfAny: sureRun === "" ? 0 : 1 };
    const fromTree = probabilitiesOf(this.parameters.weights, [
      { features: functionFeatures(phrase).hashes, outcomes },
    ]);
    const weights = fromTree.map((probability, index) =>
      parserOdds
        ? probability ** TREE_WEIGHT * Math.max(LEAST_ODDS, parserOdds(runs[index])) ** PARSER_WEIGHT
        : probability,
    );
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return { functions: runs[argmax(weights)], chanceOfAny: 1 - weights[0] / total };
  }
}

/** A run has a column of its own, and one for each of its tags. */
function outcomesOf(runs: string[]): Outcomes {
  const columns = new Numbering();
  return new Outcomes(runs.map((run) => [...new Set([run, ...run.split("-")])].map((name) => columns.add(name))));
}

export function learnFunctionTags(trees: Tree[], random: Random): FunctionParameters {
  const phrases = trees.flatMap((tree) =>
    new WorkingTree(tree).nodes().filter(({ role, parent }) => role === "phrase" && parent),
  );
  const runsByCategory = new Map<string, string[]>();
  const keys = phrases.map(({ categoryName, functions }) => `${categoryName} ${functions}`);
  for (const key of byFrequency(tally(keys), LEAST_USES)) {
    const [category, run] = key.split(" ");
    if (run !== "") runsByCategory.set(category, [...(runsByCategory.get(category) ?? [""]), run]);
  }
  const outcomes = new Map(Array.from(runsByCategory, ([category, runs]) => [category, outcomesOf(runs)]));
  const examples: LogLinearExample[] = [];
  for (const phrase of phrases) {
    const answer = runsByCategory.get(phrase.categoryName)?.indexOf(phrase.functions) ?? -1;
    if (answer < 0) continue;
    const features = Int32Array.from(functionFeatures(phrase).hashes);
    examples.push({ candidates: [{ features, outcomes: outcomes.get(phrase.categoryName) as Outcomes }], answer });
  }
  return { runs: [...runsByCategory], weights: trainLogLinear(examples, random) };
}

/** A parser that gives a phrase function tags but no odds is taken to prefer, by this much, runs that start as its own does. */
const ODDS_FOR_THE_PARSERS_CHOICE = 5;

export function oddsFavouring([first]: string[]): FunctionOdds {
  return (run) =>
    (first !== undefined && run.split("-")[0] === first ? ODDS_FOR_THE_PARSERS_CHOICE : 1) /
    (ODDS_FOR_THE_PARSERS_CHOICE + 1);
}
