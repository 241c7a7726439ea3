// The outside loop of the induced PLTIG, which gives posteriors and expected counts.
//
// Cheng et al. (2005) write out the outside probabilities f(η, i, k) in section 5.2 and the counts in 5.3. We get both by
// differentiating the inside loop, step by step in reverse: the derivative of log Z by e(η, i, k) is f(η, i, k) / Z.
// Each value in a cell has its derivative `toOutside` bytes further on.
import {
  Cell,
  Chart,
  F32_BYTES,
  I32_BYTES,
  intAt,
  LEFT,
  listRoots,
  NO_EXPONENT,
  powerOfTwo,
  recordAt,
  RIGHT,
  scatterLocalCounts,
  SIMD_BYTES,
  Split,
  SYMBOL_BYTES,
} from "./inducedCells";
import { addTo, plusProduct, sumOfLanes } from "./simd";

/** After an `inducedInside` that found a parse. */
export function inducedOutside(address: usize): void {
  const chart = changetype<Chart>(address);
  const vectorBytes = chart.vectorBytes;
  const cellBytes = chart.cellBytes;
  const toOutside = chart.cellsEnd - chart.cells;
  const toGradient = chart.localMoveWeights(chart.moveCount, vectorBytes) - chart.localWeights;
  memory.fill(chart.localWeights + toGradient, 0, toGradient);
  memory.fill(chart.cellsEnd, 0, toOutside);

  initialTreeOutside(chart, toOutside);
  for (let address = chart.cellsEnd - cellBytes; address >= chart.cells; address -= cellBytes) {
    const cell = changetype<Cell>(address);
    const start = cell.start;
    const end = cell.end;
    const splitsEnd = chart.findSplits(start, end);
    for (let site = 0; site < chart.siteCount; site++) {
      if (chart.canAdjoin(intAt(chart.sides, site), start, end))
        adjoinedOutside(chart, cell, site, changetype<usize>(splitsEnd), vectorBytes, toOutside, toGradient);
    }
    // A span is a phrase exactly when an adjunction makes it.
    let adjunctions = f32x4.splat(0);
    for (let move = chart.moveCount - 1; move >= 0; move--) {
      const site = recordAt(chart.moves, move).site;
      if (site < 0) skipOutside(chart, cell, move, vectorBytes, toOutside, toGradient);
      else
        adjunctions = adjunctionOutside(chart, cell, move, splitsEnd, vectorBytes, toOutside, toGradient, adjunctions);
    }
    cell.posterior = end - start > 1 ? sumOfLanes(adjunctions) : 1;
  }
  storeEmissionPosteriors(chart, toOutside);
  scatterLocalCounts(chart, toGradient);
}

// @inline
function addFloat(target: usize, value: f32): void {
  store<f32>(target, load<f32>(target) + value);
}

function initialTreeOutside(chart: Chart, toOutside: usize): void {
  for (let middle = 0; middle <= chart.length; middle++) {
    const exponent = chart.initialTreeExponent(middle);
    if (exponent == NO_EXPONENT) continue;
    const left = chart.cellAt(0, middle);
    const right = chart.cellAt(middle, chart.length);
    const leftWeight = chart.initialSiteWeight(LEFT, left);
    const rightWeight = chart.initialSiteWeight(RIGHT, right);
    if (leftWeight * rightWeight == 0) continue;
    const scale = powerOfTwo(exponent - chart.exponent) / chart.total;
    initialSiteOutside(chart, LEFT, left, scale * rightWeight, toOutside);
    initialSiteOutside(chart, RIGHT, right, scale * leftWeight, toOutside);
  }
}

/** The reverse of `initialSiteWeight`, whose result has the derivative `outside`. */
function initialSiteOutside(chart: Chart, side: i32, cell: Cell | null, outside: f32, toOutside: usize): void {
  if (!cell) {
    const noAdjunction = chart.startParameter(side, chart.symbolCount);
    addFloat(noAdjunction + chart.toCounts, outside * load<f32>(noAdjunction));
    return;
  }
  const roots = chart.rootsOf(cell, side, chart.vectorBytes);
  const symbolCount = chart.localSymbolCount;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const parameter = chart.startParameter(side, chart.grammarSymbol(symbol));
    const root = roots + <usize>symbol * SYMBOL_BYTES;
    const rootOutside = outside * load<f32>(parameter);
    addFloat(root + toOutside, rootOutside);
    addFloat(parameter + chart.toCounts, rootOutside * load<f32>(root));
  }
}

