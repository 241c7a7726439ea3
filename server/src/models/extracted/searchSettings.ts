// What a model tells the parser: how widely to search, and how much each part of a tree's score counts.
import type { SpanScorer, Strictness } from "./constraints";

/** Keeps what is within `width` of the best, in natural logs, and of that at most the `size` best. */
export interface Beam {
  width: number;
  size: number;
}

/** A model's own log weight for attaching the tree of the word at `position` to that of the word at `host`, or NO_HOST. */
export type HostScorer = (position: number, host: number) => number;

/** One try at parsing a sentence. */
export interface Attempt {
  /** For the supertags of each word. */
  supertags: Beam;
  /** For the items of each cell of the chart. */
  items: Beam;
  spanScorer?: SpanScorer;
  hostScorer?: HostScorer;
  /** A model's own log weight for a word's tag, beyond that tag's part in the supertags. */
  tagScorer?: (position: number, tag: string) => number;
  /** "labels" unless it is given. */
  strictness?: Strictness;
}

/** What the grammar's log probabilities, and the supertags', are multiplied by in a tree's log score. */
export interface ScoreScales {
  grammar: number;
  supertags: number;
}

/** A tree's score is then its derivation's probability, as it is for Chiang. */
export const GRAMMAR_ONLY: ScoreScales = { grammar: 1, supertags: 0 };
