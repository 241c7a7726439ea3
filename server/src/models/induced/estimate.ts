// The M step of the induced kind, plain and smoothed.
import type { AnchorTable } from "../anchors";
import { BOTH_SIDES, LEFT, RIGHT, shapeNamed } from "./shape";
import {
  adjoinIndex,
  emittingSymbol,
  type InducedWeights,
  noAdjunction,
  orderIndex,
  startIndex,
  sumOfCounts,
  symbolCountOf,
  type TableName,
  treeCountOf,
} from "./weights";

/** As in Cheng et al. (2005, section 3, algorithm 1). A distribution that nothing used keeps its previous values. */
export function relativeFrequencies(
  counts: InducedWeights,
  previous: InducedWeights,
  { entryAnchors }: AnchorTable,
): InducedWeights {
  const outcomeCount = symbolCountOf(counts) + 1;
  const treeCount = treeCountOf(counts);
  const normalised = (table: TableName, distributionOf: (index: number) => number): Float32Array => {
    const values = counts[table];
    const totals = new Float64Array(values.length);
    for (let index = 0; index < values.length; index++) totals[distributionOf(index)] += values[index];
    return values.map((count, index) => {
      const total = totals[distributionOf(index)];
      return total > 0 ? count / total : previous[table][index];
    });
  };
  const hostOf = (index: number): number => index % treeCount;
  const siteOf = (index: number): number => Math.floor(index / (outcomeCount * treeCount));
  return {
    ...counts,
    adjoin: normalised("adjoin", (index) => siteOf(index) * treeCount + hostOf(index)),
    start: normalised("start", (index) => Math.floor(index / outcomeCount)),
    order: normalised("order", hostOf),
    emit: normalised("emit", (index) => emittingSymbol(counts.states, entryAnchors, index)),
  };
}

/**
 * Hwa (1998, section 3) smooths by deleted interpolation (Jelinek and Mercer 1980), and gives no details. The levels here
 * are ours, and the interpolation weights are those under which each half of the corpus best predicts the other.
 */
export function interpolated(halves: InducedWeights[], table: AnchorTable): InducedWeights {
  const counts = sumOfCounts(halves);
  return {
    ...counts,
    adjoin: interpolatedAdjunctions(halves, counts),
    start: smoothedStart(counts),
    order: smoothedOrders(counts),
    emit: smoothedEmissions(counts, table),
  };
}

/** The estimates that are interpolated: given the host tree, its symbol, its anchor, the site alone, and nothing. */
const LEVELS = 5;
/** Hosts share interpolation weights by how often they were seen, in powers of two. */
const BUCKETS = 12;
/** Rounds of EM on the interpolation weights. */
const INTERPOLATION_ROUNDS = 8;
/** Added to each level's expected count, so that no weight falls to zero. */
const LEVEL_PSEUDOCOUNT = 0.05;
/** A smaller count has no say in the interpolation weights. */
const LEAST_PREDICTED_COUNT = 1e-3;
/** A total no larger than this is as good as none. */
const NEGLIGIBLE_COUNT = 1e-6;
/** A word's states are pulled towards those of its anchor as if it had been seen this many more times. */
const STATE_PRIOR_STRENGTH = 2;

function interpolatedAdjunctions(halves: InducedWeights[], counts: InducedWeights): Float32Array {
  const probabilities = new Float32Array(counts.adjoin.length);
  const estimates = new Float64Array(LEVELS);
  const siteCount = shapeNamed(counts.shape).sides.length;
  for (let site = 0; site < siteCount; site++) {
    const lambdas = fitInterpolationWeights(halves.map((half) => new SiteEstimates(half, site)));
    const whole = new SiteEstimates(counts, site);
    const first = adjoinIndex(counts, site, 0, 0);
    for (let event = 0; event < whole.counts.length; event++) {
      const bucket = whole.estimate(event, estimates);
      let probability = 0;
      for (let level = 0; level < LEVELS; level++) probability += lambdas[bucket * LEVELS + level] * estimates[level];
      probabilities[first + event] = probability;
    }
  }
  return probabilities;
}

