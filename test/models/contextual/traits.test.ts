// An encoder's vectors as traits, and what decisions learn from them. The vectors are invented: a word's is that of its
// class, with some noise of its own.
import { beforeAll, expect, test } from "vitest";
import { completeTree } from "../../../server/src/annotate/completing";
import { functionDecision } from "../../../server/src/annotate/decisions/functionTags";
import { lemmaDecision } from "../../../server/src/annotate/decisions/lemma";
import { openDecisions } from "../../../server/src/annotate/learning/decision";
import { MAX_WORDS } from "../../../server/src/grammar/model";
import { learnTraits, openTraits } from "../../../server/src/models/contextual/traits";
import { Arena } from "../../../server/src/neural/arena";
import { newMatrix, rowsOf } from "../../../server/src/neural/matrix";
import { takeVectorsFrom } from "../../../server/src/neural/pretrained/vectorSource";
import { principalAxes } from "../../../server/src/neural/singularVectors";
import { hashOf } from "../../../server/src/statistics/hashing";
import { seeded } from "../../../server/src/statistics/random";
import { dialectNamed } from "../../../server/src/treebank/dialects/dialect";
import { printLine } from "../../../server/src/treebank/syntax/printer";
import { readTree } from "../../../server/src/treebank/syntax/reader";

const WIDTH = 96;
const noise = (random) => 2 * random() - 1;

/** Nothing that the other features see tells the two classes apart. */
const nouns = Array.from({ length: 140 }, (_, index) => `${(hashOf(`${index}`) >>> 0).toString(36)}en`);
const isOfFirstClass = (word) => nouns.indexOf(word.trim()) % 2 === 0;
const taught = nouns.slice(0, 120);
const unseen = nouns.slice(120);

function vectorOf(word) {
  const ofClass = seeded(nouns.includes(word.trim()) ? Number(isOfFirstClass(word)) : hashOf(word));
  const own = seeded(hashOf(word), 1);
  return Array.from({ length: WIDTH }, () => 60 * noise(ofClass) + 15 * noise(own));
}

let traitsOf;
beforeAll(() => {
  takeVectorsFrom((_, words) => Int8Array.from(words.flatMap(vectorOf)));
  const sentences = taught.map((noun) => [" we", " left", ` ${noun}`]);
  traitsOf = openTraits(learnTraits.run({ encoder: { width: WIDTH }, sentences, seed: 1 }));
});

test("principal axes give coordinates of deviation 1, in the directions that vary and in no other", () => {
  const arena = new Arena();
  const random = seeded(1);
  const points = newMatrix(arena, 200, 16);
  const varying = [2, 5, 11];
  for (const row of rowsOf(arena, points)) for (const column of varying) row[column] = column * noise(random);
  const axes = rowsOf(arena, principalAxes(arena, points, 8, random));
  const variances = Array.from(axes[0], (_, axis) => {
    const coordinateOf = (row) => row.reduce((sum, value, column) => sum + value * axes[column][axis], 0);
    return rowsOf(arena, points).reduce((sum, row) => sum + coordinateOf(row) ** 2 / points.rows, 0);
  });
  expect(variances).toEqual([1, 1, 1, 0, 0, 0, 0, 0].map((variance) => expect.closeTo(variance, 3)));
  expect([...axes.keys()].filter((column) => axes[column].some((value) => value !== 0))).toEqual(varying);
});

test("a sentence has traits up to the length that can be parsed", () => {
  const counts = [MAX_WORDS, MAX_WORDS + 1].map((length) => traitsOf(Array(length).fill({ word: "we" })).length);
  expect(counts).toEqual([MAX_WORDS, 0]);
});

test.each([
  {
    decision: functionDecision,
    dialect: dialectNamed("penn"),
    whole: (noun) => `(S (NP (PRP we)) (VP (VBD left) (${isOfFirstClass(noun) ? "NP-TMP" : "NP-LOC"} (NN ${noun}))))`,
    bare: (noun) => `(S (NP (PRP we)) (VP (VBD left) (NP (NN ${noun}))))`,
  },
  {
    decision: lemmaDecision,
    dialect: dialectNamed("icepahc"),
    whole: (noun) => `(IP (PRO we-we) (VBD left-left) (N ${noun}-${noun.slice(0, isOfFirstClass(noun) ? -1 : -2)}))`,
    bare: (noun) => `(IP (PRO we-we) (VBD left-left) (N ${noun}))`,
  },
])(
  "$decision.name carries over to new words by their traits, and not without",
  ({ decision, dialect, whole, bare }) => {
    const files = [taught.map((noun) => readTree(whole(noun), dialect))];
    const rightCountWith = (traitsOf) => {
      const learned = decision.learn({ files, foldModels: 1, random: seeded(1), traitsOf });
      const stored = (name) => (name === decision.name ? { version: decision.version, learned } : undefined);
      return unseen.filter((noun) => {
        const tree = readTree(bare(noun), dialect);
        completeTree({ ...openDecisions(stored), traitsOf }, tree, { notation: {} });
        return printLine(tree.root).includes(whole(noun));
      }).length;
    };
    expect(rightCountWith(traitsOf)).toBeGreaterThanOrEqual(18);
    expect(rightCountWith(undefined)).toBeLessThan(15);
  },
);
