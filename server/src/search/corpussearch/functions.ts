// CorpusSearch's search functions, such as `iDoms`. Each says which nodes y it relates to a node x, and what a `!` does.
import { childrenOf, descendantsOf, isLeaf, neighboursOf, nodesBetween, sistersOf } from "../flatTree";
import type { LabelPattern } from "./labelPattern";
import { NO_NODE, type SearchedTree, WRAPPER } from "./searchedTree";

/** What stands between a function's name and its last argument. */
export interface Parameters {
  number: number;
  /** Whether a node fits the z of `iDomsMod` or the t of `iDomsViaTrace`. */
  fitsMiddle(node: number): boolean;
}

/** Under a `!` that means "none", the node that stands in for the negated argument, and the one that shares the boundary. */
export interface Absence {
  standIn: number;
  boundedWith: number;
}

export interface SearchFunction {
  /** The first is the manual's. */
  names: string[];
  /** What follows the name. */
  takes: ("number" | "middle" | "y")[];
  /** For a function without y, anything at all if it holds of x. */
  related(tree: SearchedTree, x: number, parameters: Parameters): number[];
  /** Where the boundary is looked for. By default it is at or above x. */
  boundary?: "overBoth" | "wrapper";
  /** Matches are in the order of y, not of x. */
  isOrderedByY?: boolean;
  /** x is tested even if it is on the list of ignored nodes. */
  seesIgnored?: boolean;
  /** Tests y on something other than its whole label. Undefined where that is missing. */
  testY?(tree: SearchedTree, y: number, pattern: LabelPattern, parameters: Parameters): boolean | undefined;
  /** If given, `!y` means that no related node is y. Otherwise a related node must fail the pattern. */
  withoutY?(tree: SearchedTree, x: number, related: number[]): Absence | undefined;
  withoutX?(tree: SearchedTree, y: number): Absence | undefined;
}

const itself = (_: SearchedTree, node: number): Absence => ({ standIn: node, boundedWith: node });
const lastRelated = (_: SearchedTree, x: number, related: number[]): Absence | undefined =>
  related.length > 0 ? { standIn: related[related.length - 1], boundedWith: x } : undefined;
const withinParent = ({ flat }: SearchedTree, node: number): Absence => ({
  standIn: node,
  boundedWith: Math.max(WRAPPER, flat.parents[node]),
});

function picksChildren(names: string[], pick: (children: number[], number: number) => number[]): SearchFunction {
  return { names, takes: ["y"], related: (tree, x, { number }) => pick(tree.childrenOf(x), number) };
}

/** The three functions that compare a count with their number. */
function counting(name: string, countOf: (tree: SearchedTree, x: number) => number): SearchFunction[] {
  return Object.entries({ "": 0, "<": -1, ">": 1 }).map(([sign, wanted]) => ({
    names: [name + sign],
    takes: ["number"],
    related: (tree, x, { number }) => (Math.sign(countOf(tree, x) - number) === wanted ? [x] : []),
  }));
}

function belowThrough(tree: SearchedTree, x: number, parameters: Parameters): number[] {
  return childrenOf(tree.flat, x).flatMap((child) =>
    parameters.fitsMiddle(child) ? [child, ...belowThrough(tree, child, parameters)] : [child],
  );
}

function coindexedWith(tree: SearchedTree, node: number): number[] {
  const index = tree.indexOf(node);
  return index === undefined ? [] : tree.nodes.filter((other) => other !== node && tree.indexOf(other) === index);
}

function besideNeighbour(side: "before" | "after"): (tree: SearchedTree, node: number) => Absence | undefined {
  return (tree, node) => {
    const [neighbour] = neighboursOf(tree.flat, node, side, (parent) => tree.childrenOf(parent));
    return neighbour === undefined ? undefined : { standIn: node, boundedWith: neighbour };
  };
}

