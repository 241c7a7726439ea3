// Written grammars: their chart against enumeration, on sentences and lattices; their training; and their error messages.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { stepsOf } from "../../../server/src/grammar/derivation";
import { readLattice } from "../../../server/src/grammar/slf";
import { inducedAsTag } from "../../../server/src/models/induced/asTag";
import { InducedModel } from "../../../server/src/models/induced/model";
import { trainInduced } from "../../../server/src/models/induced/train";
import { compileGrammar } from "../../../server/src/models/written/grammar";
import { WrittenModel } from "../../../server/src/models/written/model";
import { expectWritten, trainWritten } from "../../../server/src/models/written/train";
import { seeded } from "../../../server/src/statistics/random";
import { crosses, rawSentence } from "../../../server/src/treebank/sentence";
import { entropyOf, sentences, toyTreebank, trainingRun } from "../../toy";
import { enumerate, labelledNodesOf, totalProbability, yieldOf } from "./enumerate";
import { randomGrammar, withRandomProbabilities } from "./randomGrammar";

const sentenceOfWords = (text) => rawSentence(text.split(" ").map((word) => ({ word })));

/** Every string of one to four a's and b's. */
const STRINGS = [1, 2, 3, 4].flatMap((length) =>
  Array.from({ length: 2 ** length }, (_, bits) =>
    Array.from({ length }, (_, bit) => "ab"[(bits >> bit) & 1]).join(" "),
  ),
);

const widerThanAWord = (spans) =>
  spans.filter(({ start, end }) => end - start > 1).map(({ start, end }) => `${start}-${end}`);

/** The best parse, the entropy and the expected counts are those of the listed derivations. */
function expectAnalysisOf(derivations, model, text, sentence) {
  const analysis = model.parse(sentence);
  const probabilities = derivations.map(({ p }) => p);
  const highest = Math.max(...probabilities);
  expect(Math.exp(analysis.best.logProb)).toBeCloseTo(highest, 12);
  expect(analysis.entropy()).toBeCloseTo(entropyOf(probabilities), 8);
  const tiedForBest = derivations.filter(({ p }) => p > highest * 0.999999);
  const bestBracketings = tiedForBest.map(({ tree }) => widerThanAWord(labelledNodesOf(tree)));
  expect(bestBracketings).toContainEqual(widerThanAWord(analysis.best.brackets));
  expect(analysis.best.tokens.map(({ word }) => word)).toEqual(sentence.tokens.map(({ word }) => word));

  const { counts } = expectWritten.run({
    text,
    probabilities: model.grammar.probabilities,
    sentences: [sentence],
    first: 0,
  });
  const total = totalProbability(derivations);
  for (const { p, uses } of derivations) for (const use of uses) counts[use] -= p / total;
  expect(Math.max(...counts.map(Math.abs))).toBeLessThan(1e-9);
}

test.each([
  ["TAG", ["left", "right", "wrapping"], "formalism TAG"],
  ["TIG", ["left", "right"], ""],
])("the %s chart equals enumeration, under every filter", (formalism, sides, header) => {
  const seen = { accepted: 0, rejected: 0, constrained: 0 };
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const text = withRandomProbabilities(randomGrammar(random, sides, header), random);
    const models = [[], ["labels"], ["nodes"], undefined].map((filters) => new WrittenModel({ text }, filters));
    const withDefaultFilters = models.at(-1);
    const { grammar } = models[0];
    expect(grammar.formalism).toBe(formalism);
    const listed = enumerate(grammar, 4);
    for (const string of STRINGS) {
      const unconstrained = listed.filter(({ tree }) => yieldOf(tree).join(" ") === string);
      const { tokens } = sentenceOfWords(string);
      const bracketings = [[]];
      if (tokens.length > 2) bracketings.push([{ start: seed % 2, end: 2 + (seed % 2), label: "?" }]);
      for (const brackets of bracketings) {
        const crossesABracket = (node) => brackets.some((bracket) => crosses(node, bracket));
        const derivations = unconstrained.filter(({ tree }) => !labelledNodesOf(tree).some(crossesABracket));
        const sentence = { tokens, brackets };
        if (derivations.length === 0) seen.rejected++;
        else if (derivations.length < unconstrained.length) seen.constrained++;
        else seen.accepted++;
        for (const model of models) {
          const probability = Math.exp(model.parse(sentence).logProb);
          expect(probability, `${text}\n${string}`).toBeCloseTo(totalProbability(derivations), 12);
        }
        if (derivations.length > 0) expectAnalysisOf(derivations, withDefaultFilters, text, sentence);
      }
    }
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(30);
});

