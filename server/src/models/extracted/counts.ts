/** A context that was never seen. */
const UNSEEN = -1;

/**
 * Counts of outcomes in contexts. Contexts form a trie from node 0, each refining its parent by one more symbol, so that
 * the way down to a context passes through all its back-off levels. The grammar walks it in one way whether it is
 * counting, forgetting or asking.
 */
export interface CountStore {
  refine(context: number, symbol: number): number;
  /** P(outcome | context), interpolated with `lower`; a store that is counting takes note instead. */
  visit(context: number, outcome: number, lower: number, caution: number): number;
}

/** The trie breadth first, children sorted. A key is `2 * outcome` or `2 * symbol + 1`, kept as the step from its sister's. */
export interface PackedCounts {
  childCounts: Int32Array;
  keySteps: Int32Array;
  counts: Float32Array;
}

const contextKey = (symbol: number): number => (symbol << 1) | 1;

export class CountBuilder implements CountStore {
  weight = 1;
  /** Open addressing: the slots hold node numbers, and `nodes` each node's parent and key. */
  private slots = new Int32Array(1 << 12);
  private nodes = new Int32Array(1 << 12);
  private counts = new Float32Array(1 << 11);
  private size = 1;

  refine(context: number, symbol: number): number {
    return this.child(context, contextKey(symbol));
  }

  visit(context: number, outcome: number): number {
    const node = this.child(context, outcome << 1);
    this.counts[node] += this.weight;
    return 1;
  }

  private slotOf(parent: number, key: number): number {
    const { slots, nodes } = this;
    const hash = Math.imul(parent, 0x9e3779b1) ^ Math.imul(key, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    while (slots[slot] !== 0 && (nodes[2 * slots[slot]] !== parent || nodes[2 * slots[slot] + 1] !== key))
      slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  private child(parent: number, key: number): number {
    if (this.size === this.counts.length) this.grow();
    const slot = this.slotOf(parent, key);
    if (this.slots[slot] === 0) {
      this.nodes[2 * this.size] = parent;
      this.nodes[2 * this.size + 1] = key;
      this.slots[slot] = this.size++;
    }
    return this.slots[slot];
  }

  private grow(): void {
    const { nodes, counts, size } = this;
    [this.slots, this.nodes, this.counts] = [
      new Int32Array(4 * size),
      new Int32Array(4 * size),
      new Float32Array(2 * size),
    ];
    this.nodes.set(nodes);
    this.counts.set(counts);
    for (let node = 1; node < size; node++) this.slots[this.slotOf(nodes[2 * node], nodes[2 * node + 1])] = node;
  }

  pack(): PackedCounts {
    const { nodes, size } = this;
    const firsts = new Int32Array(size + 2);
    for (let node = 1; node < size; node++) firsts[nodes[2 * node] + 2]++;
    for (let node = 2; node <= size; node++) firsts[node] += firsts[node - 1];
    const children = new Int32Array(size);
    for (let node = 1; node < size; node++) children[firsts[nodes[2 * node] + 1]++] = node;
    const packed = {
      childCounts: new Int32Array(size),
      keySteps: new Int32Array(size),
      counts: new Float32Array(size),
    };
    const order = new Int32Array(size);
    for (let at = 0, next = 1; at < size; at++) {
      const [first, end] = [firsts[order[at]], firsts[order[at] + 1]];
      if (end - first > 1) children.subarray(first, end).sort((a, b) => nodes[2 * a + 1] - nodes[2 * b + 1]);
      packed.childCounts[at] = end - first;
      packed.counts[at] = this.counts[order[at]];
      for (let each = first; each < end; each++, next++) {
        order[next] = children[each];
        packed.keySteps[next] = nodes[2 * children[each] + 1] - (each > first ? nodes[2 * children[each - 1] + 1] : 0);
      }
    }
    return packed;
  }
}

/** A node is four values side by side, so that finding it brings the rest into the cache. */
const NODE = 4;
const KEY = 0;
const FIRST_CHILD = 1;
const COUNT = 2;
const VARIETY = 3;

export class Counts implements CountStore {
  /** While this is not 0, a visit adds it to the count: -1 forgets a tree, and 1 recalls it. */
  change = 0;
  private readonly ints: Int32Array;
  /** A context's count is its outcomes' total. Its variety is their number, a fraction of one counting as a fraction. */
  private readonly floats: Float32Array;

  constructor({ childCounts, keySteps, counts }: PackedCounts) {
    const ints = (this.ints = new Int32Array(NODE * (counts.length + 1)));
    const floats = (this.floats = new Float32Array(ints.buffer));
    for (let node = 0, child = 1; node <= counts.length; node++) {
      ints[NODE * node + FIRST_CHILD] = child;
      for (let left = childCounts[node] ?? 0, key = 0; left > 0; left--, child++) {
        ints[NODE * child + KEY] = key = (key + keySteps[child]) | 0;
        floats[NODE * child + COUNT] = counts[child];
        floats[NODE * node + COUNT] += counts[child];
        floats[NODE * node + VARIETY] += Math.min(1, counts[child]);
      }
    }
  }

  refine(context: number, symbol: number): number {
    return context === UNSEEN ? UNSEEN : this.find(context, contextKey(symbol));
  }

  /** Bikel et al.'s weight: a level counts for more the more often it was seen, and for less the more varied it is. */
  visit(context: number, outcome: number, lower: number, caution: number): number {
    if (context === UNSEEN) return lower;
    const { floats } = this;
    const node = this.find(context, outcome << 1);
    if (this.change !== 0 && node !== UNSEEN) {
      const old = floats[NODE * node + COUNT];
      floats[NODE * node + COUNT] += this.change;
      floats[NODE * context + COUNT] += this.change;
      floats[NODE * context + VARIETY] += Math.min(1, floats[NODE * node + COUNT]) - Math.min(1, old);
    }
    const total = floats[NODE * context + COUNT];
    if (total < 1e-3) return lower;
    const reserve = caution * Math.max(1, floats[NODE * context + VARIETY]);
    return ((node === UNSEEN ? 0 : Math.max(0, floats[NODE * node + COUNT])) + reserve * lower) / (total + reserve);
  }

  private find(parent: number, key: number): number {
    const { ints } = this;
    let low = ints[NODE * parent + FIRST_CHILD];
    let high = ints[NODE * (parent + 1) + FIRST_CHILD] - 1;
    while (low <= high) {
      const middle = (low + high) >> 1;
      const found = ints[NODE * middle + KEY];
      if (found === key) return middle;
      if (found < key) low = middle + 1;
      else high = middle - 1;
    }
    return UNSEEN;
  }
}
