// The PCFG's inside-outside chart, on the matrix kernels. It is CKY (Cheng et al. 2005, section 4.1) with sums, over the
// spans that cross no bracket (Pereira and Schabes 1992). The outside pass is the inside pass differentiated.
import { SpanIndex } from "../../grammar/spanIndex";
import { liveSpans } from "../../grammar/spans";
import { Arena, FLOAT_BYTES } from "../../neural/arena";
import { paddedWidth } from "../../neural/softmax";
import type { Span } from "../../treebank/tree";
import type { EncodedSentence, EncodedToken } from "../encodedSentences";
import type { CountingChart } from "../unlabelled";
import type { PcfgLexicon, PcfgWeights } from "./weights";

/** An anchor that a word can be, and P(word | anchor), or 1 if the anchor was given. */
interface Emission {
  anchor: number;
  weight: number;
}

/** `inside`, `outside` and `pairs` are byte addresses in the arena. */
interface Cell {
  /** By `SpanIndex`. */
  span: number;
  /** [A]. The true inside probabilities are these times e to the `logScale`. */
  inside: number;
  /** [A]: the derivative of the sentence's log probability by `inside`. */
  outside: number;
  /** [B][C]: the sum over splits of left times right. The true sums are these times e to the `pairsLogScale`. */
  pairs: number;
  logScale: number;
  pairsLogScale: number;
  splits: [left: Cell, right: Cell][];
  /** Only over one word. */
  emissions: Emission[];
}

export class PcfgChart implements CountingChart<PcfgWeights> {
  /** The length of a vector over nonterminals. */
  private readonly width: number;
  /** The address of the binary rules as [B][C][A]. */
  private readonly rulesByPair: number;
  /** The address of each A's rules as [B][C] and then as [C][B], so that one product gives a gradient in both orders. */
  private readonly rulesByParent: number;
  /** The derivatives of the log probability by each rule. Times the rule's probability, that is its expected count. */
  private readonly binaryGradient: number;
  private readonly lexicalGradient: Float32Array;
  /** Scratch addresses: the derivative by a cell's `pairs` in both orders, and the result of `scaled`. */
  private readonly pairsGradient: number;
  private readonly scaledVector: number;
  /** The arena from here on belongs to the current sentence. */
  private readonly sentenceBase: number;
  private spanIndex = new SpanIndex(0);
  /** Parts before wholes. */
  private cells: Cell[] = [];

  constructor(
    readonly weights: PcfgWeights,
    private readonly lexicon: PcfgLexicon,
    private readonly arena = new Arena(),
  ) {
    const width = paddedWidth(weights.size);
    const pairCount = width * width;
    const byPair = new Float32Array(width * pairCount);
    const byParent = new Float32Array(2 * width * pairCount);
    for (let parent = 0; parent < width; parent++) {
      for (let left = 0; left < width; left++) {
        for (let right = 0; right < width; right++) {
          const pair = left * width + right;
          const swappedPair = right * width + left;
          const probability = weights.binary[parent * pairCount + pair];
          byPair[pair * width + parent] = probability;
          byParent[2 * parent * pairCount + pair] = probability;
          byParent[(2 * parent + 1) * pairCount + swappedPair] = probability;
        }
      }
    }
    this.width = width;
    this.rulesByPair = arena.put(byPair);
    this.rulesByParent = arena.put(byParent);
    this.binaryGradient = arena.zeros(width * pairCount);
    this.lexicalGradient = new Float32Array(weights.lexical.length);
    this.pairsGradient = arena.allocate(2 * pairCount);
    this.scaledVector = arena.allocate(width);
    this.sentenceBase = arena.top;
  }

  inside({ tokens, limits }: EncodedSentence, forbidden?: Span[]): number {
    const { length } = tokens;
    const spanIndex = new SpanIndex(length);
    const live = liveSpans(length, limits, forbidden);
    const cellOfSpan: (Cell | undefined)[] = new Array(spanIndex.size);
    this.spanIndex = spanIndex;
    this.arena.top = this.sentenceBase;
    this.cells = [];
    for (let end = 1; end <= length; end++) {
      for (let start = end - 1; start >= 0; start--) {
        const span = spanIndex.at(start, end);
        if (!live[span]) continue;
        const cell = this.emptyCell(span);
        for (let middle = start + 1; middle < end; middle++) {
          const left = cellOfSpan[spanIndex.at(start, middle)];
          const right = cellOfSpan[spanIndex.at(middle, end)];
          if (left && right) cell.splits.push([left, right]);
        }
        if (end - start > 1) this.binaryInside(cell);
        else this.lexicalInside(cell, tokens[start]);
        if (!this.normalise(cell)) continue;
        cellOfSpan[span] = cell;
        this.cells.push(cell);
      }
    }
    const whole = cellOfSpan[spanIndex.at(0, length)];
    return whole ? whole.logScale + Math.log(this.arena.floats[whole.inside >> 2]) : -Infinity;
  }

  outside(): number {
    const { width, cells } = this;
    const { floats } = this.arena;
    let expectedWordLogProb = 0;
    const whole = cells[cells.length - 1];
    floats[whole.outside >> 2] = 1 / floats[whole.inside >> 2];
    for (const cell of cells.toReversed()) {
      const outside = cell.outside >> 2;
      for (const { anchor, weight } of cell.emissions) {
        for (let parent = 0; parent < width; parent++) {
          const rule = anchor * width + parent;
          const gradient = floats[outside + parent] * weight * Math.exp(-cell.logScale);
          this.lexicalGradient[rule] += gradient;
          expectedWordLogProb += gradient * this.weights.lexical[rule] * Math.log(weight);
        }
      }
      if (cell.splits.length > 0) this.binaryOutside(cell);
    }
    return expectedWordLogProb;
  }