/** The reverse of `fillAdjoined`. `list` is free scratch memory. */
// @inline
function adjoinedOutside(
  chart: Chart,
  cell: Cell,
  site: i32,
  list: usize,
  vectorBytes: usize,
  toOutside: usize,
  toGradient: usize,
): void {
  const roots = chart.rootsOf(cell, intAt(chart.sides, site), vectorBytes);
  const siteOutside = cell.at(chart.adjoinedOffset(site, vectorBytes)) + toOutside;
  const siteWeights = chart.localAdjoin(site, vectorBytes);
  const listEnd = listRoots(roots, chart.localSymbolCount, list);
  for (let listed = list; listed < listEnd; listed += I32_BYTES) {
    const symbol = load<usize>(listed);
    const root = roots + symbol * SYMBOL_BYTES;
    const weights = siteWeights + symbol * vectorBytes;
    const gradient = weights + toGradient;
    const rootInside = v128.load32_splat(root);
    let rootOutside = f32x4.splat(0);
    for (let at: usize = 0; at < vectorBytes; at += SIMD_BYTES) {
      const outside = v128.load(siteOutside + at);
      rootOutside = plusProduct(rootOutside, outside, v128.load(weights + at));
      addTo(gradient + at, f32x4.mul(outside, rootInside));
    }
    addFloat(root + toOutside, sumOfLanes(rootOutside));
  }
}

/** The reverse of `addMove` where nothing adjoins. */
// @inline
function skipOutside(chart: Chart, cell: Cell, move: i32, vectorBytes: usize, toOutside: usize, toCounts: usize): void {
  const record = recordAt(chart.moves, move);
  const from = record.from;
  if (from == 0 && cell.width > 1) return;
  const source = cell.at(<usize>from * vectorBytes);
  const targetOutside = cell.at(<usize>record.to * vectorBytes) + toOutside;
  const weights = chart.localMoveWeights(move, vectorBytes);
  const counts = weights + toCounts;
  for (let at: usize = 0; at < vectorBytes; at += SIMD_BYTES) {
    const outside = f32x4.mul(v128.load(targetOutside + at), v128.load(weights + at));
    addTo(source + toOutside + at, outside);
    addTo(counts + at, f32x4.mul(outside, v128.load(source + at)));
  }
}

/** The reverse of `addMove` where a tree adjoins. Returns `earlierUses` plus the move's expected uses in this cell. */
// @inline
function adjunctionOutside(
  chart: Chart,
  cell: Cell,
  move: i32,
  splitsEnd: Split,
  vectorBytes: usize,
  toOutside: usize,
  toCounts: usize,
  earlierUses: v128,
): v128 {
  const record = recordAt(chart.moves, move);
  const from = record.from;
  const site = record.site;
  const side = intAt(chart.sides, site);
  const fromOffset = <usize>from * vectorBytes;
  const siteOffset = chart.adjoinedOffset(site, vectorBytes);
  const targetOutside = cell.at(<usize>record.to * vectorBytes) + toOutside;
  const weights = chart.localMoveWeights(move, vectorBytes);
  const counts = weights + toCounts;
  const exponent = cell.exponent;
  let allUses = earlierUses;
  for (let split = chart.splits; split != splitsEnd; split = recordAt(split, 1)) {
    const hostCell = split.cellOn(RIGHT - side);
    if (from == 0 && hostCell.width > 1) continue;
    const host = hostCell.at(fromOffset);
    const adjoined = split.cellOn(side).at(siteOffset);
    const scale = f32x4.splat(powerOfTwo(split.exponent - exponent));
    for (let at: usize = 0; at < vectorBytes; at += SIMD_BYTES) {
      const outside = f32x4.mul(f32x4.mul(v128.load(targetOutside + at), v128.load(weights + at)), scale);
      const hostOutside = f32x4.mul(outside, v128.load(adjoined + at));
      const hostInside = v128.load(host + at);
      const uses = f32x4.mul(hostOutside, hostInside);
      addTo(host + toOutside + at, hostOutside);
      addTo(adjoined + toOutside + at, f32x4.mul(outside, hostInside));
      addTo(counts + at, uses);
      allUses = f32x4.add(allUses, uses);
    }
  }
  return allUses;
}

/** Inside times outside at stage 0, over both trees of the emission's symbol. */
function storeEmissionPosteriors(chart: Chart, toOutside: usize): void {
  for (let index = 0; index < chart.emissionCount; index++) {
    const emission = recordAt(chart.emissions, index);
    const cell = changetype<Cell>(chart.cellAt(emission.position, emission.position + 1));
    const leftTree = cell.at(<usize>emission.symbol * SYMBOL_BYTES);
    const rightTree = leftTree + F32_BYTES;
    const asLeft = load<f32>(leftTree) * load<f32>(leftTree + toOutside);
    const asRight = load<f32>(rightTree) * load<f32>(rightTree + toOutside);
    emission.posterior = asLeft + asRight;
  }
}
