// A decision is one kind of choice that annotators make, such as a word's tag or a trace's antecedent. It is learned from
// finished trees. Completing a tree takes its best answer, and checking one compares that with the annotator's.
// Each is a file in `decisions/` and a line in the index there. None names a label or a word, so they serve any language.
import type { FunctionOdds, Model, TraitSource } from "../../grammar/model";
import type { Random } from "../../statistics/random";
import type { Dialect } from "../../treebank/dialects/dialect";
import type { Rebracketing } from "../../treebank/edit/rebracket";
import { cached } from "../../treebank/multimap";
import { Refusal } from "../../treebank/refusal";
import type { Sentence, SourcedSentence } from "../../treebank/sentence";
import type { Brackets, Node, Span, TextEdit, Tree } from "../../treebank/tree";
import type { Notation } from "../empties/notation";
import type { Ranking, Weighed } from "./ranking";
import type { WorkingTree } from "./workingTree";

export interface Decision<Learned = unknown, Opened extends Decider = Decider> {
  /** Names its part of a model file. */
  name: string;
  /**
   * Stored weights fit only the features and clues that they were learned with. Whoever adds any raises this, and adds
   * them only for that version and later ones. `test/annotate/featureVersions.test.ts` holds each version to its own.
   */
  version: number;
  /**
   * A small corpus takes each decision from the model that its training starts from, unless it is about the corpus's own
   * words or spelling, or about a layer that the corpus does not show.
   */
  isInherited?: "never" | "if shown";
  /** Undefined if the corpus has nothing to teach it. */
  learn(teaching: Teaching): Learned | undefined;
  open(learned: Learned, version: number): Opened;
}

export interface Teaching {
  /** The finished trees of each file, in order. */
  files: Tree[][];
  /** How many sets of weights to learn; see `trainOnFolds`. */
  foldModels: number;
  random: Random;
  traitsOf?: TraitSource;
}

/** It runs in a worker, and must give the same result for the same tree. */
export interface Decider {
  /** Adds, in place, what the tree lacks. Whatever the tree has stays. */
  complete?(completion: Completion): void;
  doubt?(checked: CheckedTree): Suspicion[];
}

export interface StoredDecision {
  version: number;
  learned: unknown;
}

/** Those that a model has learned. */
export interface Decisions {
  of<Opened extends Decider>(decision: Decision<unknown, Opened>): Opened | undefined;
  /** They were all learned with these traits, or all with none. */
  traitsOf?: TraitSource;
}

export const NO_DECISIONS: Decisions = { of: () => undefined };

export type AddedLayer = "functions" | "empties" | "lemmas";

/** A tree that is being completed, or a copy in which a fix is made. */
export interface Completion {
  tree: Brackets;
  working: WorkingTree;
  decisions: Decisions;
  /** The phrases that the parser made, with its odds for their function tags. */
  parsed: Map<Node, FunctionOdds>;
  /** What is not to be added. Phrases that the parser made get their function tags all the same. */
  without: AddedLayer[];
  notation: Notation;
  /** The dialect that it will be in, which a new layer may change. */
  dialect: Dialect;
}

/** A tree to check. It has words and is not broken. The model has not learned from this sentence. */
export interface CheckedTree extends SourcedSentence {
  tree: Tree;
  working: WorkingTree;
  model: Model;
  /** The model's score of a tree over these words. Checks often weigh the same trees, so each is scored once. */
  score: (tree: Sentence) => number;
  /** There are none for an unfinished tree. */
  decisions: Decisions;
  ranking: Ranking;
  /** Set for a training sentence: what was learned from this fold is to be left out. */
  fold?: number;
}

export interface Suspicion extends Weighed {
  /** Becomes the diagnostic's code. */
  kind: string;
  /** In a linguist's words, without a full stop: how rare such a doubt is will follow. */
  claim: string;
  /** The words that it is about. */
  words: Span;
  /** The node that gets the mark. */
  at: Node;
  /** Names the change, as in "Tag VBN → VBD". Flags of one name are reviewed together, and a kept flag is stored by it. */
  group: string;
  /** Set where the name does not say the whole change, so that no one decision settles all flags of that name. */
  standsAlone?: boolean;
  /** The fix, as a change of brackets and tags or else as edits to the tree's text. */
  change?: Rebracketing;
  edits?: TextEdit[];
  /** What the fix would bring in and take out, by the names of `usages.ts`. They tell a convention from a slip. */
  introduces?: string[];
  removes?: string[];
  /** If this suspicion is about single nodes: those nodes. It gives way to a stronger one there, or beside them. */
  about?: Node[];
}

/** Each is opened when it is first asked for. */
export function openDecisions(stored: (name: string) => StoredDecision | undefined): Decisions {
  const opened = new Map<string, Decider | undefined>();
  const open = (decision: Decision): Decider | undefined => {
    const { version = 0, learned } = stored(decision.name) ?? {};
    if (version > decision.version)
      throw new Refusal("This model was trained by a later pltig. Update pltig, or train it again.");
    return learned === undefined ? undefined : decision.open(learned, version);
  };
  return {
    of<Opened extends Decider>(decision: Decision<unknown, Opened>) {
      return cached(opened, decision.name, () => open(decision)) as Opened | undefined;
    },
  };
}
