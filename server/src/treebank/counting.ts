// Numbering names, counting them, ranking them by frequency, and arrays of such numbers.

/** Names numbered in the order in which they were first seen. */
export class Numbering {
  private readonly numbers = new Map<string, number>();

  constructor(readonly names: string[] = []) {
    names.forEach((name, number) => this.numbers.set(name, number));
  }

  add(name: string): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    const number = this.names.length;
    this.names.push(name);
    this.numbers.set(name, number);
    return number;
  }

  find(name: string): number | undefined {
    return this.numbers.get(name);
  }
}

/** How often each key occurs, added to any counts that are given. */
export function tally<Key>(keys: Iterable<Key>, counts = new Map<Key, number>()): Map<Key, number> {
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

/** The keys, commonest first. Ties keep their order. */
export function byFrequency<Key>(counts: Map<Key, number>, leastCount = 1): Key[] {
  return [...counts]
    .filter(([, count]) => count >= leastCount)
    .sort((a, b) => b[1] - a[1])
    .map(([key]) => key);
}

export function sumOf<Item>(items: Item[], amountOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + amountOf(item), 0);
}

/** A copy with more room at its end. */
export function enlarged<Numbers extends Int32Array | Float32Array | Float64Array>(
  numbers: Numbers,
  length = 2 * numbers.length,
): Numbers {
  const larger = new (numbers.constructor as new (length: number) => Numbers)(length);
  larger.set(numbers);
  return larger;
}
