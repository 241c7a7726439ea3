// Hwa's experiment (1998): n-grams, PCFGs and PLTIGs of several shapes, trained and scored on the same tag sequences.
// She averages ten random splits and compares them by paired t-tests. We add Chiang's extracted grammar to her table.
import { now } from "../host/clock";
import { aboutOf } from "../host/project/about";
import type { Pool } from "../host/workers/pool";
import { kindNamed } from "../models/index";
import { encodeModel, openModelFile } from "../models/modelFile";
import type { TrainingOptions, TrainingProgress } from "../models/training";
import { mean, pairedTTest } from "../score/significance";
import { seeded, shuffled } from "../statistics/random";
import type { Sentence } from "../treebank/sentence";
import { evaluateModel } from "./evaluate";
import { shareToHoldOut } from "./heldOut";

export interface Split {
  train: Sentence[];
  /** Decides when EM stops. */
  stop: Sentence[];
  test: Sentence[];
}

export interface Contender {
  model: string;
  parameters: number;
  iterations: number;
  seconds: number;
  crossEntropy: number;
  consistentBrackets: number;
  curve: number[];
}

export const MEASURES = ["crossEntropy", "consistentBrackets"] as const;
export type Measure = (typeof MEASURES)[number];

export interface PairedTest extends ReturnType<typeof pairedTTest> {
  measure: Measure;
  first: string;
  second: string;
}

const CONTENDERS: [name: string, kind: string, options: TrainingOptions][] = [
  ["Bigram", "ngram", { order: 2 }],
  ["Trigram", "ngram", { order: 3 }],
  ["PCFG 15", "pcfg", { states: 15 }],
  ["PCFG 20", "pcfg", { states: 20 }],
  ["L1R2", "induced", { shape: "L1R2", states: 1 }],
  ["L2R1", "induced", { shape: "L2R1", states: 1 }],
  ["L2R2", "induced", { shape: "L2R2", states: 1 }],
  ["Extracted", "extracted", {}],
];

export function givenSplit(sentences: Sentence[], test: Sentence[]): Split {
  const stop = new Set(shareToHoldOut(sentences));
  return { train: sentences.filter((sentence) => !stop.has(sentence)), stop: [...stop], test };
}

/** Each has eight tenths to train on, one to stop by and one to test on. */
export function randomSplits(sentences: Sentence[], count: number, seed: number): Split[] {
  return Array.from({ length: count }, (_, index) => {
    const mixed = shuffled(sentences, seeded(seed, index));
    const tenth = Math.round(mixed.length / 10);
    return { test: mixed.slice(0, tenth), stop: mixed.slice(tenth, 2 * tenth), train: mixed.slice(2 * tenth) };
  });
}

/** Each model's means over the splits, with the first split's curve. With several splits, every pair is tested. */
export async function compareModels(
  pool: Pool,
  splits: Split[],
  options: TrainingOptions,
  report: (share: number, progress: TrainingProgress) => void,
): Promise<{ models: Contender[]; tTests: PairedTest[] }> {
  const runs: Contender[][] = [];
  for (const split of splits) {
    const reportInRun = (progress: TrainingProgress): void =>
      report((runs.length + progress.iteration / progress.of) / splits.length, progress);
    runs.push(await runOnSplit(pool, split, options, reportInRun));
  }
  const valuesOf = (model: number, key: Exclude<keyof Contender, "model" | "curve">): number[] =>
    runs.map((run) => run[model][key]);
  const models = runs[0].map((contender, model) => {
    const averaged = { ...contender };
    for (const key of ["parameters", "iterations", "seconds", ...MEASURES] as const)
      averaged[key] = mean(valuesOf(model, key));
    return averaged;
  });
  const tTests: PairedTest[] = [];
  for (const measure of runs.length > 1 ? MEASURES : []) {
    for (const [row, { model: first }] of models.entries()) {
      for (const [column, { model: second }] of models.entries())
        tTests.push({ measure, first, second, ...pairedTTest(valuesOf(row, measure), valuesOf(column, measure)) });
    }
  }
  return { models, tTests };
}

async function runOnSplit(
  pool: Pool,
  split: Split,
  commonOptions: TrainingOptions,
  report: (progress: TrainingProgress) => void,
): Promise<Contender[]> {
  const sentences = split.train.map(withTagsAsWords);
  const heldOut = split.stop.map(withTagsAsWords);
  const test = split.test.map(withTagsAsWords);
  const contenders: Contender[] = [];
  for (const [model, kind, options] of CONTENDERS) {
    const began = now();
    const trained = await kindNamed(kind).train({
      sentences,
      heldOut,
      options: { ...commonOptions, ...options, starts: 1 },
      workers: pool,
      report: (progress) => report({ ...progress, stage: model }),
      checkpoint: () => undefined,
    });
    const seconds = (now() - began) / 1000;
    const stored = openModelFile(encodeModel(aboutOf(kind, trained), trained.parameters), model);
    const { evaluation } = await evaluateModel(pool, stored, test, { given: "tags" });
    contenders.push({
      model,
      parameters: trained.parameterCount,
      iterations: trained.curve.length,
      seconds,
      crossEntropy: evaluation.crossEntropy ?? NaN,
      consistentBrackets: evaluation.consistentBrackets ?? NaN,
      curve: trained.curve,
    });
  }
  return contenders;
}

function withTagsAsWords({ tokens, brackets }: Sentence): Sentence {
  return { tokens: tokens.map(({ word, tag }) => ({ word: tag ?? word, tag })), brackets };
}
