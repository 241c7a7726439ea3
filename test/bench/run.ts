// Runs the benchmarks behind the figures in docs/figures.md.
// npm run bench -- [NAME…] [--peer "COMMAND"] [--python PATH] [--corpora masc,craft] [--against COMMIT].
// Without names it runs those that need no long training.
import { parseArgs } from "node:util";
import { hasData } from "../realData";
import { accuracy, brackets, hwa } from "./accuracy";
import { commands, LAST_RELEASE, training } from "./against";
import { corrections, queue } from "./annotator";
import { flagging, reading, rewriting, searching, typing } from "./editing";
import { electronHeap, encoderInEditor } from "./electronHeap";
import {
  encoderAccuracy,
  encoderFewTrees,
  encoderParsing,
  encoderPrecision,
  encoderSuggestion,
  encoderTraining,
} from "./encoders";
import { encoderCorrections, encoderSlips, mended, realCorrections, slips } from "./flags";
import { formats } from "./formats";
import { growth } from "./growth";
import { kernels } from "./kernels";
import { forgetting, learning, lessonDelay } from "./lessons";
import { rawText, startFrom, unfinished } from "./littleData";
import { panel } from "./panel";
import { queries } from "./queries";
import { readers } from "./readers";
import { extraction, induction, parsing, thresholds } from "./speed";
import { unsurePlaces } from "./unsurePlaces";
import { wholeTrees } from "./wholeTrees";
import { written } from "./written";

const QUICK = {
  written,
  kernels,
  commands,
  reading,
  formats,
  growth,
  typing,
  flagging,
  searching,
  rewriting,
  queries,
  induction,
  thresholds,
  extraction,
};
const ALL = {
  ...QUICK,
  training,
  electronHeap,
  readers,
  parsing,
  brackets,
  hwa,
  accuracy,
  encoderTraining,
  encoderAccuracy,
  encoderFewTrees,
  encoderParsing,
  encoderSuggestion,
  encoderPrecision,
  encoderInEditor,
  wholeTrees,
  unsurePlaces,
  unfinished,
  rawText,
  startFrom,
  slips,
  mended,
  realCorrections,
  encoderSlips,
  encoderCorrections,
  queue,
  learning,
  forgetting,
  lessonDelay,
  corrections,
  panel,
};

const NEED_NO_DATA = ["written", "kernels"];

function namesToRun(requested, peer) {
  if (requested.includes("all")) return Object.keys(ALL);
  if (requested.length > 0) return requested;
  return peer ? ["parsing"] : Object.keys(QUICK);
}

async function main() {
  const { values, positionals } = parseArgs({
    options: {
      peer: { type: "string" },
      python: { type: "string" },
      corpora: { type: "string" },
      against: { type: "string", default: LAST_RELEASE },
    },
    allowPositionals: true,
  });
  const names = namesToRun(positionals, values.peer);
  const unknown = names.find((name) => !(name in ALL));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. Choose from: all, ${Object.keys(ALL).join(", ")}.`);
  for (const name of names) {
    console.log(`\n== ${name}`);
    if (hasData || NEED_NO_DATA.includes(name)) await run(name, values);
    else console.log("Skipped: PLTIG_DATA names no folder with corpora/ in it.");
  }
}

/** A whole run takes hours, so one failure does not end it. */
async function run(name, options) {
  const began = performance.now();
  try {
    await ALL[name](options);
  } catch (error) {
    console.log(`${name} FAILED:`, error);
    process.exitCode = 1;
  }
  console.log(`(${name} took ${Math.round((performance.now() - began) / 1000)} s)`);
}

main();
