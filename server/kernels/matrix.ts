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
  for (let row = blocked; row < m; row++) {
    let column: usize = 0;
    for (; column + 128 <= bytes; column += 128)
      oneWideRow(c + <usize>row * cRow + column, a + <usize>row * aRow, aColumn, b + column, bRow, k);
    for (; column < bytes; column += 32)
      oneRow(c + <usize>row * cRow + column, a + <usize>row * aRow, aColumn, b + column, bRow, k);
  }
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

function oneWideRow(c: usize, a: usize, aColumn: usize, b: usize, bRow: usize, k: i32): void {
  let c0 = v128.load(c),
    c1 = v128.load(c, 16),
    c2 = v128.load(c, 32),
    c3 = v128.load(c, 48);
  let c4 = v128.load(c, 64),
    c5 = v128.load(c, 80),
    c6 = v128.load(c, 96),
    c7 = v128.load(c, 112);
  for (; k > 0; k--, a += aColumn, b += bRow) {
    const x = v128.load32_splat(a);
    c0 = plusProduct(c0, x, v128.load(b));
    c1 = plusProduct(c1, x, v128.load(b, 16));
    c2 = plusProduct(c2, x, v128.load(b, 32));
    c3 = plusProduct(c3, x, v128.load(b, 48));
    c4 = plusProduct(c4, x, v128.load(b, 64));
    c5 = plusProduct(c5, x, v128.load(b, 80));
    c6 = plusProduct(c6, x, v128.load(b, 96));
    c7 = plusProduct(c7, x, v128.load(b, 112));
  }
  v128.store(c, c0);
  v128.store(c, c1, 16);
  v128.store(c, c2, 32);
  v128.store(c, c3, 48);
  v128.store(c, c4, 64);
  v128.store(c, c5, 80);
  v128.store(c, c6, 96);
  v128.store(c, c7, 112);
}

function oneRow(c: usize, a: usize, aColumn: usize, b: usize, bRow: usize, k: i32): void {
  let c0 = v128.load(c),
    c1 = v128.load(c, 16);
  for (; k > 0; k--, a += aColumn, b += bRow) {
    const x = v128.load32_splat(a);
    c0 = plusProduct(c0, x, v128.load(b));
    c1 = plusProduct(c1, x, v128.load(b, 16));
  }
  v128.store(c, c0);
  v128.store(c, c1, 16);
}

/** target += factor * source, over `count` floats. */
export function addScaled(target: usize, source: usize, factor: f32, count: i32): void {
  const x = f32x4.splat(factor);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(target + at, plusProduct(v128.load(target + at), x, v128.load(source + at)));
}
