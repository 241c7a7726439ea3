// The memory layout that the induced PLTIG's loops share. `test/models/induced/plainChart.ts` is their readable twin, and
// `models/induced/kernelChart.ts` owns the memory. Addresses and offsets are in bytes.
//
// Only the anchors that the sentence can have take part, under local numbers. A vector has one float for each local
// auxiliary tree, at `2 * symbol + side`, and is padded to a multiple of four.
import { MANTISSA_BITS } from "./simd";

export const LEFT: i32 = 0;
export const RIGHT: i32 = 1;

export const I32_BYTES: usize = 4;
export const F32_BYTES: usize = 4;
export const SIMD_BYTES: usize = 16;
/** What one symbol takes of a vector: its left tree and its right. */
export const SYMBOL_BYTES: usize = 8;

/** The exponent of zero: lower than any other. */
export const NO_EXPONENT: i32 = -1000000;

// The exponent of an f32.
export const EXPONENT_BIAS: i32 = 127;
export const MIN_EXPONENT: i32 = -126;
const MAX_EXPONENT: i32 = 127;

/**
 * A cell is this header, a vector for each stage of a tree, and an `adjoined` vector for each site. That one has, for each
 * host tree, the total weight of adjoining at the site any tree that covers the cell. True values are the stored ones
 * times two to the cell's exponent.
 */
@unmanaged
export class Cell {
  start: i32;
  end: i32;
  exponent: i32;
  posterior: f32;

  // @inline
  get width(): i32 {
    return this.end - this.start;
  }

  /** The address of what lies that far into its vectors. */
  // @inline
  at(offset: usize): usize {
    return changetype<usize>(this) + offsetof<Cell>() + offset;
  }
}

/** A local symbol that the word at some position can be. */
@unmanaged
export class Emission {
  position: i32;
  symbol: i32;
  weight: f32;
  posterior: f32;
}

/** It takes a tree from one stage to another. Its site is negative if nothing adjoins. */
@unmanaged
class Move {
  from: i32;
  to: i32;
  site: i32;
}

/** Two cells that make up a span, and the sum of their exponents. */
@unmanaged
export class Split {
  left: Cell;
  right: Cell;
  exponent: i32;

  /** The cell on one side. A tree that adjoins on that side covers it, and its host the other. */
  // @inline
  cellOn(side: i32): Cell {
    return load<Cell>(changetype<usize>(this) + <usize>side * offsetof<Split>("right"));
  }
}

/** `ChartField` in kernelChart.ts lists these in the same order. */
@unmanaged
export class Chart {
  length: i32;
  anchorCount: i32; // local
  states: i32;
  symbolCount: i32; // in the grammar
  stageCount: i32;
  siteCount: i32;
  moveCount: i32;
  emissionCount: i32;
  anchors: usize; // i32: the grammar's number for each local anchor
  emissions: Emission; // in order of position
  furthestEnd: usize; // i32 for each gap
  earliestStart: usize; // likewise
  live: usize; // a byte a span, or 0 if the two limits say all
  moves: Move;
  sides: usize; // i32 for each site
  adjoin: usize; // the grammar's [site][symbol or none][tree]
  moveWeights: usize; // the grammar's [move][tree]
  start: usize; // the grammar's [side][symbol or none]
  toCounts: usize; // the offset from any of those three to its counts
  localWeights: usize; // vectors: [site][local symbol] from `adjoin`, [move] from `moveWeights`, then a gradient for each
  cellTable: usize; // the cell of each span, or 0
  splits: Split; // scratch: the splits of one span, then a list of symbols
  cells: usize; // parts before wholes
  cellsEnd: usize; // the outside pass puts a second set of cells here
  beam: f32;
  floor: f32; // bits a word
  exponent: i32; // the sentence's probability is `total` times two to this
  total: f32;

  // @inline
  get localSymbolCount(): i32 {
    return this.anchorCount * this.states;
  }

  // @inline
  get vectorBytes(): usize {
    return (<usize>this.localSymbolCount * SYMBOL_BYTES + SIMD_BYTES - 1) & ~(SIMD_BYTES - 1);
  }

