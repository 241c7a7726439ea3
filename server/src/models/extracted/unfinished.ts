// What both labelled kinds do with unfinished sentences: choose those to learn from, have the model so far parse each
// within its annotation, and weigh the results against the finished trees.
import type { GrammarParameters } from "./grammar";
import { phraseRulesFor } from "./headRules";
import { Refusal } from "../../treebank/refusal";
import { isFinished, type Sentence, totalWordsOf } from "../../treebank/sentence";
import { batchesOf, evenSample } from "../../treebank/sequences";
import { bitsPerWord, type Job, type TrainingRun } from "../training";
import { fixedBrackets } from "./constraints";
import type { Evidence, WeightedOperations } from "./counting";
import type { NumberedDerivation } from "./derivationTree";
import type { TigAnalysis } from "./parser";

/** What a model makes of one unfinished sentence. */
export interface Completion extends WeightedOperations {
  /** The best parse, and its derivation. */
  tree: Sentence;
  derivation: NumberedDerivation;
  /** The share of the best parse's brackets that the annotator gave. */
  annotatedShare: number;
  /** The tree entropy, in bits a word. */
  entropy: number;
  logProb: number;
}

/** Gives a completion for each sentence that the grammar can derive. */
export type CompletionJob<Parameters> = Job<{ parameters: Parameters; sentences: Sentence[] }, Completion[]>;

/** Longer unfinished sentences cost the most and are the least sure. */
const LONGEST_COMPLETED = 70;
/** Less likely operations would fill the model, and hardly move it. */
const LEAST_EXPECTED_COUNT = 0.05;

/** Against 1 for a finished tree: the weight of a sentence whose brackets were all given, and the most for one with none. */
const BRACKETED_WEIGHT = 0.9;
const MOST_RAW_TEXT_WEIGHT = 0.3;

/** Every batch has to open the model again, so batches are few and not small. */
const MOST_BATCHES = 16;
const LEAST_BATCH_SIZE = 100;

/** What the finished trees alone say. */
export function finishedEvidenceOf({ sentences, options }: TrainingRun, start?: GrammarParameters): Evidence {
  const trees = sentences.filter(isFinished);
  if (trees.length === 0 && start === undefined)
    throw new Refusal(
      "A labelled model needs at least one finished tree, with every word tagged and every bracket labelled. The induced kind needs none.",
    );
  return { rules: phraseRulesFor(trees, options.heads, start?.rules), trees, start };
}

export function hasBrackets(sentence: Sentence): boolean {
  return fixedBrackets(sentence).length > 0;
}

function hasTags({ tokens }: Sentence): boolean {
  return tokens.some(({ tag }) => tag !== undefined);
}

/** A raw sentence is not. */
export function isAnnotated(sentence: Sentence): boolean {
  return hasBrackets(sentence) || hasTags(sentence);
}

/** All the unfinished sentences that have brackets, and at most `mostOthers` of the rest, the tagged ones first. */
export function sentencesToComplete(sentences: Sentence[], mostOthers: number): Sentence[] {
  const unfinished = sentences.filter(
    (sentence) => !isFinished(sentence) && sentence.tokens.length <= LONGEST_COMPLETED,
  );
  const others = unfinished.filter((sentence) => !hasBrackets(sentence));
  const tagged = evenSample(others.filter(hasTags), mostOthers);
  const raw = others.filter((sentence) => !hasTags(sentence));
  return [...unfinished.filter(hasBrackets), ...tagged, ...evenSample(raw, mostOthers - tagged.length)];
}

/** The completions have a weight of 1 until `weighed`. */
export async function completeAll<Parameters>(
  job: CompletionJob<Parameters>,
  parameters: Parameters,
  sentences: Sentence[],
  { workers }: TrainingRun,
  onProgress: (shareDone: number) => void,
): Promise<Completion[]> {
  const batches = batchesOf(sentences, Math.max(LEAST_BATCH_SIZE, Math.ceil(sentences.length / MOST_BATCHES)));
  let batchesDone = 0;
  onProgress(0);
  const results = await Promise.all(
    batches.map(async (batch) => {
      const completions = await workers.run(job, { parameters, sentences: batch });
      batchesDone++;
      onProgress(batchesDone / batches.length);
      return completions;
    }),
  );
  return results.flat();
}

export function completionsBy(model: { parse(sentence: Sentence): TigAnalysis }, sentences: Sentence[]): Completion[] {
  return sentences.flatMap((sentence): Completion[] => {
    const analysis = model.parse(sentence);
    const { best, logProb } = analysis;
    if (!best || !analysis.expectation) return [];
    const { tokens, brackets } = best;
    // The bracket around the whole sentence tells nothing, and is not counted.
    const annotatedShare = Math.min(1, Math.max(0, sentence.brackets.length - 1) / Math.max(1, brackets.length - 1));
    const entropy = analysis.entropy() / tokens.length;
    const expectation = analysis.expectation(LEAST_EXPECTED_COUNT);
    return [{ ...expectation, tokens, tree: { tokens, brackets }, annotatedShare, entropy, logProb, weight: 1 }];
  });
}

/** A sentence's weight lies between that of raw text and that of a bracketed one. */
export function weighed(completions: Completion[], finishedCount: number): Completion[] {
  // Raw sentences mostly teach the grammar its own mistakes, so together they never outweigh the finished trees.
  const rawSentenceCount = completions.reduce((sum, { annotatedShare }) => sum + 1 - annotatedShare, 0);
  const rawTextWeight = Math.min(MOST_RAW_TEXT_WEIGHT, Math.max(1, finishedCount) / Math.max(1, rawSentenceCount));
  return completions.map((completion) => ({
    ...completion,
    weight: BRACKETED_WEIGHT * completion.annotatedShare + rawTextWeight * (1 - completion.annotatedShare),
  }));
}

export function crossEntropyOf(completions: Completion[]): number {
  const logProb = completions.reduce((sum, completion) => sum + completion.logProb, 0);
  const wordCount = totalWordsOf(completions);
  return bitsPerWord(logProb, wordCount);
}
