// Dense single-precision loops. Addresses and strides are in bytes, and row lengths are multiples of eight floats.

/**
 * C += A B, for an m by k matrix A and a k by n matrix B. A's element (i, p) is at `a + i * aRow + p * aColumn`, so A
 * may be a transpose at no cost.
 */
export function multiplyAdd(
  c: usize,
  cRow: usize,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  m: i32,
  n: i32,
  k: i32,
): void {
  const bytes = (<usize>n) << 2,
    blocked = m & ~3;
  for (let column: usize = 0; column < bytes; column += 32) {
    for (let row = 0; row < blocked; row += 4)
      fourRows(c + <usize>row * cRow + column, cRow, a + <usize>row * aRow, aRow, aColumn, b + column, bRow, k);
  }
  for (let row = blocked; row < m; row++)
    oneRow(c + <usize>row * cRow, a + <usize>row * aRow, aColumn, b, bRow, bytes, k);
}

// @inline
function plusProduct(sum: v128, x: v128, y: v128): v128 {
  return f32x4.add(sum, f32x4.mul(x, y));
}

function fourRows(c: usize, cRow: usize, a: usize, aRow: usize, aColumn: usize, b: usize, bRow: usize, k: i32): void {
  let c00 = v128.load(c),
    c01 = v128.load(c, 16),
    c10 = v128.load(c + cRow),
    c11 = v128.load(c + cRow, 16);
  let c20 = v128.load(c + 2 * cRow),
    c21 = v128.load(c + 2 * cRow, 16),
    c30 = v128.load(c + 3 * cRow),
    c31 = v128.load(c + 3 * cRow, 16);
  const aRow2 = 2 * aRow,
    aRow3 = 3 * aRow;
  for (; k > 0; k--, a += aColumn, b += bRow) {
    const b0 = v128.load(b),
      b1 = v128.load(b, 16);
    let x = v128.load32_splat(a);
    c00 = plusProduct(c00, x, b0);
    c01 = plusProduct(c01, x, b1);
    x = v128.load32_splat(a + aRow);
    c10 = plusProduct(c10, x, b0);
    c11 = plusProduct(c11, x, b1);
    x = v128.load32_splat(a + aRow2);
    c20 = plusProduct(c20, x, b0);
    c21 = plusProduct(c21, x, b1);
    x = v128.load32_splat(a + aRow3);
    c30 = plusProduct(c30, x, b0);
    c31 = plusProduct(c31, x, b1);
  }
  v128.store(c, c00);
  v128.store(c, c01, 16);
  v128.store(c + cRow, c10);
  v128.store(c + cRow, c11, 16);
  v128.store(c + 2 * cRow, c20);
  v128.store(c + 2 * cRow, c21, 16);
  v128.store(c + 3 * cRow, c30);
  v128.store(c + 3 * cRow, c31, 16);
}

/** One row is bound by memory, so B is read straight through, four of its rows at a time. */
function oneRow(c: usize, a: usize, aColumn: usize, b: usize, bRow: usize, bytes: usize, k: i32): void {
  for (; k >= 4; k -= 4, a += 4 * aColumn, b += 4 * bRow) {
    const x0 = v128.load32_splat(a),
      x1 = v128.load32_splat(a + aColumn),
      x2 = v128.load32_splat(a + 2 * aColumn),
      x3 = v128.load32_splat(a + 3 * aColumn);
    const b1 = b + bRow,
      b2 = b1 + bRow,
      b3 = b2 + bRow;
    for (let at: usize = 0; at < bytes; at += 32) {
      const low = plusProduct(plusProduct(v128.load(c + at), x0, v128.load(b + at)), x1, v128.load(b1 + at));
      const high = plusProduct(
        plusProduct(v128.load(c + at, 16), x0, v128.load(b + at, 16)),
        x1,
        v128.load(b1 + at, 16),
      );
      v128.store(c + at, plusProduct(plusProduct(low, x2, v128.load(b2 + at)), x3, v128.load(b3 + at)));
      v128.store(c + at, plusProduct(plusProduct(high, x2, v128.load(b2 + at, 16)), x3, v128.load(b3 + at, 16)), 16);
    }
  }
  for (; k > 0; k--, a += aColumn, b += bRow) addScaled(c, b, load<f32>(a), <i32>(bytes >> 2));
}

/** target += factor * source, over `count` floats. */
export function addScaled(target: usize, source: usize, factor: f32, count: i32): void {
  const x = f32x4.splat(factor);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(target + at, plusProduct(v128.load(target + at), x, v128.load(source + at)));
}
