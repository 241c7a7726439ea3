// Benchmarks of what helps a few finished CRAFT trees: unfinished ones, raw text, and a model of another corpus.
import { seeded, shuffled } from "../../server/src/statistics/random";
import { untagged } from "../../server/src/treebank/sentence";
import { sentencesIn } from "../realData";
import { report, scoresOf, scratch, trained } from "./measuring";
import { lineOf } from "./plant";

const inRandomOrder = (maxLength?) => shuffled(sentencesIn("craft/train", maxLength), seeded(1));
const fileOf = (name, sentences) => scratch(name, sentences.map(lineOf).join("\n"));
const f1Of = (name, ...args) => scoresOf(trained(name, "contextual", ...args), "craft").f1;

export function unfinished() {
  const random = seeded(2);
  const sentences = inRandomOrder(40);
  /** Keeps the outermost bracket and half of the others, without labels or tags. */
  const halved = (sentence) => {
    const kept = sentence.brackets.filter((_, index) => index === 0 || random() < 0.5);
    return { tokens: untagged(sentence.tokens), brackets: kept.map(({ start, end }) => ({ start, end, label: "?" })) };
  };
  const finished = fileOf("200.mrg", sentences.slice(0, 200));
  const half = fileOf("half.mrg", sentences.slice(200, 4200).map(halved));
  report("baseline: 200 finished trees", "F1", f1Of("200", finished, "--no-folds"));
  report("with 4,000 that have half their brackets", "F1", f1Of("200+4000", finished, half, "--no-folds"));
}

export function rawText() {
  const sentences = inRandomOrder();
  const finished = fileOf("500.mrg", sentences.slice(0, 500));
  const lines = sentences.slice(500).map(({ tokens }) => tokens.map(({ word }) => word).join(" "));
  report("baseline: 500 finished trees", "F1", f1Of("500", finished, "--no-folds"));
  report("with the rest as raw text", "F1", f1Of("500+raw", finished, scratch("raw.txt", lines.join("\n"))));
}

export function startFrom() {
  const finished = fileOf("300.mrg", inRandomOrder().slice(0, 300));
  report("baseline: 300 trees from nothing", "F1", f1Of("300", finished, "--no-folds"));
  report("from a model of MASC", "F1", f1Of("masc+300", finished, "--start-from", trained("masc", "contextual")));
}
