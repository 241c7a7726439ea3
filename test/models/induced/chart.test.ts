// The induced kind: its kernels against enumeration and against the plain chart, and the laws that its training obeys.
import { expect, test } from "vitest";
import { SpanIndex } from "../../../server/src/grammar/spanIndex";
import { AnchorIndex, buildAnchorTable, wordProbabilities } from "../../../server/src/models/anchors";
import { encodeSentence } from "../../../server/src/models/encodedSentences";
import { bestDerivation } from "../../../server/src/models/induced/bestDerivation";
import { KernelChart, NO_THRESHOLDS } from "../../../server/src/models/induced/kernelChart";
import { InducedModel } from "../../../server/src/models/induced/model";
import { shapeNamed } from "../../../server/src/models/induced/shape";
import { trainInduced } from "../../../server/src/models/induced/train";
import {
  adjoinIndex,
  adjunctionParameterCount,
  initialWeights,
  symbolCountOf,
  TABLES,
  treeCountOf,
  zeroCounts,
} from "../../../server/src/models/induced/weights";
import { seeded } from "../../../server/src/statistics/random";
import { crosses, rawSentence, untagged } from "../../../server/src/treebank/sentence";
import { entropyOf, sentence as readSentence, sentences, toyTreebank, trainingRun } from "../../toy";
import { CHAINS, enumerate } from "./enumerate";
import { plainChart } from "./plainChart";

const table = buildAnchorTable([readSentence("(S (A x) (B x) (A y) (C z) (B y) (C z))")]);
const index = new AnchorIndex(table);

/** A random grammar, and a random sentence with that share of the brackets of a random binary tree. */
function randomCase(shape, states, seed, length, bracketShare) {
  const random = seeded(seed);
  const weights = initialWeights({ shape, anchorCount: 3, states, words: wordProbabilities(table), random });
  for (const name of ["order", "emit"]) weights[name] = weights[name].map((value) => value * (0.2 + random()));
  const tokens = Array.from({ length }, () => ({
    word: "xyz"[Math.floor(random() * 3)],
    tag: random() < 0.8 ? "ABC"[Math.floor(random() * 3)] : undefined,
  }));
  const brackets = [];
  const split = (start, end) => {
    if (end - start < 2) return;
    if (random() < bracketShare) brackets.push({ start, end, label: "?" });
    // Long sentences get shallow left sides, which a shape with two right sites can derive.
    const middle = start + 1 + Math.floor(random() * Math.min(end - start - 1, length > 20 ? 2 : length));
    split(start, middle);
    split(middle, end);
  };
  split(0, length);
  return { weights, sentence: { tokens, brackets } };
}

function onKernels(weights, sentence) {
  const chart = new KernelChart(weights, table.entryAnchors);
  const logProb = chart.inside(encodeSentence(index, sentence));
  if (logProb > -Infinity) chart.outside();
  return {
    logProb,
    posteriors: chart.posteriors(),
    counts: chart.takeCounts(),
    best: bestDerivation(chart, table.anchors),
  };
}

/** What a word can be, in the form that `enumerate` takes. */
function emissionsOf(token, { states, emit }) {
  const isWeighted = states > 1 || !token.tag;
  return index.entriesOf(token).flatMap((entry) =>
    Array.from({ length: states }, (_, state) => {
      const emitIndex = entry * states + state;
      return { symbol: table.entryAnchors[entry] * states + state, emitIndex, p: isWeighted ? emit[emitIndex] : 1 };
    }),
  );
}

/** Every derivation that crosses none of the sentence's brackets. */
function derivationsOf(weights, { tokens, brackets }) {
  const emissions = tokens.map((token) => emissionsOf(token, weights));
  const crossesABracket = ([start, end]) => brackets.some((bracket) => crosses(bracket, { start, end }));
  return enumerate(weights, emissions).filter(({ spans }) => !spans.some(crossesABracket));
}

