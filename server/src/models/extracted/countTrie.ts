// Counts of outcomes in contexts, and their smoothing by linear interpolation (Chiang 2000, section 4.2). He takes his
// interpolation weights from Bikel et al. (1997); ours are Witten-Bell weights with a factor for their strength.
import { enlarged } from "../../treebank/counting";

/**
 * Contexts form a trie, each refining its parent by one more symbol, so that the way down to a context passes through
 * all its back-off levels. Its outcomes are leaves under it. The grammar walks the trie in one way whether it is
 * counting, taking counts out or asking for probabilities.
 */
export interface CountStore {
  refine(context: number, symbol: number): number;
  /**
   * P(outcome | context), interpolated with the probability `backOff` from the coarser levels. A greater smoothing
   * strength gives those more weight. A store that is counting notes the outcome instead.
   */
  visit(context: number, outcome: number, backOff: number, smoothingStrength: number): number;
}

/**
 * The trie as a model file holds it: an entry for each node, breadth first, with sisters in the order of their keys.
 */
export interface PackedCounts {
  childCounts: Int32Array;
  /** A node's key less that of the sister before it, which compresses better than the key. */
  keySteps: Int32Array;
  counts: Float32Array;
}

/** The root of the trie. */
export const EMPTY_CONTEXT = 0;

/** A node's key tells it from its sisters. That of a context is odd, and that of an outcome even. */
export const contextKey = (symbol: number): number => (symbol << 1) | 1;
export const outcomeKey = (outcome: number): number => outcome << 1;

const INITIAL_CAPACITY = 1 << 11;
/** The root is nobody's child, so its number can mark an empty bucket. */
const EMPTY_BUCKET = 0;

/** The trie while it is being counted, as a hash table from a parent and a key to a node. */
export class CountBuilder implements CountStore {
  /** What a visit adds to a count. */
  weight = 1;
  private nodeCount = 1;
  /** Node numbers, by open addressing. The table is at most half full. */
  private buckets = new Int32Array(2 * INITIAL_CAPACITY);
  /** Node n has its parent at 2n, and its key beside that. */
  private links = new Int32Array(2 * INITIAL_CAPACITY);
  private counts = new Float32Array(INITIAL_CAPACITY);

  refine(context: number, symbol: number): number {
    return this.child(context, contextKey(symbol));
  }

  visit(context: number, outcome: number): number {
    const node = this.child(context, outcomeKey(outcome));
    this.counts[node] += this.weight;
    return 1;
  }

  pack(): PackedCounts {
    const { nodeCount } = this;
    const { children, firstChild } = this.childrenByParent();
    const childCounts = new Int32Array(nodeCount);
    const keySteps = new Int32Array(nodeCount);
    const counts = new Float32Array(nodeCount);
    const queue = new Int32Array(nodeCount);
    let queued = 1;
    for (let index = 0; index < nodeCount; index++) {
      const node = queue[index];
      const first = firstChild[node];
      const end = firstChild[node + 1];
      if (end - first > 1) children.subarray(first, end).sort((a, b) => this.keyOf(a) - this.keyOf(b));
      childCounts[index] = end - first;
      counts[index] = this.counts[node];
      let previousKey = 0;
      for (let at = first; at < end; at++) {
        const key = this.keyOf(children[at]);
        queue[queued] = children[at];
        keySteps[queued] = key - previousKey;
        queued++;
        previousKey = key;
      }
    }
    return { childCounts, keySteps, counts };
  }

  /** A counting sort. The children of node n are those from `firstChild[n]` up to `firstChild[n + 1]`. */
  private childrenByParent(): { children: Int32Array; firstChild: Int32Array } {
    const { nodeCount } = this;
    const firstChild = new Int32Array(nodeCount + 1);
    for (let node = 1; node < nodeCount; node++) firstChild[this.parentOf(node)]++;
    // Each entry is now made the end of its node's children, and moves back to their start as they are placed.
    for (let node = 1; node <= nodeCount; node++) firstChild[node] += firstChild[node - 1];
    const children = new Int32Array(nodeCount);
    for (let node = nodeCount - 1; node >= 1; node--) {
      const parent = this.parentOf(node);
      firstChild[parent]--;
      children[firstChild[parent]] = node;
    }
    return { children, firstChild };
  }

  private parentOf(node: number): number {
    return this.links[2 * node];
  }

  private keyOf(node: number): number {
    return this.links[2 * node + 1];
  }

  /** Makes the node if it is not there yet. */
  private child(parent: number, key: number): number {
    if (this.nodeCount === this.counts.length) this.grow();
    const bucket = this.bucketOf(parent, key);
    if (this.buckets[bucket] === EMPTY_BUCKET) {
      const node = this.nodeCount++;
      this.links[2 * node] = parent;
      this.links[2 * node + 1] = key;
      this.buckets[bucket] = node;
    }
    return this.buckets[bucket];
  }

  /** The bucket that holds this child, or the empty one where it belongs. */
  private bucketOf(parent: number, key: number): number {
    const { buckets } = this;
    const mask = buckets.length - 1;
    const hash = Math.imul(parent, 0x9e3779b1) ^ Math.imul(key, 0x85ebca6b);
    for (let bucket = (hash ^ (hash >>> 15)) & mask; ; bucket = (bucket + 1) & mask) {
      const node = buckets[bucket];
      if (node === EMPTY_BUCKET || (this.parentOf(node) === parent && this.keyOf(node) === key)) return bucket;
    }
  }

  private grow(): void {
    const { nodeCount } = this;
    const capacity = 2 * nodeCount;
    this.buckets = new Int32Array(2 * capacity);
    this.links = enlarged(this.links, 2 * capacity);
    this.counts = enlarged(this.counts, capacity);
    for (let node = 1; node < nodeCount; node++)
      this.buckets[this.bucketOf(this.parentOf(node), this.keyOf(node))] = node;
  }
}
