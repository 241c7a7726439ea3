// The learners of a large corpus take turns on a machine that could not hold them all.
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { DECISIONS } from "../../server/src/annotate/decisions/index";
import { learnDecisions } from "../../server/src/training/learnDecisions";
import { sentence, trainingRun } from "../toy";

const GIGABYTE = 2 ** 30;
const halfAMillionWords = Array(250_000).fill(sentence("(S (NNS Owls) (VBP hoot))"));

test.each([
  [2, 1],
  [8, 2],
  [64, DECISIONS.length],
])("with %i GB, %i learn at once", async (gigabytes, expected) => {
  const counts = { running: 0, most: 0, done: 0 };
  async function run() {
    counts.running++;
    counts.most = Math.max(counts.most, counts.running);
    await nextTurn();
    counts.running--;
    counts.done++;
  }
  const corpus = { finishedTrees: [[{}]], texts: new Map() };
  await learnDecisions(
    corpus,
    trainingRun(halfAMillionWords, {}, { workers: { run } }),
    undefined,
    gigabytes * GIGABYTE,
  );
  expect(counts).toEqual({ running: 0, most: expected, done: DECISIONS.length });
});