/** What a chart should find, by adding up the derivations. */
function sumsOf(derivations, weights, length) {
  const total = derivations.reduce((sum, { p }) => sum + p, 0);
  const spanIndex = new SpanIndex(length);
  const counts = zeroCounts(weights);
  const posteriors = new Float64Array(spanIndex.size);
  for (const { p, uses, spans } of derivations) {
    for (const [name, parameter] of uses) counts[name][parameter] += p / total;
    for (const [start, end] of spans) posteriors[spanIndex.at(start, end)] += p / total;
  }
  for (let start = 0; start < length; start++) posteriors[spanIndex.at(start, start + 1)] = 1;
  posteriors[spanIndex.at(0, length)] = 1;
  return { logProb: Math.log(total), counts, posteriors };
}

/** Relative for values above 1, and absolute below. */
const largestError = (expected, actual) =>
  expected.reduce((largest, value, cell) => Math.max(largest, Math.abs(value - actual[cell]) / Math.max(1, value)), 0);

/** Enumeration is exponential, and hidden states make it worse. */
function enumerableLength(seed, states) {
  if (states > 1) return 1 + (seed % 3);
  return (seed > 9 ? 2 : 1) + (seed % 4);
}

const SHAPES_AND_STATES = Object.keys(CHAINS).flatMap((shape) => [1, 2].map((states) => [shape, states]));

test.each(SHAPES_AND_STATES)("%s with %i states equals enumeration", (shape, states) => {
  for (let seed = 0; seed < 12; seed++) {
    const length = enumerableLength(seed, states);
    const { weights, sentence } = randomCase(shape, states, seed, length, seed % 2 ? 0.7 : 0);
    const derivations = derivationsOf(weights, sentence);
    const fast = onKernels(weights, sentence);
    const plain = plainChart(weights, index, sentence);
    if (derivations.length === 0) {
      expect([fast.logProb, plain.logProb, fast.best]).toEqual([-Infinity, -Infinity, undefined]);
      continue;
    }
    const expected = sumsOf(derivations, weights, length);
    for (const result of [fast, plain]) {
      expect(result.logProb).toBeCloseTo(expected.logProb, 4);
      expect(largestError(expected.posteriors, result.posteriors)).toBeLessThan(1e-4);
      for (const name of TABLES) expect(largestError(expected.counts[name], result.counts[name])).toBeLessThan(1e-3);
    }

    const best = derivations.reduce((a, b) => (b.p > a.p ? b : a));
    expect(plain.bestLogProb).toBeCloseTo(Math.log(best.p), 4);
    const innerSpans = (spans) =>
      spans
        .filter(([start, end]) => end - start < length)
        .map(String)
        .sort();
    const tiedForBest = derivations.filter(({ p }) => p > best.p * 0.9999);
    const kernelSpans = fast.best.spans.map(({ start, end }) => [start, end]);
    expect(tiedForBest.map(({ spans }) => innerSpans(spans))).toContainEqual(innerSpans(kernelSpans));

    const unpruned = new InducedModel({ table, weights }, [NO_THRESHOLDS]);
    expect(unpruned.parse(sentence).entropy()).toBeCloseTo(entropyOf(derivations.map(({ p }) => p)), 3);
  }
});

test.each([
  ["L2R1", 3, 25, 0],
  ["cheng", 2, 40, 0.5],
  ["L2R2", 1, 376, 0.95],
  ["L1R2", 1, 500, 1],
])("the %s kernels with %i states agree with their twin on %i words", (shape, states, length, share) => {
  const { weights, sentence } = randomCase(shape, states, length, length, share);
  const fast = onKernels(weights, sentence);
  const plain = plainChart(weights, index, sentence);
  expect(plain.logProb).toBeGreaterThan(-Infinity);
  expect(fast.logProb).toBeCloseTo(plain.logProb, 2);
  expect(largestError(plain.posteriors, fast.posteriors)).toBeLessThan(1e-3);
  for (const name of TABLES) expect(largestError(plain.counts[name], fast.counts[name])).toBeLessThan(1e-3);
  expect(fast.best.spans).toHaveLength(length - 1);
});

