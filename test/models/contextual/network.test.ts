// The network's loss against enumeration of the trees that agree with an annotation, its backward pass against finite
// differences, its integer products against those in floats, and its growing.
import { expect, test } from "vitest";
import { exampleOf, lengthOf, unfinishedExampleOf } from "../../../server/src/models/contextual/examples";
import { carryWeights, withVectorsFoldedIn } from "../../../server/src/models/contextual/growing";
import { backpropagate } from "../../../server/src/models/contextual/loss";
import {
  initialiseNetwork,
  layersOf,
  layOutNetwork,
  matricesOf,
  refreshCopies,
} from "../../../server/src/models/contextual/network";
import { SentenceScores } from "../../../server/src/models/contextual/sentenceScores";
import {
  FEATURES_PER_WORD,
  NO_FEATURE,
  Vocabulary,
  vocabularyNamesOf,
} from "../../../server/src/models/contextual/vocabulary";
import { estimateGrammar } from "../../../server/src/models/extracted/counting";
import { phraseRulesFor } from "../../../server/src/models/extracted/headRules";
import { Arena, FLOAT_BYTES } from "../../../server/src/neural/arena";
import { refreshTransposed } from "../../../server/src/neural/layers";
import { addressOf, fillUniformly, newMatrix } from "../../../server/src/neural/matrix";
import { takeVectorsFrom } from "../../../server/src/neural/pretrained/vectorSource";
import { dequantise } from "../../../server/src/neural/quantising";
import { seeded } from "../../../server/src/statistics/random";
import { contains, crosses, sameSpan } from "../../../server/src/treebank/sentence";
import { sentence, sentences, toyTreebank } from "../../toy";

const SIZES = { embedding: 8, hidden: 8, layers: 2, word: 8, span: 16, host: 8 };
const BRACKETED_SHARE = 0.4;
/** How far the weights are moved each way. */
const DISTANCE = 0.001;

const corpus = sentences(`${toyTreebank(30)} (S (VP (VB wait))) (S (VP (VB look) (NP (NN owl))))`);
const rules = phraseRulesFor(corpus);
const { grammar, derivations } = estimateGrammar({ rules, trees: corpus });
const vocabulary = new Vocabulary(vocabularyNamesOf(corpus), grammar);

/** A network with random weights that multiplies in floats, and room for its gradient. */
function toyNetwork({ vectorCount = 0, pretrained = undefined } = {}) {
  const arena = new Arena();
  const random = seeded(4);
  const table = vectorCount > 0 ? newMatrix(arena, vectorCount, 8) : undefined;
  if (table) fillUniformly(arena, table, 6, random);
  const network = layOutNetwork(arena, { sizes: SIZES, pretrained }, vocabulary, table);
  const { address } = network.embeddings;
  const toGradient = arena.zeros((arena.top - address) / FLOAT_BYTES) - address;
  initialiseNetwork(arena, network, random);
  for (const matrix of [network.embeddings, network.phraseWeights]) fillUniformly(arena, matrix, 1, random);
  for (const layer of layersOf(network)) refreshTransposed(arena, layer);
  return { arena, toGradient, network, vocabulary };
}

function toyExamples() {
  const finished = corpus.slice(0, 4).map((tree, index) => exampleOf(vocabulary, tree, derivations[index]));
  const unfinished = ["(? (NP-SBJ the (NN owl)) saw (? a fox) near)", "(? (DT the) owl (VBD slept))"].map((text) =>
    unfinishedExampleOf(vocabulary, sentence(text), BRACKETED_SHARE),
  );
  return [...finished, ...unfinished]
    .map((example) => ({ ...example, vectorRows: example.tags.map((_, word) => (word % 4) - 1) }))
    .sort((a, b) => lengthOf(b) - lengthOf(a));
}

/** Every set of spans that do not cross. */
function bracketingsOf(length) {
  const spans = [];
  for (let start = 0; start < length; start++)
    for (let end = start + 1; end <= length; end++) spans.push({ start, end });
  const subsets = Array.from({ length: 2 ** spans.length }, (_, bits) => spans.filter((_, bit) => bits & (1 << bit)));
  return subsets.filter((subset) => !subset.some((a) => subset.some((b) => crosses(a, b))));
}

const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

