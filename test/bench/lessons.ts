// Benchmarks of learning from each saved tree: the work that it saves, the harm that it may do, and how long it takes.
import { mkdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readModel } from "../../server/src/host/project/modelStore";
import { parseGoldSentences, treeText } from "../../server/src/host/workers/jobs";
import { Pool } from "../../server/src/host/workers/pool";
import { countErrors, teachModel } from "../../server/src/host/workers/teaching";
import { parametersOf } from "../../server/src/models/modelFile";
import { treeHash, unpackHashes } from "../../server/src/models/seenTrees";
import { seeded, shuffled } from "../../server/src/statistics/random";
import { Learner } from "../../server/src/training/learner";
import { isFinished, sentenceOf } from "../../server/src/treebank/sentence";
import { evenSample } from "../../server/src/treebank/sequences";
import { treesOf } from "../../server/src/treebank/syntax/treebank";
import { startClient } from "../protocol/client";
import { treebanksIn } from "../realData";
import { errorsIn } from "./bracketErrors";
import { BUNDLED, percentile, report, scratch, trained } from "./measuring";

const FIRST_TREES = 500;
const ANNOTATED_TREES = 1000;

/** The annotator has trained on CRAFT's first trees, and then corrects and saves the next ones in the order of the text. */
export async function learning() {
  const trees = contentsIn("craft/train");
  const first = trees.slice(0, FIRST_TREES);
  const file = scratch("first.mrg", first.map(({ text }) => text).join("\n"));
  const stored = await readModel(trained("craft-first", "contextual", file, "--no-folds"));
  const pool = new Pool(2, { script: resolve("dist/worker.js") });
  const learner = new Learner(stored, pool);
  const correctionsBy = async (model, gold) => {
    const [{ parse }] = await pool.run(parseGoldSentences, { model: model.file, items: [gold] });
    return errorsIn(parse, gold).count;
  };
  const totals = { off: 0, on: 0, setAside: 0 };
  const delays = [];
  for (const content of trees.slice(FIRST_TREES, FIRST_TREES + ANNOTATED_TREES)) {
    const gold = sentenceOf(content.tree);
    const began = performance.now();
    const [off, on] = await Promise.all([stored, learner.model].map((model) => correctionsBy(model, gold)));
    totals.off += off;
    totals.on += on;
    if (learner.isSetAside) totals.setAside++;
    await learner.learn([treeText(content)], evenSample(first, 40).map(treeText));
    delays.push(performance.now() - began);
  }
  await pool.close();
  report("baseline: bracket corrections with learning off", totals.off);
  report("with learning on", totals.on, "which is", 100 * (1 - totals.on / totals.off), "% fewer");
  report("trees for which the lessons were set aside", totals.setAside);
  report("a suggestion, its lesson and its trial, 95th percentile", percentile(delays, 0.95), "ms");
}

const SCATTERED_TREES = 20;

const isOfUsualLength = ({ tokens }) => tokens.length > 0 && tokens.length <= 40;
const contentsIn = (folder) =>
  treebanksIn(folder)
    .flatMap(treesOf)
    .map(({ content }) => content);

/** Some of the MASC training trees that the bundled model held out, in random order. */
async function scatteredTrees() {
  const counted = unpackHashes(parametersOf((await readModel(BUNDLED)).file).grammar.trees);
  const isUnseen = (sentence) => isFinished(sentence) && isOfUsualLength(sentence) && !counted.has(treeHash(sentence));
  const unseen = contentsIn("masc/train").filter(({ tree }) => isUnseen(sentenceOf(tree)));
  return shuffled(unseen, seeded(1)).slice(0, SCATTERED_TREES).map(treeText);
}

/** What lessons that are no guide to one another do to the bundled model, on them and on other texts. */
export async function forgetting() {
  const { file } = await readModel(BUNDLED);
  const lessons = await scatteredTrees();
  let model = file;
  for (const [index, tree] of lessons.entries()) {
    const lesson = { trees: [tree], withdrawn: [], earlier: lessons.slice(0, index), seed: index + 1 };
    model = { ...file, taught: teachModel.run({ model, kind: "contextual", ...lesson }) };
  }
  const dev = contentsIn("masc/dev").filter(({ tree }) => isOfUsualLength(sentenceOf(tree)));
  for (const [name, trees] of Object.entries({ "the lessons' trees": lessons, "MASC's dev": dev })) {
    const errorsOf = (model) => countErrors.run({ model, trees }).reduce((sum, count) => sum + count, 0);
    report(`wrong brackets and tags in ${name}`, "before", errorsOf(file), "after", errorsOf(model));
  }
}

const LONGEST_WAIT_MS = 5000;

/** From the save of a tree to a suggestion that has learned from it, with the bundled model, which is the largest. */
export async function lessonDelay() {
  const folder = scratch("lessons");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const client = await startClient(folder);
  const document = client.open("a.mrg", "");
  const suggest = () => {
    const next = client.open("b.mrg", "The committee has not yet agreed on a date for the next meeting .");
    return next.acceptAt(next.positionOf(0));
  };
  const millisecondsOf = async (work) => {
    const began = performance.now();
    await work();
    return performance.now() - began;
  };
  await suggest();
  report("baseline: a suggestion alone", await millisecondsOf(suggest), "ms");
  const delays = [];
  const learnedSince = async () => (await client.request("pltig/status", {})).model.learnedSince;
  for (const tree of await scatteredTrees()) {
    const before = await learnedSince();
    const deadline = performance.now() + LONGEST_WAIT_MS;
    document.type(document.text.length, `${tree.text}\n`);
    const delay = await millisecondsOf(async () => {
      await client.connection.sendNotification("textDocument/didSave", { textDocument: { uri: document.uri } });
      while ((await learnedSince()) === before && performance.now() < deadline) await sleep(10);
      await suggest();
    });
    delays.push(delay);
    await sleep(1500);
  }
  await client.stop();
  report("saves that taught nothing within five seconds", delays.filter((delay) => delay >= LONGEST_WAIT_MS).length);
  report(
    "from a save to the next suggestion: median and slowest of 20",
    percentile(delays, 0.5),
    Math.max(...delays),
    "ms",
  );
}
