// Vectors from text: the reduction on a matrix whose answer is known, and the whole on the toy language.
import { expect, test } from "vitest";
import { learnTextVectors } from "../../../server/src/models/contextual/textVectors";
import { leadingSingularVectors } from "../../../server/src/neural/singularVectors";
import { joinedVectors, vectorOf } from "../../../server/src/neural/wordVectors";
import { seeded } from "../../../server/src/statistics/random";
import { sentences, toyTreebank } from "../../toy";

const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

test("the reduction keeps the four strongest directions of a matrix, and drops the rest", () => {
  const strengths = [0.1, 5, 0.2, 4, 3, 0.1, 6];
  const rows = strengths.map((strength, column) => ({
    columns: Int32Array.of(column),
    values: Float32Array.of(strength),
  }));
  const vectors = { width: 4, values: leadingSingularVectors(rows, strengths.length, 4, seeded(1)) };
  const lengths = strengths.map((_, row) => Math.hypot(...vectorOf(vectors, row)));
  expect(lengths).toEqual([0, 5, 0, 4, 3, 0, 6].map((length) => expect.closeTo(length, 3)));
});

test("the word nearest to a noun, an adjective or a determiner is another", () => {
  const corpus = sentences(toyTreebank(600));
  const tagOf = new Map(corpus.flatMap(({ tokens }) => tokens.map(({ word, tag }) => [word, tag])));
  const text = corpus.map(({ tokens }) => tokens.map(({ word }) => word));
  const vectors = joinedVectors([learnTextVectors.run({ sentences: text, seed: 1 })]);
  const { words } = vectors;
  const likeness = (a, b) => dot(vectorOf(vectors, words.indexOf(a)), vectorOf(vectors, words.indexOf(b)));
  const nearestTo = (word) =>
    words.filter((other) => other !== word).sort((a, b) => likeness(word, b) - likeness(word, a))[0];
  const tested = words.filter((word) => ["NN", "JJ", "DT"].includes(tagOf.get(word)));
  expect(tested).toHaveLength(12);
  expect(tested.map((word) => tagOf.get(nearestTo(word)))).toEqual(tested.map((word) => tagOf.get(word)));
});
