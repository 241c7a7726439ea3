// Inverted dropout. Drawing a random number for every unit would be slow, so the factors are drawn once, into a pool,
// and a mask is a stretch of the pool that starts at a random place.
import type { Random } from "../statistics/random";
import { type Arena, FLOAT_BYTES } from "./arena";
import { addressOf, type Matrix } from "./matrix";

/** Gives the address of a fresh mask: factors that are 0 for a dropped unit, and scale up the others. */
export type Dropout = () => number;

const POOL_SIZE = 1 << 16;
export const WIDEST_MASK = 1024;

/** Returns the pool's address. `rate` is the probability of dropping a unit. */
export function newMaskPool(arena: Arena, rate: number, random: Random): number {
  return arena.put(Float32Array.from({ length: POOL_SIZE }, () => (random() < rate ? 0 : 1 / (1 - rate))));
}

export function dropoutFrom(pool: number, random: Random): Dropout {
  return () => pool + FLOAT_BYTES * Math.floor(random() * (POOL_SIZE - WIDEST_MASK));
}

/** Each row of `target` becomes that of `source` times its mask. The two may be one matrix. */
export function applyMasks({ kernels }: Arena, target: Matrix, source: Matrix, masks: number[]): void {
  masks.forEach((mask, row) =>
    kernels.multiplyEach(addressOf(target, row), addressOf(source, row), mask, source.columns),
  );
}
