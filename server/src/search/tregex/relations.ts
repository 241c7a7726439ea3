// Tregex's relations between nodes, such as `<` and `$++`. Each is a function from a node to the nodes related to it,
// in the order in which Tregex tries them. That order decides which node a Tsurgeon script operates on first.
import {
  ancestorsOf,
  childrenOf,
  descendantsOf,
  type FlatTree,
  leavesUnder,
  neighboursOf,
  nodesBetween,
  sistersOf,
} from "../flatTree";
import type { HeadFinder } from "./heads";

/** What a relation may need besides the tree. */
export interface RelationContext {
  headOf: HeadFinder;
  /** Whether a chain such as `<+(VP)` may pass through the node. */
  via(node: number): boolean;
}

/** For "A op B", the nodes B given A. */
export type Relation = (tree: FlatTree, node: number, context: RelationContext) => number[];

function oneOrNone(node: number | undefined): number[] {
  return node === undefined || node < 0 ? [] : [node];
}

/** Counted from 1, or from -1 at the end. */
function nth(place: number, among: Relation): Relation {
  return (tree, node, context) => oneOrNone(among(tree, node, context).at(place > 0 ? place - 1 : place));
}

/** The converse of a relation that picks a daughter: the parent, if the node is that daughter. */
function parentIf(picksChild: Relation): Relation {
  return (tree, node, context) =>
    oneOrNone(tree.parents[node]).filter((parent) => picksChild(tree, parent, context).includes(node));
}

/** The converse of a relation that picks leaves: the ancestors for which the node is such a leaf. */
function ancestorsIf(picksLeaves: Relation): Relation {
  return (tree, node, context) =>
    ancestorsOf(tree, node).filter((ancestor) => picksLeaves(tree, ancestor, context).includes(node));
}

/** One or more steps, depth first, passing only through the nodes that `mayPass` allows. */
function transitive(
  step: Relation,
  mayPass: (node: number, context: RelationContext) => boolean = () => true,
): Relation {
  return (tree, start, context) => {
    const reached = new Set<number>();
    const waiting = step(tree, start, context).reverse();
    for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
      if (reached.has(node)) continue;
      reached.add(node);
      if (mayPass(node, context)) waiting.push(...step(tree, node, context).reverse());
    }
    return [...reached];
  };
}

/** One or more steps through nodes that fit the description in the pattern. */
function chain(step: Relation): Relation {
  return transitive(step, (node, context) => context.via(node));
}

const parent: Relation = ({ parents }, node) => oneOrNone(parents[node]);
const firstChild = nth(1, childrenOf);
const lastChild = nth(-1, childrenOf);
const onlyChild: Relation = ({ subtreeEnds: ends }, node) =>
  ends[node + 1] === ends[node] && ends[node] > node + 1 ? [node + 1] : [];
const headChild: Relation = (tree, node, { headOf }) => oneOrNone(headOf(tree, node));

const sistersAfter = (tree: FlatTree, node: number): number[] => sistersOf(tree, node).filter((other) => other > node);
const sistersBefore = (tree: FlatTree, node: number): number[] => sistersOf(tree, node).filter((other) => other < node);
const nextSister: Relation = ({ parents, subtreeEnds: ends }, node) =>
  parents[ends[node]] === parents[node] ? [ends[node]] : [];
const previousSister: Relation = (tree, node) => sistersBefore(tree, node).slice(-1);

/** The subtrees of the sisters on one side, of the node and of each ancestor, from the highest ancestor down. */
function subtreesBeside(sistersOnThatSide: (tree: FlatTree, node: number) => number[]): Relation {
  return (tree, node) =>
    [node, ...ancestorsOf(tree, node)]
      .reverse()
      .flatMap((above) => sistersOnThatSide(tree, above))
      .flatMap((sister) => nodesBetween(sister, tree.subtreeEnds[sister]));
}

const nodesJustAfter: Relation = (tree, node) => neighboursOf(tree, node, "after");
const nodesJustBefore: Relation = (tree, node) => neighboursOf(tree, node, "before");

const RELATIONS: [spellings: string, relation: Relation][] = [
  ["<", childrenOf],
  [">", parent],
  ["<<", descendantsOf],
  [">>", ancestorsOf],
  ["<<<", leavesUnder],
  [">>>", ancestorsIf(leavesUnder)],
  ["$", sistersOf],
  ["$++ $..", (tree, node) => sistersAfter(tree, node).reverse()],
  ["$-- $,,", sistersBefore],
  ["$+ $.", nextSister],
  ["$- $,", previousSister],
  ["..", subtreesBeside(sistersAfter)],
  [",,", subtreesBeside((tree, node) => sistersBefore(tree, node).reverse())],
  [".", nodesJustAfter],
  [",", nodesJustBefore],
  ["<,", firstChild],
  [">,", parentIf(firstChild)],
  ["<- <`", lastChild],
  [">- >`", parentIf(lastChild)],
  ["<<,", transitive(firstChild)],
  [">>,", transitive(parentIf(firstChild))],
  ["<<- <<`", transitive(lastChild)],
  [">>- >>`", transitive(parentIf(lastChild))],
  ["<:", onlyChild],
  [">:", parentIf(onlyChild)],
  ["<<:", transitive(onlyChild)],
  [">>:", transitive(parentIf(onlyChild))],
  ["<#", headChild],
  [">#", parentIf(headChild)],
  ["<<#", transitive(headChild)],
  [">>#", transitive(parentIf(headChild))],
  ["<+", chain(childrenOf)],
  [">+", chain(parent)],
  [".+", chain(nodesJustAfter)],
  [",+", chain(nodesJustBefore)],
  ["==", (_, node) => [node]],
  ["<=", (tree, node) => [node, ...childrenOf(tree, node)]],
  [":", (tree) => nodesBetween(0, tree.labels.length)],
];

const BY_SPELLING = new Map(
  RELATIONS.flatMap(([spellings, relation]) => spellings.split(" ").map((spelling) => [spelling, relation])),
);

/** Longer spellings first, so that `<<,` is not read as `<<`. */
export const SPELLINGS = [...BY_SPELLING.keys()].sort((a, b) => b.length - a.length);

/** Takes one of `SPELLINGS`, a numbered daughter such as `<2` or `>-1`, or a numbered leaf such as `<<<2`. */
export function relationSpelled(spelling: string): Relation {
  const listed = BY_SPELLING.get(spelling);
  if (listed) return listed;
  const place = Number(spelling.replace(/^[<>]+/, ""));
  if (spelling.startsWith("<<<")) return nth(place, leavesUnder);
  if (spelling.startsWith(">>>")) return ancestorsIf(nth(place, leavesUnder));
  return spelling.startsWith("<") ? nth(place, childrenOf) : parentIf(nth(place, childrenOf));
}
