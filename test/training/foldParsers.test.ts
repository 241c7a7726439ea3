// Fold parsers train in the pool's spare time, and stop when they are called off.
import { resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Pool } from "../../server/src/host/workers/pool";
import { learnTextVectors } from "../../server/src/models/contextual/textVectors";
import { FoldTraining } from "../../server/src/training/foldParsers";
import { sentenceOf } from "../../server/src/treebank/sentence";
import { readTreebank, treesOf } from "../../server/src/treebank/syntax/treebank";
import { toyTreebank, trainingRun } from "../toy";

const pool = new Pool(1, { script: resolve("dist/worker.js") });
afterAll(() => pool.close());

test("a job for spare time lets every other waiting job go first", async () => {
  const started = [];
  const input = { sentences: [["a", "b"]], seed: 1 };
  await Promise.all([
    pool.run(learnTextVectors, input, () => started.push("first")),
    pool.runInSpareTime(learnTextVectors, input, () => started.push("spare")),
    pool.run(learnTextVectors, input, () => started.push("later")),
  ]);
  expect(started).toEqual(["first", "later", "spare"]);
});

test("they report nothing before they are wanted, and go no further once called off", async () => {
  const sentences = treesOf(readTreebank(toyTreebank(60))).map(({ content }) => sentenceOf(content.tree));
  const reports = [];
  const run = trainingRun(sentences, { iterations: 2 }, { report: ({ stage }) => reports.push(stage) });
  const folds = new FoldTraining("contextual", run, pool);
  folds.callOff();
  await expect(folds.parsers).rejects.toThrow("called off");
  expect(reports).toEqual([]);
});
