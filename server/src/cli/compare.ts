// `pltig compare`: runs Hwa's experiment, and prints its tables.
import { drawCurves } from "../draw/curves";
import { refuseUnwritable, replaceFile } from "../host/files/writeFile";
import { refuseOtherSort } from "../host/project/outputs";
import { printNumber, printTable } from "../score/report";
import {
  compareModels,
  type Contender,
  givenSplit,
  type Measure,
  MEASURES,
  type PairedTest,
  randomSplits,
} from "../training/comparison";
import { gatherCorpus } from "../training/corpus";
import { progressDescriber } from "../training/reports";
import { Refusal } from "../treebank/refusal";
import { isFinished, type Sentence } from "../treebank/sentence";
import type { Invocation } from "./invocation";
import { print, progressBar, tell } from "./output";

export interface CompareOptions {
  heldOut?: string[];
  splits?: number;
  maxLength: number;
  iterations?: number;
  seed?: number;
  curves?: string;
  json?: boolean;
}

const SIGNIFICANT = 0.05;

const MEASURE_NAMES: Record<Measure, string> = {
  crossEntropy: "cross-entropy",
  consistentBrackets: "consistent brackets",
};

export async function compare(invocation: Invocation, files: string[], options: CompareOptions): Promise<void> {
  const { heldOut, maxLength, iterations, seed = 1, curves, json } = options;
  if (!heldOut && options.splits === undefined)
    throw new Refusal(
      'This trains eight models to compare them, and needs --held-out FILES or --splits N. To compare two annotations of one text, run "pltig eval A B".',
    );
  if (curves !== undefined) {
    refuseUnwritable(curves);
    refuseOtherSort(curves, "<svg ");
  }
  const read = async (patterns: string[]): Promise<Sentence[]> =>
    gatherCorpus(invocation.project, await invocation.allSources(patterns), maxLength).sentences.filter(isFinished);
  const trees = await read(files);
  const heldOutTrees = heldOut ? await read(heldOut) : [];
  const splits =
    options.splits === undefined && heldOut
      ? [givenSplit(trees, heldOutTrees)]
      : randomSplits([...trees, ...heldOutTrees], options.splits ?? 1, seed);
  const [{ train, test }] = splits;
  if (train.length === 0 || test.length === 0)
    throw new Refusal(
      `There are too few finished trees of up to ${maxLength} words: ${train.length} to train on, and ${test.length} to score on.`,
    );

  const bar = progressBar();
  const describe = progressDescriber();
  const { models, tTests } = await compareModels(invocation.pool, splits, { iterations, seed }, (share, progress) =>
    bar.show(share, describe(progress)),
  );
  bar.stop();

  if (json)
    await print(`${JSON.stringify({ models, tTests: tTests.filter(({ first, second }) => first < second) })}\n`);
  else await print(`${modelTable(models)}\n`);
  if (!json && tTests.length > 0)
    for (const measure of MEASURES) await print(`\n${testTable(measure, models, tTests)}\n`);
  const iterated = models.filter(({ curve }) => curve.length > 0);
  tell(`Trained on ${train.length} trees and scored on ${test.length}.`);
  if (curves === undefined) return;
  replaceFile(curves, drawCurves(iterated.map(({ model, curve }) => ({ name: model, values: curve }))));
  tell(`Drew the convergence curves in ${curves}.`);
}

function modelTable(models: Contender[]): string {
  const printScore = (value: number): string => printNumber(Number.isNaN(value) ? null : value);
  const rows = models.map(({ model, parameters, iterations, seconds, crossEntropy, consistentBrackets }) => [
    model,
    printNumber(parameters, 0),
    iterations > 0 ? printNumber(iterations, 0) : "-",
    printNumber(seconds, 1),
    printScore(crossEntropy),
    printScore(consistentBrackets),
  ]);
  const headings = ["Model", "Parameters", "Iterations", "Seconds", "Cross-entropy", "Consistent brackets"];
  return printTable([headings, ...rows]);
}

function testTable(measure: Measure, models: Contender[], tTests: PairedTest[]): string {
  const verdictOf = ({ difference, p }: PairedTest): string => {
    if (p >= SIGNIFICANT) return "-";
    const isLower = difference < 0;
    const lowerIsBetter = measure === "crossEntropy";
    return isLower === lowerIsBetter ? "better" : "worse";
  };
  const names = models.map(({ model }) => model);
  const rows = names.map((name) => [
    name,
    ...tTests.filter((test) => test.measure === measure && test.first === name).map(verdictOf),
  ]);
  const title = `Paired t-tests on ${MEASURE_NAMES[measure]}: row against column, p < ${SIGNIFICANT}`;
  return `${title}\n${printTable([["", ...names], ...rows])}`;
}
