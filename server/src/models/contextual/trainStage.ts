// One stage of the contextual kind's training: a grammar, and a network for it, from whatever the stage is given.
import type { Encoder } from "../../neural/pretrained/vectorSource";
import type { WordVectors } from "../../neural/wordVectors";
import { Numbering } from "../../treebank/counting";
import { type Sentence, totalWordsOf } from "../../treebank/sentence";
import { evenSample } from "../../treebank/sequences";
import { fixedBrackets } from "../extracted/constraints";
import { estimateGrammar, type Evidence, parameterCountOf } from "../extracted/counting";
import { type Completion, hasBrackets } from "../extracted/unfinished";
import type { Trained, TrainingRun } from "../training";
import { type Example, exampleOf, lengthOf, totalLengthOf, unfinishedExampleOf } from "./examples";
import { withVectorsFoldedIn } from "./growing";
import { LONGEST_EXAMPLE } from "./minibatches";
import type { ContextualParameters } from "./model";
import { DEFAULT_SIZES } from "./network";
import { measureVectors, type Standardised } from "./pretrainedInput";
import { spacedWords } from "./spacing";
import { type Hyperparameters, trainNetwork } from "./trainNetwork";
import { bracketsBySpan, NO_FEATURE, Vocabulary, vocabularyNamesOf } from "./vocabulary";

export interface Stage {
  /** For progress reports. */
  name: string;
  /** For the grammar. Its finished trees teach the network too. */
  evidence: Evidence;
  /** The network to go on from. */
  start?: ContextualParameters;
  /** Sentences with some brackets or tags. */
  unfinished?: Sentence[];
  /** A model's parses, to be learned as if they were finished trees. */
  parses?: Completion[];
  vectors?: WordVectors;
  epochShare?: number;
  overrides?: Partial<Hyperparameters>;
}

/** A network of this size has learned what it can after about so many words in all. */
const MOST_WORDS = 5_500_000;
/** A network that goes on from another gets this share of them. */
const CONTINUED_EPOCH_SHARE = 0.35;
/** Self-training passes over no more words than about this in all. A network soon has what its own parses can teach. */
const MOST_SELF_TRAINED_WORDS = 1_500_000;
/** Gentler, so that a few trees do not undo what the other network knew. Its own parses cannot. */
const CONTINUED_PEAK_RATE = 0.002;
/** In words. */
const LARGE_CORPUS = 200_000;
const SMALL_CORPUS = 10_000;
/** The number of epochs is the factor over the square root of the number of words, within the limits. */
const ALONE = { epochFactor: 11000, leastEpochs: 8, mostEpochs: 80, peakRate: 0.004, sizes: DEFAULT_SIZES };
/** Over an encoder the network has less to learn, and more from a few trees. Its input is wider, to let the vectors through. */
const OVER_ENCODER = {
  epochFactor: 6000,
  leastEpochs: 14,
  mostEpochs: 250,
  peakRate: 0.003,
  sizes: { ...DEFAULT_SIZES, embedding: 256 },
};
/** Finished trees are repeated until they have this share of the other examples' words, but no more often than this. */
const FINISHED_SHARE = 0.25;
const MOST_REPEATS = 8;
/** Stands in where there is no finished tree. */
const USUAL_SPANS_FOR_A_WORD = 0.75;
/** However densely unfinished trees are bracketed, a phrase may be missing. */
const MOST_BRACKETED_SHARE = 0.9;
const SENTENCES_TO_STANDARDISE_BY = 500;