  // @inline
  get cellBytes(): usize {
    return offsetof<Cell>() + this.adjoinedOffset(this.siteCount, this.vectorBytes);
  }

  // @inline
  grammarSymbol(localSymbol: i32): i32 {
    return intAt(this.anchors, localSymbol / this.states) * this.states + (localSymbol % this.states);
  }

  /** As `SpanIndex.at` numbers them, which the kernels cannot import. */
  // @inline
  spanIndex(start: i32, end: i32): i32 {
    return start * (this.length + 1) + end;
  }

  /** The address of a span's place in the table of cells. */
  // @inline
  cellPointer(start: i32, end: i32): usize {
    return this.cellTable + <usize>this.spanIndex(start, end) * I32_BYTES;
  }

  // @inline
  cellAt(start: i32, end: i32): Cell | null {
    return load<Cell | null>(this.cellPointer(start, end));
  }

  /** The offset among a cell's vectors of a site's `adjoined` one. */
  // @inline
  adjoinedOffset(site: i32, vectorBytes: usize): usize {
    return <usize>(this.stageCount + site) * vectorBytes;
  }

  /** The address of symbol 0's complete tree of one side. The other symbols' follow every `SYMBOL_BYTES`. */
  // @inline
  rootsOf(cell: Cell, side: i32, vectorBytes: usize): usize {
    return cell.at(<usize>(this.stageCount - 1) * vectorBytes) + <usize>side * F32_BYTES;
  }

  /** The address of a site's local weights: a vector over host trees for each adjoining symbol. */
  // @inline
  localAdjoin(site: i32, vectorBytes: usize): usize {
    return this.localWeights + <usize>(site * this.localSymbolCount) * vectorBytes;
  }

  /** The address of a move's local weights: a vector over host trees. */
  // @inline
  localMoveWeights(move: i32, vectorBytes: usize): usize {
    return this.localAdjoin(this.siteCount, vectorBytes) + <usize>move * vectorBytes;
  }

  /** The address of the probability that one of the grammar's symbols adjoins to the initial tree. */
  // @inline
  startParameter(side: i32, symbol: i32): usize {
    return this.start + <usize>(side * (this.symbolCount + 1) + symbol) * F32_BYTES;
  }

  /** Whether a tree over the span has any room for a host beside it. */
  // @inline
  canAdjoin(side: i32, start: i32, end: i32): bool {
    return side == LEFT ? end < intAt(this.furthestEnd, start) : start > intAt(this.earliestStart, end);
  }

  /** Lists at `splits` the ways to cut a span into two cells. Returns the end of the list. */
  findSplits(start: i32, end: i32): Split {
    const tableRowBytes = <usize>this.spanIndex(1, 0) * I32_BYTES;
    let split = this.splits;
    let leftPointer = this.cellPointer(start, start + 1);
    let rightPointer = this.cellPointer(start + 1, end);
    for (let middle = start + 1; middle < end; middle++) {
      const left = load<Cell | null>(leftPointer);
      const right = left ? load<Cell | null>(rightPointer) : null;
      leftPointer += I32_BYTES;
      rightPointer += tableRowBytes;
      if (!left || !right) continue;
      split.left = left;
      split.right = right;
      split.exponent = left.exponent + right.exponent;
      split = recordAt(split, 1);
    }
    return split;
  }

  /** The total weight of the trees over a cell at one site of the initial tree. Without a cell, that of no adjunction. */
  initialSiteWeight(side: i32, cell: Cell | null): f32 {
    if (!cell) return load<f32>(this.startParameter(side, this.symbolCount));
    const roots = this.rootsOf(cell, side, this.vectorBytes);
    let sum: f32 = 0;
    for (let symbol = 0; symbol < this.localSymbolCount; symbol++) {
      const probability = load<f32>(this.startParameter(side, this.grammarSymbol(symbol)));
      sum += load<f32>(roots + <usize>symbol * SYMBOL_BYTES) * probability;
    }
    return sum;
  }

  /** The exponent of the initial tree with its empty anchor at `middle`, or `NO_EXPONENT` if a side cannot be covered. */
  initialTreeExponent(middle: i32): i32 {
    const left = this.cellAt(0, middle);
    const right = this.cellAt(middle, this.length);
    if ((middle > 0 && !left) || (middle < this.length && !right)) return NO_EXPONENT;
    return (left ? left.exponent : 0) + (right ? right.exponent : 0);
  }
}

