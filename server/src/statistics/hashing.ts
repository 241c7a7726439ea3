// Hashes of words and of small numbers. Model files hold their values, so they must never change.

const FNV_OFFSET_BASIS = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** FNV-1a, as a signed 32-bit number. */
export function hashOf(text: string): number {
  let hash = FNV_OFFSET_BASIS;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return hash;
}

export function mixHashes(first: number, second: number): number {
  const mixed = Math.imul(first ^ (first >>> 15), 0x85ebca6b) + second;
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >> 1;
}

export function mix(first = 0, second = 0, third = 0, fourth = 0): number {
  return mixHashes(mixHashes(mixHashes(first, second), third), fourth);
}

/**
 * Gathers a candidate's features. A feature is the hash of a few values and of its template, which is the number of the
 * call that added it. So a list that has been released is only ever added to at its end, under a new `Decision.version`.
 */
export class Features {
  readonly hashes: number[] = [];

  /** Lists that start from different templates share no feature. */
  constructor(private template = 0) {}

  add(first = 0, second = 0, third = 0, fourth = 0): this {
    this.template++;
    this.hashes.push(mixHashes(mix(this.template, first, second, third), fourth));
    return this;
  }

  /** One template for any number of values, each joined with the context. */
  addEach(values: number[], context = 0): this {
    this.template++;
    const start = mixHashes(this.template, context);
    for (const value of values) this.hashes.push(mixHashes(start, value));
    return this;
  }
}
