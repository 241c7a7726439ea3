// The questions that can be put to a model. Each is a job that a worker runs over a batch of items.
import { type Alternative, type AlternativeOptions, alternativesFor } from "../../annotate/alternatives";
import type { WholeOptions } from "../../annotate/completing";
import type { FlaggedTree } from "../../annotate/conventions";
import { DECISIONS } from "../../annotate/decisions/index";
import { flagsOf } from "../../annotate/flags";
import type { Checker } from "../../annotate/judging";
import { withoutFolds } from "../../annotate/learning/foldWeights";
import { type LabelUse, type LikelyLabel, rankLabelsOf } from "../../annotate/likelyLabels";
import { needsOf } from "../../annotate/needs";
import { treeEntropyPerWord } from "../../annotate/queue";
import { type ProposedSplit, proposedSplitsOf, withWordsSplit } from "../../annotate/splitting";
import { derivationOf, finishLabelsAndRest, suggest, type Suggester } from "../../annotate/suggestions";
import { usagesOf } from "../../annotate/usages";
import type { Derivation } from "../../grammar/derivation";
import type { Lattice } from "../../grammar/lattice";
import { NO_PARSE, type Parse } from "../../grammar/model";
import { openTraits, type TraitParameters } from "../../models/contextual/traits";
import type { ModelFile } from "../../models/modelFile";
import type { Job } from "../../models/training";
import { hashOf } from "../../statistics/hashing";
import { seeded } from "../../statistics/random";
import { type Dialect, dialectNamed } from "../../treebank/dialects/dialect";
import { withId } from "../../treebank/edit/ids";
import { fillIn } from "../../treebank/edit/rebracket";
import { strippedText, type Stripping } from "../../treebank/edit/stripping";
import { orRefused, type Refused } from "../../treebank/refusal";
import { rawSentence, type Sentence, untagged } from "../../treebank/sentence";
import { rawTree } from "../../treebank/syntax/buildTree";
import { type Layout, printTree } from "../../treebank/syntax/printer";
import { readTree } from "../../treebank/syntax/reader";
import { reprint } from "../../treebank/syntax/reprint";
import { type Phrase, type TextEdit, type Tree, wordsOf } from "../../treebank/tree";
import { openModel } from "./openModels";

/** A tree as it travels to a worker, which reads it again. */
export interface TreeText {
  text: string;
  dialect: Dialect;
}

/** Only the part of a tree that has to travel. */
export function treeText({ text, dialect }: TreeText): TreeText {
  return { text, dialect };
}

export function treeOf({ text, dialect }: TreeText): Tree {
  return readTree(text, dialect);
}

export type ModelJob<Item, Result, Options = object> = Job<
  { model: ModelFile; items: Item[] } & Options,
  (Result | Refused)[]
>;

/** All that `modelJob` has made, for a worker to offer. */
export const MODEL_JOBS: Job<never, unknown>[] = [];

/** A job over a batch, in which one refused item never stops the rest. */
function modelJob<Item, Result, Options = object>(
  name: string,
  runOnItem: (checker: Checker, item: Item, options: Options) => Result,
): ModelJob<Item, Result, Options> {
  const job: ModelJob<Item, Result, Options> = {
    name,
    run(input) {
      const checker = openModel(input.model);
      return input.items.map((item) => orRefused(() => runOnItem(checker, item, input)));
    },
  };
  MODEL_JOBS.push(job);
  return job;
}

export const flagTrees = modelJob("flagTrees", (checker, text: TreeText): FlaggedTree => {
  const tree = treeOf(text);
  const isTooLong = wordsOf(tree.root).length > checker.model.maxWords;
  return { flags: flagsOf(checker, tree), usages: Int32Array.from(usagesOf(tree), hashOf), isTooLong };
});

/** The derivation of a finished tree, or that of an unfinished one's best parse. */
export const deriveTrees = modelJob(
  "deriveTrees",
  (suggester, text: TreeText, { whole }: { whole?: WholeOptions }): Derivation | undefined =>
    derivationOf(suggester, treeOf(text), whole),
);

/** The best parses of one input, printed as trees. */
export interface PrintedParses {
  /** The best first. */
  trees: { text: string; dialect?: Dialect; logProb: number; derivation?: Derivation }[];
  /** That of the input, over all its parses. */
  logProb: number;
}

export interface PrintOptions {
  /** Keep the tree's own layout, laying out what is new like this. Without it the tree is printed on one line. */
  keep?: { layout: Layout; newline: string };
  /** The ID to give a tree that has none. */
  id?: string;
}

export interface FinishOptions extends PrintOptions {
  /** How many of the best parses are wanted. */
  count: number;
  derivations?: boolean;
  /** Asks for whole trees. */
  whole?: WholeOptions;
  stripping?: Stripping;
}

/** Completes an unfinished tree, keeping the brackets that it has. */
export const finishTrees = modelJob(
  "finishTrees",
  (suggester, text: TreeText, options: FinishOptions): PrintedParses => {
    const { count, derivations, whole, stripping } = options;
    const given = treeOf(text);
    const tree = whole?.split ? withWordsSplit(given, suggester.decisions) : given;
    const { trees: suggestions, logProb } = suggest(suggester, tree, count, whole);
    const trees = suggestions.map((suggestion) => ({
      text: strippedText(printChanged(tree, suggestion.root, options), suggestion.dialect ?? text.dialect, stripping),
      dialect: whole && suggestion.dialect,
      logProb: suggestion.logProb,
      derivation: derivations ? suggestion.derivation() : undefined,
    }));
    return { logProb, trees };
  },
);

