// The extracted grammar's chart against enumeration of every derivation, and the taking out of a tree's counts.
import { expect, test } from "vitest";
import { parseKey } from "../../../server/src/grammar/spans";
import { estimateGrammar } from "../../../server/src/models/extracted/counting";
import { CountBuilder } from "../../../server/src/models/extracted/countTrie";
import { derivedTree, elementaryTreesOf } from "../../../server/src/models/extracted/derivationTree";
import { addTemplateCounts, countOperations } from "../../../server/src/models/extracted/expectedCounts";
import { ExtractedGrammar } from "../../../server/src/models/extracted/grammar";
import { phraseRulesFor } from "../../../server/src/models/extracted/headRules";
import { TigParser } from "../../../server/src/models/extracted/parser";
import { GRAMMAR_ONLY } from "../../../server/src/models/extracted/searchSettings";
import { NO_FOOT } from "../../../server/src/models/extracted/template";
import { hashOf } from "../../../server/src/statistics/hashing";
import { seeded, shuffled } from "../../../server/src/statistics/random";
import { rawSentence, sameSpan } from "../../../server/src/treebank/sentence";
import { entropyOf, sentences } from "../../toy";
import { enumerate } from "./enumerate";

const treebank = sentences(`(S (NP (NN a)) (VP (MD b) (VP (VB c) (NP (DT a) (NN b)))))
(S (NP (NP (NN c)) (PP (IN a) (NP (NN b)))) (VP (VB a) (S (VP (TO b) (VP (VB c))))))
(S (VP (MD a) (RB c) (VP (VB b) (PP (IN c) (NP (NN a))))))`);
const rules = phraseRulesFor(treebank);
const { grammar } = estimateGrammar({ rules, trees: treebank });
const { templates } = grammar;
const parser = new TigParser(grammar);
const NO_BEAM = { width: Infinity, size: Infinity };

/** Stands in for a network: an arbitrary weight for the phrases over each span. */
const arbitraryScorer = {
  prune() {},
  mayBePhrase: () => true,
  mayGrow: () => true,
  chainWeight: (start, end, { key }) => (hashOf(`${start} ${end} ${key}`) % 100) / 50,
};

const arbitraryHostScorer = (position, host) => (hashOf(`${position} ${host}`) % 100) / 50;

function spanWeightOf({ brackets }, spanScorer) {
  const chains = new Map();
  for (const { start, end, label } of brackets) {
    const outerLabels = chains.get(`${start} ${end}`)?.labels ?? [];
    chains.set(`${start} ${end}`, { start, end, labels: [label, ...outerLabels] });
  }
  let weight = 0;
  for (const { start, end, labels } of chains.values())
    weight += spanScorer.chainWeight(start, end, { key: labels.join(" ") });
  return weight;
}

/** Every derivation that the supertags allow, with its derived tree and its weight. */
function allDerivations(tokens, supertags, scales, spanScorer) {
  const templatesOfWords = supertags.map((ranked) => ranked.map(({ template }) => templates[template]));
  return enumerate(templatesOfWords).map((derivation) => {
    const tree = derivedTree(derivation, tokens);
    const elementaryTrees = elementaryTreesOf(derivation);
    let logWeight = scales.grammar * parser.grammar.walk(derivation, tokens);
    for (const { anchor, template } of elementaryTrees)
      logWeight += scales.supertags * supertags[anchor][templatesOfWords[anchor].indexOf(template)].logProb;
    if (spanScorer) logWeight += spanWeightOf(tree, spanScorer);
    for (const [position, host] of spanScorer ? parser.numbered(derivation).hosts.entries() : [])
      logWeight += arbitraryHostScorer(position, host);
    const hasAdjunction = elementaryTrees.some(({ template }) => template.foot !== NO_FOOT);
    return { derivation, tree, weight: Math.exp(logWeight), hasAdjunction };
  });
}

