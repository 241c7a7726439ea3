// The span CRF against its brute-force twin, and at the extremes of its range.
import { expect, test } from "vitest";
import { SpanIndex } from "../../../server/src/grammar/spanIndex";
import { spanCrf } from "../../../server/src/models/contextual/spanCrf";
import { seeded } from "../../../server/src/statistics/random";
import { contains, crosses, sameSpan } from "../../../server/src/treebank/sentence";

/** Where a run of sisters has further sisters: on the right if it has any there. Nothing, if it is no such run. */
function sideToGrow(span, bracketing, length) {
  if (bracketing.some((bracket) => crosses(bracket, span))) return undefined;
  const ancestors = [...bracketing, { start: 0, end: length }].filter(
    (bracket) => contains(bracket, span) && !sameSpan(bracket, span),
  );
  if (ancestors.length === 0) return undefined;
  return ancestors.every(({ end }) => end > span.end) ? "right" : "left";
}

test.each([1, 2, 3, 4])("the CRF over %i words equals enumeration of every set of spans", (length) => {
  const random = seeded(length);
  const index = new SpanIndex(length);
  const scores = Float32Array.from({ length: index.size }, () => 6 * random() - 3);
  const spans = [...scores.keys()]
    .map((at) => ({ start: index.startOf(at), end: index.endOf(at) }))
    .filter(({ start, end }) => start < end);
  const subsets = Array.from({ length: 2 ** spans.length }, (_, bits) => spans.filter((_, bit) => bits & (1 << bit)));
  const bracketings = subsets.filter((subset) => !subset.some((a) => subset.some((b) => crosses(a, b))));
  const weightOf = (bracketing) => Math.exp(bracketing.reduce((score, span) => score + scores[index.of(span)], 0));
  const totalOf = (list) => list.reduce((total, bracketing) => total + weightOf(bracketing), 0);

  const { logTotal, posteriors, growth } = spanCrf(scores, index);
  expect(logTotal).toBeCloseTo(Math.log(totalOf(bracketings)), 6);
  for (const span of spans) {
    const withSpan = bracketings.filter((bracketing) => bracketing.includes(span));
    expect(posteriors[index.of(span)]).toBeCloseTo(totalOf(withSpan) / totalOf(bracketings), 5);
    for (const side of ["left", "right"]) {
      const growing = bracketings.filter((bracketing) => sideToGrow(span, bracketing, length) === side);
      expect(growth()[side][index.of(span)]).toBeCloseTo(totalOf(growing) / totalOf(bracketings), 5);
    }
  }
});

test.each([30, 0, -30])("the CRF does not overflow on 300 words with scores of %i", (score) => {
  const index = new SpanIndex(300);
  const { logTotal, posteriors } = spanCrf(new Float32Array(index.size).fill(score), index);
  expect(Number.isFinite(logTotal)).toBe(true);
  expect(posteriors[index.at(0, 1)]).toBeCloseTo(1 / (1 + Math.exp(-score)), 5);
});
