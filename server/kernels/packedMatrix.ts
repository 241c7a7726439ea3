// Matrix products in 16-bit integers. One instruction multiplies eight pairs and adds them in twos, so this is twice as
// fast as single precision, and its sums are exact, so they are the same on every machine.
//
// LAYOUT. Both factors are packed alike, as lines of one depth: the rows of the left factor, and the columns of the
// right one. Eight lines make a panel. For each pair of depths in turn, a panel has 32 bytes: that pair of its first
// line, then of its second, and so on. The depth is padded with zeros to a multiple of four. Each line has a scale, which
// is its largest magnitude over `steps`, and its integers times that scale are its values.
import { addTo, largestLane, ROUNDER } from "./simd";

/** Keeps the scale of a line of zeros above zero. */
const LEAST_MAGNITUDE: f32 = 1e-12;
const PAIR_BYTES: usize = 32;

// @inline
function panelBytesFor(depth: i32): usize {
  return (<usize>((depth + 3) & ~3)) << 4;
}

// @inline
function rounded(at: usize, factors: v128): v128 {
  return f32x4.add(f32x4.mul(v128.load(at), factors), f32x4.splat(ROUNDER));
}

/** The low halves of the lanes of a and b, in turn. */
// @inline
function interleaved(a: v128, b: v128): v128 {
  return v128.or(v128.and(a, i32x4.splat(0xffff)), i32x4.shl(b, 16));
}

/** Packs the columns of a matrix as lines. Their number is a multiple of eight. */
export function packColumns(
  target: usize,
  scales: usize,
  source: usize,
  stride: usize,
  rows: i32,
  columns: i32,
  steps: f32,
): void {
  const rowBytes = (<usize>columns) << 2;
  for (let at: usize = 0; at < rowBytes; at += 16) v128.store(scales + at, f32x4.splat(LEAST_MAGNITUDE));
  for (let row = 0; row < rows; row++) {
    const values = source + <usize>row * stride;
    for (let at: usize = 0; at < rowBytes; at += 16)
      v128.store(scales + at, f32x4.pmax(v128.load(scales + at), f32x4.abs(v128.load(values + at))));
  }
  const panelBytes = panelBytesFor(rows);
  for (let at: usize = 0; at < rowBytes; at += 32) {
    const low = f32x4.div(f32x4.splat(steps), v128.load(scales + at));
    const high = f32x4.div(f32x4.splat(steps), v128.load(scales + at, 16));
    v128.store(scales + at, f32x4.div(f32x4.splat(1), low));
    v128.store(scales + at, f32x4.div(f32x4.splat(1), high), 16);
    const panelEnd = target + panelBytes;
    let values = source + at;
    for (let pairsLeft = rows >> 1; pairsLeft > 0; pairsLeft--) {
      v128.store(target, interleaved(rounded(values, low), rounded(values + stride, low)));
      v128.store(target, interleaved(rounded(values + 16, high), rounded(values + stride + 16, high)), 16);
      values += 2 * stride;
      target += PAIR_BYTES;
    }
    if (rows & 1) {
      v128.store(target, interleaved(rounded(values, low), i32x4.splat(0)));
      v128.store(target, interleaved(rounded(values + 16, high), i32x4.splat(0)), 16);
      target += PAIR_BYTES;
    }
    for (; target < panelEnd; target += 16) v128.store(target, i32x4.splat(0));
  }
}

/** Packs the rows of a matrix as lines. Their length is a multiple of eight. */
export function packRows(
  target: usize,
  scales: usize,
  source: usize,
  stride: usize,
  rows: i32,
  columns: i32,
  steps: f32,
): void {
  const rowBytes = (<usize>columns) << 2;
  const panelBytes = panelBytesFor(columns);
  for (let row = 0; row < rows; row++) {
    const values = source + <usize>row * stride;
    const magnitude = largestMagnitude(values, rowBytes);
    store<f32>(scales + ((<usize>row) << 2), magnitude / steps);
    const factors = f32x4.splat(steps / magnitude);
    let pair = target + <usize>(row >> 3) * panelBytes + ((<usize>(row & 7)) << 2);
    for (let at: usize = 0; at < rowBytes; at += 32) {
      const rounder = f32x4.splat(ROUNDER);
      const low = i32x4.sub(rounded(values + at, factors), rounder);
      const high = i32x4.sub(rounded(values + at + 16, factors), rounder);
      const pairs = i16x8.narrow_i32x4_s(low, high);
      v128.store32_lane(pair, pairs, 0);
      v128.store32_lane(pair, pairs, 1, 32);
      v128.store32_lane(pair, pairs, 2, 64);
      v128.store32_lane(pair, pairs, 3, 96);
      pair += 4 * PAIR_BYTES;
    }
  }
}

