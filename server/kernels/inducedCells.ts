// The chart that the induced PLTIG's loops share. `models/induced/plainChart.ts` is their readable twin, and
// `models/induced/kernelChart.ts` owns the memory. Every vector has one float for each of the sentence's auxiliary trees,
// at `2 * symbol + side`, padded to a multiple of four.
//
// A cell is a 16-byte header (start, end, exponent, posterior), a vector for each stage of a tree, and a vector for each
// site with the total weight of adjoining there a tree that covers the cell. True values are stored ones times 2^exponent.

@unmanaged
export class Job {
  length: i32;
  anchorCount: i32; // in this sentence
  states: i32;
  symbolCount: i32; // in the grammar
  stageCount: i32;
  siteCount: i32;
  moveCount: i32;
  entryCount: i32;
  anchors: usize; // i32: the grammar's number for each of the sentence's anchors
  entries: usize; // position, symbol, weight, posterior; by position
  furthestEnd: usize;
  earliestStart: usize;
  live: usize; // a byte a span, or 0
  moves: usize; // from stage, to stage, site or -1
  sides: usize; // i32 for each site
  adjoin: usize; // the grammar's [site][symbol][tree]
  moveWeights: usize; // the grammar's [move][tree]
  start: usize; // the grammar's [side][symbol or none]
  toCounts: usize; // from any of those three to its counts
  local: usize; // this sentence's share of `adjoin`, then of `moveWeights`, then the counts of both
  table: usize; // the cell of each span, or 0
  splits: usize; // scratch: left cell, right cell and exponent for each split, then a list of symbols
  cells: usize;
  cellsEnd: usize;
  beam: f32;
  floor: f32; // bits a word
  exponent: i32; // of `total`
  total: f32;
}

export const HEADER: usize = 16;
export const DEAD: i32 = -1000000;

// @inline
export function power(exponent: i32): f32 {
  return exponent < -126 ? 0 : reinterpret<f32>((min(exponent, 127) + 127) << 23);
}

// @inline
export function int(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

// @inline
export function vectorBytes(job: Job): usize {
  return <usize>((job.anchorCount * job.states * 8 + 15) & ~15);
}

// @inline
export function cellAt(job: Job, start: i32, end: i32): usize {
  return <usize>int(job.table, start * (job.length + 1) + end);
}

// @inline
export function lanesSum(v: v128): f32 {
  return f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3);
}

// @inline
export function join(a: v128, b: v128, best: bool): v128 {
  return best ? f32x4.pmax(a, b) : f32x4.add(a, b);
}

// @inline
export function globalSymbol(job: Job, symbol: i32): i32 {
  return int(job.anchors, symbol / job.states) * job.states + (symbol % job.states);
}

/** Copies a row of the grammar to the sentence's trees or, back, adds `gradient * weight` to the row's counts. */
// @inline
function exchangeRow(job: Job, row: usize, local: usize, back: bool, weighted: bool): void {
  const block = (<usize>job.states) << 3,
    anchors = job.anchors,
    count = job.anchorCount,
    toCounts = job.toCounts;
  for (let anchor = 0; anchor < count; anchor++) {
    let at = row + <usize>int(anchors, anchor) * block;
    const end = at + block;
    do {
      if (back) {
        const own = weighted ? f32x4.mul(v128.load64_zero(local), v128.load64_zero(at)) : v128.load64_zero(local);
        v128.store64_lane(at + toCounts, f32x4.add(v128.load64_zero(at + toCounts), own), 0);
      } else store<i64>(local, load<i64>(at));
      at += 8;
      local += 8;
    } while (at < end);
  }
  if (!back && local & 8) store<i64>(local, 0);
}

// @inline
export function exchange(job: Job, local: usize, back: bool): void {
  const bytes = vectorBytes(job),
    row = (<usize>job.symbolCount) << 3,
    states = job.states;
  for (let site = 0; site < job.siteCount; site++) {
    for (let anchor = 0; anchor < job.anchorCount; anchor++) {
      const first = site * (job.symbolCount + 1) + int(job.anchors, anchor) * states;
      for (let state = 0; state < states; state++, local += bytes)
        exchangeRow(job, job.adjoin + <usize>(first + state) * row, local, back, true);
    }
  }
  for (let move = 0; move < job.moveCount; move++, local += bytes)
    exchangeRow(job, job.moveWeights + <usize>move * row, local, back, false);
}

/** Lists the ways to cut a span into two live cells, with the sum of their exponents. Returns the end of the list. */
export function findSplits(job: Job, start: i32, end: i32): usize {
  let at = job.splits;
  const width = (<usize>(job.length + 1)) << 2;
  let lefts = job.table + <usize>start * width + ((<usize>(start + 1)) << 2);
  let rights = job.table + <usize>(start + 1) * width + ((<usize>end) << 2);
  for (let middle = start + 1; middle < end; middle++, lefts += 4, rights += width) {
    const left = load<usize>(lefts);
    if (!left) continue;
    const right = load<usize>(rights);
    if (!right) continue;
    store<usize>(at, left);
    store<usize>(at, right, 4);
    store<i32>(at, load<i32>(left, 8) + load<i32>(right, 8), 8);
    at += 12;
  }
  return at;
}

/** Whether a tree over the span has any room for a host beside it. */
// @inline
export function canAdjoin(job: Job, side: i32, start: i32, end: i32): bool {
  return side ? start > int(job.earliestStart, end) : end < int(job.furthestEnd, start);
}

/** Lists the symbols whose tree covers a cell, without a branch to mispredict. Returns the end of the list. */
// @inline
export function listRoots(roots: usize, symbols: i32, list: usize): usize {
  for (let symbol = 0; symbol < symbols; symbol++, roots += 8) {
    store<i32>(list, symbol);
    list += (<usize>(load<i32>(roots) != 0)) << 2;
  }
  return list;
}

/** The weight of what the initial tree takes at one of its sites, if that covers the cell, or nothing for cell 0. */
export function startWeight(job: Job, side: i32, cell: usize): f32 {
  const row = job.start + ((<usize>(side * (job.symbolCount + 1))) << 2);
  if (!cell) return load<f32>(row + ((<usize>job.symbolCount) << 2));
  const roots = cell + HEADER + <usize>(job.stageCount - 1) * vectorBytes(job) + ((<usize>side) << 2);
  let sum: f32 = 0;
  for (let symbol = 0; symbol < job.anchorCount * job.states; symbol++) {
    sum += load<f32>(roots + ((<usize>symbol) << 3)) * load<f32>(row + ((<usize>globalSymbol(job, symbol)) << 2));
  }
  return sum;
}

/** The exponent of the initial tree with its anchor at `middle`, or DEAD. */
export function startExponent(job: Job, middle: i32): i32 {
  const left = cellAt(job, 0, middle),
    right = cellAt(job, middle, job.length);
  if ((middle > 0 && !left) || (middle < job.length && !right)) return DEAD;
  return (left ? load<i32>(left, 8) : 0) + (right ? load<i32>(right, 8) : 0);
}