/** With no label, any will do. */
function hasBracket({ brackets }, span, label?) {
  return brackets.some((bracket) => sameSpan(bracket, span) && bracket.label === (label ?? bracket.label));
}

/**
 * The words alone, with a forbidden span, and with the fixed bracket if there is one; and which trees agree with each.
 */
function annotationsOf(tokens, fixed) {
  const forbidden = { start: 0, end: 2 };
  const annotations = [
    { given: rawSentence(tokens), agrees: () => true },
    { given: { ...rawSentence(tokens), forbidden: [forbidden] }, agrees: (tree) => !hasBracket(tree, forbidden) },
  ];
  if (fixed)
    annotations.push({ given: { tokens, brackets: [fixed] }, agrees: (tree) => hasBracket(tree, fixed, fixed.label) });
  return annotations;
}

const totalWeightOf = (derivations) => derivations.reduce((total, { weight }) => total + weight, 0);

/** `derivations` come the best first. */
function expectAnalysisOf(derivations, analysis) {
  const total = totalWeightOf(derivations);
  expect(analysis.logProb).toBeCloseTo(Math.log(total), 4);
  expect(analysis.entropy()).toBeCloseTo(entropyOf(derivations.map(({ weight }) => weight)), 4);

  const bestWeightByTree = new Map(derivations.toReversed().map(({ tree, weight }) => [parseKey(tree), weight]));
  const threeBest = [...bestWeightByTree.values()].sort((a, b) => b - a).slice(0, 3);
  expect(analysis.kBest(3).map(({ logProb }) => logProb)).toEqual(
    threeBest.map((weight) => expect.closeTo(Math.log(weight), 4)),
  );
  const tiedForBest = derivations.filter(({ weight }) => weight > derivations[0].weight * 0.9999);
  expect(tiedForBest.map(({ tree }) => parseKey(tree))).toContain(parseKey(analysis.best));

  for (const bracket of derivations.at(-1).tree.brackets) {
    for (const label of [undefined, bracket.label]) {
      const withBracket = derivations.filter(({ tree }) => hasBracket(tree, bracket, label));
      expect(analysis.posterior(bracket, label)).toBeCloseTo(totalWeightOf(withBracket) / total, 4);
    }
  }
}

/** The counts of a packed trie, by the keys on the way down to each. */
function countsByPath({ childCounts, keySteps, counts }) {
  const paths = [""];
  childCounts.forEach((childCount, parent) => {
    let key = 0;
    for (let sister = 0; sister < childCount; sister++) {
      key = (key + keySteps[paths.length]) | 0;
      paths.push(`${paths[parent]} ${key}`);
    }
  });
  return new Map(paths.map((path, node) => [path, counts[node]]));
}

function largestDifference(first, second) {
  const [a, b] = [first, second].map(countsByPath);
  const differences = [...a.keys(), ...b.keys()].map((path) => Math.abs((a.get(path) ?? 0) - (b.get(path) ?? 0)));
  return differences.reduce((largest, difference) => Math.max(largest, difference));
}

function counted(count) {
  const builder = new CountBuilder();
  count(new ExtractedGrammar(grammar, builder), builder);
  return builder.pack();
}

/** The E step must give what counting every derivation with its posterior gives. */
function expectCountsOf(derivations, analysis, tokens) {
  const total = totalWeightOf(derivations);
  const byTemplate = templates.map(() => 0);
  const enumerated = counted((counter, builder) => {
    for (const { derivation, weight } of derivations) {
      builder.weight = weight / total;
      counter.walk(derivation, tokens);
      for (const { template } of elementaryTreesOf(derivation))
        byTemplate[templates.indexOf(template)] += weight / total;
    }
  });
  const { expected } = analysis.expectation(0);
  const fromForest = counted((counter, builder) => countOperations(counter, builder, tokens, expected, 1));
  expect(largestDifference(fromForest, enumerated)).toBeLessThan(2e-3);
  const templateCounts = templates.map(() => 0);
  addTemplateCounts(templateCounts, expected, 1);
  expect(templateCounts).toEqual(byTemplate.map((count) => expect.closeTo(count, 3)));
}