// @inline
function largestMagnitude(values: usize, bytes: usize): f32 {
  let low = f32x4.splat(LEAST_MAGNITUDE);
  let high = low;
  for (let at: usize = 0; at < bytes; at += 32) {
    low = f32x4.pmax(low, f32x4.abs(v128.load(values + at)));
    high = f32x4.pmax(high, f32x4.abs(v128.load(values + at, 16)));
  }
  return largestLane(f32x4.pmax(low, high));
}

/** C += A B, where `a` has the m rows of A packed, and `b` the n columns of B. */
export function multiplyPacked(
  c: usize,
  cRowStride: usize,
  a: usize,
  aScales: usize,
  b: usize,
  bScales: usize,
  m: i32,
  n: i32,
  depth: i32,
): void {
  const panelBytes = panelBytesFor(depth);
  for (let column: usize = 0; column < (<usize>n) << 2; column += 32) {
    let row = 0;
    while (row < m) {
      const cBlock = c + <usize>row * cRowStride + column;
      const lines = a + <usize>(row >> 3) * panelBytes + ((<usize>(row & 7)) << 2);
      const rowScales = aScales + ((<usize>row) << 2);
      if (row + 4 <= m) {
        multiplyFourRows(cBlock, cRowStride, lines, rowScales, b, bScales + column, panelBytes);
        row += 4;
      } else {
        multiplyOneRow(cBlock, lines, rowScales, b, bScales + column, panelBytes);
        row++;
      }
    }
    b += panelBytes;
  }
}

// @inline
function plusProducts(sum: v128, x: v128, y: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(x, y));
}

/** Adds eight sums, scaled back to floats, to a row of C. */
// @inline
function addRow(c: usize, low: v128, high: v128, rowScale: usize, columnScales: usize): void {
  const scale = v128.load32_splat(rowScale);
  addTo(c, f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(low), v128.load(columnScales)), scale));
  addTo(c + 16, f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(high), v128.load(columnScales, 16)), scale));
}

/** Four rows by one panel, kept in registers throughout: `c21` is the second vector of row 2. */
function multiplyFourRows(
  c: usize,
  cRowStride: usize,
  a: usize,
  aScales: usize,
  b: usize,
  bScales: usize,
  panelBytes: usize,
): void {
  let c00 = i32x4.splat(0);
  let c01 = c00;
  let c10 = c00;
  let c11 = c00;
  let c20 = c00;
  let c21 = c00;
  let c30 = c00;
  let c31 = c00;
  const panelEnd = b + panelBytes;
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    let x = v128.load32_splat(a);
    c00 = plusProducts(c00, x, b0);
    c01 = plusProducts(c01, x, b1);
    x = v128.load32_splat(a, 4);
    c10 = plusProducts(c10, x, b0);
    c11 = plusProducts(c11, x, b1);
    x = v128.load32_splat(a, 8);
    c20 = plusProducts(c20, x, b0);
    c21 = plusProducts(c21, x, b1);
    x = v128.load32_splat(a, 12);
    c30 = plusProducts(c30, x, b0);
    c31 = plusProducts(c31, x, b1);
    a += PAIR_BYTES;
    b += PAIR_BYTES;
  } while (b < panelEnd);
  addRow(c, c00, c01, aScales, bScales);
  addRow(c + cRowStride, c10, c11, aScales + 4, bScales);
  addRow(c + 2 * cRowStride, c20, c21, aScales + 8, bScales);
  addRow(c + 3 * cRowStride, c30, c31, aScales + 12, bScales);
}

/** Takes two pairs of depths at a time, so that no sum waits for the one before. */
function multiplyOneRow(c: usize, a: usize, aScale: usize, b: usize, bScales: usize, panelBytes: usize): void {
  let evenLow = i32x4.splat(0);
  let evenHigh = evenLow;
  let oddLow = evenLow;
  let oddHigh = evenLow;
  const panelEnd = b + panelBytes;
  do {
    const even = v128.load32_splat(a);
    const odd = v128.load32_splat(a, 32);
    evenLow = plusProducts(evenLow, even, v128.load(b));
    evenHigh = plusProducts(evenHigh, even, v128.load(b, 16));
    oddLow = plusProducts(oddLow, odd, v128.load(b, 32));
    oddHigh = plusProducts(oddHigh, odd, v128.load(b, 48));
    a += 2 * PAIR_BYTES;
    b += 2 * PAIR_BYTES;
  } while (b < panelEnd);
  addRow(c, i32x4.add(evenLow, oddLow), i32x4.add(evenHigh, oddHigh), aScale, bScales);
}