test.each([
  ["L1R2", 32, 6402],
  ["L2R1", 32, 6402],
  ["L2R2", 32, 8514],
  ["L1R2", 48, 14210],
  ["L2R1", 48, 14210],
  ["L2R2", 48, 18914],
])("%s over %i tags has Hwa's %i parameters", (shape, anchorCount, count) => {
  const { adjoin, start } = initialWeights({ shape, anchorCount, states: 1, words: new Float32Array() });
  expect([adjoin.length + start.length, adjunctionParameterCount(shapeNamed(shape), anchorCount)]).toEqual([
    count,
    count,
  ]);
});

const toy = sentences(toyTreebank(90));
/** By turns a whole tree, part of one, and bare words. */
const mixed = toy.map((tree, number) => {
  if (number % 3 === 0) return tree;
  if (number % 3 === 1) return { ...tree, brackets: tree.brackets.slice(0, 2) };
  return rawSentence(untagged(tree.tokens));
});
const mixedButTagged = mixed.map((tree, number) => ({ ...tree, tokens: toy[number].tokens }));

test.each([
  ["L2R1", 1],
  ["cheng", 2],
  ["L2R2", 3],
])("unsmoothed EM never lowers the likelihood: %s, %i states", async (shape, states) => {
  const corpus = states > 1 ? mixed : mixedButTagged;
  const { curve } = await trainInduced(trainingRun(corpus, { shape, states, iterations: 15, smoothing: false }));
  expect(curve).toHaveLength(15);
  curve.slice(1).forEach((bits, previous) => expect(bits).toBeLessThanOrEqual(curve[previous] + 1e-5));
  expect(curve.at(-1)).toBeLessThan(curve[0] - 1);
});

test("smoothed distributions sum to one and leave nothing impossible", async () => {
  const { weights } = (await trainInduced(trainingRun(mixed, { shape: "cheng", states: 2, iterations: 4 }))).parameters;
  const outcomeCount = symbolCountOf(weights) + 1;
  for (let site = 0; site < 3; site++) {
    for (let tree = 0; tree < treeCountOf(weights); tree++) {
      const probabilityOf = (symbol) => weights.adjoin[adjoinIndex(weights, site, symbol, tree)];
      const distribution = Array.from({ length: outcomeCount }, (_, symbol) => probabilityOf(symbol));
      expect(distribution.reduce((a, b) => a + b)).toBeCloseTo(1, 4);
      expect(Math.min(...distribution)).toBeGreaterThan(0);
    }
  }
});

test("a trained model parses untagged words, a very long sentence, and brackets that it cannot derive", async () => {
  const model = new InducedModel((await trainInduced(trainingRun(toy, { shape: "bigram", iterations: 5 }))).parameters);
  expect(model.parse(readSentence("(? the owl slept .)")).best.tokens.map(({ tag }) => tag)).toEqual([
    "DT",
    "NN",
    "VBD",
    ".",
  ]);
  const long = model.parse(rawSentence(toy.flatMap(({ tokens }) => tokens).slice(0, 376)));
  expect([long.best.brackets.length, long.logProb > -Infinity]).toEqual([375, true]);
  const kept = model.parse(readSentence("(? (? the old owl) slept .)"));
  expect([kept.logProb, kept.best.derivation]).toEqual([-Infinity, undefined]);
  expect(kept.best.brackets).toContainEqual({ start: 0, end: 3, label: "?" });
});

test("grammars from several starts share the vote on brackets, and the first gives the probability", () => {
  const cases = [1, 2, 3].map((seed) => randomCase("L2R1", 2, seed, 6, 0));
  const words = cases[0].sentence;
  const grammars = cases.map(({ weights }) => weights);
  const alone = grammars.map((weights) => new InducedModel({ table, weights }).parse(words));
  const together = new InducedModel({ table, weights: grammars[0], others: grammars.slice(1) }).parse(words);
  const span = { start: 1, end: 4 };
  const votes = alone.map(({ posterior }) => posterior(span));
  expect(new Set(votes).size).toBe(3);
  expect(together.posterior(span)).toBeCloseTo((votes[0] + votes[1] + votes[2]) / 3, 6);
  expect(together.logProb).toBe(alone[0].logProb);
});
