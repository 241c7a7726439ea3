// Word lattices as the charts take them: states in order, and a word on every arc. slf.ts reads them from files.
import { appendTo } from "../treebank/multimap";
import type { Token } from "../treebank/sentence";

export interface Arc {
  from: number;
  to: number;
  token: Token;
  /** A natural logarithm, summed over the silent routes that the arc stands for. */
  weight: number;
  /** That of the best route alone, where there are several. */
  bestWeight?: number;
}

/** Alternative word sequences. Arcs run from lower states to higher ones, and every path from 0 to `end` is a sentence. */
export interface Lattice<SomeArc = Arc> {
  end: number;
  arcs: SomeArc[];
}

/** A sentence as a lattice with one path. */
export function latticeOf(tokens: Token[]): Lattice {
  const arcs = tokens.map((token, position) => ({ from: position, to: position + 1, token, weight: 0 }));
  return { end: tokens.length, arcs };
}

/** The lattice in which to look for best paths. It is the same object if no arc has a choice of silent routes. */
export function withBestRoutes(lattice: Lattice): Lattice {
  if (lattice.arcs.every(({ bestWeight }) => bestWeight === undefined)) return lattice;
  const arcs = lattice.arcs.map(({ bestWeight, ...arc }) => ({ ...arc, weight: bestWeight ?? arc.weight }));
  return { end: lattice.end, arcs };
}

export class LatticeError extends Error {
  /** `line` counts from 1. */
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

const MAX_STATES = 2000;
const SILENCE = /^(?:!NULL|!SENT_START|!SENT_END|!ENTER|!EXIT|<\/?s>|<sil>|<eps>)?$/;

/** The nodes before a lattice's first and after its last. A file's own nodes are 0 or more. */
export const INITIAL = -1;
export const FINAL = -2;

/** An arc as a file has it: between nodes in any order, and perhaps silent. */
export interface Link {
  from: number;
  to: number;
  word?: string;
  weight: number;
  line: number;
}

/** The log weights of a set of routes: of all together, and of the best. */
interface Routes {
  total: number;
  best: number;
}

/** Numbers the nodes in order, and joins each word to the silences before it and, at the end, after it. */
export function withoutSilences(links: Link[], firstLine: number): Lattice {
  const leaving = new Map<number, Link[]>([
    [INITIAL, []],
    [FINAL, []],
  ]);
  for (const link of links) appendTo(leaving, link.from, link);
  if (leaving.size > MAX_STATES)
    throw new LatticeError(`This lattice has more than ${MAX_STATES} nodes, which is the limit.`, firstLine);
  const order = topologicalOrder(leaving, firstLine);
  const silent = silentRoutes(leaving, order);
  const spoken = links.filter((link) => !isSilent(link));
  const wordEnds = new Set(spoken.map(({ to }) => to));
  const stateNodes = order.filter((node) => node === INITIAL || wordEnds.has(node));
  const states = new Map(stateNodes.map((node, state) => [node, state]));
  const end = states.size;

  const arcs: Arc[] = [];
  for (const [node, from] of states) {
    for (const link of spoken) {
      const before = silent.get(node)?.get(link.from);
      if (!before) continue;
      const token = { word: link.word as string };
      const routes = inSequence(before, routeOf(link));
      arcs.push(arcOf(from, states.get(link.to) as number, token, routes));
      const after = silent.get(link.to)?.get(FINAL);
      if (after) arcs.push(arcOf(from, end, token, inSequence(routes, after)));
    }
  }
  return { end, arcs };
}

/** With `INITIAL` first. */
function topologicalOrder(leaving: Map<number, Link[]>, firstLine: number): number[] {
  const entered = new Set<number>();
  const finished = new Set<number>();
  const visit = (node: number, line: number): void => {
    if (finished.has(node)) return;
    if (entered.has(node))
      throw new LatticeError(`This link closes a cycle through node ${node}; a lattice must have none.`, line);
    entered.add(node);
    for (const link of leaving.get(node) ?? []) visit(link.to, link.line);
    finished.add(node);
  };
  for (const node of leaving.keys()) if (node !== INITIAL) visit(node, firstLine);
  visit(INITIAL, firstLine);
  return [...finished].reverse();
}

/** For each node, the routes to the nodes that it reaches without a word, itself included. */
function silentRoutes(leaving: Map<number, Link[]>, order: number[]): Map<number, Map<number, Routes>> {
  const silent = new Map<number, Map<number, Routes>>();
  for (const node of order.toReversed()) {
    const reached = new Map([[node, { total: 0, best: 0 }]]);
    const silentLinks = leaving.get(node)?.filter(isSilent) ?? [];
    for (const link of silentLinks) {
      for (const [target, onward] of silent.get(link.to) ?? []) {
        const routes = inSequence(routeOf(link), onward);
        const earlier = reached.get(target);
        reached.set(target, earlier ? inParallel(earlier, routes) : routes);
      }
    }
    silent.set(node, reached);
  }
  return silent;
}

function isSilent({ word = "" }: Link): boolean {
  return SILENCE.test(word);
}

function routeOf({ weight }: Link): Routes {
  return { total: weight, best: weight };
}

function inSequence(first: Routes, second: Routes): Routes {
  return { total: first.total + second.total, best: first.best + second.best };
}

function inParallel(first: Routes, second: Routes): Routes {
  if (first.total === -Infinity) return second;
  const larger = Math.max(first.total, second.total);
  const smaller = Math.min(first.total, second.total);
  return { total: larger + Math.log1p(Math.exp(smaller - larger)), best: Math.max(first.best, second.best) };
}

function arcOf(from: number, to: number, token: Token, { total, best }: Routes): Arc {
  const arc = { from, to, token, weight: total };
  return best === total ? arc : { ...arc, bestWeight: best };
}