test.each([
  ["alone", GRAMMAR_ONLY, undefined],
  ["with scores for spans, supertags and hosts", { grammar: 0.4, supertags: 0.3 }, arbitraryScorer],
])("the unpruned chart, %s, equals enumeration", (_, scales, spanScorer) => {
  const exercised = { parsed: 0, constrained: 0, adjunctions: 0 };
  for (let seed = 0; seed < 60; seed++) {
    const random = seeded(seed);
    const tokens = Array.from({ length: 1 + (seed % 5) }, () => ({ word: "abcz"[Math.floor(random() * 4)] }));
    const supertags = tokens.map(() =>
      shuffled([...templates.keys()], random)
        .slice(0, tokens.length > 4 ? 3 : 5)
        .map((template, rank) => ({ template, logProb: -rank })),
    );
    const derivations = allDerivations(tokens, supertags, scales, spanScorer);
    exercised.adjunctions += derivations.filter(({ hasAdjunction }) => hasAdjunction).length;
    const fixed = derivations[Math.floor(random() * derivations.length)]?.tree.brackets.at(-1);
    for (const { given, agrees } of annotationsOf(tokens, fixed)) {
      const agreeing = derivations.filter(({ tree }) => agrees(tree)).sort((a, b) => b.weight - a.weight);
      const attempt = { supertags: NO_BEAM, items: NO_BEAM, spanScorer, hostScorer: spanScorer && arbitraryHostScorer };
      const analysis = parser.parse(given, supertags, attempt, scales);
      expect(analysis === undefined).toBe(agreeing.length === 0);
      if (!analysis) continue;
      exercised.parsed++;
      if (agreeing.length < derivations.length) exercised.constrained++;
      expectAnalysisOf(agreeing, analysis);
      expectCountsOf(agreeing, analysis, tokens);
    }
  }
  expect(Math.min(...Object.values(exercised))).toBeGreaterThan(25);
});

const countsOf = (trees) =>
  counted((counter) => trees.forEach((tree) => counter.walk(parser.extract(tree), tree.tokens)));

test("a grammar that goes on from another adds its counts, and can withdraw them", () => {
  const again = estimateGrammar({ rules, trees: treebank.slice(1), start: grammar }).grammar;
  expect(largestDifference(again.counts, countsOf([...treebank, ...treebank.slice(1)]))).toBe(0);
  const withdrawn = estimateGrammar({ rules, trees: [], withdrawn: [treebank[2]], start: again }).grammar;
  expect(largestDifference(withdrawn.counts, countsOf([...treebank, treebank[1]]))).toBe(0);
});

test("new templates, labels and words follow the old ones, whose counts stay", () => {
  const novel = sentences("(X (Y new) (Z new))");
  const grown = estimateGrammar({ rules, trees: novel, start: grammar }).grammar;
  for (const list of ["templates", "labels", "words"]) {
    expect(grown[list].slice(0, grammar[list].length)).toEqual(grammar[list]);
    expect(grown[list].length).toBeGreaterThan(grammar[list].length);
  }
  const builder = new CountBuilder();
  const counter = new ExtractedGrammar(grown, builder);
  for (const tree of [...treebank, ...novel]) counter.walk(parser.extract(tree), tree.tokens);
  expect(largestDifference(grown.counts, builder.pack())).toBe(0);
});

test("taking a tree's counts out and putting them back", () => {
  const tree = treebank[1];
  const withTree = parser.logProbOf(tree);
  const neverCounted = new TigParser({ ...grammar, counts: countsOf(treebank.toSpliced(1, 1)) }).logProbOf(tree);
  expect(parser.without(tree, () => parser.logProbOf(tree))).toBeCloseTo(neverCounted, 4);
  expect(neverCounted).toBeLessThan(withTree - 5);
  expect(parser.logProbOf(tree)).toBe(withTree);
});