test("with auxiliary trees of one side only, and no adjunction at feet, the two charts agree", () => {
  let parsed = 0;
  for (let seed = 0; seed < 20; seed++) {
    // An empty node beyond the spine is the one other place where only a TAG could adjoin, and these grammars have none.
    const text = randomGrammar(seeded(seed), [seed % 2 ? "left" : "right"]).replace(/\*(@NA)?/g, "*@NA");
    const tig = new WrittenModel({ text });
    const tag = new WrittenModel({ text: `formalism TAG\n${text}` });
    for (const string of [...STRINGS, "a b a b a b", "b b a a b"]) {
      const sentence = sentenceOfWords(string);
      const { logProb } = tig.parse(sentence);
      if (logProb > -Infinity) parsed++;
      expect(Math.exp(logProb)).toBeCloseTo(Math.exp(tag.parse(sentence).logProb), 12);
    }
  }
  expect(parsed).toBeGreaterThan(100);
});

test.each(["L2R1", "cheng", "bigram"])(
  "an exported %s model gives tag sequences the original's probabilities",
  async (shape) => {
    const corpus = sentences(toyTreebank(40));
    const { parameters } = await trainInduced(trainingRun(corpus, { shape, states: 1, iterations: 4 }));
    const original = new InducedModel(parameters);
    const exported = new WrittenModel({ text: inducedAsTag(parameters) });
    for (const sentence of corpus.slice(0, 6)) {
      for (const tokens of [sentence.tokens, sentence.tokens.toReversed()]) {
        const tags = sentenceOfWords(tokens.map(({ tag }) => tag).join(" "));
        expect(exported.parse(tags).logProb).toBeCloseTo(original.score(rawSentence(tokens)), 3);
      }
    }
  },
);

test("a lattice has the total of its paths and the score of the best, silent routes included", () => {
  const seen = { rejected: 0, oneRoute: 0, severalRoutes: 0 };
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const model = new WrittenModel({
      text: randomGrammar(random, seed % 2 ? ["left", "right"] : ["left", "wrapping"]),
    });
    const links = [0, 1, 2, 3].flatMap((from) =>
      [from + 1, from + 1 + Math.floor(random() * (4 - from))].map((to) => ({
        from,
        to,
        word: random() < 0.35 ? "!NULL" : "ab"[Math.floor(2 * random())],
        score: -random(),
      })),
    );
    const paths = (from) => {
      if (from === 4) return [[]];
      const leaving = links.filter((link) => link.from === from);
      return leaving.flatMap((link) => paths(link.to).map((rest) => [link, ...rest]));
    };
    let total = 0;
    let best = 0;
    for (const path of paths(0)) {
      const spoken = path.map(({ word }) => word).filter((word) => word !== "!NULL");
      if (spoken.length === 0) continue;
      const score = path.reduce((sum, link) => sum + link.score, 0);
      const ofPath = model.parse(sentenceOfWords(spoken.join(" ")));
      total += Math.exp(score + ofPath.logProb);
      if (ofPath.best) best = Math.max(best, Math.exp(score + ofPath.best.logProb));
    }
    const lines = links.map(
      ({ from, to, word, score }, number) => `J=${number} S=${from} E=${to} W=${word} a=${score}`,
    );
    const lattice = readLattice(lines);
    const analysis = model.parseLattice(lattice);
    expect(Math.exp(analysis.logProb)).toBeCloseTo(total, 10);
    expect(Math.exp(analysis.kBest(1)[0]?.logProb ?? -Infinity)).toBeCloseTo(best, 10);
    if (total === 0) seen.rejected++;
    else if (lattice.arcs.some((arc) => "bestWeight" in arc)) seen.severalRoutes++;
    else seen.oneRoute++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});