test.each([
  "(? the owl saw it)",
  "(? (? the owl) saw it)",
  "(? the (? owl (? saw it)))",
  "(? (DT the) owl (VP saw it))",
  "(? (NP (DT the) (NN owl)) saw it)",
  "(S the (VP (VBD saw) (? a fox)))",
])("the loss of %s is that of all the trees that agree, by enumeration", (text) => {
  const annotated = sentence(text);
  const { tokens } = annotated;
  const given = annotated.brackets.filter(({ label, start, end }) => label !== "?" || end - start < tokens.length);
  const pass = toyNetwork();
  const scores = new SentenceScores(pass, pass.network, vocabulary, tokens);
  /** A span's weight, summed over the chains that pass the test. */
  const weightOf = (span, agrees = Boolean) =>
    sumOf(vocabulary.names.chains.filter(agrees).map((chain) => Math.exp(scores.chainScore(span, chain))));
  const agreeingWeightOf = (span) => {
    const bracket = given.find((candidate) => sameSpan(candidate, span));
    if (bracket) return weightOf(span, (chain) => bracket.label === "?" || chain.split(" ").includes(bracket.label));
    const parent = annotated.brackets.findLast((outer) => contains(outer, span) && !sameSpan(outer, span));
    return parent?.closed ? 0 : weightOf(span) * (given.length > 0 ? 1 - BRACKETED_SHARE : 1);
  };
  const totalOf = (bracketings, weigh) =>
    sumOf(bracketings.map((spans) => spans.reduce((product, span) => product * weigh(span), 1)));
  const all = bracketingsOf(tokens.length);
  const agreeing = all.filter((spans) => given.every((bracket) => spans.some((span) => sameSpan(span, bracket))));
  const ofTags = sumOf(tokens.map(({ tag }, word) => (tag ? Math.log(scores.tagOdds(word)(tag)) : 0)));
  const logProb = Math.log(totalOf(agreeing, agreeingWeightOf) / totalOf(all, (span) => weightOf(span))) + ofTags;

  const example = unfinishedExampleOf(vocabulary, annotated, BRACKETED_SHARE);
  expect(backpropagate(pass, pass.network, [example]).loss).toBeCloseTo(-logProb, 3);
});

/** Where each element of the matrix is in the arena's floats. */
function floatIndicesOf(matrix) {
  const { rows, columns } = matrix;
  return Array.from(
    { length: rows * columns },
    (_, element) => addressOf(matrix, Math.floor(element / columns), element % columns) / FLOAT_BYTES,
  );
}

test("gradients equal finite differences, dropout included", () => {
  const examples = toyExamples().map((example) => ({ ...example, words: Array(lengthOf(example)).fill("") }));
  takeVectorsFrom(({ width }, words) =>
    Int8Array.from({ length: width * words.length }, (_, at) => 100 * Math.sin(at)),
  );
  const [means, deviations] = [3, 20].map((value) => new Float32Array(16).fill(value));
  const pretrained = { encoder: { width: 16 }, means, deviations };
  const { arena, toGradient, network } = toyNetwork({ vectorCount: 3, pretrained });
  const { embeddings } = network;
  const random = seeded(5);
  const maskPool = arena.put(Float32Array.from({ length: 200 }, () => (random() < 0.2 ? 0 : 1.25)));
  const workspace = arena.top;
  const runWithSameMasks = () => {
    const maskRandom = seeded(9);
    arena.top = workspace;
    const dropout = () => maskPool + FLOAT_BYTES * Math.floor(100 * maskRandom());
    return backpropagate({ arena, toGradient }, network, examples, dropout);
  };

  const { inputGradients } = runWithSameMasks();
  const allFeatures = examples.flatMap(({ features }) => [...features]);
  allFeatures.forEach((feature, at) => {
    if (feature === NO_FEATURE) return;
    const inputGradient = inputGradients[Math.floor(at / FEATURES_PER_WORD)];
    arena.kernels.addScaled(addressOf(embeddings, feature) + toGradient, inputGradient, 1, SIZES.embedding);
  });
  // Later runs add to the gradients, so all are read first.
  const matrices = [...matricesOf(network), network.vectors.projection.weights].map((matrix) => {
    const indices = floatIndicesOf(matrix);
    return { indices, gradient: indices.map((at) => arena.floats[at + toGradient / FLOAT_BYTES]) };
  });

  for (const { indices, gradient } of matrices) {
    // Single precision is too coarse for one weight at a time, so each matrix is moved along a random direction near
    // its gradient.
    const direction = gradient.map((slope) => slope * 2 * random());
    const norm = Math.hypot(...direction);
    const original = indices.map((at) => arena.floats[at]);
    const moveTo = (distance) => {
      for (const [element, at] of indices.entries())
        arena.floats[at] = original[element] + (distance * direction[element]) / norm;
    };
    const lossAt = (distance) => {
      moveTo(distance);
      return runWithSameMasks().loss;
    };
    const measuredSlope = (lossAt(DISTANCE) - lossAt(-DISTANCE)) / (2 * DISTANCE);
    moveTo(0);
    const predictedSlope = direction.reduce((sum, step, element) => sum + (step * gradient[element]) / norm, 0);
    expect(measuredSlope / predictedSlope).toBeCloseTo(1, 1);
  }
});