function cCommanded(tree: SearchedTree, x: number): number[] {
  const { parents, subtreeEnds } = tree.flat;
  let branching = parents[x];
  while (branching !== NO_NODE && tree.childrenOf(branching).length < 2) branching = parents[branching];
  if (branching === NO_NODE) return [];
  return descendantsOf(tree.flat, branching).filter((node) => node < x || node >= subtreeEnds[x]);
}

function isTextOfId({ flat: { labels, parents } }: SearchedTree, node: number): boolean {
  return labels[node - 1] === "ID" && parents[node] === node - 1 && parents[node - 1] === WRAPPER;
}

export const EXISTS: SearchFunction = { names: ["exists"], takes: [], related: (_, x) => [x] };

export const SEARCH_FUNCTIONS: SearchFunction[] = [
  { ...picksChildren(["iDoms", "iDominates"], (children) => children), isOrderedByY: true, withoutY: lastRelated },
  picksChildren(["iDomsFirst"], (children) => children.slice(0, 1)),
  picksChildren(["iDomsLast"], (children) => children.slice(-1)),
  picksChildren(["iDomsOnly"], (children) => (children.length === 1 ? children : [])),
  {
    ...picksChildren(["iDomsNumber", "iDomsNum"], (children, number) => children.slice(number - 1, number)),
    takes: ["number", "y"],
  },
  {
    names: ["doms", "dominates"],
    takes: ["y"],
    related: ({ flat }, x) => descendantsOf(flat, x),
    isOrderedByY: true,
    withoutY: lastRelated,
    withoutX: itself,
  },
  { names: ["iDomsMod"], takes: ["middle", "y"], related: belowThrough, isOrderedByY: true, withoutY: lastRelated },
  {
    names: ["iDomsViaTrace"],
    takes: ["middle", "y"],
    related: (tree, x, { fitsMiddle }) =>
      childrenOf(tree.flat, x)
        .filter(fitsMiddle)
        .flatMap((trace) => coindexedWith(tree, trace))
        .flatMap((antecedent) => tree.childrenOf(antecedent)),
  },
  ...counting("iDomsTotal", (tree, x) => tree.childrenOf(x).length),
  ...counting("domsWords", (tree, x) => tree.wordCountOf(x)),
  { names: ["hasLabel"], takes: ["y"], related: (_, x) => [x] },
  {
    names: ["column", "col"],
    takes: ["number", "y"],
    related: ({ flat }, x) => (isLeaf(flat, x) ? [] : [x + 1]),
    seesIgnored: true,
    testY({ flat }, y, pattern, { number }) {
      const value: string | undefined = flat.labels[y].split(":")[number - 1];
      return value === undefined ? undefined : pattern.fits(value);
    },
  },
  EXISTS,
  {
    names: ["hasSister"],
    takes: ["y"],
    related: ({ flat }, x) => sistersOf(flat, x),
    boundary: "overBoth",
    withoutY: itself,
    withoutX: itself,
  },
  {
    names: ["precedes", "pres"],
    takes: ["y"],
    related: ({ flat }, x) => nodesBetween(flat.subtreeEnds[x], flat.labels.length),
    boundary: "overBoth",
    withoutY: withinParent,
    withoutX: withinParent,
  },
  {
    names: ["iPrecedes", "iPres"],
    takes: ["y"],
    related: (tree, x) => neighboursOf(tree.flat, x, "after", (parent) => tree.childrenOf(parent)),
    boundary: "overBoth",
    withoutY: besideNeighbour("after"),
    withoutX: besideNeighbour("before"),
  },
  { names: ["cCommands"], takes: ["y"], related: cCommanded, boundary: "overBoth", withoutY: itself, withoutX: itself },
  { names: ["sameIndex"], takes: ["y"], related: coindexedWith, boundary: "overBoth" },
  { names: ["isRoot"], takes: [], related: ({ root }, x) => (x === root ? [x] : []), boundary: "wrapper" },
  {
    names: ["inID"],
    takes: [],
    related: (tree, x) => (isTextOfId(tree, x) ? [x] : []),
    boundary: "wrapper",
    seesIgnored: true,
  },
];
