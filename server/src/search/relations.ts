import { childrenOf, type FlatTree } from "./flatTree";
import type { HeadFinder } from "./heads";

/** What a relation may need besides the tree: heads, and the description in a chain such as `<+(VP)`. */
export interface Setting {
  headOf: HeadFinder;
  via(node: number): boolean;
}

/** For "A op B", the nodes B given A. */
export type Relation = (tree: FlatTree, node: number, setting: Setting) => number[];

const present = (node: number | undefined): number[] => (node === undefined || node < 0 ? [] : [node]);
const from = (start: number, end: number): number[] =>
  Array.from({ length: Math.max(0, end - start) }, (_, at) => start + at);
const where =
  (test: (tree: FlatTree, node: number, other: number) => boolean): Relation =>
  (tree, node) =>
    from(0, tree.labels.length).filter((other) => test(tree, node, other));

const parent: Relation = ({ parents }, node) => present(parents[node]);
const sisters = (tree: FlatTree, node: number): number[] =>
  tree.parents[node] < 0 ? [] : childrenOf(tree, tree.parents[node]);
const child =
  (place: number): Relation =>
  (tree, node) =>
    present(childrenOf(tree, node).at(place > 0 ? place - 1 : place));
const onlyChild: Relation = (tree, node) =>
  tree.ends[node + 1] === tree.ends[node] && tree.ends[node] > node + 1 ? [node + 1] : [];
const head: Relation = (tree, node, { headOf }) => present(headOf(tree, node));
const follows = where(({ firstLeaves, lastLeaves }, node, other) => firstLeaves[other] === lastLeaves[node]);
const precedes = where(({ firstLeaves, lastLeaves }, node, other) => lastLeaves[other] === firstLeaves[node]);

/** The parent, if the node is the daughter that the relation picks. */
const asChild =
  (picks: Relation): Relation =>
  (tree, node, setting) =>
    parent(tree, node, setting).filter((own) => picks(tree, own, setting).includes(node));

/** One or more steps, passing only through the nodes that `through` allows. */
function repeated(step: Relation, through: (node: number, setting: Setting) => boolean = () => true): Relation {
  return (tree, node, setting) => {
    const reached = new Set(step(tree, node, setting));
    for (const each of reached)
      if (through(each, setting)) for (const next of step(tree, each, setting)) reached.add(next);
    return [...reached];
  };
}

const via = (node: number, setting: Setting): boolean => setting.via(node);

const RELATIONS: [spellings: string, relation: Relation][] = [
  ["<", childrenOf],
  [">", parent],
  ["<<", ({ ends }, node) => from(node + 1, ends[node])],
  [">>", repeated(parent)],
  ["$", (tree, node) => sisters(tree, node).filter((other) => other !== node)],
  ["$++ $..", (tree, node) => sisters(tree, node).filter((other) => other > node)],
  [
    "$-- $,,",
    (tree, node) =>
      sisters(tree, node)
        .filter((other) => other < node)
        .reverse(),
  ],
  ["$+ $.", ({ parents, ends }, node) => (parents[ends[node]] === parents[node] ? [ends[node]] : [])],
  ["$- $,", (tree, node) => sisters(tree, node).filter((other) => tree.ends[other] === node)],
  ["..", where(({ firstLeaves, lastLeaves }, node, other) => firstLeaves[other] >= lastLeaves[node])],
  [",,", where(({ firstLeaves, lastLeaves }, node, other) => lastLeaves[other] <= firstLeaves[node])],
  [".", follows],
  [",", precedes],
  ["<,", child(1)],
  [">,", asChild(child(1))],
  ["<- <`", child(-1)],
  [">- >`", asChild(child(-1))],
  ["<<,", repeated(child(1))],
  [">>,", repeated(asChild(child(1)))],
  ["<<- <<`", repeated(child(-1))],
  [">>- >>`", repeated(asChild(child(-1)))],
  ["<:", onlyChild],
  [">:", asChild(onlyChild)],
  ["<<:", repeated(onlyChild)],
  [">>:", repeated(asChild(onlyChild))],
  ["<#", head],
  [">#", asChild(head)],
  ["<<#", repeated(head)],
  [">>#", repeated(asChild(head))],
  ["<+", repeated(childrenOf, via)],
  [">+", repeated(parent, via)],
  [".+", repeated(follows, via)],
  [",+", repeated(precedes, via)],
  ["==", (_, node) => [node]],
  ["<=", (tree, node) => [node, ...childrenOf(tree, node)]],
  [":", where(() => true)],
];

const BY_SPELLING = new Map(
  RELATIONS.flatMap(([spellings, relation]) => spellings.split(" ").map((spelling) => [spelling, relation])),
);

/** Longer spellings first, so that `<<,` is not read as `<<`. */
export const SPELLINGS = [...BY_SPELLING.keys()].sort((a, b) => b.length - a.length);

/** Also `<2`, `>-1` and the like. */
export function relationSpelled(spelling: string): Relation {
  const place = Number(spelling.slice(1));
  return BY_SPELLING.get(spelling) ?? (spelling.startsWith("<") ? child(place) : asChild(child(place)));
}
