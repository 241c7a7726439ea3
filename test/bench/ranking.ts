// Learns the weights that rank flags, by logistic regression. A flag counts as right if its tree was corrected, and the
// corrected tree no longer has it.
import { resolve } from "node:path";
import { underConventions, UsageTally } from "../../server/src/annotate/conventions";
import { RANKING } from "../../server/src/annotate/learning/ranking";
import { readModel } from "../../server/src/host/project/modelStore";
import { flagTrees } from "../../server/src/host/workers/jobs";
import { Pool } from "../../server/src/host/workers/pool";
import { batchesOf } from "../../server/src/treebank/sequences";

/** For each tree, its flags with their evidence, and names that they keep when another place is corrected. */
export async function flagsFor(texts, dialect, path) {
  const { file, about } = await readModel(path);
  const pool = new Pool(undefined, { script: resolve("dist/worker.js") });
  const inputOf = (batch) => ({ model: file, items: batch.map((text) => ({ text, dialect })) });
  const usage = new UsageTally();
  const verdicts = [];
  for await (const [, batch] of pool.stream(flagTrees, batchesOf(texts, 16), inputOf)) verdicts.push(...batch);
  await pool.close();
  for (const verdict of verdicts) usage.count(verdict);
  return verdicts.map(({ flags }) =>
    underConventions(flags, { file: usage, corpus: usage }, about.threshold)
      .filter(({ evidence }) => evidence.contest || evidence.conflict)
      .map(({ kind, words, evidence }) => ({ name: `${kind} ${words.start} ${words.end}`, evidence })),
  );
}

const MEASURES = Object.keys(RANKING);
const PENALTY = 3;
const SWEEPS = 150;

/**
 * A tree is `{ flags, corrected }`, with the flags of its corrected form if it has one. Each source of trees gets an
 * intercept of its own, which is free of the penalty and is then dropped.
 */
export function learnRanking(...sources) {
  const examples = sources.flatMap((trees, source) =>
    trees.flatMap(({ flags, corrected }) =>
      flags.map(({ name, evidence }) => ({
        values: { ...evidence, [source]: 1 },
        isRight: corrected?.every((flag) => flag.name !== name) ?? false,
        score: 0,
      })),
    ),
  );
  const columns = [...sources.keys(), ...MEASURES].map((measure) => ({
    measure,
    weight: 0,
    penalty: measure in RANKING ? PENALTY : 0,
    entries: examples.flatMap((example) =>
      example.values[measure] ? { example, value: example.values[measure] } : [],
    ),
  }));
  for (let sweep = 0; sweep < SWEEPS; sweep++) columns.forEach(takeNewtonStep);
  return Object.fromEntries(columns.slice(sources.length).map(({ measure, weight }) => [measure, weight]));
}

function takeNewtonStep(column) {
  let slope = column.penalty * column.weight;
  let curvature = column.penalty;
  for (const { example, value } of column.entries) {
    const chance = 1 / (1 + Math.exp(-example.score));
    slope += value * (chance - Number(example.isRight));
    curvature += value ** 2 * chance * (1 - chance);
  }
  const step = Math.max(-1, Math.min(1, -slope / curvature));
  column.weight += step;
  for (const { example, value } of column.entries) example.score += step * value;
}

/** The same order on the product's scale. `doubts` are those of two flags, which are to get the two `wanted` ones. */
export function rescaled(ranking, doubts, wanted) {
  const factor = (wanted[0] - wanted[1]) / (doubts[0] - doubts[1]);
  const shift = wanted[0] - factor * doubts[0];
  // Every flag has just one of these two.
  const scaled = (measure) => factor * ranking[measure] + (["contest", "conflict"].includes(measure) ? shift : 0);
  return Object.fromEntries(MEASURES.map((measure) => [measure, Number(scaled(measure).toFixed(2))]));
}
