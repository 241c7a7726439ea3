// The steps on SIMD vectors of four floats that the kernels have in common.

export const MANTISSA_BITS: i32 = 23;
/** 1.5 * 2^23. Adding it rounds a float to a whole number, and leaves that number in the low bits. */
export const ROUNDER: f32 = 12582912;

// @inline
export function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return f32x4.add(sum, f32x4.mul(x, y));
}

// @inline
export function addTo(target: usize, values: v128): void {
  v128.store(target, f32x4.add(v128.load(target), values));
}

// @inline
export function sumOfLanes(x: v128): f32 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
}

// @inline
export function largestLane(x: v128): f32 {
  const ofPairs = f32x4.pmax(x, f32x4.shuffle(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(ofPairs, f32x4.shuffle(ofPairs, ofPairs, 1, 0, 3, 2)), 0);
}
