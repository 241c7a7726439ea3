/** A node that is not there: the missing tail of an edge that has fewer than two. */
export const NONE = -1;

/**
 * A packed forest: nodes are chart items, and an edge builds its head from up to two tails with a log weight.
 * Edges are four Int32s (left tail, right tail, the head's previous edge, a payload for the chart that made it).
 */
export class Forest {
  nodeCount = 0;
  edgeCount = 0;
  /** The last edge added to each node. */
  lastEdge: Int32Array = new Int32Array(256);
  edges: Int32Array = new Int32Array(4 * 256);
  weights: Float64Array = new Float64Array(256);

  addNode(): number {
    if (this.nodeCount === this.lastEdge.length) this.lastEdge = doubled(this.lastEdge, Int32Array);
    this.lastEdge[this.nodeCount] = NONE;
    return this.nodeCount++;
  }

  addEdge(head: number, left: number, right: number, weight: number, payload = 0): void {
    if (this.edgeCount === this.weights.length) {
      this.edges = doubled(this.edges, Int32Array);
      this.weights = doubled(this.weights, Float64Array);
    }
    const at = 4 * this.edgeCount;
    this.edges[at] = left;
    this.edges[at + 1] = right;
    this.edges[at + 2] = this.lastEdge[head];
    this.edges[at + 3] = payload;
    this.weights[this.edgeCount] = weight;
    this.lastEdge[head] = this.edgeCount++;
  }

  payload(edge: number): number {
    return this.edges[4 * edge + 3];
  }
}

function doubled<T extends Int32Array | Float64Array>(array: T, Kind: new (length: number) => T): T {
  const larger = new Kind(2 * array.length);
  larger.set(array);
  return larger;
}

/** One tree out of a forest. */
export interface Path {
  node: number;
  edge: number;
  weight: number;
  left?: Path;
  right?: Path;
}

export class CycleError extends Error {}

/** The sums and best paths of the part of a forest that leads to one goal. */
export class ForestSums {
  /** The nodes under the goal, tails before heads. */
  readonly order: number[];
  readonly inside: Float64Array;
  private readonly best: Float64Array;
  private flows?: { nodes: Float64Array; edges: Float64Array };
  private readonly ranked = new Map<number, Ranking>();

  constructor(
    readonly forest: Forest,
    readonly goal: number,
  ) {
    this.order = postOrder(forest, goal);
    this.inside = new Float64Array(forest.nodeCount);
    this.best = new Float64Array(forest.nodeCount);
    for (const node of this.order) {
      let [top, sum, best] = [-Infinity, 0, -Infinity];
      for (let edge = forest.lastEdge[node]; edge !== NONE; edge = forest.edges[4 * edge + 2]) {
        const value = this.through(edge, this.inside);
        best = Math.max(best, this.through(edge, this.best));
        if (value > top) [top, sum] = [value, sum * Math.exp(top - value) + 1];
        else if (value > -Infinity) sum += Math.exp(value - top);
      }
      this.inside[node] = top + Math.log(sum);
      this.best[node] = best;
    }
  }

  get total(): number {
    return this.inside[this.goal];
  }

  /** How often each node and each edge is expected to be used. */
  get posteriors(): { nodes: Float64Array; edges: Float64Array } {
    if (this.flows) return this.flows;
    const { forest } = this;
    const [nodes, edges] = [new Float64Array(forest.nodeCount), new Float64Array(forest.edgeCount)];
    nodes[this.goal] = this.total > -Infinity ? 1 : 0;
    for (const node of this.order.toReversed()) {
      for (
        let edge = nodes[node] > 0 ? forest.lastEdge[node] : NONE;
        edge !== NONE;
        edge = forest.edges[4 * edge + 2]
      ) {
        const flow = (edges[edge] = nodes[node] * Math.exp(this.through(edge, this.inside) - this.inside[node]));
        if (forest.edges[4 * edge] !== NONE) nodes[forest.edges[4 * edge]] += flow;
        if (forest.edges[4 * edge + 1] !== NONE) nodes[forest.edges[4 * edge + 1]] += flow;
      }
    }
    return (this.flows = { nodes, edges });
  }

  /** In bits: log Z less the expected log weight of a path. */
  entropy(): number {
    let expected = 0;
    this.posteriors.edges.forEach((flow, edge) => (expected += flow > 0 ? flow * this.forest.weights[edge] : 0));
    return Math.max(0, (this.total - expected) / Math.LN2);
  }