export async function trainStage(stage: Stage, run: TrainingRun): Promise<Trained<ContextualParameters>> {
  const { evidence, start, unfinished = [], parses = [], vectors } = stage;
  const { grammar, derivations } = estimateGrammar(evidence);
  const others = [...unfinished, ...parses.map(({ tree }) => tree)];
  const vocabulary = new Vocabulary(vocabularyNamesOf(evidence.trees, others, start?.names), grammar);
  const share = bracketedShareOf(unfinished, evidence.trees);
  const pretrained = start?.pretrained ?? (run.encoder && (await standardise(run.encoder, run)));
  const withVectors = vectorAdder(vectors, pretrained);
  const finishedExamples = evidence.trees
    .map((tree, index) => withVectors(tree, exampleOf(vocabulary, tree, derivations[index])))
    .filter(isShortEnough);
  const otherExamples = [
    ...unfinished.map((sentence) => withVectors(sentence, unfinishedExampleOf(vocabulary, sentence, share))),
    ...parses.map(({ tree, derivation }) => withVectors(tree, exampleOf(vocabulary, tree, derivation))),
  ].filter(isShortEnough);
  const examples = [...repeated(finishedExamples, FINISHED_SHARE * totalLengthOf(otherExamples)), ...otherExamples];

  const hyperparameters = {
    ...hyperparametersFor(stage, totalLengthOf(examples), pretrained),
    ...stage.overrides,
  };
  hyperparameters.epochs = run.options.iterations ?? hyperparameters.epochs;
  const { trainer, curve } = await trainNetwork(vocabulary, examples, hyperparameters, run, stage.name);
  const network = withVectorsFoldedIn(trainer, hyperparameters, grammar, vectors?.words ?? []);
  const parameterCount = network.weights.steps.length + parameterCountOf(grammar);
  return { parameters: { grammar, ...network }, parameterCount, curve, underivable: [] };
}

/** Small corpora get more epochs, smaller batches and more dropout. */
function hyperparametersFor(
  { start, vectors, parses, epochShare = 1 }: Stage,
  wordCount: number,
  pretrained?: Standardised,
): Hyperparameters {
  const usual = pretrained ? OVER_ENCODER : ALONE;
  const wanted = Math.min(usual.epochFactor / Math.sqrt(wordCount), MOST_WORDS / wordCount);
  const fromNothing = Math.max(usual.leastEpochs, Math.min(usual.mostEpochs, wanted));
  const epochs = epochShare * (start ? CONTINUED_EPOCH_SHARE : 1) * fromNothing;
  const mostEpochs = parses ? Math.max(1, MOST_SELF_TRAINED_WORDS / wordCount) : Infinity;
  const isLarge = wordCount > LARGE_CORPUS;
  return {
    sizes: { ...usual.sizes, ...start?.sizes },
    epochs: Math.round(Math.min(epochs, mostEpochs)),
    peakRate: start && !parses ? CONTINUED_PEAK_RATE : usual.peakRate,
    dropoutRate: dropoutRateFor(wordCount, pretrained),
    shardSize: isLarge ? 200 : 100,
    start,
    vectors,
    pretrained,
  };
}

function dropoutRateFor(wordCount: number, pretrained?: Standardised): number {
  if (wordCount > LARGE_CORPUS) return 0.2;
  if (!pretrained) return 0.3;
  return wordCount < SMALL_CORPUS ? 0.4 : 0.2;
}

function isShortEnough(example: Example): boolean {
  return lengthOf(example) <= LONGEST_EXAMPLE;
}

function repeated(examples: Example[], wantedLength: number): Example[] {
  const repeats = Math.min(MOST_REPEATS, Math.round(wantedLength / Math.max(1, totalLengthOf(examples))));
  return Array.from({ length: Math.max(1, repeats) }, () => examples).flat();
}

function standardise(encoder: Encoder, { sentences, workers }: TrainingRun): Promise<Standardised> {
  const sample = evenSample(sentences, SENTENCES_TO_STANDARDISE_BY);
  return workers.run(measureVectors, { encoder, sentences: sample.map(({ tokens }) => spacedWords(tokens)) });
}

function vectorAdder(
  vectors?: WordVectors,
  pretrained?: Standardised,
): (sentence: Sentence, example: Example) => Example {
  const rows = vectors && new Numbering(vectors.words);
  return ({ tokens }, example) => ({
    ...example,
    vectorRows: rows && Int32Array.from(tokens, ({ word }) => rows.find(word.toLowerCase()) ?? NO_FEATURE),
    words: pretrained && spacedWords(tokens),
  });
}

/** What share of their phrases the sentences with any brackets have, if they have as many for a word as finished trees. */
function bracketedShareOf(unfinished: Sentence[], trees: Sentence[]): number {
  const spansForAWord = (sentences: Sentence[]): number => {
    const spanCounts = sentences.map((tree) => bracketsBySpan({ ...tree, brackets: fixedBrackets(tree) }).length);
    return spanCounts.reduce((sum, count) => sum + count, 0) / Math.max(1, totalWordsOf(sentences));
  };
  const given = spansForAWord(unfinished.filter(hasBrackets));
  if (given === 0) return 0;
  return Math.min(MOST_BRACKETED_SHARE, given / (spansForAWord(trees) || USUAL_SPANS_FOR_A_WORD));
}
