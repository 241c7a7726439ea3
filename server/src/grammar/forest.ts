// A packed forest of derivations, and what any chart that builds one gets from it: inside and outside sums, entropy and
// the k best derivations. All weights are natural logarithms.
import { enlarged } from "../treebank/counting";
import type { Analysis, Parse } from "./model";
import { wordsAndTreeKey } from "./spans";

/** A node or edge that is not there, such as the missing tail of an edge that has fewer than two. */
export const NONE = -1;

/** An edge is four Int32s: its two tails, its head's previous edge, and a payload for the chart that made it. */
const enum EdgeField {
  LeftTail,
  RightTail,
  Previous,
  Payload,
  Count,
}

const LEFT = 0;
const RIGHT = 1;
const INITIAL_CAPACITY = 256;

/** A hypergraph: nodes are chart items, and an edge builds its head from up to two tails. */
export class Forest {
  nodeCount = 0;
  edgeCount = 0;
  /** The last edge added to each node. `previousEdge` leads from it to the others. */
  lastEdge: Int32Array = new Int32Array(INITIAL_CAPACITY);
  weights: Float64Array = new Float64Array(INITIAL_CAPACITY);
  private edges: Int32Array = new Int32Array(EdgeField.Count * INITIAL_CAPACITY);

  addNode(): number {
    if (this.nodeCount === this.lastEdge.length) this.lastEdge = enlarged(this.lastEdge);
    this.lastEdge[this.nodeCount] = NONE;
    return this.nodeCount++;
  }

  addEdge(head: number, left: number, right: number, weight: number, payload = 0): void {
    if (this.edgeCount === this.weights.length) {
      this.edges = enlarged(this.edges);
      this.weights = enlarged(this.weights);
    }
    const edge = this.edgeCount++;
    const at = EdgeField.Count * edge;
    this.edges[at + EdgeField.LeftTail] = left;
    this.edges[at + EdgeField.RightTail] = right;
    this.edges[at + EdgeField.Previous] = this.lastEdge[head];
    this.edges[at + EdgeField.Payload] = payload;
    this.weights[edge] = weight;
    this.lastEdge[head] = edge;
  }

  /** Side 0 is the left and 1 the right. */
  tail(edge: number, side: number): number {
    return this.edges[EdgeField.Count * edge + EdgeField.LeftTail + side];
  }

  previousEdge(edge: number): number {
    return this.edges[EdgeField.Count * edge + EdgeField.Previous];
  }

  payload(edge: number): number {
    return this.edges[EdgeField.Count * edge + EdgeField.Payload];
  }

  /** The edge's weight plus the scores of its tails. */
  scoreOf(edge: number, nodeScores: Float64Array): number {
    const at = EdgeField.Count * edge;
    const left = this.edges[at + EdgeField.LeftTail];
    const right = this.edges[at + EdgeField.RightTail];
    return this.weights[edge] + (left === NONE ? 0 : nodeScores[left]) + (right === NONE ? 0 : nodeScores[right]);
  }
}

/** A hyperpath: one derivation of a node, with the edge that it takes at every step. */
export interface Path {
  node: number;
  edge: number;
  /** Of the whole derivation from here down. */
  weight: number;
  /** The rank of the path that it takes at each tail, which are `left` and `right` once it is handed out. */
  tailRanks: number[];
  left?: Path;
  right?: Path;
}

/** How often each node and each edge is expected to be used. */
interface Posteriors {
  nodes: Float64Array;
  edges: Float64Array;
}

export class CycleError extends Error {}

/** The sums and best paths of the part of a forest that leads to one goal. */
export class ForestSums {
  /** The nodes under the goal, tails before heads. */
  readonly order: number[];
  readonly inside: Float64Array;
  private readonly bestPaths: BestPaths;
  private knownPosteriors?: Posteriors;