  posteriors(): Float32Array {
    const { floats } = this.arena;
    const posteriors = new Float32Array(this.spanIndex.size);
    for (const { span, inside, outside } of this.cells)
      for (let parent = 0; parent < this.width; parent++)
        posteriors[span] += floats[(inside >> 2) + parent] * floats[(outside >> 2) + parent];
    return posteriors;
  }

  takeCounts(): PcfgWeights {
    const { size, binary, lexical } = this.weights;
    const binaryGradient = this.arena.view(this.binaryGradient, binary.length);
    const counts = {
      size,
      binary: binary.map((probability, rule) => probability * binaryGradient[rule]),
      lexical: lexical.map((probability, rule) => probability * this.lexicalGradient[rule]),
    };
    binaryGradient.fill(0);
    this.lexicalGradient.fill(0);
    return counts;
  }

  private emptyCell(span: number): Cell {
    const { width } = this;
    const inside = this.arena.zeros(2 * width + width * width);
    const outside = inside + FLOAT_BYTES * width;
    const pairs = outside + FLOAT_BYTES * width;
    return { span, inside, outside, pairs, logScale: 0, pairsLogScale: -Infinity, splits: [], emissions: [] };
  }

  private lexicalInside(cell: Cell, { entries, isAnchorGiven }: EncodedToken): void {
    const { arena, width, weights, lexicon } = this;
    cell.pairsLogScale = 0;
    for (const entry of entries) {
      const anchor = lexicon.anchors[entry];
      const weight = isAnchorGiven ? 1 : lexicon.probabilities[entry];
      cell.emissions.push({ anchor, weight });
      for (let parent = 0; parent < width; parent++)
        arena.floats[(cell.inside >> 2) + parent] += weight * weights.lexical[anchor * width + parent];
    }
  }

  /** Summing over the splits first leaves one product with the rules for a cell, in place of one for each split. */
  private binaryInside(cell: Cell): void {
    const { width } = this;
    for (const [left, right] of cell.splits)
      cell.pairsLogScale = Math.max(cell.pairsLogScale, left.logScale + right.logScale);
    for (const [left, right] of cell.splits) {
      const logFactor = left.logScale + right.logScale - cell.pairsLogScale;
      this.addOuterProduct(cell.pairs, this.scaled(left.inside, logFactor), right.inside, width, width);
    }
    this.addVectorTimesMatrix(cell.inside, cell.pairs, this.rulesByPair, width * width, width);
  }

  /** Scales the cell so that its largest value is 1. False if it has none. */
  private normalise(cell: Cell): boolean {
    const inside = this.arena.view(cell.inside, this.width);
    const largest = Math.max(...inside);
    if (largest === 0) return false;
    for (let parent = 0; parent < this.width; parent++) inside[parent] /= largest;
    cell.logScale = cell.pairsLogScale + Math.log(largest);
    return true;
  }

  private binaryOutside(cell: Cell): void {
    const { width, pairsGradient } = this;
    const pairCount = width * width;
    const outside = this.scaled(cell.outside, cell.pairsLogScale - cell.logScale);
    this.addOuterProduct(this.binaryGradient, outside, cell.pairs, width, pairCount);
    this.arena.floats.fill(0, pairsGradient >> 2, (pairsGradient >> 2) + 2 * pairCount);
    this.addVectorTimesMatrix(pairsGradient, outside, this.rulesByParent, width, 2 * pairCount);
    const swappedGradient = pairsGradient + FLOAT_BYTES * pairCount;
    for (const [left, right] of cell.splits) {
      const logFactor = left.logScale + right.logScale - cell.pairsLogScale;
      this.addVectorTimesMatrix(right.outside, this.scaled(left.inside, logFactor), pairsGradient, width, width);
      this.addVectorTimesMatrix(left.outside, this.scaled(right.inside, logFactor), swappedGradient, width, width);
    }
  }

  /** target[i][j] += a[i] b[j] */
  private addOuterProduct(target: number, a: number, b: number, rows: number, columns: number): void {
    const rowBytes = FLOAT_BYTES * columns;
    this.arena.kernels.multiplyAdd(target, rowBytes, a, FLOAT_BYTES, FLOAT_BYTES, b, rowBytes, rows, columns, 1);
  }

  /** target[j] += the sum over i of vector[i] matrix[i][j] */
  private addVectorTimesMatrix(target: number, vector: number, matrix: number, rows: number, columns: number): void {
    this.arena.kernels.multiplyAdd(target, 0, vector, 0, FLOAT_BYTES, matrix, FLOAT_BYTES * columns, 1, columns, rows);
  }

  /** The address of a copy of the vector times e to the `logFactor`, good until the next call. */
  private scaled(vector: number, logFactor: number): number {
    const { floats } = this.arena;
    const source = vector >> 2;
    const copy = this.scaledVector >> 2;
    const factor = Math.exp(logFactor);
    for (let index = 0; index < this.width; index++) floats[copy + index] = factor * floats[source + index];
    return this.scaledVector;
  }
}
