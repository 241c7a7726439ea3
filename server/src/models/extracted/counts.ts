// The finished trie of counts, which gives probabilities. A sentence meets a few thousand of its millions of nodes, so a
// node's children are unpacked when they are first looked for, each family into a small hash table of its own.
import { enlarged } from "../../treebank/counting";
import { bitsOfField } from "../bytePlanes";
import { contextKey, type CountStore, EMPTY_CONTEXT, outcomeKey, type PackedCounts } from "./countTrie";

/** A node is four values side by side, so that finding it brings the rest into the cache. It is known by the first's index. */
const NODE_SIZE = 4;
const KEY = 0;
/**
 * VACANT in a slot that has no node. Until the node's children are unpacked, the complement of its number in the packed
 * trie. Then the first slot of their table, shifted left by SIZE_BITS, plus the logarithm of the table's size.
 */
const CHILDREN = 1;
/** A context's count is the total of its outcomes'. */
const COUNT = 2;
/** How many different outcomes a context has. One with a count below 1 counts as that fraction. */
const DIVERSITY = 3;

const VACANT = 0;
const SIZE_BITS = 5;
const SIZE_MASK = (1 << SIZE_BITS) - 1;
const INITIAL_SLOTS = 1 << 16;
/** The first child is kept for one packed node in so many, and counted on from there for the others. */
const NODES_IN_A_BLOCK = 16;

/** A context or an outcome that the trie does not have. */
const UNSEEN = -1;
/** A total below this is what rounding leaves when a context's counts have all been taken out. */
const LEAST_TOTAL = 1e-3;

type Column = ReturnType<typeof bitsOfField>;

export class Counts implements CountStore {
  /** While this is not 0, a visit adds it to the count: -1 takes a tree out, and 1 puts it back. */
  increment = 0;
  /** Two views of the same slots: for KEY and CHILDREN, and for COUNT and DIVERSITY. */
  private ints = new Int32Array(NODE_SIZE * INITIAL_SLOTS);
  private floats = new Float32Array(this.ints.buffer);
  private slotCount = 1;

  private readonly childCounts: Column;
  private readonly keySteps: Column;
  private readonly counts: Column;
  private readonly firstChildOfBlock: Int32Array;

  constructor(packed: PackedCounts) {
    this.childCounts = bitsOfField(packed, "childCounts");
    this.keySteps = bitsOfField(packed, "keySteps");
    this.counts = bitsOfField(packed, "counts");
    this.firstChildOfBlock = firstChildrenOfBlocks(this.childCounts);
    this.ints[EMPTY_CONTEXT + CHILDREN] = ~EMPTY_CONTEXT;
  }

  refine(context: number, symbol: number): number {
    return context === UNSEEN ? UNSEEN : this.findChild(context, contextKey(symbol));
  }

  /** The context's own estimate gets the weight total / (total + strength × diversity), and `backOff` the rest. */
  visit(context: number, outcome: number, backOff: number, smoothingStrength: number): number {
    if (context === UNSEEN) return backOff;
    const node = this.findChild(context, outcomeKey(outcome));
    const { floats } = this;
    if (this.increment !== 0 && node !== UNSEEN) this.changeCount(context, node);
    const total = floats[context + COUNT];
    if (total < LEAST_TOTAL) return backOff;
    const count = node === UNSEEN ? 0 : Math.max(0, floats[node + COUNT]);
    const backOffCount = smoothingStrength * Math.max(1, floats[context + DIVERSITY]);
    return (count + backOffCount * backOff) / (total + backOffCount);
  }

  private changeCount(context: number, node: number): void {
    const { floats } = this;
    const oldCount = floats[node + COUNT];
    floats[node + COUNT] += this.increment;
    floats[context + COUNT] += this.increment;
    floats[context + DIVERSITY] += Math.min(1, floats[node + COUNT]) - Math.min(1, oldCount);
  }

  private findChild(parent: number, key: number): number {
    if (this.ints[parent + CHILDREN] < 0) this.unpackChildren(parent);
    const slot = this.slotFor(this.ints[parent + CHILDREN], key);
    return this.ints[slot + CHILDREN] === VACANT ? UNSEEN : slot;
  }

  /** The slot of the table that has the key, or the vacant one where it belongs. A table is never full. */
  private slotFor(table: number, key: number): number {
    const { ints } = this;
    const first = table >> SIZE_BITS;
    const sizeBits = table & SIZE_MASK;
    const mask = (1 << sizeBits) - 1;
    for (let index = Math.imul(key, 0x9e3779b1) >>> (32 - sizeBits); ; index = (index + 1) & mask) {
      const slot = NODE_SIZE * (first + index);
      if (ints[slot + KEY] === key || ints[slot + CHILDREN] === VACANT) return slot;
    }
  }

  private unpackChildren(parent: number): void {
    const packedParent = ~this.ints[parent + CHILDREN];
    const childCount = this.childCounts.bitsAt(packedParent);
    const table = this.newTable(childCount);
    const { ints, floats } = this;
    ints[parent + CHILDREN] = table;
    const first = this.firstChildOf(packedParent);
    let key = 0;
    for (let child = first; child < first + childCount; child++) {
      key = (key + this.keySteps.bitsAt(child)) | 0;
      const slot = this.slotFor(table, key);
      ints[slot + KEY] = key;
      ints[slot + CHILDREN] = ~child;
      ints[slot + COUNT] = this.counts.bitsAt(child);
      floats[parent + COUNT] += floats[slot + COUNT];
      floats[parent + DIVERSITY] += Math.min(1, floats[slot + COUNT]);
    }
  }

  /** With room for a third more than its nodes, or for one more. */
  private newTable(nodeCount: number): number {
    const sizeBits = Math.max(1, 32 - Math.clz32(Math.floor((4 * nodeCount) / 3)));
    const first = this.slotCount;
    this.slotCount += 1 << sizeBits;
    if (NODE_SIZE * this.slotCount > this.ints.length) {
      this.ints = enlarged(this.ints, 2 * NODE_SIZE * this.slotCount);
      this.floats = new Float32Array(this.ints.buffer);
    }
    return (first << SIZE_BITS) | sizeBits;
  }

  private firstChildOf(packedNode: number): number {
    const block = Math.floor(packedNode / NODES_IN_A_BLOCK);
    return this.firstChildOfBlock[block] + sumOf(this.childCounts, NODES_IN_A_BLOCK * block, packedNode);
  }
}

function firstChildrenOfBlocks(childCounts: Column): Int32Array {
  const { length } = childCounts;
  const firstChildren = new Int32Array(Math.ceil(length / NODES_IN_A_BLOCK));
  let child = EMPTY_CONTEXT + 1;
  for (let block = 0; block < firstChildren.length; block++) {
    firstChildren[block] = child;
    child += sumOf(childCounts, NODES_IN_A_BLOCK * block, Math.min(length, NODES_IN_A_BLOCK * (block + 1)));
  }
  return firstChildren;
}

function sumOf(column: Column, start: number, end: number): number {
  let sum = 0;
  for (let index = start; index < end; index++) sum += column.bitsAt(index);
  return sum;
}
