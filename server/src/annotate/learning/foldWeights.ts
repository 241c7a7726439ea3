// Log-linear weights that are learned several times over, each time without some of the folds.
import { type LogLinearExample, type LogLinearWeights, tableSizeFor, trainLogLinear } from "../../statistics/logLinear";
import type { Random } from "../../statistics/random";
import { cached } from "../../treebank/multimap";

/** The nth of k has not seen the folds that are n modulo k. One alone has seen all. They are of one length. */
export type FoldWeights = LogLinearWeights[];

/** Counts carry what is known of single words, so the tables can be small. */
const LARGEST_TABLE = 2 ** 19;

export function trainOnFolds(
  trees: { fold: number; examples: LogLinearExample[] }[],
  count: number,
  random: Random,
): FoldWeights {
  const size = Math.min(LARGEST_TABLE, tableSizeFor(trees.reduce((sum, { examples }) => sum + examples.length, 0)));
  return Array.from({ length: count }, (_, model) => {
    const taught = trees.filter(({ fold }) => count === 1 || fold % count !== model);
    return trainLogLinear(
      taught.flatMap(({ examples }) => examples),
      random,
      { size, visits: VISITS },
    );
  });
}

const VISITS = 100_000;

const means = new WeakMap<FoldWeights, LogLinearWeights>();

/** The weights that have not seen the fold. A new sentence has no fold, and gets the mean of all. */
export function weightsFor(weights: FoldWeights, fold: number | undefined): LogLinearWeights {
  if (fold !== undefined || weights.length === 1) return weights[(fold ?? 0) % weights.length];
  return cached(means, weights, () => {
    const sums = new Float32Array(weights[0].length);
    for (const table of weights) for (let index = 0; index < sums.length; index++) sums[index] += table[index];
    return new Int8Array(sums.map((sum) => Math.round(sum / weights.length)));
  });
}

/** Makes, in place, what a decision has learned the same for every fold: for a model that has none, or another corpus's. */
export function withoutFolds<Learned>(learned: Learned): Learned {
  if (typeof learned !== "object" || learned === null || ArrayBuffer.isView(learned)) return learned;
  if (Array.isArray(learned))
    return learned[0] instanceof Int8Array ? ([weightsFor(learned, undefined)] as Learned) : learned;
  const fields = learned as Record<string, unknown>;
  if (fields.folds instanceof Int32Array) fields.folds.fill(-1);
  for (const [name, field] of Object.entries(fields)) fields[name] = withoutFolds(field);
  return learned;
}