function printChanged(tree: Tree, changed: Phrase, { keep, id }: PrintOptions): string {
  const root = id === undefined ? changed : withId(changed, id);
  return keep ? reprint(tree, root, keep.layout, keep.newline) : printTree(root, "line");
}

export const findNeeds = modelJob(
  "findNeeds",
  ({ decisions }, text: TreeText, { whole }: { whole: WholeOptions }): TextEdit[] =>
    needsOf(treeOf(text), decisions, whole),
);

export const findSplits = modelJob("findSplits", ({ decisions }, text: TreeText): ProposedSplit[] =>
  proposedSplitsOf(treeOf(text), decisions),
);

interface DecisionToLearn {
  /** Its place in `DECISIONS`. */
  index: number;
  files: TreeText[][];
  seed: number;
  foldModels: number;
  traits?: TraitParameters;
}

export const learnDecision: Job<DecisionToLearn, unknown> = {
  name: "learnDecision",
  run({ index, files: texts, seed, foldModels, traits }) {
    const files = texts.map((ofFile) => ofFile.map(treeOf));
    const learned = DECISIONS[index].learn({
      files,
      foldModels,
      random: seeded(seed),
      traitsOf: traits && openTraits(traits),
    });
    return foldModels === 1 ? withoutFolds(learned) : learned;
  },
};

/** How a model did on the sentence of one gold tree. */
export interface GoldTreeResult {
  /** Its best parse, if it has one. */
  parse?: Sentence;
  /** That parse as a whole tree, if that was asked for. */
  wholeTree?: TreeText;
  /** That of the sentence, over all its parses. */
  logProb: number;
  /** How many of the elementary tree templates that the gold tree needs were met in training, and how many not. */
  templates?: { seen: number; unseen: number };
}

export interface GoldTreeOptions {
  /** By default a labelled model gets words alone, and an unlabelled one the gold tags too. */
  given?: "words" | "tags";
  /** Asks for each parse as a whole tree too. */
  whole?: WholeOptions;
}

/** Parses a gold tree's sentence afresh. */
export const parseGoldSentences = modelJob(
  "parseGoldSentences",
  (suggester, gold: Sentence, { given, whole }: GoldTreeOptions): GoldTreeResult => {
    const { model } = suggester;
    const input = given ?? (model.labelled ? "words" : "tags");
    const tokens = input === "words" ? untagged(gold.tokens) : gold.tokens;
    const { best, logProb } = model.parse(rawSentence(tokens));
    return {
      parse: best && asSentence(best),
      wholeTree: best && whole && wholeTreeOf(suggester, best, whole),
      logProb,
      templates: model.coverage?.(gold),
    };
  },
);

function wholeTreeOf(suggester: Suggester, parse: Parse, whole: WholeOptions): TreeText {
  const bareWords = rawTree(untagged(parse.tokens));
  const { root, dialect } = finishLabelsAndRest(suggester, bareWords, fillIn(bareWords, parse), whole);
  return { text: printTree(root, "line"), dialect };
}

/** It has no text if taking it would lose a function tag or an index. */
export type PrintedAlternative = Omit<Alternative, "root"> & { text?: string };

/** The best parses of a tree's words that obey the annotator's pinned and forbidden brackets. */
export const findAlternatives = modelJob(
  "findAlternatives",
  (
    suggester,
    text: TreeText,
    options: AlternativeOptions & PrintOptions,
  ): { best: PrintedAlternative[]; posteriors: number[] } => {
    const tree = treeOf(text);
    const { best, posteriors } = alternativesFor(suggester, tree, options);
    return {
      best: best.map(({ root, ...rest }) => ({ ...rest, text: root && printChanged(tree, root, options) })),
      posteriors,
    };
  },
);

export const findLikelyLabels = modelJob(
  "findLikelyLabels",
  ({ model }, text: TreeText, { offset, uses }: { offset: number; uses: LabelUse[] }): LikelyLabel[] =>
    rankLabelsOf(model, treeOf(text), offset, uses),
);

/** The best parse that keeps the sentence's brackets and tags. */
export const completeSentence = modelJob("completeSentence", ({ model }, sentence: Sentence): Sentence | undefined => {
  const { best } = model.parse(sentence);
  return best && asSentence(best);
});

/** A parse without its derivation and score, which need not travel back. */
function asSentence({ tokens, brackets }: Parse): Sentence {
  return { tokens, brackets };
}

/** The best parses of any of the paths through a word lattice. */
export const parseLattices = modelJob(
  "parseLattices",
  ({ model }, lattice: Lattice, { count }: { count: number }): PrintedParses => {
    const { logProb, kBest } = model.parseLattice?.(lattice) ?? NO_PARSE;
    const trees = kBest(count).map((parse) => ({
      text: printParse(parse),
      logProb: parse.logProb,
      derivation: parse.derivation,
    }));
    return { logProb, trees };
  },
);

function printParse(parse: Parse): string {
  const bareWords = rawTree(untagged(parse.tokens), dialectNamed("penn"));
  return printTree(fillIn(bareWords, parse), "line");
}

/** How much annotating each sentence would teach the model. */
export const rankSentences = modelJob("rankSentences", ({ model }, sentence: Sentence) =>
  treeEntropyPerWord(model, sentence),
);
