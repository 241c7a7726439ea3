// Matrix products in single precision. Addresses and strides are in bytes, and row lengths are multiples of eight
// floats: two SIMD vectors, or 32 bytes. `n << 2` is the size of n floats in bytes.
import { plusProduct } from "./simd";

/**
 * C += A B, for an m by k matrix A and a k by n matrix B. A's element (i, p) is at
 * `a + i * aRowStride + p * aColumnStride`, so A may be a transpose at no cost.
 */
export function multiplyAdd(
  c: usize,
  cRowStride: usize,
  a: usize,
  aRowStride: usize,
  aColumnStride: usize,
  b: usize,
  bRowStride: usize,
  m: i32,
  n: i32,
  k: i32,
): void {
  const rowBytes = (<usize>n) << 2;
  const rowsInFours = m & ~3;
  for (let column: usize = 0; column < rowBytes; column += 32) {
    for (let row = 0; row < rowsInFours; row += 4)
      multiplyBlock(
        c + <usize>row * cRowStride + column,
        cRowStride,
        a + <usize>row * aRowStride,
        aRowStride,
        aColumnStride,
        b + column,
        bRowStride,
        k,
      );
  }
  for (let row = rowsInFours; row < m; row++)
    multiplyRow(c + <usize>row * cRowStride, a + <usize>row * aRowStride, aColumnStride, b, bRowStride, rowBytes, k);
}

/** Four rows by eight columns of C, kept in registers throughout: `c21` is the second vector of row 2. */
function multiplyBlock(
  c: usize,
  cRowStride: usize,
  a: usize,
  aRowStride: usize,
  aColumnStride: usize,
  b: usize,
  bRowStride: usize,
  k: i32,
): void {
  let c00 = v128.load(c);
  let c01 = v128.load(c, 16);
  let c10 = v128.load(c + cRowStride);
  let c11 = v128.load(c + cRowStride, 16);
  let c20 = v128.load(c + 2 * cRowStride);
  let c21 = v128.load(c + 2 * cRowStride, 16);
  let c30 = v128.load(c + 3 * cRowStride);
  let c31 = v128.load(c + 3 * cRowStride, 16);
  const toRow2 = 2 * aRowStride;
  const toRow3 = 3 * aRowStride;
  for (; k > 0; k--) {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    let x = v128.load32_splat(a);
    c00 = plusProduct(c00, x, b0);
    c01 = plusProduct(c01, x, b1);
    x = v128.load32_splat(a + aRowStride);
    c10 = plusProduct(c10, x, b0);
    c11 = plusProduct(c11, x, b1);
    x = v128.load32_splat(a + toRow2);
    c20 = plusProduct(c20, x, b0);
    c21 = plusProduct(c21, x, b1);
    x = v128.load32_splat(a + toRow3);
    c30 = plusProduct(c30, x, b0);
    c31 = plusProduct(c31, x, b1);
    a += aColumnStride;
    b += bRowStride;
  }
  v128.store(c, c00);
  v128.store(c, c01, 16);
  v128.store(c + cRowStride, c10);
  v128.store(c + cRowStride, c11, 16);
  v128.store(c + 2 * cRowStride, c20);
  v128.store(c + 2 * cRowStride, c21, 16);
  v128.store(c + 3 * cRowStride, c30);
  v128.store(c + 3 * cRowStride, c31, 16);
}

/** One row is bound by memory, so B is read straight through, four of its rows at a time. */
function multiplyRow(
  c: usize,
  a: usize,
  aColumnStride: usize,
  b: usize,
  bRowStride: usize,
  rowBytes: usize,
  k: i32,
): void {
  for (; k >= 4; k -= 4) {
    const x0 = v128.load32_splat(a);
    const x1 = v128.load32_splat(a + aColumnStride);
    const x2 = v128.load32_splat(a + 2 * aColumnStride);
    const x3 = v128.load32_splat(a + 3 * aColumnStride);
    const b1 = b + bRowStride;
    const b2 = b1 + bRowStride;
    const b3 = b2 + bRowStride;
    for (let at: usize = 0; at < rowBytes; at += 32) {
      const low = plusProduct(plusProduct(v128.load(c + at), x0, v128.load(b + at)), x1, v128.load(b1 + at));
      const high = plusProduct(
        plusProduct(v128.load(c + at, 16), x0, v128.load(b + at, 16)),
        x1,
        v128.load(b1 + at, 16),
      );
      v128.store(c + at, plusProduct(plusProduct(low, x2, v128.load(b2 + at)), x3, v128.load(b3 + at)));
      v128.store(c + at, plusProduct(plusProduct(high, x2, v128.load(b2 + at, 16)), x3, v128.load(b3 + at, 16)), 16);
    }
    a += 4 * aColumnStride;
    b += 4 * bRowStride;
  }
  for (; k > 0; k--) {
    addScaled(c, b, load<f32>(a), <i32>(rowBytes >> 2));
    a += aColumnStride;
    b += bRowStride;
  }
}

/** target += factor * source, over `count` floats, rounded up to a multiple of four. */
export function addScaled(target: usize, source: usize, factor: f32, count: i32): void {
  const factors = f32x4.splat(factor);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(target + at, plusProduct(v128.load(target + at), factors, v128.load(source + at)));
}

/** In shared memory, JavaScript's own copying and filling go one value at a time. `count` is rounded up as above. */
export function copy(target: usize, source: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) v128.store(target + at, v128.load(source + at));
}

export function clear(target: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) v128.store(target + at, f32x4.splat(0));
}
