// Seeded random numbers. They are the same on every machine, so a training can be repeated exactly.
import { uniformFloat32 } from "pure-rand/distribution/uniformFloat32";
import { mersenne } from "pure-rand/generator/mersenne";

/** Uniform in [0, 1). */
export type Random = () => number;

/** A stream that depends on the numbers given and nothing else. */
export function seeded(...seeds: number[]): Random {
  const generator = mersenne(seeds.reduce((hash, seed) => (Math.imul(hash, 1_000_003) + seed) | 0, 17));
  return () => uniformFloat32(generator);
}

/** A copy in random order, by the Fisher-Yates shuffle. */
export function shuffled<T>(items: T[], random: Random): T[] {
  const result = [...items];
  for (let last = result.length - 1; last > 0; last--) {
    const chosen = Math.floor(random() * (last + 1));
    [result[last], result[chosen]] = [result[chosen], result[last]];
  }
  return result;
}
