// What the tests are fed: trees and sentences from text, and a seeded treebank of a toy language.
import { FileFaults } from "../server/src/annotate/fileFaults";
import { seeded } from "../server/src/statistics/random";
import { sentenceOf } from "../server/src/treebank/sentence";
import { readTreebank, treesOf } from "../server/src/treebank/syntax/treebank";

export const treeOf = (text, hints?) => treesOf(readTreebank(text, hints))[0].content.tree;
export const sentence = (text) => sentenceOf(treeOf(text));
export const sentences = (text) => treesOf(readTreebank(text)).map(({ content }) => sentenceOf(content.tree));

/** Takes the cursor marks out of a text, and says where they were. */
export function marked(text) {
  const parts = text.split("‸");
  const marks = [];
  let offset = 0;
  for (const part of parts.slice(0, -1)) {
    offset += part.length;
    marks.push(offset);
  }
  return { text: parts.join(""), marks };
}

/** A small made-up English in which "of" goes with nouns, and "near" and "under" with verbs. */
export function toyTreebank(count, seed = 1) {
  const random = seeded(seed);
  const pick = (choices) => {
    const words = choices.split(" ");
    return words[Math.floor(random() * words.length)];
  };
  const baseNounPhrase = () => {
    const determiner = `(DT ${pick("the a")})`;
    const adjective = random() < 0.3 ? ` (JJ ${pick("old grey small")})` : "";
    return `${determiner}${adjective} (NN ${pick("owl fox heron barn river keeper friend")})`;
  };
  const nounPhrase = (label = "NP") => {
    if (random() < 0.25) return `(${label} (NP ${baseNounPhrase()}) (PP (IN of) (NP ${baseNounPhrase()})))`;
    return `(${label} ${baseNounPhrase()})`;
  };
  const maybeLocative = () => (random() < 0.5 ? ` (PP-LOC (IN ${pick("near under")}) ${nounPhrase()})` : "");
  const verbPhrase = () => {
    if (random() < 0.2)
      return `(VP (MD ${pick("will should")}) (VP (VB ${pick("watch follow")}) ${nounPhrase()}${maybeLocative()}))`;
    if (random() < 0.3) return `(VP (VBD ${pick("slept waited")})${maybeLocative()})`;
    return `(VP (VBD ${pick("saw chased found")}) ${nounPhrase()}${maybeLocative()})`;
  };
  return Array.from({ length: count }, () => `( (S ${nounPhrase("NP-SBJ")} ${verbPhrase()} (. .)))\n`).join("");
}

/** In the toy language this tree has its PP attached too low. */
export const SLIP =
  "( (S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (NP (NP (DT a) (NN fox)) (PP-LOC (IN near) (NP (DT the) (NN barn))))) (. .)))";
/** The same sentence with the PP on the verb. */
export const MENDED =
  "( (S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (NP (DT a) (NN fox)) (PP-LOC (IN near) (NP (DT the) (NN barn)))) (. .)))";

/** What a model kind's `train` takes, on one thread and with nothing held out or reported. */
export function trainingRun(sentences, options = {}, overrides = {}) {
  return {
    sentences,
    heldOut: [],
    options,
    workers: { run: async (job, input) => job.run(input) },
    report() {},
    checkpoint() {},
    ...overrides,
  };
}

/** In bits, of the distribution in proportion to the weights. */
export function entropyOf(weights) {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const probabilities = weights.filter((weight) => weight > 0).map((weight) => weight / total);
  return -probabilities.reduce((sum, probability) => sum + probability * Math.log2(probability), 0);
}

/** The faults that need no model, each with its tree. */
export function checkFile(treebank, labels?) {
  const checks = new FileFaults(treebank, labels);
  return treesOf(treebank).flatMap((entry) => checks.next(entry).map((problem) => ({ entry, problem })));
}
