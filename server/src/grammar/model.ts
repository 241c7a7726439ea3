// The Model interface: all that annotation, checking and scoring know of a trained model, whatever its kind.
import { Refusal } from "../treebank/refusal";
import type { Bracket, Sentence, Token } from "../treebank/sentence";
import type { Span } from "../treebank/tree";
import type { Derivation } from "./derivation";
import type { Lattice } from "./lattice";

/** The cubic charts refuse longer sentences. */
export const MAX_WORDS = 500;

export interface Parse extends Sentence {
  /** The natural logarithm of the tree's probability; -Infinity if the model cannot derive it. */
  logProb: number;
  derivation?: Derivation;
}

/** A parse whose derivation is worked out when asked for. A getter in an object literal would keep the whole chart alive. */
export class LazyParse implements Parse {
  readonly tokens: Parse["tokens"];
  readonly brackets: Parse["brackets"];

  constructor(
    tree: Sentence,
    readonly logProb: number,
    private readonly derive: () => Derivation | undefined,
  ) {
    this.tokens = tree.tokens;
    this.brackets = tree.brackets;
  }

  get derivation(): Derivation | undefined {
    return this.derive();
  }
}

/** All that a model makes of one sentence, given the brackets that are fixed or forbidden. */
export interface Analysis {
  /** Absent when the sentence has no parse. */
  best?: Parse;
  /** Summed over all derivations. */
  logProb: number;
  /** The entropy in bits of the distribution over derivations. */
  entropy(): number;
  /** The probability that the span is a phrase, of any category or of the given one. */
  posterior(span: Span, label?: string): number;
  /** Up to k different trees, `best` first. */
  kBest(k: number): Parse[];
}

/** The probability that a phrase has a run of function tags, such as "LOC-PRD" or "". They need not sum to 1. */
export type FunctionOdds = (run: string) => number;

/**
 * What a pretrained encoder makes of a word in its sentence, as a few small numbers that like words share. They are
 * character codes, since training holds millions and no array is as small as a string.
 */
export type Traits = string;

export type TraitSource = (tokens: Token[]) => Traits[];

export interface Model {
  /** An unlabelled model gives binary `?` brackets, and conflicts with a tree only by crossing it. */
  readonly labelled: boolean;
  readonly maxWords: number;
  /**
   * All the tags and categories that training saw, whether or not the model ever gives them. It is taken not to fit a
   * file in which over a fifth of the labels are not listed here. An empty list fits any file.
   */
  readonly tags: string[];
  readonly categories: string[];
  /** Whether a finished tree is checked from its words alone, so that its tags can be doubted too. */
  readonly doubtsTags: boolean;
  /**
   * Every parse must keep the tags that the tokens have and the labelled brackets, and have a phrase of some category
   * for each `?` bracket (that around the whole sentence aside). It adds none directly inside a `closed` bracket, and
   * none over a `forbidden` span. Brackets come with parents before daughters.
   */
  parse(sentence: Sentence): Analysis;
  /** The best path through a word lattice together with its tree, where the model can search for one. */
  parseLattice?(lattice: Lattice): Analysis;
  /** The log score of a tree. Only differences between trees over the same words are comparable. */
  score(tree: Sentence): number;
  /** What a difference of scores is worth as a log ratio beside other evidence, if not 1. */
  readonly scoreWeight?: number;
  /** How likely a word is to have a tag, from the words alone, where the model has an opinion. */
  tagOdds?(sentence: Sentence, position: number): (tag: string) => number;
  /** The best derivation that agrees with a tree. */
  derive(tree: Sentence): Derivation | undefined;
  /** What the model makes of a bracket's function tags from the words alone, where it has an opinion. */
  functionOdds?(sentence: Sentence, bracket: Bracket): FunctionOdds | undefined;
  /** How many of a tree's elementary trees, anchors aside, training saw, where the model has a fixed stock of them. */
  coverage?(tree: Sentence): { seen: number; unseen: number };
  /** Runs `work` as if the tree had not been in the training data, where the model can take it out. */
  without?<T>(tree: Sentence, work: () => T): T;
}

export const NO_PARSE: Analysis = { logProb: -Infinity, entropy: () => 0, posterior: () => 0, kBest: () => [] };

export function refuseIfTooLong(model: Pick<Model, "maxWords">, { tokens }: Sentence): void {
  if (tokens.length > model.maxWords)
    throw new Refusal(`This sentence has ${tokens.length} words; the limit for this model is ${model.maxWords}.`);
}
