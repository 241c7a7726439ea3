// What the benchmarks share: timing, peak memory, running the command, trained models, and printing a line of figures.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { corpus, filesIn } from "../realData";

/** Trained models stay here, so that benchmarks share them. Delete the folder to train afresh. */
export const SCRATCH = resolve("test/output/bench");
mkdirSync(SCRATCH, { recursive: true });

export const BUNDLED = "server/english.model";

/** The path of a file in that folder, which is written if there is content. */
export function scratch(name, content?) {
  if (content !== undefined) writeFileSync(join(SCRATCH, name), content);
  return join(SCRATCH, name);
}

/**
 * Makes a Node process leave its use of resources where `peakMemory` finds it. On Linux `maxRSS` is never less than what
 * the parent had when it forked, so the peak is read from /proc there.
 */
export const MEMORY_HOOK = [
  "--require",
  scratch(
    "memory.cjs",
    `const fs = require("fs");
    process.on("exit", () => {
      if (!require("worker_threads").isMainThread) return;
      const usage = process.resourceUsage();
      if (process.platform === "linux") usage.maxRSS = +/VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1];
      fs.writeFileSync(${JSON.stringify(scratch("memory"))}, JSON.stringify(usage));
    });`,
  ),
];
const usage = () => JSON.parse(readFileSync(scratch("memory"), "utf8"));
/** In MB. */
export const peakMemory = () => usage().maxRSS / 1024;

export function timed(work) {
  const began = performance.now();
  const result = work();
  return { result, ms: performance.now() - began };
}

export const pltig = (...args) => pltigIn(".", ...args);

/** Runs the command of the checkout in that folder. */
export function pltigIn(checkout, ...args) {
  const { result, ms } = timed(() =>
    spawnSync(process.execPath, [...MEMORY_HOOK, join(checkout, "dist/pltig.js"), ...args.map(String)], {
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    }),
  );
  if (result.status > 1) throw new Error(result.stderr);
  return {
    stdout: result.stdout,
    seconds: ms / 1000,
    cpuSeconds: (usage().userCPUTime + usage().systemCPUTime) / 1e6,
    megabytes: peakMemory(),
    records: () =>
      result.stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
  };
}

export function report(what, ...figures) {
  console.log(`${what.padEnd(62)} ${figures.map(rounded).join(" ")}`);
}

function rounded(figure) {
  if (typeof figure !== "number") return figure;
  const digits = figure >= 1000 ? 4 : 3;
  return Number(figure.toPrecision(digits));
}

export const reportRun = (what, { seconds, megabytes }) => report(what, seconds, "s,", megabytes, "MB");
export const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
export const medianOf = (runs, figure) =>
  percentile(
    runs.map((run) => run[figure]),
    0.5,
  );

/** For each command, its runs. The commands take turns, so that a busy spell of the machine slows them all. */
export function inTurns(turns, commands) {
  const rounds = Array.from({ length: turns }, () => commands.map((command) => command()));
  return commands.map((_, index) => rounds.map((round) => round[index]));
}

export const craftText = () =>
  [...filesIn("craft/train"), ...filesIn("craft/dev")].map((file) => readFileSync(file, "utf8")).join("\n");

/** No benchmark has these corpora's models check a tree, so they do without fold parsers. They parse the same. */
const ONLY_PARSED = ["icepahc", "keyaki"];

/** The path of a model, which is trained on first use: on the files, or without any on the corpus of that name. */
export function trained(name, kind, ...files) {
  const model = scratch(`${name}.${kind}`);
  if (existsSync(model)) return model;
  const sources = files.length > 0 ? files : [corpus(`${name}/train`)];
  const flags = ONLY_PARSED.includes(name) ? ["--no-folds"] : [];
  reportRun(`training ${name}, ${kind}`, pltig("train", ...sources, ...flags, "--kind", kind, "-o", model));
  return model;
}

export const scoresOf = (model, name, ...flags) =>
  pltig("eval", corpus(`${name}/dev`), "-m", model, "--max-length", 40, "--json", ...flags).records()[0];
