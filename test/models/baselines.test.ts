// The PCFG and n-gram baselines, and the test by which models are compared with them.
import { expect, test } from "vitest";
import { AnchorIndex, buildAnchorTable } from "../../server/src/models/anchors";
import { encodeSentence } from "../../server/src/models/encodedSentences";
import { InducedModel } from "../../server/src/models/induced/model";
import { trainInduced } from "../../server/src/models/induced/train";
import { NgramModel } from "../../server/src/models/ngram/model";
import { trainNgram } from "../../server/src/models/ngram/train";
import { PcfgChart } from "../../server/src/models/pcfg/chart";
import { PcfgModel } from "../../server/src/models/pcfg/model";
import { trainPcfg } from "../../server/src/models/pcfg/train";
import { lexiconOf, normalisedPcfg } from "../../server/src/models/pcfg/weights";
import { paddedWidth } from "../../server/src/neural/softmax";
import { pairedTTest } from "../../server/src/score/significance";
import { seeded } from "../../server/src/statistics/random";
import { crosses, rawSentence } from "../../server/src/treebank/sentence";
import { entropyOf, sentence, sentences, toyTreebank, trainingRun } from "../toy";

const toy = sentences(toyTreebank(120));

const NONTERMINALS = [0, 1];

/** Every tree under a nonterminal that crosses no bracket: its probability, and the `[table, index]` of each rule in it. */
function pcfgTrees(weights, given, parent, start, end) {
  if (given.brackets.some((bracket) => crosses(bracket, { start, end }))) return [];
  const width = paddedWidth(weights.size);
  if (end - start === 1) {
    const rule = "AB".indexOf(given.tokens[start].tag) * width + parent;
    return [{ p: weights.lexical[rule], uses: [["lexical", rule]] }];
  }
  const trees = [];
  for (let middle = start + 1; middle < end; middle++) {
    for (const b of NONTERMINALS) {
      for (const c of NONTERMINALS) {
        const rule = (parent * width + b) * width + c;
        for (const left of pcfgTrees(weights, given, b, start, middle))
          for (const right of pcfgTrees(weights, given, c, middle, end))
            trees.push({
              p: weights.binary[rule] * left.p * right.p,
              uses: [["binary", rule], ...left.uses, ...right.uses],
            });
      }
    }
  }
  return trees;
}

test.each(["(? (A a) (B b) (A a) (B b))", "(? (A a) (? (B b) (B b)) (A a))", "(? (B b))"])(
  "the PCFG chart equals enumeration on %s",
  (text) => {
    const given = sentence(text);
    const table = buildAnchorTable([sentence("(S (A a) (B b))")]);
    const weights = normalisedPcfg(NONTERMINALS.length, table.anchors.length, seeded(text.length));
    const trees = pcfgTrees(weights, given, 0, 0, given.tokens.length);
    const total = trees.reduce((sum, { p }) => sum + p, 0);
    const chart = new PcfgChart(weights, lexiconOf(table));
    expect(chart.inside(encodeSentence(new AnchorIndex(table), given))).toBeCloseTo(Math.log(total), 4);
    chart.outside();
    const counts = chart.takeCounts();
    for (const { p, uses } of trees) for (const [name, rule] of uses) counts[name][rule] -= p / total;
    expect(Math.max(...[...counts.binary, ...counts.lexical].map(Math.abs))).toBeLessThan(1e-4);
    expect(new PcfgModel({ table, weights }).parse(given).entropy()).toBeCloseTo(entropyOf(trees.map(({ p }) => p)), 3);
  },
);

test("EM never lowers a PCFG's likelihood", async () => {
  const { curve, parameterCount } = await trainPcfg(trainingRun(toy, { states: 10, iterations: 20 }));
  curve.slice(1).forEach((bits, previous) => expect(bits).toBeLessThanOrEqual(curve[previous] + 1e-5));
  expect([curve.at(-1) < curve[0] - 1, parameterCount]).toEqual([true, 10 ** 3 + 10 * 8]);
});

test("unsmoothed and on unbracketed tags, the bigram-shaped PLTIG is the bigram model", async () => {
  const flat = toy.map(({ tokens }) => rawSentence(tokens));
  const induced = await trainInduced(trainingRun(flat, { shape: "bigram", iterations: 2, smoothing: false }));
  const pltig = new InducedModel(induced.parameters);
  const bigram = new NgramModel((await trainNgram(trainingRun(flat, { order: 2, smoothing: false }))).parameters);
  for (const tags of flat) expect(pltig.score(tags)).toBeCloseTo(bigram.score(tags), 3);
  expect(bigram.score(flat[0])).toBeGreaterThan(-Infinity);
});

test("the n-gram's tree branches to the right, with the full stop attached high", async () => {
  const model = new NgramModel((await trainNgram(trainingRun(toy))).parameters);
  const { brackets, logProb } = model.parse(sentence("(? of of the owl .)")).best;
  expect([brackets.map(({ start, end }) => `${start}-${end}`), logProb > -Infinity]).toEqual([
    ["0-5", "0-4", "1-4", "2-4"],
    true,
  ]);
});

test("a paired t-test with one degree of freedom follows the Cauchy distribution", () => {
  // The differences 1 and 3 give t = 2.
  expect(pairedTTest([2, 5], [1, 2])).toEqual({
    difference: 2,
    p: expect.closeTo(1 - (2 / Math.PI) * Math.atan(2), 6),
  });
});