  constructor(
    readonly forest: Forest,
    readonly goal: number,
  ) {
    this.order = postOrder(forest, goal);
    this.inside = new Float64Array(forest.nodeCount);
    const viterbi = new Float64Array(forest.nodeCount);
    for (const node of this.order) {
      // The sum so far is `scaledSum` times e to the `largest`, so that it cannot underflow.
      let largest = -Infinity;
      let scaledSum = 0;
      let best = -Infinity;
      for (let edge = forest.lastEdge[node]; edge !== NONE; edge = forest.previousEdge(edge)) {
        const score = forest.scoreOf(edge, this.inside);
        best = Math.max(best, forest.scoreOf(edge, viterbi));
        if (score > largest) {
          scaledSum = scaledSum * Math.exp(largest - score) + 1;
          largest = score;
        } else if (score > -Infinity) {
          scaledSum += Math.exp(score - largest);
        }
      }
      this.inside[node] = largest + Math.log(scaledSum);
      viterbi[node] = best;
    }
    this.bestPaths = new BestPaths(forest, viterbi);
  }

  get total(): number {
    return this.inside[this.goal];
  }

  get posteriors(): Posteriors {
    this.knownPosteriors ??= this.outside();
    return this.knownPosteriors;
  }

  /** In bits: log Z less the expected log weight of a path. */
  entropy(): number {
    let expectedWeight = 0;
    this.posteriors.edges.forEach((posterior, edge) => {
      if (posterior > 0) expectedWeight += posterior * this.forest.weights[edge];
    });
    return Math.max(0, (this.total - expectedWeight) / Math.LN2);
  }

  /** The goal's path of that rank, the best being 0. */
  path(rank = 0): Path | undefined {
    return this.bestPaths.path(this.goal, rank);
  }

  /** The outside pass. It keeps inside times outside over the total, which a head shares out among its edges. */
  private outside(): Posteriors {
    const { forest, inside } = this;
    const nodes = new Float64Array(forest.nodeCount);
    const edges = new Float64Array(forest.edgeCount);
    nodes[this.goal] = this.total > -Infinity ? 1 : 0;
    for (const node of this.order.toReversed()) {
      const isUsed = nodes[node] > 0;
      if (!isUsed) continue;
      for (let edge = forest.lastEdge[node]; edge !== NONE; edge = forest.previousEdge(edge)) {
        const posterior = nodes[node] * Math.exp(forest.scoreOf(edge, inside) - inside[node]);
        edges[edge] = posterior;
        const left = forest.tail(edge, LEFT);
        const right = forest.tail(edge, RIGHT);
        if (left !== NONE) nodes[left] += posterior;
        if (right !== NONE) nodes[right] += posterior;
      }
    }
    return { nodes, edges };
  }
}

const enum Visit {
  NotYet,
  Entered,
  Done,
}

/** Depth first, without recursion. On the stack, `~node` stands for the return to a node whose tails are done. */
function postOrder(forest: Forest, goal: number): number[] {
  const visits = new Uint8Array(forest.nodeCount);
  const order: number[] = [];
  const stack = [goal];
  while (stack.length > 0) {
    const node = stack.pop() as number;
    if (node < 0) {
      visits[~node] = Visit.Done;
      order.push(~node);
      continue;
    }
    if (visits[node] === Visit.Entered) throw new CycleError("An item of the chart is built from itself.");
    if (visits[node] === Visit.Done) continue;
    visits[node] = Visit.Entered;
    stack.push(~node);
    for (let edge = forest.lastEdge[node]; edge !== NONE; edge = forest.previousEdge(edge)) {
      for (let side = LEFT; side <= RIGHT; side++) {
        const tail = forest.tail(edge, side);
        if (tail !== NONE && visits[tail] !== Visit.Done) stack.push(tail);
      }
    }
  }
  return order;
}

interface Ranking {
  /** The node's paths so far, best first. */
  ranked: Path[];
  /** The next in rank is one of these. */
  candidates: Path[];
  /** How many of the ranked paths have had their successors made candidates. */
  expandedCount: number;
}

/**
 * The lazy k-best algorithm of Huang and Chiang (2005): a node ranks only as many paths as it is asked for. Our
 * candidates are a plain list in place of a priority queue.
 */
class BestPaths {
  private readonly rankings = new Map<number, Ranking>();

