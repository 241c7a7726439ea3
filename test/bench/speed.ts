// Benchmarks of how fast models train and parse.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { kindNamed } from "../../server/src/models/index";
import { InducedModel } from "../../server/src/models/induced/model";
import { openModelFile, parametersOf } from "../../server/src/models/modelFile";
import { DEFAULT_CONVENTIONS } from "../../server/src/score/conventions";
import { scoreSentence, summarise } from "../../server/src/score/parseval";
import { rawSentence } from "../../server/src/treebank/sentence";
import { corpus, reference, sentencesIn } from "../realData";
import { BUNDLED, pltig, report, reportRun, scratch, timed, trained } from "./measuring";
import { lineOf } from "./plant";

/** The size of the WSJ training set in Hwa (1998), section 3.3, whose sentences also have at most 40 words. */
const HWA_SENTENCE_COUNT = 13_242;

export function induction() {
  const sentences = sentencesIn("craft/train", 40).slice(0, HWA_SENTENCE_COUNT);
  const tagsAndSpans = sentences.map(({ tokens, brackets }) => ({
    tags: tokens.map(({ tag }) => tag),
    spans: brackets.map(({ start, end }) => [start, end]),
  }));
  const baselineArgs = [reference("plain_em.js"), scratch("hwa.json", JSON.stringify(tagsAndSpans)), "30"];
  const baselineSeconds = Number(execFileSync(process.execPath, baselineArgs, { encoding: "utf8" }));
  report("baseline: 30 iterations of L2R1 in plain JavaScript, one thread", baselineSeconds, "s");
  const text = `${sentences.map(lineOf).join("\n")}\n`;
  for (const copies of [1, 3, 10]) {
    const run = pltig(
      "train",
      scratch("hwa.mrg", text.repeat(copies)),
      ..."--kind induced --shape L2R1 --states 1 --iterations 30 --threads 2 -o".split(" "),
      scratch("hwa.model"),
    );
    report(
      `the same on ${copies} × 13,242 sentences, two threads, with reading`,
      run.seconds,
      "s,",
      run.megabytes,
      "MB,",
      (baselineSeconds * copies) / run.seconds,
      "times as fast",
    );
  }
}

/** What the two thresholds of Cheng (2005), section 6.2, cost and save: `beam` within a cell, and `floor` for all cells. */
export function thresholds() {
  const parameters = parametersOf(openModelFile(readFileSync(trained("masc", "induced")), "model").file);
  const dev = sentencesIn("masc/dev", 40);
  for (const [beam, floor] of [
    [0, 0],
    [1e-5, 12],
    [1e-3, 8],
    [1e-2, 6],
  ]) {
    const model = new InducedModel(parameters, [
      { beam, floor },
      { beam: 0, floor: 0 },
    ]);
    const { result, ms } = timed(() =>
      summarise(
        dev.map((gold) => scoreSentence(gold, model.parse(rawSentence(gold.tokens)).best, DEFAULT_CONVENTIONS)),
      ),
    );
    report(
      beam === 0
        ? "baseline: the induced model on MASC without thresholds"
        : `beam ${beam}, floor ${floor} bits a word`,
      result.consistentBrackets,
      "% consistent,",
      (1000 * dev.length) / ms,
      "sentences/s",
    );
  }
}

export function extraction() {
  reportRun("baseline: reading and printing CRAFT", pltig("convert", corpus("craft/train"), "--to", "tokens"));
  rmSync(scratch("craft.extracted"), { force: true });
  trained("craft", "extracted");
}

/** A peer reads a sentence a line on standard input, and prints a tree a line. */
export function parsing({ peer }) {
  const dev = sentencesIn("craft/dev", 40);
  const wordsOf = ({ tokens }) => tokens.map(({ word }) => word.replaceAll("(", "-LRB-").replaceAll(")", "-RRB-"));
  const goldFile = scratch("gold.mrg", dev.map(lineOf).join("\n"));
  const tokensFile = scratch("tokens.txt", dev.map((sentence) => `${wordsOf(sentence).join(" ")}\n`).join(""));
  const reportParser = (name, seconds, output) => {
    const [{ f1 }] = pltig("eval", goldFile, scratch("test.mrg", output), "--json").records();
    report(name, dev.length / seconds, "sentences/s, F1", f1);
  };
  if (peer) {
    const { result, ms } = timed(() =>
      spawnSync(peer, { shell: true, input: readFileSync(tokensFile), encoding: "utf8", maxBuffer: 2 ** 30 }),
    );
    reportParser(`peer: ${peer}`, ms / 1000, result.stdout);
  }
  for (const kind of ["extracted", "contextual"]) {
    const model = trained("craft", kind);
    const { seconds, stdout } = pltig("parse", tokensFile, "--from", "tokens", "--threads", 1, "-m", model);
    reportParser(`parsing CRAFT, ${kind}, one thread, with start-up`, seconds, stdout);
  }
  const { result: bytes, ms } = timed(() => readFileSync(BUNDLED));
  report(`baseline: reading the bundled model's ${(bytes.length / 1e6).toFixed(1)} MB`, ms, "ms");
  report(
    "checking and opening it",
    timed(() => kindNamed("contextual").open(parametersOf(openModelFile(bytes, "model").file))).ms,
    "ms",
  );
}