/** One of the records that lie end to end from `first` on. */
// @inline
export function recordAt<T>(first: T, index: i32): T {
  return changetype<T>(changetype<usize>(first) + <usize>index * offsetof<T>());
}

// @inline
export function powerOfTwo(exponent: i32): f32 {
  return exponent < MIN_EXPONENT ? 0 : reinterpret<f32>((min(exponent, MAX_EXPONENT) + EXPONENT_BIAS) << MANTISSA_BITS);
}

// @inline
export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + <usize>index * I32_BYTES);
}

/** Lists the symbols whose root is not zero. Returns the end of the list. */
// @inline
export function listRoots(roots: usize, symbolCount: i32, list: usize): usize {
  let root = roots;
  let listEnd = list;
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    // Every symbol is written and only some are kept, which leaves no branch to mispredict.
    store<i32>(listEnd, symbol);
    listEnd += <usize>(load<i32>(root) != 0) * I32_BYTES;
    root += SYMBOL_BYTES;
  }
  return listEnd;
}

/** What `exchangeRow` does between a row of the grammar and a local vector. */
const enum Exchange {
  Gather,
  /** The local vector has expected counts. */
  AddCounts,
  /** The local vector has derivatives, which are counts once multiplied by the row's weights. */
  AddGradient,
}

// @inline
function exchangeRow(chart: Chart, row: usize, vector: usize, exchange: Exchange): void {
  const anchorBytes = <usize>chart.states * SYMBOL_BYTES;
  const anchors = chart.anchors;
  const anchorCount = chart.anchorCount;
  const toCounts = chart.toCounts;
  let local = vector;
  for (let anchor = 0; anchor < anchorCount; anchor++) {
    let at = row + <usize>intAt(anchors, anchor) * anchorBytes;
    const end = at + anchorBytes;
    // Each step takes both trees of one symbol.
    do {
      if (exchange == Exchange.Gather) {
        store<i64>(local, load<i64>(at));
      } else {
        let counts = v128.load64_zero(local);
        if (exchange == Exchange.AddGradient) counts = f32x4.mul(counts, v128.load64_zero(at));
        v128.store64_lane(at + toCounts, f32x4.add(v128.load64_zero(at + toCounts), counts), 0);
      }
      at += SYMBOL_BYTES;
      local += SYMBOL_BYTES;
    } while (at < end);
  }
  const needsPadding = local % SIMD_BYTES != 0;
  if (exchange == Exchange.Gather && needsPadding) store<i64>(local, 0);
}

// @inline
function exchangeAll(chart: Chart, firstVector: usize, forAdjoin: Exchange, forMoves: Exchange): void {
  const vectorBytes = chart.vectorBytes;
  const rowBytes = <usize>chart.symbolCount * SYMBOL_BYTES;
  const states = chart.states;
  let vector = firstVector;
  for (let site = 0; site < chart.siteCount; site++) {
    for (let anchor = 0; anchor < chart.anchorCount; anchor++) {
      const firstRow = site * (chart.symbolCount + 1) + intAt(chart.anchors, anchor) * states;
      for (let state = 0; state < states; state++) {
        exchangeRow(chart, chart.adjoin + <usize>(firstRow + state) * rowBytes, vector, forAdjoin);
        vector += vectorBytes;
      }
    }
  }
  for (let move = 0; move < chart.moveCount; move++) {
    exchangeRow(chart, chart.moveWeights + <usize>move * rowBytes, vector, forMoves);
    vector += vectorBytes;
  }
}

/** Copies the weights that this sentence needs out of the grammar, into dense vectors. */
export function gatherLocalWeights(chart: Chart): void {
  exchangeAll(chart, chart.localWeights, Exchange.Gather, Exchange.Gather);
}

/** Adds to the grammar's counts what the outside pass has left at that offset from the local weights. */
export function scatterLocalCounts(chart: Chart, toGradient: usize): void {
  exchangeAll(chart, chart.localWeights + toGradient, Exchange.AddGradient, Exchange.AddCounts);
}