/** A site's counts, pooled over the host trees that one level does not tell apart. */
interface PooledCounts {
  contextCount: number;
  contextOfTree: Int32Array;
  /** [adjoining symbol][context] */
  sums: Float32Array;
  /** [context] */
  totals: Float64Array;
}

/** One site's relative frequencies at each level. */
class SiteEstimates {
  /** [adjoining symbol][host tree]. An index here is an event. */
  readonly counts: Float32Array;
  private readonly treeCount: number;
  /** All but the last level, which is uniform. */
  private readonly levels: PooledCounts[];
  private readonly bucketOfTree: Int32Array;

  constructor(grammarCounts: InducedWeights, site: number) {
    const first = adjoinIndex(grammarCounts, site, 0, 0);
    const end = adjoinIndex(grammarCounts, site + 1, 0, 0);
    this.counts = grammarCounts.adjoin.subarray(first, end);
    this.treeCount = treeCountOf(grammarCounts);
    const treesPerSymbol = BOTH_SIDES.length;
    const treesPerAnchor = treesPerSymbol * grammarCounts.states;
    this.levels = [1, treesPerSymbol, treesPerAnchor, this.treeCount].map((trees) => this.pooled(trees));
    const hostCounts = this.levels[0].totals;
    this.bucketOfTree = Int32Array.from(hostCounts, (count) => Math.min(BUCKETS - 1, Math.floor(Math.log2(1 + count))));
  }

  /** Writes each level's estimate of an event, a level without counts taking the next one's. Returns the host's bucket. */
  estimate(event: number, estimates: Float64Array): number {
    const tree = event % this.treeCount;
    const symbol = (event - tree) / this.treeCount;
    const uniform = this.treeCount / this.counts.length;
    estimates[LEVELS - 1] = uniform;
    for (let level = LEVELS - 2; level >= 0; level--) {
      const { contextCount, contextOfTree, sums, totals } = this.levels[level];
      const context = contextOfTree[tree];
      const isSeen = totals[context] > NEGLIGIBLE_COUNT;
      estimates[level] = isSeen ? sums[symbol * contextCount + context] / totals[context] : estimates[level + 1];
    }
    return this.bucketOfTree[tree];
  }

  private pooled(treesPerContext: number): PooledCounts {
    const { counts, treeCount } = this;
    const contextCount = treeCount / treesPerContext;
    const contextOfTree = Int32Array.from({ length: treeCount }, (_, tree) => Math.floor(tree / treesPerContext));
    const sums = new Float32Array(counts.length / treesPerContext);
    const totals = new Float64Array(contextCount);
    const outcomeCount = counts.length / treeCount;
    for (let symbol = 0; symbol < outcomeCount; symbol++) {
      for (let tree = 0; tree < treeCount; tree++) {
        const count = counts[symbol * treeCount + tree];
        sums[symbol * contextCount + contextOfTree[tree]] += count;
        totals[contextOfTree[tree]] += count;
      }
    }
    return { contextCount, contextOfTree, sums, totals };
  }
}

/** [bucket][level] */
function fitInterpolationWeights(halves: SiteEstimates[]): Float64Array {
  const lambdas = new Float64Array(BUCKETS * LEVELS).fill(1 / LEVELS);
  const terms = new Float64Array(LEVELS);
  for (let round = 0; round < INTERPOLATION_ROUNDS; round++) {
    const expectedCounts = new Float64Array(lambdas.length).fill(LEVEL_PSEUDOCOUNT);
    halves.forEach(({ counts }, half) => {
      const otherHalf = halves[1 - half];
      for (let event = 0; event < counts.length; event++) {
        if (counts[event] < LEAST_PREDICTED_COUNT) continue;
        const row = otherHalf.estimate(event, terms) * LEVELS;
        let probability = 0;
        for (let level = 0; level < LEVELS; level++) {
          terms[level] *= lambdas[row + level];
          probability += terms[level];
        }
        for (let level = 0; level < LEVELS; level++)
          expectedCounts[row + level] += (counts[event] * terms[level]) / probability;
      }
    });
    for (let row = 0; row < lambdas.length; row += LEVELS) {
      const total = sumOfRange(expectedCounts, row, LEVELS);
      for (let level = 0; level < LEVELS; level++) lambdas[row + level] = expectedCounts[row + level] / total;
    }
  }
  return lambdas;
}