test("in integers, the loss and the gradient are within a hundredth of those in floats", () => {
  const resultOf = (prepare) => {
    const pass = toyNetwork();
    const { arena, network, toGradient } = pass;
    prepare(arena, network);
    const { loss } = backpropagate(pass, network, toyExamples());
    return { loss, gradient: arena.view(network.denseWeights.address + toGradient, network.denseWeights.count) };
  };
  const inFloats = resultOf(() => undefined);
  const inIntegers = resultOf(refreshCopies);
  const error = inFloats.gradient.map((value, at) => value - inIntegers.gradient[at]);
  expect(inIntegers.loss / inFloats.loss).toBeCloseTo(1, 3);
  expect(Math.hypot(...error)).toBeGreaterThan(0);
  expect(Math.hypot(...error)).toBeLessThan(0.01 * Math.hypot(...inFloats.gradient));
});

test("a network that has grown by new words and labels ranks the old ones as it did", () => {
  const old = toyNetwork();
  const novel = sentences("(XP-NEW (YY quux) (VP (VBD saw) (XP-NEW (YY quux)))) (NP-TMP (NN owl)) (NP-TMP (NN owl))");
  const grownGrammar = estimateGrammar({ rules, trees: novel, start: grammar }).grammar;
  const larger = new Vocabulary(vocabularyNamesOf(novel, [], vocabulary.names), grownGrammar);
  const grown = { ...old, vocabulary: larger, network: layOutNetwork(old.arena, { sizes: SIZES }, larger) };
  carryWeights(grown, old);
  const tokens = "the quux saw a fox".split(" ").map((word) => ({ word }));
  const oddsOf = (placed) => {
    const scores = new SentenceScores(placed, placed.network, placed.vocabulary, tokens);
    const span = { start: 0, end: 2, label: "NP" };
    const [first, second] = vocabulary.supertagSet.templatesOfTag[vocabulary.supertagSet.tags.find("VBD")];
    return [
      scores.chainScore(span, "NP") - scores.chainScore(span, "VP"),
      scores.functionOdds(span)("SBJ") / scores.functionOdds(span)(""),
      scores.tagOdds(1)("NN") / scores.tagOdds(1)("DT"),
      scores.supertagLogProb(2, "VBD", first) - scores.supertagLogProb(2, "VBD", second),
      scores.hostLogProb(1, 2),
      ...scores.phraseScores,
    ];
  };
  expect(larger.supertagSet.tags.names).toContain("YY");
  expect(oddsOf(grown)).toEqual(oddsOf(old).map((value) => expect.closeTo(value, 4)));
});

test("folding the vectors into the embeddings keeps what the network computes, for words that it did not list too", () => {
  const trained = toyNetwork({ vectorCount: 2 });
  const annotated = sentence("(? (NP (DT the) (NN stoat)) (VP saw (NN owl)))");
  const exampleIn = (names) => unfinishedExampleOf(new Vocabulary(names, grammar), annotated, 0);
  const lossWith = (vectorRows) =>
    backpropagate(trained, trained.network, [{ ...exampleIn(vocabulary.names), vectorRows }]).loss;
  const expected = lossWith(Int32Array.of(NO_FEATURE, 0, NO_FEATURE, 1));
  const withoutVectors = lossWith(undefined);

  const { names, weights } = withVectorsFoldedIn(trained, { sizes: SIZES }, grammar, ["stoat", "owl"]);
  const arena = new Arena();
  const network = layOutNetwork(arena, { sizes: SIZES }, new Vocabulary(names, grammar));
  const toGradient = arena.zeros(arena.top / FLOAT_BYTES) - network.embeddings.address;
  dequantise(arena, matricesOf(network), weights);
  refreshCopies(arena, network);
  const { loss } = backpropagate({ arena, toGradient }, network, [exampleIn(names)]);
  expect(Math.abs(loss - expected)).toBeLessThan(0.2 * Math.abs(withoutVectors - expected));
});
