// Benchmarks of parsing over a pretrained encoder. They download the encoders into a cache of their own.
import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { extname } from "node:path";
import { cacheFolder } from "../../server/src/host/encoders/cache";
import { openEncoder } from "../../server/src/host/encoders/runtime";
import { forNewModel, storedEncoderNamed } from "../../server/src/host/encoders/store";
import { spacedWords } from "../../server/src/models/contextual/spacing";
import { seeded, shuffled } from "../../server/src/statistics/random";
import { isFinished, sentenceOf } from "../../server/src/treebank/sentence";
import { evenSample } from "../../server/src/treebank/sequences";
import { treesOf } from "../../server/src/treebank/syntax/treebank";
import { startClient } from "../protocol/client";
import { corpus, filesIn, reference, sentencesIn, treebanksIn } from "../realData";
import { cosineOf } from "../tinyEncoder";
import { checkoutOf } from "./against";
import { percentile, pltig, pltigIn, report, reportRun, scoresOf, scratch, trained } from "./measuring";

const ROBERTA = "FacebookAI/roberta-base";
const XLM_R = "FacebookAI/xlm-roberta-base";
const MULTILINGUAL_BERT = "google-bert/bert-base-multilingual-cased";

export function added(name) {
  process.env.PLTIG_CACHE ??= scratch("cache");
  if (!storedEncoderNamed(name)) pltig("encoder", "add", name);
  return storedEncoderNamed(name);
}

export const encoderOf = (name) => (["craft", "masc"].includes(name) ? ROBERTA : XLM_R);

function forgetVectors() {
  rmSync(cacheFolder("vectors"), { recursive: true, force: true });
}

/** The path of the model of a corpus over its encoder, which is trained on first use. */
export function trainedOverEncoder(name, source = corpus(`${name}/train`)) {
  const model = scratch(`${name}.encoder`);
  const encoder = added(encoderOf(name)).identity.name;
  if (!existsSync(model)) reportRun(`training ${name}`, pltig("train", source, "--encoder", encoder, "-o", model));
  return model;
}

/** A file of finished trees that are drawn at random, as the corpus writes them. */
function sampleOf(name, size) {
  const trees = treebanksIn(`${name}/train`)
    .flatMap(treesOf)
    .map(({ content }) => content)
    .filter(({ tree }) => sentenceOf(tree).tokens.length > 0 && isFinished(sentenceOf(tree)));
  const texts = shuffled(trees, seeded(1)).map(({ text }) => text);
  return scratch(`${name}.${size}${extname(filesIn(`${name}/train`)[0])}`, texts.slice(0, size).join("\n\n"));
}

export function encoderAccuracy({ corpora = "craft,masc,icepahc,keyaki" }) {
  for (const name of corpora.split(",")) {
    const { f1, tagging, whole } = scoresOf(trainedOverEncoder(name), name);
    report(`${name}, over ${encoderOf(name)}`, "F1", f1, "tagging", tagging);
    const layers = ["withFunctions", "empties", "antecedents", "lemmas", "exact"];
    report("  whole trees", ...layers.flatMap((layer) => [layer, whole[layer] ?? "-"]));
  }
}

export function encoderFewTrees({ corpora = "craft,masc,icepahc,keyaki,farpahc" }) {
  for (const name of corpora.split(",")) {
    for (const encoder of ["none", added(encoderOf(name)).identity.name]) {
      const model = scratch("timed.model");
      const { seconds } = pltig("train", sampleOf(name, 200), "--encoder", encoder, "--no-folds", "-o", model);
      const what = encoder === "none" ? `baseline: 200 trees of ${name}` : `  over ${encoder}`;
      report(what, "F1", scoresOf(model, name).f1, "after", seconds, "s");
    }
  }
}

export function encoderTraining({ against }) {
  const files = corpus("masc/train");
  const train = (what, checkout, model, ...args) =>
    reportRun(what, pltigIn(checkout, "train", ...args, "-o", scratch(model)));
  added(ROBERTA);
  train("baseline: default training on MASC, without an encoder", checkoutOf(against), "masc.released", files);
  forgetVectors();
  train(
    "200 of its trees over RoBERTa, with encoding",
    ".",
    "timed.model",
    sampleOf("masc", 200),
    "--encoder",
    ROBERTA,
  );
  forgetVectors();
  train("all of them", ".", "masc.encoder", files, "--encoder", ROBERTA);
}

