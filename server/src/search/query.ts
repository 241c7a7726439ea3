// What every query language offers: finding hits in a tree, rewriting a tree, and placing a fault in the query's text.
import type { Problem, Severity, Span } from "../treebank/tree";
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

export function fail(problem: string, { start, end }: Span): never {
  throw new QueryError(problem, start, end);
}

/** What `read` gives, or else the fault that it meets. */
export function orFault<Result>(read: () => Result): Result | QueryError {
  try {
    return read();
  } catch (error) {
    if (error instanceof QueryError) return error;
    throw error;
  }
}

/** Reads a part of a text alone, and places its fault in the whole. */
export function readPart<Result>(offsetInWhole: (offset: number) => number, read: () => Result): Result {
  const result = orFault(read);
  if (!(result instanceof QueryError)) return result;
  throw new QueryError(result.message, offsetInWhole(result.start), offsetInWhole(result.end - 1) + 1);
}

export function queryProblem(severity: Severity, message: string, { start, end }: Span): Problem {
  return { start, end, severity, code: "query", message };
}
