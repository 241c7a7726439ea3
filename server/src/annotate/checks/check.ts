// What a check is: something that looks at a tree and says what it doubts. Each is a file here and a line in `index.ts`.
import type { Model } from "../../grammar/model";
import type { Rebracketing } from "../../treebank/edit/rebracket";
import type { Sentence, SourcedSentence } from "../../treebank/sentence";
import type { Node, Span, TextEdit, Tree } from "../../treebank/tree";
import type { TreeInContext } from "../context/contextModel";
import type { TreeCompleter } from "../whole/completer";

/** A tree to check. It has words and is not broken. Nothing here has learned from this sentence. */
export interface CheckedTree extends SourcedSentence {
  tree: Tree;
  model: Model;
  /** The model's score of a tree over these words. Checks often weigh the same trees, so each is scored once. */
  score: (tree: Sentence) => number;
  /** What the rest of the tree implies for each part, if the tree is finished and the model has learned that. */
  context?: TreeInContext;
  /** Only for making fixes: it may have learned from this very tree. */
  completer(): TreeCompleter | undefined;
}

export interface Suspicion {
  /** Becomes the diagnostic's code. */
  kind: string;
  /** In a linguist's words, without a full stop: how rare such a doubt is will follow. */
  claim: string;
  /**
   * The evidence against the annotator, as a log ratio. One scale ranks the flags of all checks, and training sets the
   * threshold for warnings on it from held-out trees. So a check that often gives correct trees a high doubt raises the
   * threshold for every check.
   */
  doubt: number;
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

/** It runs in a worker, and must give the same result for the same tree and model. */
export type FlagCheck = (tree: CheckedTree) => Suspicion[];
