// A conditional log-linear model on hashed features, trained by AdaGrad (Duchi, Hazan and Singer 2011). One form serves
// both classifying (one candidate with several outcomes) and ranking (several candidates that compete in one softmax).
import { argmax } from "./argmax";
import { mixHashes } from "./hashing";
import { type Random, shuffled } from "./random";

/**
 * The outcomes that a candidate may have. Each is a list of columns, and scores the sum of them, so that rare outcomes
 * can share what is learned with their kin. A feature's weight for a column lies that far after its hash in the table.
 */
export class Outcomes {
  readonly columns: number[] = [];
  /** For each outcome, where its columns are in `columns`. */
  readonly parts: number[][];

  constructor(columnsOfOutcomes: number[][]) {
    this.parts = columnsOfOutcomes.map((columns) =>
      columns.map((column) => {
        const known = this.columns.indexOf(column);
        return known >= 0 ? known : this.columns.push(column) - 1;
      }),
    );
  }
}

/** For a candidate that is only ranked. */
export const ONE_OUTCOME = new Outcomes([[0]]);

export interface Candidate {
  features: ArrayLike<number>;
  outcomes: Outcomes;
  /**
   * Features of single outcomes: for each outcome in turn, the same number of slots, each holding a byte. A slot has a
   * weight for each value, whichever outcome it is about. They lie at the start of the table, and are never dropped.
   */
  levels?: Uint8Array;
}

export interface LogLinearExample {
  candidates: Candidate[];
  /** Counts the outcomes of all the candidates in turn. */
  answer: number;
}

/** In steps of `1 / STEPS_PER_UNIT`. The length is a power of two. */
export type LogLinearWeights = Int8Array;

const STEPS_PER_UNIT = 32;

/** The probability of each outcome of each candidate, in turn. */
export function probabilitiesOf(weights: LogLinearWeights, candidates: Candidate[]): number[] {
  return softmax(scoresOf(weights, candidates), 1 / STEPS_PER_UNIT);
}

/** The scores of the same, whose differences are log odds however great. */
export function scoresIn(weights: LogLinearWeights, candidates: Candidate[]): number[] {
  return scoresOf(weights, candidates).map((score) => score / STEPS_PER_UNIT);
}

const NO_LEVELS = new Uint8Array(0);

/** Scratch: one candidate's features that dropout leaves, and a value for each of its columns. */
let keptFeatures = new Int32Array(256);
let columnValues = new Float64Array(256);

/** Fills `keptFeatures`, and returns how many there are. A feature is hidden by its hash, so all candidates lose it alike. */
function keep({ features, outcomes }: Candidate, dropoutSalt?: number): number {
  if (keptFeatures.length < features.length) keptFeatures = new Int32Array(2 * features.length);
  if (columnValues.length < outcomes.columns.length) columnValues = new Float64Array(2 * outcomes.columns.length);
  let count = 0;
  for (let index = 0; index < features.length; index++) {
    keptFeatures[count] = features[index];
    if (dropoutSalt === undefined || Math.imul(features[index], dropoutSalt) >>> 24 >= DROPOUT * 256) count++;
  }
  return count;
}

function scoresOf(weights: Int8Array | Float32Array, candidates: Candidate[], dropoutSalt?: number): number[] {
  const mask = weights.length - 1;
  const scores: number[] = [];
  for (const candidate of candidates) {
    const { columns, parts } = candidate.outcomes;
    const count = keep(candidate, dropoutSalt);
    const features = keptFeatures;
    const sums = columnValues;
    for (let column = 0; column < columns.length; column++) {
      const offset = columns[column];
      let sum = 0;
      for (let index = 0; index < count; index++) sum += weights[(features[index] + offset) & mask];
      sums[column] = sum;
    }
    const { levels = NO_LEVELS } = candidate;
    const slots = levels.length / parts.length;
    const levelScale = dropoutSalt === undefined ? 1 : 1 - DROPOUT;
    for (let outcome = 0; outcome < parts.length; outcome++) {
      let score = 0;
      for (let slot = 0; slot < slots; slot++) score += weights[(slot * 256 + levels[outcome * slots + slot]) & mask];
      score *= levelScale;
      for (const column of parts[outcome]) score += sums[column];
      scores.push(score);
    }
  }
  return scores;
}