/** One derivation, drawn by its probability. */
function sampleOf(derivations, random) {
  let remaining = random() * totalProbability(derivations);
  for (const derivation of derivations) {
    remaining -= derivation.p;
    if (remaining <= 0) return derivation;
  }
}

test("EM recovers a known grammar from sentences sampled from it, and entropy never rises", async () => {
  const trees =
    "initial x = (S a T! d)\ninitial t = (T b)\ninitial u = (T c)\nauxiliary w = (T@NA b (T@OA{v} T*@NA) c)\nauxiliary v = (T@SA{v} b T*@NA)";
  const truth = compileGrammar(
    `${trees}\np substitute x 2 = t 0.7, u 0.3\np adjoin t ε = w 0.3, v 0.1, none 0.6\np adjoin u ε = v 0.4, none 0.6\np adjoin v ε = v 0.1, none 0.9`,
  );
  const derivations = enumerate(truth, 12);
  const random = seeded(1);
  const sample = Array.from({ length: 1500 }, () =>
    sentenceOfWords(yieldOf(sampleOf(derivations, random).tree).join(" ")),
  );
  const { parameters, curve } = await trainWritten(trainingRun(sample, { grammar: trees, iterations: 25 }));
  curve.slice(1).forEach((bits, previous) => expect(bits).toBeLessThanOrEqual(curve[previous] + 1e-12));
  expect([...compileGrammar(parameters.text).probabilities]).toEqual(
    [...truth.probabilities].map((probability) => expect.closeTo(probability, 1)),
  );
});

const example = (name) => new WrittenModel({ text: readFileSync(`examples/grammars/${name}.tag`, "utf8") });

test.each([
  ["english", [true, true, true, false]],
  ["abcd", [true, true, false]],
  ["cross-serial", [true, true, false]],
  ["anything", [true]],
])("the examples of %s.tag", (name, accepted) => {
  const model = example(name);
  const { problems, text } = model.grammar;
  const hasParse = text.examples.map((line) => model.parse(sentenceOfWords(line.text)).best !== undefined);
  expect([problems, hasParse]).toEqual([[], accepted]);
});

test("dependencies cross in the cross-serial grammar", () => {
  const { derivation } = example("cross-serial").parse(sentenceOfWords("Jan Piet Marie zag helpen zwemmen")).best;
  const substitutions = stepsOf(derivation).filter(({ step }) => step.operation === "substitute");
  const dependencies = substitutions.map(({ step, parent }) => [step.anchor, parent.anchor]);
  expect(dependencies.sort()).toEqual([
    [0, 3],
    [1, 4],
    [2, 5],
  ]);
});

test.each([
  ["auxiliary x = (S a)", /needs a foot/],
  ["auxiliary x = (S S* a S*)", /only one foot/],
  ["auxiliary x = (S a T*)", /label of the root/],
  ["initial x = (S a NP!)", /Nothing can be substituted/],
  ["initial x = (T a)", /No derivation.*can use x/],
  ["initial x = (S b)\np start = i 0.5, x 0.4", /sum to 0.9/],
  ["initial i = (S b)", /already named/],
  ["initial x = (S (T a)\ninitial y = (S b)", /never closed/],
  ["formalism TIG\nauxiliary x = (S a S* b)", /both sides/],
  ["p start = j 1", /not a choice/],
  ["auxiliary x = (S a S*)\np adjoin i ε = x 1", /is a TIG/],
  ["initial x = (S@SA{y} a)", /no auxiliary tree y/],
])("%j is reported", (text, message) => {
  expect(compileGrammar(`start S\ninitial i = (S a)\n${text}`).problems.map((problem) => problem.message)).toEqual([
    expect.stringMatching(message),
  ]);
});