  /** `viterbi` has the weight of each node's best path. */
  constructor(
    private readonly forest: Forest,
    private readonly viterbi: Float64Array,
  ) {}

  /** Paths can be thousands of edges deep, so they are unfolded without recursion. */
  path(node: number, rank: number): Path | undefined {
    const whole = this.ranked(node, rank);
    const pending = whole ? [whole] : [];
    for (const path of pending) {
      path.left = this.ranked(this.forest.tail(path.edge, LEFT), path.tailRanks[LEFT]);
      path.right = this.ranked(this.forest.tail(path.edge, RIGHT), path.tailRanks[RIGHT]);
      if (path.left) pending.push(path.left);
      if (path.right) pending.push(path.right);
    }
    return whole;
  }

  private ranked(node: number, rank: number): Path | undefined {
    if (node === NONE) return undefined;
    const ranking = this.rankingOf(node);
    const { ranked, candidates } = ranking;
    while (ranked.length <= rank) {
      while (ranking.expandedCount < ranked.length) {
        const last = ranked[ranking.expandedCount++];
        candidates.push(...this.successors(last));
      }
      let best = 0;
      for (let index = 1; index < candidates.length; index++)
        if (candidates[index].weight > candidates[best].weight) best = index;
      const hasNext = candidates.length > 0 && candidates[best].weight > -Infinity;
      if (!hasNext) return undefined;
      ranked.push(candidates[best]);
      candidates.splice(best, 1);
    }
    return ranked[rank];
  }

  /** A node's first candidates are its edges, each with the best path at both tails. */
  private rankingOf(node: number): Ranking {
    const known = this.rankings.get(node);
    if (known) return known;
    const { forest } = this;
    const ranking: Ranking = { ranked: [], candidates: [], expandedCount: 0 };
    for (let edge = forest.lastEdge[node]; edge !== NONE; edge = forest.previousEdge(edge))
      ranking.candidates.push({ node, edge, tailRanks: [0, 0], weight: forest.scoreOf(edge, this.viterbi) });
    this.rankings.set(node, ranking);
    return ranking;
  }

  /** Raising the left rank only while the right is 0 reaches each pair of ranks once. */
  private successors({ node, edge, tailRanks, weight }: Path): Path[] {
    const sides = tailRanks[RIGHT] === 0 ? [LEFT, RIGHT] : [RIGHT];
    const successors: Path[] = [];
    for (const side of sides) {
      const tail = this.forest.tail(edge, side);
      const rank = tailRanks[side];
      const current = this.ranked(tail, rank);
      const next = this.ranked(tail, rank + 1);
      if (!current || !next) continue;
      const nextWeight = weight - current.weight + next.weight;
      successors.push({ node, edge, tailRanks: tailRanks.with(side, rank + 1), weight: nextWeight });
    }
    return successors;
  }
}

/** Every step of a path, heads before tails and left before right. */
export function stepsOfPath(whole: Path): Path[] {
  const steps: Path[] = [];
  const stack = [whole];
  while (stack.length > 0) {
    const path = stack.pop() as Path;
    steps.push(path);
    if (path.right) stack.push(path.right);
    if (path.left) stack.push(path.left);
  }
  return steps;
}

/** Many derivations can share a tree, so only this many are tried for each tree that is asked for. */
const PATHS_PER_TREE = 30;

/** All that a forest with some derivation says without knowing its items. */
export function analysisOfForest(sums: ForestSums, parseOf: (path: Path) => Parse): Omit<Analysis, "posterior"> {
  const kBest = (k: number): Parse[] => {
    const parses = new Map<string, Parse>();
    for (let rank = 0; parses.size < k && rank < PATHS_PER_TREE * k; rank++) {
      const path = sums.path(rank);
      if (!path) break;
      const parse = parseOf(path);
      const key = wordsAndTreeKey(parse);
      if (!parses.has(key)) parses.set(key, parse);
    }
    return [...parses.values()];
  };
  return { best: parseOf(sums.path() as Path), logProb: sums.total, entropy: () => sums.entropy(), kBest };
}
