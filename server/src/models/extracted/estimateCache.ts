// Remembers the smoothed estimates that many sentences share. Each is several steps down the count trie, and each step a
// likely miss in the processor's cache; here it is one look at one line of memory.

/** A probability, and the finest context in the count trie that went into it. */
export interface Estimate {
  probability: number;
  context: number;
}

/** An entry is 32 bytes: a key of four Int32s, the context, four spare bytes, and the probability as a Float64. */
const INTS_IN_AN_ENTRY = 8;
const CONTEXT = 4;
const PROBABILITY = 3;
const ENTRY_BITS = 17;

/** A key has one place, and takes it from whatever was there. So the cache has a fixed size, and may forget. */
export class EstimateCache {
  private readonly ints = new Int32Array(INTS_IN_AN_ENTRY << ENTRY_BITS);
  private readonly doubles = new Float64Array(this.ints.buffer);
  /** Of the key that was last looked for. */
  private entry = 0;

  /** Copies the key's estimate into `result`, if it is here. If not, `keep` must come next. */
  find(first: number, second: number, third: number, fourth: number, result: Estimate): boolean {
    const { ints } = this;
    const hash = first ^ Math.imul(second, 0x85ebca6b) ^ Math.imul(third, 0xc2b2ae35) ^ Math.imul(fourth, 0x27d4eb2f);
    const entry = INTS_IN_AN_ENTRY * (Math.imul(hash, 0x9e3779b1) >>> (32 - ENTRY_BITS));
    this.entry = entry;
    if (
      ints[entry] === first &&
      ints[entry + 1] === second &&
      ints[entry + 2] === third &&
      ints[entry + 3] === fourth
    ) {
      result.context = ints[entry + CONTEXT];
      result.probability = this.doubles[(entry >> 1) + PROBABILITY];
      // No estimate is 0, so that marks an entry which has never been used.
      return result.probability > 0;
    }
    ints[entry] = first;
    ints[entry + 1] = second;
    ints[entry + 2] = third;
    ints[entry + 3] = fourth;
    return false;
  }

  /** Stores the estimate for the key that was last looked for. */
  keep({ probability, context }: Estimate): void {
    this.ints[this.entry + CONTEXT] = context;
    this.doubles[(this.entry >> 1) + PROBABILITY] = probability;
  }
}
