// What every query language offers: finding hits in a tree, rewriting a tree, and placing a fault in the query's text.
import type { Span } from "../treebank/tree";
import type { EditableTree } from "./editing/editableTree";
import type { FlatTree } from "./flatTree";

export interface Hit {
  node: number;
  /** The node that each name of the query stands for. */
  named: ReadonlyMap<string, number>;
  /** The values that a coding query gives the node. */
  columns?: string[];
}

/** Shared by the hits of all queries that name no node. */
export const NO_NAMES: ReadonlyMap<string, never> = new Map<string, never>();

export interface Selective {
  /** False only if nothing can match in a tree with this text, which then need not be read. */
  mayMatch?(text: string): boolean;
}

export interface Finder extends Selective {
  names: string[];
  /** One hit for each distinct node that matches, or with `name` for each distinct node that takes that name. */
  hitsIn(tree: FlatTree, name?: string): Hit[];
}

export interface Rewriter extends Selective {
  /** If not, only the trees in which it matches are printed. */
  printsEveryTree: boolean;
  /** Changes the tree in place, and says whether anything matched. */
  rewrite(tree: EditableTree): boolean;
}

/** A fault in a query or a script, at some offsets of its text. */
export class QueryError extends Error implements Span {
  constructor(
    message: string,
    readonly start: number,
    readonly end = start + 1,
  ) {
    super(message);
  }
}