/** The baseline runs all the encoder's layers in PyTorch and parses nothing. Its start-up is not counted, and ours is. */
export function encoderParsing({ python = "python3" }) {
  const model = trainedOverEncoder("craft");
  const lines = sentencesIn("craft/dev", 40).map(({ tokens }) => `${tokens.map(({ word }) => word).join(" ")}\n`);
  const file = scratch("dev.txt", lines.join(""));
  const baseline = [reference("plain_encoder.py"), added(ROBERTA).folder, file];
  const theirs = Number(execFileSync(python, baseline, { encoding: "utf8", stdio: "pipe" }));
  report("baseline: RoBERTa in PyTorch on CRAFT's dev, one thread", lines.length / theirs, "sentences a second");
  forgetVectors();
  for (const what of ["parsing it", "again, with the vectors stored"]) {
    const { seconds } = pltig("parse", file, "--from", "tokens", "--threads", 1, "-m", model);
    report(what, lines.length / seconds, "sentences a second,", theirs / seconds, "times as fast");
  }
}

/** The median wait for the ghost text of a sentence of about 25 words that the server has not met. */
export async function encoderSuggestion() {
  const sentences = sentencesIn("craft/dev", 27).filter(({ tokens }) => tokens.length >= 23);
  const waitWith = async (model) => {
    const client = await startClient(scratch(""), { options: { model } });
    const waits = [];
    for (const [index, { tokens }] of evenSample(sentences, 60).entries()) {
      const document = client.open(`${index}.mrg`, tokens.map(({ word }) => word.replace(/[()]/, ",")).join(" "));
      const position = document.positionOf(document.text.length);
      const began = performance.now();
      const suggestions = await document.ask("inlineCompletion", { position, context: { triggerKind: 1 } });
      waits.push(performance.now() - began);
      if (!JSON.stringify(suggestions).includes("(NP")) throw new Error(`No suggestion for ${document.text}`);
      await client.close(document);
    }
    await client.stop();
    return { first: waits[0], median: percentile(waits, 0.5) };
  };
  const models = [trained("masc", "contextual"), trainedOverEncoder("masc")];
  forgetVectors();
  const without = await waitWith(models[0]);
  const over = await waitWith(models[1]);
  report("baseline: a suggestion without an encoder", without.median, "ms, the first", without.first);
  report("over RoBERTa", over.median, "ms, the first", over.first);
}

/** `python` has PyTorch and transformers. */
export async function encoderPrecision({ python = "python3" }) {
  const samples = ["masc", "icepahc", "keyaki"].map((name) => evenSample(sentencesIn(`${name}/dev`), 15));
  for (const name of [ROBERTA, XLM_R, MULTILINGUAL_BERT]) {
    const stored = added(name);
    const { weights, cutter, runLayers } = await openEncoder(forNewModel(stored), 1);
    const sequences = (name === ROBERTA ? samples[0] : samples.flat()).map(({ tokens }) => [
      ...cutter.opening,
      ...spacedWords(tokens).flatMap((word) => cutter.piecesOf(word)),
      ...cutter.closing,
    ]);
    const script = ["test/bench/torchStates.py", stored.folder, stored.reading.layers.at(-1)];
    const output = execFileSync(python, script, {
      input: JSON.stringify(sequences),
      maxBuffer: 2 ** 30,
      stdio: "pipe",
    });
    const ofTorch = JSON.parse(output.toString());
    const { width } = weights.architecture;
    const cosines = [];
    const began = performance.now();
    for (const [index, pieces] of sequences.entries()) {
      const states = (await runLayers(weights.embed(pieces))).at(-1);
      for (let at = 0; at < states.length; at += width)
        cosines.push(cosineOf([...states.slice(at, at + width)], ofTorch[index].slice(at, at + width)));
    }
    const piecesASecond = (1000 * cosines.length) / (performance.now() - began);
    const mean = cosines.reduce((sum, cosine) => sum + cosine) / cosines.length;
    report(
      `${name}, cosine with PyTorch`,
      mean.toFixed(4),
      "mean,",
      Math.min(...cosines).toFixed(4),
      "least,",
      piecesASecond,
      "pieces a second",
    );
  }
}
