/** Names numbered in the order in which they were first seen. */
export class Numbering {
  private readonly numbers = new Map<string, number>();

  constructor(readonly names: string[] = []) {
    names.forEach((name, number) => this.numbers.set(name, number));
  }

  add(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) this.numbers.set(name, (number = this.names.push(name) - 1));
    return number;
  }

  find(name: string): number | undefined {
    return this.numbers.get(name);
  }
}

export function tally<Key>(keys: Iterable<Key>, counts = new Map<Key, number>()): Map<Key, number> {
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

export function byFrequency<Key>(counts: Map<Key, number>, least = 1): Key[] {
  return [...counts]
    .filter(([, count]) => count >= least)
    .sort((a, b) => b[1] - a[1])
    .map(([key]) => key);
}
