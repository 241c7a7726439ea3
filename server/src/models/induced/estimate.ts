import type { AnchorTable } from "../anchors";
import { shapeNamed } from "./shape";
import { sumOfCounts, symbolCountOf, type Weights, zeroCounts } from "./weights";

/** The M step by relative frequency. A distribution that nothing used keeps its old values. */
export function relativeFrequencies(counts: Weights, old: Weights, { entryAnchors }: AnchorTable): Weights {
  const symbols = symbolCountOf(counts);
  const trees = 2 * symbols;
  const normalised = (table: "adjoin" | "start" | "order" | "emit", groupOf: (at: number) => number): Float32Array => {
    const totals = new Float64Array(counts[table].length);
    counts[table].forEach((count, at) => (totals[groupOf(at)] += count));
    return counts[table].map((count, at) => (totals[groupOf(at)] > 0 ? count / totals[groupOf(at)] : old[table][at]));
  };
  return {
    ...counts,
    adjoin: normalised("adjoin", (at) => Math.floor(at / ((symbols + 1) * trees)) * trees + (at % trees)),
    start: normalised("start", (at) => Math.floor(at / (symbols + 1))),
    order: normalised("order", (at) => at % trees),
    emit: normalised(
      "emit",
      (at) => entryAnchors[Math.floor(at / counts.states)] * counts.states + (at % counts.states),
    ),
  };
}

/** Estimates that are mixed: given the host tree, its symbol, its anchor, the site alone, and nothing. */
const LEVELS = 5;
/** Hosts share mixing weights by how often they were seen, in powers of two. */
const BUCKETS = 12;
/** A word's states are pulled towards those of its tag as if it had been seen this many more times. */
const STATE_PRIOR = 2;

/**
 * The M step with deleted interpolation (Jelinek and Mercer 1980): the mixing weights are those under which each half
 * of the corpus best predicts the other.
 */
export function interpolated(halves: [Weights, Weights], table: AnchorTable): Weights {
  const counts = sumOfCounts(halves);
  const result = zeroCounts(counts);
  const symbols = symbolCountOf(counts);
  const { sides } = shapeNamed(counts.shape);
  const size = (symbols + 1) * 2 * symbols;
  sides.forEach((_, site) => {
    const [first, second, whole] = [...halves, counts].map(
      ({ adjoin }) => new SiteEstimates(adjoin.subarray(site * size, (site + 1) * size), counts),
    );
    const mix = fitMix([first, second]);
    const levels = new Float64Array(LEVELS);
    for (let at = 0; at < size; at++) {
      const bucket = whole.read(at, levels);
      let probability = 0;
      for (let level = 0; level < LEVELS; level++) probability += mix[bucket * LEVELS + level] * levels[level];
      result.adjoin[site * size + at] = probability;
    }
  });
  for (const side of [0, 1] as const) {
    const row = counts.start.subarray(side * (symbols + 1), (side + 1) * (symbols + 1));
    const prior = sides.includes(side) ? 1 : 0;
    const total = row.reduce((sum, count) => sum + count, prior);
    row.forEach(
      (count, symbol) =>
        (result.start[side * (symbols + 1) + symbol] =
          total > 0 ? (count + prior / (symbols + 1)) / total : +(symbol === symbols)),
    );
  }
  counts.order.forEach(
    (count, at) => (result.order[at] = (count + 0.5) / (count + counts.order[(at + 2 * symbols) % (4 * symbols)] + 1)),
  );
  result.emit = smoothedEmissions(counts, table);
  return result;
}

/** One site's counts, [symbol][tree], with their sums at each level. */
class SiteEstimates {
  private readonly levels: { width: number; groups: Int32Array; sums: Float32Array; totals: Float64Array }[];
  private readonly trees: number;
  private readonly buckets: Int32Array;

