// Benchmarks of hand-written grammars: how the charts' time grows with length, and what the first step saves on a lattice.
import { readFileSync } from "node:fs";
import { readLattice } from "../../server/src/grammar/slf";
import { WrittenModel } from "../../server/src/models/written/model";
import { seeded } from "../../server/src/statistics/random";
import { rawSentence } from "../../server/src/treebank/sentence";
import { report, timed } from "./measuring";

const textOf = (name) => readFileSync(`examples/grammars/${name}.tag`, "utf8");
const fastest = (work) => Math.min(timed(work).ms, timed(work).ms, timed(work).ms);

const ENGLISH_SENTENCE =
  "Ann thinks the old dog often sees a grey heron near the river with a telescope near Bob with Ann";

export function written() {
  const alternating = (length) => "a b ".repeat(length / 2);
  const inFourRuns = (length) => [..."abcd"].map((word) => `${word} `.repeat(length / 4)).join("");
  reportGrowth(
    "TIG chart, every structure",
    textOf("anything").replace("formalism TAG", ""),
    [10, 20, 40, 80],
    alternating,
  );
  reportGrowth("TAG chart, every structure", textOf("anything"), [6, 8, 12, 16], alternating);
  reportGrowth("TAG chart, a^n b^n c^n d^n", textOf("abcd"), [12, 24, 48, 96], inFourRuns);

  const english = new WrittenModel({ text: textOf("english") });
  const parse = () => english.parse(sentenceFrom(ENGLISH_SENTENCE));
  const wordCount = ENGLISH_SENTENCE.split(" ").length;
  report(`the English fragment, ${wordCount} words: first parse, later ones`, timed(parse).ms, fastest(parse), "ms");

  const vocabulary = english.grammar.trees.flatMap((tree) => tree.words);
  const lattice = noisyLattice(ENGLISH_SENTENCE, vocabulary);
  const englishAsTag = `formalism TAG\n${textOf("english").replace(/^p .*/gm, "")}`;
  for (const filters of [[], ["labels"], ["nodes"], ["labels", "nodes"]]) {
    const model = new WrittenModel({ text: englishAsTag }, filters);
    const prefix = filters.length === 0 ? "baseline: " : "";
    const ms = fastest(() => model.parseLattice(lattice));
    report(`${prefix}a lattice of 4^20 paths as a TAG, first step: ${filters.join(", ") || "none"}`, ms, "ms");
  }
}

/** The exponent is the slope of time against length between the last two lengths, on log scales. */
function reportGrowth(what, grammarText, lengths, wordsOfLength) {
  const model = new WrittenModel({ text: grammarText });
  const times = lengths.map((length) => fastest(() => model.parse(sentenceFrom(wordsOfLength(length)))));
  const exponent = Math.log(times.at(-1) / times.at(-2)) / Math.log(lengths.at(-1) / lengths.at(-2));
  report(`${what}, ${lengths.join(", ")} words`, ...times, "ms; exponent", exponent);
}

function sentenceFrom(text) {
  const words = text.trim().split(" ");
  return rawSentence(words.map((word) => ({ word })));
}

/** The sentence, with three random words as rivals to each of its own. */
function noisyLattice(sentence, vocabulary) {
  const random = seeded(1);
  const randomWord = () => vocabulary[Math.floor(random() * vocabulary.length)];
  const links = [];
  for (const [position, spoken] of sentence.split(" ").entries()) {
    for (const word of [spoken, randomWord(), randomWord(), randomWord()])
      links.push(`J=${links.length} S=${position} E=${position + 1} W=${word}`);
  }
  return readLattice(links);
}
