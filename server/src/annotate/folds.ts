// Cross-validation for flags. A model that learned a tree agrees with that tree's errors, and goes on arguing for them
// after they are mended. So the training sentences are dealt into folds by their words, and each is judged by what was
// learned from the other folds, whatever has since been done to its tree.
import { hashOf, mixHashes } from "../statistics/hashing";
import { byFrequency, tally } from "../treebank/counting";
import type { Token } from "../treebank/sentence";
import { lowerBound } from "../treebank/sequences";

/** Counts leave out one of these. A learner that can afford only n models leaves out all that are equal modulo n. */
export const FOLDS = 32;

/** The fold that a sentence is dealt into. Equal sentences share one. */
export function foldOf(tokens: Token[]): number {
  return (mixHashes(hashOf(lettersOf(tokens)), 1) >>> 8) % FOLDS;
}

/** Splitting or rejoining a word, and changing its capitals or punctuation, leave these as they were. */
function lettersOf(tokens: Token[]): string {
  const text = tokens.map(({ word }) => word).join("");
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "") || text;
}

export interface TrainingSentence {
  fold: number;
  /** A held-out sentence did not train the parser, but did train the other checks. */
  isHeldOut: boolean;
}

/** Hashes only, so a model holds no text. Each table is sorted by hash, and its codes are those of `codeOf`. */
export interface FoldIndexParameters {
  sentences: { hashes: Int32Array; codes: Int8Array };
  stretches: { hashes: Int32Array; codes: Int8Array };
}

/** A sentence whose words have been edited, or that has been split or joined, is known by stretches of this many letters. */
const STRETCH_LETTERS = 12;
/** The stretches with the lowest hashes stand for a sentence, as in Broder's min-hashing. */
const STRETCHES_KEPT = 6;

export function indexFolds(training: Token[][], heldOut: Token[][]): FoldIndexParameters {
  const sentences = new Map<number, number>();
  const stretches = new Map<number, number>();
  const add = (tokens: Token[], isHeldOut: boolean): void => {
    const code = codeOf({ fold: foldOf(tokens), isHeldOut });
    const letters = lettersOf(tokens);
    sentences.set(hashOf(letters), code);
    const lowest = stretchesOf(letters).sort((a, b) => a - b);
    for (const hash of lowest.slice(0, STRETCHES_KEPT)) stretches.set(hash, code);
  };
  // A sentence that is in both did train the parser.
  for (const tokens of heldOut) add(tokens, true);
  for (const tokens of training) add(tokens, false);
  return { sentences: asTable(sentences), stretches: asTable(stretches) };
}

/** Undefined for a sentence that training did not read. A false match costs little: a smaller model judges it. */
export function findTrainingSentence(index: FoldIndexParameters, tokens: Token[]): TrainingSentence | undefined {
  const letters = lettersOf(tokens);
  const exact = codeAt(index.sentences, hashOf(letters));
  if (exact !== undefined) return sentenceOfCode(exact);
  const stretches = stretchesOf(letters);
  const votes = tally(stretches.flatMap((hash) => codeAt(index.stretches, hash) ?? []));
  // Two sentences often share a phrase, so a long one needs more than the one or two stretches that that gives.
  const [code] = byFrequency(votes, stretches.length < 4 * STRETCH_LETTERS ? 2 : 3);
  return code === undefined ? undefined : sentenceOfCode(code);
}

function stretchesOf(letters: string): number[] {
  const hashes = new Set<number>();
  for (let start = 0; start + STRETCH_LETTERS <= letters.length; start++)
    hashes.add(mixHashes(hashOf(letters.slice(start, start + STRETCH_LETTERS)), 0));
  return [...hashes];
}

function codeOf({ fold, isHeldOut }: TrainingSentence): number {
  return isHeldOut ? FOLDS + fold : fold;
}

function sentenceOfCode(code: number): TrainingSentence {
  return { fold: code % FOLDS, isHeldOut: code >= FOLDS };
}

type Table = FoldIndexParameters["sentences"];

function asTable(codes: Map<number, number>): Table {
  const hashes = Int32Array.from(codes.keys()).sort();
  return { hashes, codes: Int8Array.from(hashes, (hash) => codes.get(hash) ?? 0) };
}

function codeAt({ hashes, codes }: Table, hash: number): number | undefined {
  const index = lowerBound(hashes, hash);
  return hashes[index] === hash ? codes[index] : undefined;
}