/** Each site of the initial tree gets one more count, spread evenly. On a side that the shape lacks, nothing adjoins. */
function smoothedStart(counts: InducedWeights): Float32Array {
  const { sides } = shapeNamed(counts.shape);
  const outcomeCount = symbolCountOf(counts) + 1;
  const probabilities = new Float32Array(counts.start.length);
  for (const side of BOTH_SIDES) {
    const first = startIndex(counts, side, 0);
    const row = counts.start.subarray(first, first + outcomeCount);
    const pseudocount = sides.includes(side) ? 1 : 0;
    const total = row.reduce((sum, count) => sum + count, pseudocount);
    if (total > 0) {
      for (let symbol = 0; symbol < outcomeCount; symbol++)
        probabilities[first + symbol] = (row[symbol] + pseudocount / outcomeCount) / total;
    } else {
      probabilities[first + noAdjunction(counts)] = 1;
    }
  }
  return probabilities;
}

/** Each of a tree's two orders gets half a count more. */
function smoothedOrders(counts: InducedWeights): Float32Array {
  const probabilities = new Float32Array(counts.order.length);
  for (let tree = 0; tree < treeCountOf(counts); tree++) {
    const leftFirst = orderIndex(counts, LEFT, tree);
    const rightFirst = orderIndex(counts, RIGHT, tree);
    const total = counts.order[leftFirst] + counts.order[rightFirst] + 1;
    probabilities[leftFirst] = (counts.order[leftFirst] + 0.5) / total;
    probabilities[rightFirst] = (counts.order[rightFirst] + 0.5) / total;
  }
  return probabilities;
}

/** P(word | symbol) by Bayes's rule, from how often the word occurs and a smoothed P(state | word). */
function smoothedEmissions(
  { emit: counts, states, anchorCount }: InducedWeights,
  { entryAnchors, entryCounts }: AnchorTable,
): Float32Array {
  const totalsBySymbol = (values: Float32Array): Float64Array => {
    const totals = new Float64Array(anchorCount * states).fill(NEGLIGIBLE_COUNT);
    entryAnchors.forEach((anchor, entry) => {
      for (let state = 0; state < states; state++) totals[anchor * states + state] += values[entry * states + state];
    });
    return totals;
  };
  const symbolCounts = totalsBySymbol(counts);
  const joint = new Float32Array(counts.length);
  entryAnchors.forEach((anchor, entry) => {
    const entryTotal = sumOfRange(counts, entry * states, states);
    const anchorTotal = sumOfRange(symbolCounts, anchor * states, states);
    const frequency = Math.max(entryTotal, entryCounts[entry]);
    for (let state = 0; state < states; state++) {
      const pseudocount = (STATE_PRIOR_STRENGTH * symbolCounts[anchor * states + state]) / anchorTotal;
      const stateGivenWord = (counts[entry * states + state] + pseudocount) / (entryTotal + STATE_PRIOR_STRENGTH);
      joint[entry * states + state] = frequency * stateGivenWord;
    }
  });
  const totals = totalsBySymbol(joint);
  return joint.map((value, index) => value / totals[emittingSymbol(states, entryAnchors, index)]);
}

function sumOfRange(values: Float32Array | Float64Array, first: number, count: number): number {
  let sum = 0;
  for (let index = first; index < first + count; index++) sum += values[index];
  return sum;
}