  constructor(
    readonly counts: Float32Array,
    weights: Weights,
  ) {
    const trees = (this.trees = 2 * symbolCountOf(weights));
    this.levels = [1, 2, 2 * weights.states, trees].map((group) => {
      const width = trees / group;
      const groups = Int32Array.from({ length: trees }, (_, tree) => tree / group);
      const [sums, totals] = [new Float32Array(counts.length / group), new Float64Array(width)];
      for (let row = 0, at = 0; at < counts.length; row += width) {
        for (let tree = 0; tree < trees; tree++, at++) {
          sums[row + groups[tree]] += counts[at];
          totals[groups[tree]] += counts[at];
        }
      }
      return { width, groups, sums, totals };
    });
    this.buckets = Int32Array.from(this.levels[0].totals, (total) => Math.min(BUCKETS - 1, Math.log2(1 + total)));
  }

  /** Writes each level's estimate of one outcome, a level without counts taking the next one's. Returns the bucket. */
  read(at: number, into: Float64Array): number {
    const tree = at % this.trees;
    const symbol = (at - tree) / this.trees;
    into[LEVELS - 1] = this.trees / this.counts.length;
    for (let level = LEVELS - 2; level >= 0; level--) {
      const { width, groups, sums, totals } = this.levels[level];
      into[level] =
        totals[groups[tree]] > 1e-6 ? sums[symbol * width + groups[tree]] / totals[groups[tree]] : into[level + 1];
    }
    return this.buckets[tree];
  }
}

function fitMix(halves: SiteEstimates[]): Float64Array {
  let mix = new Float64Array(BUCKETS * LEVELS).fill(1 / LEVELS);
  const levels = new Float64Array(LEVELS);
  for (let round = 0; round < 8; round++) {
    const shares = new Float64Array(mix.length).fill(0.05);
    halves.forEach(({ counts }, half) => {
      for (let at = 0; at < counts.length; at++) {
        if (counts[at] < 1e-3) continue;
        const first = halves[1 - half].read(at, levels) * LEVELS;
        let total = 0;
        for (let level = 0; level < LEVELS; level++) total += levels[level] *= mix[first + level];
        for (let level = 0; level < LEVELS; level++) shares[first + level] += (counts[at] * levels[level]) / total;
      }
    });
    mix = shares.map(
      (share, at) =>
        share / shares.subarray(at - (at % LEVELS), at - (at % LEVELS) + LEVELS).reduce((sum, each) => sum + each),
    );
  }
  return mix;
}

/** P(word | symbol) by Bayes's rule, from how often the word occurs and a smoothed P(state | word). */
function smoothedEmissions(
  { emit: counts, states, anchorCount }: Weights,
  { entryAnchors, entryCounts }: AnchorTable,
): Float32Array {
  const sumOver = (values: Float32Array | Float64Array, row: number): number => {
    let sum = 0;
    for (let state = 0; state < states; state++) sum += values[row * states + state];
    return sum;
  };
  const bySymbol = (values: Float32Array): Float64Array => {
    const totals = new Float64Array(anchorCount * states).fill(1e-6);
    entryAnchors.forEach((anchor, entry) => {
      for (let state = 0; state < states; state++) totals[anchor * states + state] += values[entry * states + state];
    });
    return totals;
  };
  const priors = bySymbol(counts);
  const joint = new Float32Array(counts.length);
  entryAnchors.forEach((anchor, entry) => {
    const [seen, all] = [sumOver(counts, entry), sumOver(priors, anchor)];
    for (let state = 0; state < states; state++) {
      const share =
        (counts[entry * states + state] + (STATE_PRIOR * priors[anchor * states + state]) / all) / (seen + STATE_PRIOR);
      joint[entry * states + state] = Math.max(seen, entryCounts[entry]) * share;
    }
  });
  const totals = bySymbol(joint);
  return joint.map((value, at) => value / totals[entryAnchors[Math.floor(at / states)] * states + (at % states)]);
}
