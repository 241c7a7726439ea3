// Benchmarks with a simulated annotator, who knows the gold trees: the work that the queue and re-parsing save.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { aboutOf } from "../../server/src/host/project/about";
import { rankSentences } from "../../server/src/host/workers/jobs";
import { openModel } from "../../server/src/host/workers/openModels";
import { Pool } from "../../server/src/host/workers/pool";
import { kindNamed } from "../../server/src/models/index";
import { encodeModel, openModelFile } from "../../server/src/models/modelFile";
import { seeded, shuffled } from "../../server/src/statistics/random";
import { evaluateModel } from "../../server/src/training/evaluate";
import { inTreeOrder, rawSentence, sameSpan, untagged } from "../../server/src/treebank/sentence";
import { sentencesIn } from "../realData";
import { trainingRun } from "../toy";
import { errorsIn, hasSpanOf } from "./bracketErrors";
import { report, trained } from "./measuring";

/** The annotator retrains on reaching each of these many brackets. */
const BUDGETS = [1000, 1700, 3000, 5200, 9000];
/** The queue chooses among this many sentences at a time, which keeps the simulation to minutes. */
const CANDIDATES = 800;
const SEEDS = [1, 2, 3, 4, 5];

const ORDERS = {
  "baseline: at random": undefined,
  "by entropy": (items) => items.toSorted((a, b) => b.score - a.score),
};

const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function withStandardError(values) {
  const mean = meanOf(values);
  return [mean, "±", Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)) / (values.length - 1))];
}

export async function queue() {
  const pool = new Pool(2, { script: resolve("dist/worker.js") });
  const dev = sentencesIn("masc/dev", 40);
  const corpus = sentencesIn("masc/train", 40);
  report("brackets annotated", ...BUDGETS);
  let atRandom;
  for (const [name, order] of Object.entries(ORDERS)) {
    const curves = await Promise.all(
      SEEDS.map((seed) => learningCurve(pool, shuffled(corpus, seeded(seed)), dev, order)),
    );
    const means = (figure) => BUDGETS.map((_, step) => meanOf(curves.map((curve) => curve[step][figure])));
    report(`${name}: F1`, ...means("f1"));
    report(`${name}: corrections made`, ...means("corrections"));
    atRandom ??= curves;
    if (!order) continue;
    for (const cost of ["brackets", "corrections"]) {
      const savingOf = (curve, run) =>
        meanOf(atRandom[run].slice(-3).map((point) => 100 * (1 - costToReach(point.f1, curve, cost) / point[cost])));
      report(`${name}: ${cost} saved`, ...withStandardError(curves.map(savingOf)), "%");
    }
  }
  await pool.close();
}

/** The F1 at each budget, and the work so far. Without a model, every bracket is a correction. */
async function learningCurve(pool, sentences, dev, order) {
  const annotated = [];
  let remaining = [...sentences];
  const work = { brackets: 0, corrections: 0 };
  let model;
  const curve = [];
  for (const budget of BUDGETS) {
    if (model && order) remaining = await reordered(pool, model, remaining, order);
    const batch = [];
    while (work.brackets < budget) {
      batch.push(remaining.shift());
      work.brackets += batch.at(-1).brackets.length;
    }
    const parses = model ? (await evaluateModel(pool, model, batch)).results : [];
    for (const [index, gold] of batch.entries()) {
      const parse = parses[index]?.parse;
      work.corrections += parse ? errorsIn(parse, gold).count : gold.brackets.length;
    }
    annotated.push(...batch);
    const result = await kindNamed("extracted").train(trainingRun([...annotated], {}, { workers: pool }));
    model = openModelFile(encodeModel(aboutOf("extracted", result), result.parameters), "model");
    curve.push({ ...work, f1: (await evaluateModel(pool, model, dev)).evaluation.f1 });
  }
  return curve;
}

async function reordered(pool, model, sentences, order) {
  const candidates = sentences.slice(0, CANDIDATES);
  const items = candidates.map(({ tokens }) => rawSentence(untagged(tokens)));
  const scores = await pool.run(rankSentences, { model: model.file, items });
  const chosen = order(candidates.map((sentence, index) => ({ sentence, score: scores[index] })));
  // Those that are passed over go to the back, so that the next round has fresh ones to choose from.
  const bestFirst = chosen.map(({ sentence }) => sentence);
  return [...bestFirst.slice(0, CANDIDATES / 2), ...sentences.slice(CANDIDATES), ...bestFirst.slice(CANDIDATES / 2)];
}

/** The cost at which the curve reaches this F1, on a log scale between two of its points. Past either end, the nearest two are used. */
function costToReach(f1, curve, cost) {
  const firstReaching = curve.findIndex((point) => point.f1 >= f1);
  const index = firstReaching < 0 ? curve.length - 1 : Math.max(1, firstReaching);
  const [lower, upper] = curve.slice(index - 1);
  return lower[cost] * (upper[cost] / lower[cost]) ** ((f1 - lower.f1) / (upper.f1 - lower.f1));
}

/** A correction adds, removes or relabels one bracket. */
export function corrections() {
  const { model } = openModel(openModelFile(readFileSync(trained("masc", "contextual")), "model").file);
  const dev = sentencesIn("masc/dev", 40);
  let byHand = 0;
  let withReparsing = 0;
  for (const gold of dev) {
    const counts = correctionsOf(model, gold);
    byHand += counts.byHand;
    withReparsing += counts.withReparsing;
  }
  report("baseline: corrections a MASC sentence, by hand", byHand / dev.length);
  report("with re-parsing after each", withReparsing / dev.length);
}

/** With re-parsing, the annotator pins or forbids the highest wrong bracket, and mends by hand what that cannot. */
function correctionsOf(model, gold) {
  const guided = { ...rawSentence(untagged(gold.tokens)), forbidden: [] };
  let errors = errorsIn(model.parse(guided).best, gold);
  const byHand = errors.count;
  let reparses = 0;
  while (errors.count > 0) {
    const isPinned = (bracket) => guided.brackets.some((pin) => sameSpan(bracket, pin) && pin.label === bracket.label);
    const canForbid = (bracket) => !hasSpanOf(gold.brackets, bracket) && !hasSpanOf(guided.forbidden, bracket);
    const toPin = errors.missing.find((bracket) => !isPinned(bracket));
    const toForbid = errors.extra.find(canForbid);
    if (toPin) {
      const kept = guided.brackets.filter((bracket) => bracket.label !== "?" || !sameSpan(bracket, toPin));
      guided.brackets = inTreeOrder([...kept, { start: toPin.start, end: toPin.end, label: toPin.label }]);
    } else if (toForbid) guided.forbidden.push(toForbid);
    else break;
    errors = errorsIn(model.parse(guided).best, gold);
    reparses++;
  }
  return { byHand, withReparsing: reparses + errors.count };
}