/** In place. */
function softmax(scores: number[], scale: number): number[] {
  const top = scores[argmax(scores)];
  let total = 0;
  for (let index = 0; index < scores.length; index++) {
    scores[index] = Math.exp(scale * (scores[index] - top));
    total += scores[index];
  }
  for (let index = 0; index < scores.length; index++) scores[index] /= total;
  return scores;
}

const RATE = 0.15;
/** Added to each weight's summed squared gradients, so that its first small gradient makes no large step. */
const DAMPING = 1;
/** The share of features hidden at each visit, which spreads the weight over those that back each other up. */
const DROPOUT = 0.35;
/** A gradient this small is not worth an update. */
const NEGLIGIBLE = 0.003;
/** An example that is already right to within this is next seen some passes later. Most examples soon are. */
const SETTLED = 1e-4;
const PASSES_OFF = 3;
/** Few examples get more passes, up to about this many visits in all. */
const VISITS = 600_000;
const FEWEST_PASSES = 5;
const MOST_PASSES = 20;
const SMALLEST_TABLE = 2 ** 10;
const LARGEST_TABLE = 2 ** 20;
const WEIGHTS_FOR_AN_EXAMPLE = 64;

export function tableSizeFor(exampleCount: number): number {
  let size = SMALLEST_TABLE;
  while (size < LARGEST_TABLE && size < WEIGHTS_FOR_AN_EXAMPLE * exampleCount) size *= 2;
  return size;
}

export function trainLogLinear(
  examples: LogLinearExample[],
  random: Random,
  { size = tableSizeFor(examples.length), visits = VISITS } = {},
): LogLinearWeights {
  const weights = new Float32Array(size);
  const squares = new Float32Array(size).fill(DAMPING);
  const passes = Math.max(FEWEST_PASSES, Math.min(MOST_PASSES, Math.round(visits / examples.length)));
  // The result is the mean of the weights after each of the later passes.
  const averaged = Math.ceil(passes / 2);
  const means = new Float32Array(size);
  const nextVisits = new Uint8Array(examples.length);
  const order = [...examples.keys()];
  for (let pass = 0; pass < passes; pass++) {
    const due = order.filter((index) => nextVisits[index] <= pass);
    for (const index of shuffled(due, random)) {
      const { candidates, answer } = examples[index];
      const dropoutSalt = mixHashes(index, pass) | 1;
      const errors = softmax(scoresOf(weights, candidates, dropoutSalt), 1 / (1 - DROPOUT));
      errors[answer] -= 1;
      if (errors[answer] > -SETTLED) nextVisits[index] = pass + PASSES_OFF;
      if (errors[answer] < -NEGLIGIBLE) descend(weights, squares, candidates, errors, dropoutSalt);
    }
    if (pass >= passes - averaged) for (let index = 0; index < size; index++) means[index] += weights[index] / averaged;
  }
  const steps = new Int8Array(size);
  for (let index = 0; index < size; index++)
    steps[index] = Math.max(-127, Math.min(127, Math.round(means[index] * STEPS_PER_UNIT)));
  return steps;
}

function descend(
  weights: Float32Array,
  squares: Float32Array,
  candidates: Candidate[],
  errors: number[],
  dropoutSalt: number,
): void {
  const mask = weights.length - 1;
  let outcome = 0;
  for (const candidate of candidates) {
    const { columns, parts } = candidate.outcomes;
    const count = keep(candidate, dropoutSalt);
    const features = keptFeatures;
    const gradients = columnValues.fill(0, 0, columns.length);
    const { levels = NO_LEVELS } = candidate;
    const slots = levels.length / parts.length;
    for (let index = 0; index < parts.length; index++) {
      const error = errors[outcome];
      outcome++;
      for (const column of parts[index]) gradients[column] += error;
      for (let slot = 0; slot < slots && Math.abs(error) >= NEGLIGIBLE; slot++) {
        const address = (slot * 256 + levels[index * slots + slot]) & mask;
        squares[address] += error * error;
        weights[address] -= (RATE * error) / Math.sqrt(squares[address]);
      }
    }
    for (let column = 0; column < columns.length; column++) {
      const gradient = gradients[column];
      if (Math.abs(gradient) < NEGLIGIBLE) continue;
      for (let index = 0; index < count; index++) {
        const address = (features[index] + columns[column]) & mask;
        squares[address] += gradient * gradient;
        weights[address] -= (RATE * gradient) / Math.sqrt(squares[address]);
      }
    }
  }
}
