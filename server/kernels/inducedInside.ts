// The inside and Viterbi loops of the induced PLTIG: e(η, i, k) of Cheng et al. (2005, section 5.1), for all of a
// sentence's trees at once. `test/models/induced/plainChart.ts` has the same steps, and says how they depart from the paper.
import {
  Cell,
  Chart,
  Emission,
  EXPONENT_BIAS,
  gatherLocalWeights,
  I32_BYTES,
  intAt,
  LEFT,
  listRoots,
  MIN_EXPONENT,
  NO_EXPONENT,
  powerOfTwo,
  recordAt,
  RIGHT,
  SIMD_BYTES,
  Split,
  SYMBOL_BYTES,
} from "./inducedCells";
import { largestLane, MANTISSA_BITS } from "./simd";

/** Fills the chart, and leaves the sentence's probability in `total` and `exponent`. */
export function inducedInside(address: usize): void {
  const chart = changetype<Chart>(address);
  fillChart(chart, false);
  chart.exponent = NO_EXPONENT;
  chart.total = 0;
  for (let middle = 0; middle <= chart.length; middle++) {
    const exponent = chart.initialTreeExponent(middle);
    if (exponent == NO_EXPONENT) continue;
    const leftWeight = chart.initialSiteWeight(LEFT, chart.cellAt(0, middle));
    const rightWeight = chart.initialSiteWeight(RIGHT, chart.cellAt(middle, chart.length));
    const weight = leftWeight * rightWeight;
    if (weight == 0) continue;
    const larger = max(exponent, chart.exponent);
    chart.total = chart.total * powerOfTwo(chart.exponent - larger) + weight * powerOfTwo(exponent - larger);
    chart.exponent = larger;
  }
}

export function inducedViterbi(address: usize): void {
  fillChart(changetype<Chart>(address), true);
}

/** Everything that takes `isViterbi` is inlined, so that each of the two loops is compiled without the test. */
// @inline
function fillChart(chart: Chart, isViterbi: bool): void {
  const length = chart.length;
  const vectorBytes = chart.vectorBytes;
  const cellBytes = chart.cellBytes;
  gatherLocalWeights(chart);
  memory.fill(chart.cellTable, 0, <usize>(chart.spanIndex(length, length) + 1) * I32_BYTES);
  const emissionsEnd = recordAt(chart.emissions, chart.emissionCount);
  let emission = chart.emissions;
  let cellsEnd = chart.cells;
  for (let end = 1; end <= length; end++) {
    for (let start = end - 1; start >= intAt(chart.earliestStart, end); start--) {
      if (end > intAt(chart.furthestEnd, start)) continue;
      if (chart.live && !load<u8>(chart.live + <usize>chart.spanIndex(start, end))) continue;
      const isWord = end - start == 1;
      const splitsEnd = chart.findSplits(start, end);
      if (!isWord && splitsEnd == chart.splits) continue;

      for (let at = cellsEnd; at < cellsEnd + cellBytes; at += SIMD_BYTES) v128.store(at, f32x4.splat(0));
      const cell = changetype<Cell>(cellsEnd);
      cell.start = start;
      cell.end = end;
      let exponent = isWord ? 0 : NO_EXPONENT;
      for (let split = chart.splits; split != splitsEnd; split = recordAt(split, 1))
        exponent = max(exponent, split.exponent);
      cell.exponent = exponent;

      while (emission != emissionsEnd && emission.position == start) {
        addAnchor(cell, emission);
        emission = recordAt(emission, 1);
      }
      for (let move = 0; move < chart.moveCount; move++) addMove(chart, cell, move, splitsEnd, vectorBytes, isViterbi);
      if (!normaliseAndPrune(chart, cell, vectorBytes)) continue;
      for (let site = 0; site < chart.siteCount; site++) {
        const side = intAt(chart.sides, site);
        if (chart.canAdjoin(side, start, end)) fillAdjoined(chart, cell, site, side, vectorBytes, isViterbi);
      }
      store<Cell>(chart.cellPointer(start, end), cell);
      cellsEnd += cellBytes;
    }
  }
  chart.cellsEnd = cellsEnd;
}

/** Adds four values to those at an address or, for Viterbi, keeps the larger of each pair. */
// @inline
function accumulate(target: usize, values: v128, isViterbi: bool): void {
  const earlier = v128.load(target);
  v128.store(target, isViterbi ? f32x4.pmax(earlier, values) : f32x4.add(earlier, values));
}

