// Inside, outside and Viterbi loops of the induced PLTIG. `models/induced/plainChart.ts` is their readable twin, and
// `models/induced/kernelChart.ts` owns the memory. Every vector has one float for each of the sentence's auxiliary trees,
// at `2 * symbol + side`, padded to a multiple of four.
//
// A cell is a 16-byte header (start, end, exponent, posterior), a vector for each stage of a tree, and a vector for each
// site with the total weight of adjoining there a tree that covers the cell. True values are stored ones times 2^exponent.

@unmanaged
class Job {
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

const HEADER: usize = 16;
const DEAD: i32 = -1000000;

// @inline
function power(exponent: i32): f32 {
  return exponent < -126 ? 0 : reinterpret<f32>((min(exponent, 127) + 127) << 23);
}

// @inline
function int(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

// @inline
function vectorBytes(job: Job): usize {
  return <usize>((job.anchorCount * job.states * 8 + 15) & ~15);
}

// @inline
function cellAt(job: Job, start: i32, end: i32): usize {
  return <usize>int(job.table, start * (job.length + 1) + end);
}

// @inline
function lanesSum(v: v128): f32 {
  return f32x4.extract_lane(v, 0) + f32x4.extract_lane(v, 1) + f32x4.extract_lane(v, 2) + f32x4.extract_lane(v, 3);
}

// @inline
function join(a: v128, b: v128, best: bool): v128 {
  return best ? f32x4.pmax(a, b) : f32x4.add(a, b);
}

// @inline
function globalSymbol(job: Job, symbol: i32): i32 {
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
function exchange(job: Job, local: usize, back: bool): void {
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
function findSplits(job: Job, start: i32, end: i32): usize {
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
function canAdjoin(job: Job, side: i32, start: i32, end: i32): bool {
  return side ? start > int(job.earliestStart, end) : end < int(job.furthestEnd, start);
}

/** Lists the symbols whose tree covers a cell, without a branch to mispredict. Returns the end of the list. */
// @inline
function listRoots(roots: usize, symbols: i32, list: usize): usize {
  for (let symbol = 0; symbol < symbols; symbol++, roots += 8) {
    store<i32>(list, symbol);
    list += (<usize>(load<i32>(roots) != 0)) << 2;
  }
  return list;
}

/** Scales the cell so that its largest value is near 1, and applies the thresholds. False if nothing is left. */
function normalise(job: Job, cell: usize, exponent: i32, bytes: usize): bool {
  const first = cell + HEADER,
    end = first + <usize>job.stageCount * bytes;
  let tops = f32x4.splat(0);
  for (let at = first; at < end; at += 16) tops = f32x4.pmax(tops, v128.load(at));
  tops = f32x4.pmax(tops, f32x4.shuffle(tops, tops, 2, 3, 0, 1));
  const top = max(f32x4.extract_lane(tops, 0), f32x4.extract_lane(tops, 1));
  const shift = (reinterpret<i32>(top) >> 23) - 127;
  const width = load<i32>(cell, 4) - load<i32>(cell);
  if (shift < -126 || (job.floor > 0 && width > 1 && <f32>(exponent + shift) < -job.floor * <f32>width)) return false;
  const scale = f32x4.splat(power(-shift)),
    least = f32x4.splat(width > 1 ? job.beam * top : 0);
  for (let at = first; at < end; at += 16) {
    const value = v128.load(at);
    v128.store(at, v128.and(f32x4.mul(value, scale), f32x4.ge(value, least)));
  }
  store<i32>(cell, exponent + shift, 8);
  return true;
}

// @inline
function fillChart(job: Job, best: bool): void {
  const length = job.length,
    bytes = vectorBytes(job),
    symbols = job.anchorCount * job.states;
  const stagesBytes = <usize>job.stageCount * bytes,
    cellBytes = HEADER + stagesBytes + <usize>job.siteCount * bytes;
  const weights = job.local + <usize>(job.siteCount * symbols) * bytes;
  exchange(job, job.local, false);
  memory.fill(job.table, 0, (<usize>((length + 1) * (length + 1))) << 2);
  const local = job.local,
    scratch = job.splits;
  let cell = job.cells,
    entry = job.entries;
  const entriesEnd = entry + ((<usize>job.entryCount) << 4);
  for (let end = 1; end <= length; end++) {
    for (let start = end - 1; start >= int(job.earliestStart, end); start--) {
      if (end > int(job.furthestEnd, start) || (job.live && !load<u8>(job.live + <usize>(start * (length + 1) + end))))
        continue;
      const splitsEnd = findSplits(job, start, end),
        stages = cell + HEADER;
      if (end - start > 1 && splitsEnd == job.splits) continue;
      for (let at = cell; at < cell + cellBytes; at += 16) v128.store(at, f32x4.splat(0));
      store<i32>(cell, start);
      store<i32>(cell, end, 4);
      let exponent = end - start > 1 ? DEAD : 0;
      for (let split = job.splits; split < splitsEnd; split += 12) exponent = max(exponent, load<i32>(split, 8));
      for (; entry < entriesEnd && load<i32>(entry) == start; entry += 16) {
        v128.store64_lane(stages + ((<usize>load<i32>(entry, 4)) << 3), v128.load32_splat(entry, 8), 0);
      }
      for (let move = 0; move < job.moveCount; move++) {
        const from = <usize>int(job.moves, 3 * move) * bytes,
          site = int(job.moves, 3 * move + 2);
        const target = stages + <usize>int(job.moves, 3 * move + 1) * bytes,
          weight = weights + <usize>move * bytes;
        if (site < 0) {
          if (from == 0 && end - start > 1) continue;
          for (let t: usize = 0; t < bytes; t += 16)
            v128.store(
              target + t,
              join(v128.load(target + t), f32x4.mul(v128.load(weight + t), v128.load(stages + from + t)), best),
            );
          continue;
        }
        const side = (<usize>int(job.sides, site)) << 2;
        for (let split = job.splits; split < splitsEnd; split += 12) {
          const hostCell = load<usize>(split + 4 - side);
          if (from == 0 && load<i32>(hostCell, 4) - load<i32>(hostCell) > 1) continue;
          const host = hostCell + HEADER + from,
            guest = load<usize>(split + side) + HEADER + stagesBytes + <usize>site * bytes;
          const factor = f32x4.splat(power(load<i32>(split, 8) - exponent));
          for (let t: usize = 0; t < bytes; t += 16) {
            const value = f32x4.mul(
              f32x4.mul(v128.load(host + t), v128.load(guest + t)),
              f32x4.mul(v128.load(weight + t), factor),
            );
            v128.store(target + t, join(v128.load(target + t), value, best));
          }
        }
      }
      if (!normalise(job, cell, exponent, bytes)) continue;
      for (let site = 0; site < job.siteCount; site++) {
        const side = int(job.sides, site);
        if (!canAdjoin(job, side, start, end)) continue;
        const roots = stages + stagesBytes - bytes + ((<usize>side) << 2),
          target = stages + stagesBytes + <usize>site * bytes;
        const rows = local + <usize>(site * symbols) * bytes,
          listEnd = listRoots(roots, symbols, scratch);
        for (let at = scratch; at < listEnd; at += 4) {
          const symbol = load<usize>(at);
          const row = rows + symbol * bytes,
            factor = v128.load32_splat(roots + (symbol << 3));
          for (let t: usize = 0; t < bytes; t += 16)
            v128.store(target + t, join(v128.load(target + t), f32x4.mul(v128.load(row + t), factor), best));
        }
      }
      store<usize>(job.table + ((<usize>(start * (length + 1) + end)) << 2), cell);
      cell += cellBytes;
    }
  }
  job.cellsEnd = cell;
}

/** The weight of what the initial tree takes at one of its sites, if that covers the cell, or nothing for cell 0. */
function startWeight(job: Job, side: i32, cell: usize): f32 {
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
function startExponent(job: Job, middle: i32): i32 {
  const left = cellAt(job, 0, middle),
    right = cellAt(job, middle, job.length);
  if ((middle > 0 && !left) || (middle < job.length && !right)) return DEAD;
  return (left ? load<i32>(left, 8) : 0) + (right ? load<i32>(right, 8) : 0);
}

export function inducedInside(job: Job): void {
  fillChart(job, false);
  job.exponent = DEAD;
  job.total = 0;
  for (let middle = 0; middle <= job.length; middle++) {
    const exponent = startExponent(job, middle);
    if (exponent == DEAD) continue;
    const value = startWeight(job, 0, cellAt(job, 0, middle)) * startWeight(job, 1, cellAt(job, middle, job.length));
    if (value == 0) continue;
    const top = max(exponent, job.exponent);
    job.total = job.total * power(job.exponent - top) + value * power(exponent - top);
    job.exponent = top;
  }
}

export function inducedViterbi(job: Job): void {
  fillChart(job, true);
}

function startOutside(job: Job, side: i32, cell: usize, rest: f32, toOutside: usize): void {
  const row = job.start + ((<usize>(side * (job.symbolCount + 1))) << 2);
  const roots = cell + HEADER + <usize>(job.stageCount - 1) * vectorBytes(job) + ((<usize>side) << 2);
  const choices = cell ? job.anchorCount * job.states : 1;
  for (let symbol = 0; symbol < choices; symbol++) {
    const at = row + ((<usize>(cell ? globalSymbol(job, symbol) : job.symbolCount)) << 2),
      root = roots + ((<usize>symbol) << 3);
    const flow = rest * load<f32>(at);
    if (cell) store<f32>(root + toOutside, load<f32>(root + toOutside) + flow);
    store<f32>(at + job.toCounts, load<f32>(at + job.toCounts) + (cell ? flow * load<f32>(root) : flow));
  }
}

/** The inside pass differentiated: each cell gets a twin with d log Z / d value, and expected counts are added up. */
export function inducedOutside(job: Job): void {
  const length = job.length,
    bytes = vectorBytes(job),
    symbols = job.anchorCount * job.states;
  const stagesBytes = <usize>job.stageCount * bytes,
    cellBytes = HEADER + stagesBytes + <usize>job.siteCount * bytes;
  const weights = job.local + <usize>(job.siteCount * symbols) * bytes;
  const toLocalCounts = weights + <usize>job.moveCount * bytes - job.local,
    toOutside = job.cellsEnd - job.cells;
  memory.fill(job.local + toLocalCounts, 0, toLocalCounts);
  memory.fill(job.cellsEnd, 0, toOutside);
  for (let middle = 0; middle <= length; middle++) {
    const exponent = startExponent(job, middle),
      left = cellAt(job, 0, middle),
      right = cellAt(job, middle, length);
    if (exponent == DEAD) continue;
    const scale = power(exponent - job.exponent) / job.total,
      leftWeight = startWeight(job, 0, left),
      rightWeight = startWeight(job, 1, right);
    if (leftWeight * rightWeight == 0) continue;
    startOutside(job, 0, left, scale * rightWeight, toOutside);
    startOutside(job, 1, right, scale * leftWeight, toOutside);
  }
  for (let cell = job.cellsEnd - cellBytes; cell >= job.cells; cell -= cellBytes) {
    const start = load<i32>(cell),
      end = load<i32>(cell, 4),
      stages = cell + HEADER,
      splitsEnd = findSplits(job, start, end);
    for (let site = 0; site < job.siteCount; site++) {
      const side = int(job.sides, site);
      if (!canAdjoin(job, side, start, end)) continue;
      const roots = stages + stagesBytes - bytes + ((<usize>side) << 2),
        flow = stages + stagesBytes + <usize>site * bytes + toOutside;
      const rows = job.local + <usize>(site * symbols) * bytes,
        listEnd = listRoots(roots, symbols, splitsEnd);
      for (let at = splitsEnd; at < listEnd; at += 4) {
        const root = roots + (load<usize>(at) << 3);
        const row = rows + load<usize>(at) * bytes,
          counts = row + toLocalCounts,
          factor = v128.load32_splat(root);
        let sum = f32x4.splat(0);
        for (let t: usize = 0; t < bytes; t += 16) {
          const gradient = v128.load(flow + t);
          sum = f32x4.add(sum, f32x4.mul(gradient, v128.load(row + t)));
          v128.store(counts + t, f32x4.add(v128.load(counts + t), f32x4.mul(gradient, factor)));
        }
        store<f32>(root + toOutside, load<f32>(root + toOutside) + lanesSum(sum));
      }
    }
    let posterior = f32x4.splat(0);
    for (let move = job.moveCount - 1; move >= 0; move--) {
      const from = <usize>int(job.moves, 3 * move) * bytes,
        site = int(job.moves, 3 * move + 2);
      const flow = stages + <usize>int(job.moves, 3 * move + 1) * bytes + toOutside,
        weight = weights + <usize>move * bytes,
        counts = weight + toLocalCounts;
      if (site < 0) {
        if (from == 0 && end - start > 1) continue;
        for (let t: usize = 0; t < bytes; t += 16) {
          const gradient = f32x4.mul(v128.load(flow + t), v128.load(weight + t)),
            source = stages + from + t;
          v128.store(source + toOutside, f32x4.add(v128.load(source + toOutside), gradient));
          v128.store(counts + t, f32x4.add(v128.load(counts + t), f32x4.mul(gradient, v128.load(source))));
        }
        continue;
      }
      const side = (<usize>int(job.sides, site)) << 2;
      for (let split = job.splits; split < splitsEnd; split += 12) {
        const hostCell = load<usize>(split + 4 - side);
        if (from == 0 && load<i32>(hostCell, 4) - load<i32>(hostCell) > 1) continue;
        const host = hostCell + HEADER + from,
          guest = load<usize>(split + side) + HEADER + stagesBytes + <usize>site * bytes;
        const factor = f32x4.splat(power(load<i32>(split, 8) - load<i32>(cell, 8)));
        for (let t: usize = 0; t < bytes; t += 16) {
          const gradient = f32x4.mul(f32x4.mul(v128.load(flow + t), v128.load(weight + t)), factor);
          const toHost = f32x4.mul(gradient, v128.load(guest + t)),
            hostValue = v128.load(host + t),
            used = f32x4.mul(toHost, hostValue);
          v128.store(host + toOutside + t, f32x4.add(v128.load(host + toOutside + t), toHost));
          v128.store(
            guest + toOutside + t,
            f32x4.add(v128.load(guest + toOutside + t), f32x4.mul(gradient, hostValue)),
          );
          v128.store(counts + t, f32x4.add(v128.load(counts + t), used));
          posterior = f32x4.add(posterior, used);
        }
      }
    }
    store<f32>(cell, end - start > 1 ? lanesSum(posterior) : 1, 12);
  }
  for (let entry = job.entries; entry < job.entries + ((<usize>job.entryCount) << 4); entry += 16) {
    const value = cellAt(job, load<i32>(entry), load<i32>(entry) + 1) + HEADER + ((<usize>load<i32>(entry, 4)) << 3);
    store<f32>(
      entry,
      load<f32>(value) * load<f32>(value + toOutside) + load<f32>(value, 4) * load<f32>(value + toOutside, 4),
      12,
    );
  }
  exchange(job, job.local + toLocalCounts, true);
}
