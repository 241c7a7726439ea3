// A conditional random field over the sets of spans that do not cross: a set's weight is e to the sum of its spans'
// scores. Inside-outside gives the total over all sets, and each span's posterior probability of being a phrase.
//
// Call a phrase or a bare word a unit. The inside pass sums, for the span from i to j:
//
//   split(i, j)     two or more units   the sum over k of unit(i, k) sequence(k, j)
//   content(i, j)   what a phrase holds split(i, j), or for one word just that word
//   unit(i, j)      exactly one unit    content(i, j) exp(score(i, j)), plus the bare word if the span is one
//   sequence(i, j)  one or more units   unit(i, j) + split(i, j)
//
// The total is sequence(0, length). The outside pass takes the derivatives of its log by these sums.
import type { SpanIndex } from "../../grammar/spanIndex";

/**
 * The inside sums, by span. They are not logs, so each word is scaled down to keep them in range. `sequence` alone has
 * a span at `spans.at(end, start)`, so that the loop over split points reads both of its tables straight through.
 */
interface Inside {
  content: Float64Array;
  unit: Float64Array;
  sequence: Float64Array;
}

/** The derivatives of the log total by the inside sums, which are laid out alike. */
interface Outside {
  unit: Float64Array;
  split: Float64Array;
  sequence: Float64Array;
}

/**
 * For each span, the probability that it is a run of sisters which a chart must grow in that direction. A chart takes
 * right sisters first, so a run grows leftwards only if it has no more on its right.
 */
export interface Growth {
  right: Float32Array;
  left: Float32Array;
}

/** All its tables are indexed by a `SpanIndex`. */
export interface SpanDistribution {
  logTotal: number;
  /** Of being a phrase. */
  posteriors: Float32Array;
  /** Worked out when first asked for. */
  growth(): Growth;
}

/**
 * A scaled total outside these bounds is worked out again, with the log of the scale moved by one of the corrections.
 */
const LEAST_TOTAL = 1e-200;
const MOST_TOTAL = 1e200;
const UNDERFLOW_CORRECTION = -350;
const OVERFLOW_CORRECTION = 450;
const MOST_TRIES = 40;

/** `scores` is indexed by `spans`. */
export function spanCrf(scores: Float32Array, spans: SpanIndex): SpanDistribution {
  const { length, size } = spans;
  const weights = new Float64Array(size);
  for (let start = 0; start < length; start++)
    for (let end = start + 1; end <= length; end++)
      weights[spans.at(start, end)] = Math.exp(scores[spans.at(start, end)]);

  const inside = { content: new Float64Array(size), unit: new Float64Array(size), sequence: new Float64Array(size) };
  let logScale = estimateLogTotal(scores, spans);
  let total = fillInside(inside, weights, spans, logScale);
  for (let tries = 1; tries < MOST_TRIES && !(total > LEAST_TOTAL && total < MOST_TOTAL); tries++) {
    logScale += total < 1 ? UNDERFLOW_CORRECTION : OVERFLOW_CORRECTION;
    total = fillInside(inside, weights, spans, logScale);
  }
  const outside = outsideOf(inside, weights, spans, total);
  const posteriors = new Float32Array(size);
  for (let span = 0; span < size; span++) posteriors[span] = outside.unit[span] * weights[span] * inside.content[span];
  let knownGrowth: Growth | undefined;
  const growth = (): Growth => {
    knownGrowth ??= growthOf(inside, outside, spans);
    return knownGrowth;
  };
  return { logTotal: Math.log(total) + logScale, posteriors, growth };
}

/** Supposes that each word starts its best longer span, and is a phrase itself, wherever those have positive scores. */
function estimateLogTotal(scores: Float32Array, spans: SpanIndex): number {
  let logTotal = 0;
  for (let start = 0; start < spans.length; start++) {
    let bestLonger = 0;
    for (let end = start + 2; end <= spans.length; end++)
      bestLonger = Math.max(bestLonger, scores[spans.at(start, end)]);
    logTotal += bestLonger + Math.max(0, scores[spans.at(start, start + 1)]);
  }
  return logTotal;
}

/** Returns the total, divided by e to the `logScale`. */
function fillInside(
  { content, unit, sequence }: Inside,
  weights: Float64Array,
  spans: SpanIndex,
  logScale: number,
): number {
  const wordWeight = Math.exp(-logScale / spans.length);
  for (let end = 1; end <= spans.length; end++) {
    const toEnd = spans.at(end, 0);
    for (let start = end - 1; start >= 0; start--) {
      const fromStart = spans.at(start, 0);
      let split = 0;
      for (let middle = start + 1; middle < end; middle++) split += unit[fromStart + middle] * sequence[toEnd + middle];
      const span = spans.at(start, end);
      const isWord = end - start === 1;
      content[span] = isWord ? wordWeight : split;
      unit[span] = content[span] * (isWord ? weights[span] + 1 : weights[span]);
      sequence[toEnd + start] = unit[span] + split;
    }
  }
  return sequence[spans.at(spans.length, 0)];
}

function outsideOf({ unit, sequence }: Inside, weights: Float64Array, spans: SpanIndex, total: number): Outside {
  // The first two gather what reaches a span from the splits of larger ones.
  const ofUnit = new Float64Array(spans.size);
  const ofSequence = new Float64Array(spans.size);
  const ofSplit = new Float64Array(spans.size);
  ofSequence[spans.at(spans.length, 0)] = 1 / total;
  for (let end = spans.length; end >= 1; end--) {
    const toEnd = spans.at(end, 0);
    for (let start = 0; start < end; start++) {
      const fromStart = spans.at(start, 0);
      const span = spans.at(start, end);
      ofUnit[span] += ofSequence[toEnd + start];
      const ofThisSplit = ofUnit[span] * weights[span] + ofSequence[toEnd + start];
      ofSplit[span] = ofThisSplit;
      for (let middle = start + 1; middle < end; middle++) {
        ofUnit[fromStart + middle] += ofThisSplit * sequence[toEnd + middle];
        ofSequence[toEnd + middle] += ofThisSplit * unit[fromStart + middle];
      }
    }
  }
  return { unit: ofUnit, split: ofSplit, sequence: ofSequence };
}

function growthOf({ sequence }: Inside, outside: Outside, spans: SpanIndex): Growth {
  const rightwards = new Float32Array(spans.size);
  const leftwards = new Float32Array(spans.size);
  for (let start = 0; start < spans.length; start++) {
    for (let end = start + 1; end <= spans.length; end++) {
      const asRun = sequence[spans.at(end, start)];
      let ofLaterSisters = 0;
      for (let motherEnd = end + 1; motherEnd <= spans.length; motherEnd++)
        ofLaterSisters += outside.split[spans.at(start, motherEnd)] * sequence[spans.at(motherEnd, end)];
      rightwards[spans.at(start, end)] = asRun * ofLaterSisters;
      if (start > 0) leftwards[spans.at(start, end)] = asRun * outside.sequence[spans.at(end, start)];
    }
  }
  return { right: rightwards, left: leftwards };
}