/** Gives both trees of the emission's symbol its weight at stage 0. */
// @inline
function addAnchor(cell: Cell, emission: Emission): void {
  const trees = cell.at(<usize>emission.symbol * SYMBOL_BYTES);
  v128.store64_lane(trees, f32x4.splat(emission.weight), 0);
}

/** Stage 0 is the bare anchor, so a move from it is tried only where the host is one word. */
// @inline
function addMove(chart: Chart, cell: Cell, move: i32, splitsEnd: Split, vectorBytes: usize, isViterbi: bool): void {
  const record = recordAt(chart.moves, move);
  const from = record.from;
  const site = record.site;
  const fromOffset = <usize>from * vectorBytes;
  const target = cell.at(<usize>record.to * vectorBytes);
  const weights = chart.localMoveWeights(move, vectorBytes);
  if (site < 0) {
    if (from == 0 && cell.width > 1) return;
    const source = cell.at(fromOffset);
    for (let at: usize = 0; at < vectorBytes; at += SIMD_BYTES)
      accumulate(target + at, f32x4.mul(v128.load(weights + at), v128.load(source + at)), isViterbi);
    return;
  }
  const side = intAt(chart.sides, site);
  const siteOffset = chart.adjoinedOffset(site, vectorBytes);
  const exponent = cell.exponent;
  for (let split = chart.splits; split != splitsEnd; split = recordAt(split, 1)) {
    const hostCell = split.cellOn(RIGHT - side);
    if (from == 0 && hostCell.width > 1) continue;
    const host = hostCell.at(fromOffset);
    const adjoined = split.cellOn(side).at(siteOffset);
    const scale = f32x4.splat(powerOfTwo(split.exponent - exponent));
    for (let at: usize = 0; at < vectorBytes; at += SIMD_BYTES) {
      const parts = f32x4.mul(v128.load(host + at), v128.load(adjoined + at));
      const weight = f32x4.mul(v128.load(weights + at), scale);
      accumulate(target + at, f32x4.mul(parts, weight), isViterbi);
    }
  }
}

/** Scales the cell so that its largest value is near 1, and applies the thresholds (section 6.2). False if nothing is left. */
function normaliseAndPrune(chart: Chart, cell: Cell, vectorBytes: usize): bool {
  const first = cell.at(0);
  const end = cell.at(<usize>chart.stageCount * vectorBytes);
  let maxima = f32x4.splat(0);
  for (let at = first; at < end; at += SIMD_BYTES) maxima = f32x4.pmax(maxima, v128.load(at));
  const largest = largestLane(maxima);
  const shift = (reinterpret<i32>(largest) >> MANTISSA_BITS) - EXPONENT_BIAS;
  if (shift < MIN_EXPONENT) return false;

  const exponent = cell.exponent + shift;
  const width = cell.width;
  if (chart.floor > 0 && width > 1 && <f32>exponent < -chart.floor * <f32>width) return false;
  const scale = f32x4.splat(powerOfTwo(-shift));
  const least = f32x4.splat(width > 1 ? chart.beam * largest : 0);
  for (let at = first; at < end; at += SIMD_BYTES) {
    const values = v128.load(at);
    const withinBeam = f32x4.ge(values, least);
    v128.store(at, v128.and(f32x4.mul(values, scale), withinBeam));
  }
  cell.exponent = exponent;
  return true;
}

/** The sum over the cell's complete trees ρ of p(η, ρ) e(Root(ρ), i, j), for one site η of every host tree. */
// @inline
function fillAdjoined(chart: Chart, cell: Cell, site: i32, side: i32, vectorBytes: usize, isViterbi: bool): void {
  const roots = chart.rootsOf(cell, side, vectorBytes);
  const target = cell.at(chart.adjoinedOffset(site, vectorBytes));
  const siteWeights = chart.localAdjoin(site, vectorBytes);
  // The cell's splits are done with, so the list may take their place.
  const list = changetype<usize>(chart.splits);
  const listEnd = listRoots(roots, chart.localSymbolCount, list);
  for (let listed = list; listed < listEnd; listed += I32_BYTES) {
    const symbol = load<usize>(listed);
    const weights = siteWeights + symbol * vectorBytes;
    const root = v128.load32_splat(roots + symbol * SYMBOL_BYTES);
    for (let at: usize = 0; at < vectorBytes; at += SIMD_BYTES)
      accumulate(target + at, f32x4.mul(v128.load(weights + at), root), isViterbi);
  }
}