  /** The path of that rank, from 0, found lazily as in Huang and Chiang (2005), algorithm 3. */
  path(rank = 0, node = this.goal): Path | undefined {
    const choice = this.choice(node, rank);
    if (!choice) return undefined;
    // Paths can be thousands of edges deep, so they are unfolded without recursion.
    const top: Path = { node, edge: choice.edge, weight: choice.weight };
    for (const pending: [Path, Choice][] = [[top, choice]]; pending.length > 0;) {
      const [path, { edge, ranks }] = pending.pop() as [Path, Choice];
      (["left", "right"] as const).forEach((side, index) => {
        const tail = this.forest.edges[4 * edge + index];
        const below = tail === NONE ? undefined : this.choice(tail, ranks[index]);
        if (below) pending.push([(path[side] = { node: tail, edge: below.edge, weight: below.weight }), below]);
      });
    }
    return top;
  }

  private choice(node: number, rank: number): Choice | undefined {
    const { forest } = this;
    let ranking = this.ranked.get(node);
    if (!ranking) {
      this.ranked.set(node, (ranking = { found: [], frontier: [], expanded: 0 }));
      for (let edge = forest.lastEdge[node]; edge !== NONE; edge = forest.edges[4 * edge + 2]) {
        ranking.frontier.push({ edge, ranks: [0, 0], weight: this.through(edge, this.best) });
      }
    }
    const { found, frontier } = ranking;
    while (found.length <= rank) {
      while (ranking.expanded < found.length) frontier.push(...this.successors(found[ranking.expanded++]));
      const next = frontier.reduce((top, each, index) => (each.weight > frontier[top].weight ? index : top), 0);
      if (!(frontier[next]?.weight > -Infinity)) return undefined;
      found.push(...frontier.splice(next, 1));
    }
    return found[rank];
  }

  /** Raising the left rank only while the right is 0 reaches each pair of ranks once. */
  private successors({ edge, ranks, weight }: Choice): Choice[] {
    return (ranks[1] === 0 ? [0, 1] : [1]).flatMap((side): Choice[] => {
      const tail = this.forest.edges[4 * edge + side];
      const [now, next] = tail === NONE ? [] : [this.choice(tail, ranks[side]), this.choice(tail, ranks[side] + 1)];
      return now && next
        ? [{ edge, ranks: ranks.with(side, ranks[side] + 1), weight: weight - now.weight + next.weight }]
        : [];
    });
  }

  private through(edge: number, values: Float64Array): number {
    const left = this.forest.edges[4 * edge];
    const right = this.forest.edges[4 * edge + 1];
    return this.forest.weights[edge] + (left === NONE ? 0 : values[left]) + (right === NONE ? 0 : values[right]);
  }
}

interface Choice {
  edge: number;
  ranks: number[];
  weight: number;
}

interface Ranking {
  found: Choice[];
  frontier: Choice[];
  expanded: number;
}

function postOrder(forest: Forest, goal: number): number[] {
  const [ENTERED, DONE] = [1, 2];
  const marks = new Uint8Array(forest.nodeCount);
  const order: number[] = [];
  for (const stack = [goal]; stack.length > 0;) {
    const node = stack.pop() as number;
    if (node < 0) {
      marks[~node] = DONE;
      order.push(~node);
    } else if (marks[node] === ENTERED) throw new CycleError("An item of the chart is built from itself.");
    else if (marks[node] !== DONE) {
      marks[node] = ENTERED;
      stack.push(~node);
      for (let edge = forest.lastEdge[node]; edge !== NONE; edge = forest.edges[4 * edge + 2]) {
        for (let side = 0; side < 2; side++) {
          const tail = forest.edges[4 * edge + side];
          if (tail !== NONE && marks[tail] !== DONE) stack.push(tail);
        }
      }
    }
  }
  return order;
}

/** Every step of a path, heads before tails and left before right. */
export function stepsOfPath(top: Path): Path[] {
  const steps: Path[] = [];
  for (const stack = [top]; stack.length > 0;) {
    const path = stack.pop() as Path;
    steps.push(path);
    if (path.right) stack.push(path.right);
    if (path.left) stack.push(path.left);
  }
  return steps;
}

/** The first k different trees. Many derivations can share a tree, so only so many of them are tried. */
export function distinctBest<T>(sums: ForestSums, k: number, read: (path: Path) => T, keyOf: (tree: T) => string): T[] {
  const trees = new Map<string, T>();
  for (let rank = 0, path; trees.size < k && rank < 30 * k && (path = sums.path(rank)); rank++) {
    const tree = read(path);
    if (!trees.has(keyOf(tree))) trees.set(keyOf(tree), tree);
  }
  return [...trees.values()];
}
