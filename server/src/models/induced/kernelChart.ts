// The induced grammar's chart on the SIMD kernels: this side lays out their memory and reads their results.
// Its readable twin is `test/models/induced/plainChart.ts`, and `server/kernels/inducedCells.ts` explains each record.
//
// An address is in bytes, as the kernels take it; `address >> 2` is its index in the arena's four-byte views.
import { SpanIndex } from "../../grammar/spanIndex";
import { liveSpans } from "../../grammar/spans";
import { Arena } from "../../neural/arena";
import type { Span } from "../../treebank/tree";
import type { EncodedSentence, EncodedToken } from "../encodedSentences";
import type { CountingChart } from "../unlabelled";
import { type Shape, shapeNamed } from "./shape";
import { factorsOfMove, type InducedWeights, moveWeights, symbolCountOf, treeCountOf, zeroCounts } from "./weights";

/** The fields of the kernels' `Chart`, in its order. Each is four bytes. */
const enum ChartField {
  Length,
  AnchorCount,
  States,
  SymbolCount,
  StageCount,
  SiteCount,
  MoveCount,
  EmissionCount,
  Anchors,
  Emissions,
  FurthestEnd,
  EarliestStart,
  Live,
  Moves,
  Sides,
  Adjoin,
  MoveWeights,
  Start,
  ToCounts,
  LocalWeights,
  CellTable,
  Splits,
  Cells,
  CellsEnd,
  Beam,
  Floor,
  Exponent,
  Total,
  Count,
}

/** A symbol that the word at some position can be. */
const enum EmissionField {
  Position,
  Symbol,
  Weight,
  Posterior,
  Count,
}

/** What comes before a cell's vectors. */
const enum CellHeader {
  Start,
  End,
  Exponent,
  Posterior,
  Count,
}

/** The four-byte values in the kernels' record of one split. */
const SPLIT_FIELDS = 3;
/** A vector is padded to a whole number of SIMD registers, which hold this many floats. */
const LANES = 4;
const NO_ADDRESS = 0;

/** The two kinds of pruning in Cheng et al. (2005, section 6.2). Zero turns either off. */
export interface Thresholds {
  /** An item's least ratio to the best in its cell. */
  beam: number;
  /**
   * Their absolute minimum, as the most bits that a word may cost. They adjust it to the sentence's length and apply it to
   * each item; we adjust it to the span's, and drop a whole cell when its best item falls short.
   */
  floor: number;
}

export const NO_THRESHOLDS: Thresholds = { beam: 0, floor: 0 };

/** Up to this length every span fits the chart, and no table of live spans is needed. */
const SHORT_SENTENCE = 120;

/** Vectors cover only the anchors that the sentence can have, so anchors, symbols and trees also have local numbers. */
export class KernelChart implements CountingChart<InducedWeights> {
  readonly shape: Shape;
  readonly moveWeights: Float32Array;
  /** The address of the kernels' `Chart`. */
  private readonly address: number;
  /** The arena from here on belongs to the current sentence. */
  private readonly sentenceBase: number;
  private readonly emitCounts: Float32Array;
  private spanIndex = new SpanIndex(0);
  /** The grammar's anchor for each local one. */
  private readonly grammarAnchors: number[] = [];
  /** For each of the sentence's emissions: its index in `emit`, and whether that probability is part of the score. */
  private readonly emitIndices: number[] = [];
  private readonly isWeighted: boolean[] = [];
  /** Each word's emissions are divided by their largest. This is the log of the product of the divisors. */
  private wordsLogScale = 0;

  constructor(
    readonly weights: InducedWeights,
    private readonly entryAnchors: Int32Array,
    private readonly arena = new Arena(),
  ) {
    this.shape = shapeNamed(weights.shape);
    this.moveWeights = moveWeights(weights, this.shape);
    this.emitCounts = new Float32Array(weights.emit.length);
    this.address = arena.zeros(ChartField.Count);
    this.loadGrammar();
    this.sentenceBase = arena.top;
  }

  get length(): number {
    return this.spanIndex.length;
  }

  get localSymbolCount(): number {
    return this.grammarAnchors.length * this.weights.states;
  }

  grammarSymbol(localSymbol: number): number {
    const { states } = this.weights;
    return this.grammarAnchors[Math.floor(localSymbol / states)] * states + (localSymbol % states);
  }

  load(sentence: EncodedSentence, forbidden: Span[] = []): void {
    const { arena } = this;
    const { tokens, limits } = sentence;
    const { length } = tokens;
    arena.top = this.sentenceBase;
    this.spanIndex = new SpanIndex(length);
    this.set(ChartField.Length, length);
    this.set(ChartField.FurthestEnd, arena.put(limits.furthestEnd));
    this.set(ChartField.EarliestStart, arena.put(limits.earliestStart));
    const needsLiveSpans = forbidden.length > 0 || length > SHORT_SENTENCE;
    const live = needsLiveSpans ? liveSpans(length, limits, forbidden) : undefined;
    this.set(ChartField.Live, live ? arena.put(live) : NO_ADDRESS);
    this.loadEmissions(tokens);
    const cellCount = live ? live.reduce((count, isLive) => count + isLive, 0) : (length * (length + 1)) / 2;
    this.reserveChart(cellCount);
  }

  /** Under the first thresholds that leave a parse. */
  inside(sentence: EncodedSentence, forbidden?: Span[], attempts = [NO_THRESHOLDS]): number {
    this.load(sentence, forbidden);
    for (const thresholds of attempts) {
      this.setThresholds(thresholds);
      this.arena.kernels.inducedInside(this.address);
      const total = this.arena.floats[this.indexOf(ChartField.Total)];
      const logProb = Math.log(total) + this.get(ChartField.Exponent) * Math.LN2 + this.wordsLogScale;
      if (logProb !== -Infinity) return logProb;
    }
    return -Infinity;
  }

  outside(): number {
    this.arena.kernels.inducedOutside(this.address);
    const emissions = this.get(ChartField.Emissions) >> 2;
    const emissionCount = this.get(ChartField.EmissionCount);
    let expectedLogProb = 0;
    for (let emission = 0; emission < emissionCount; emission++) {
      const posterior = this.arena.floats[emissions + emission * EmissionField.Count + EmissionField.Posterior];
      const emitIndex = this.emitIndices[emission];
      this.emitCounts[emitIndex] += posterior;
      if (this.isWeighted[emission] && posterior > 0)
        expectedLogProb += posterior * Math.log(this.weights.emit[emitIndex]);
    }
    return expectedLogProb;
  }

  posteriors(): Float32Array {
    const posteriors = new Float32Array(this.spanIndex.size);
    for (let span = 0; span < posteriors.length; span++) {
      const cell = this.cellAddress(span);
      if (cell !== NO_ADDRESS) posteriors[span] = this.arena.floats[(cell >> 2) + CellHeader.Posterior];
    }
    posteriors[this.spanIndex.at(0, this.length)] = 1;
    return posteriors;
  }

  /** Fills the chart with best derivations in place of sums, for `logValue` to read. */
  viterbi(): void {
    this.setThresholds(NO_THRESHOLDS);
    this.arena.kernels.inducedViterbi(this.address);
  }

  /** The chart's log value for a local tree at a stage, without the words' scale. */
  logValue(span: Span, stage: number, localTree: number): number {
    const cell = this.cellAddress(this.spanIndex.of(span));
    if (cell === NO_ADDRESS) return -Infinity;
    const header = cell >> 2;
    const value = this.arena.floats[header + CellHeader.Count + stage * this.vectorLength() + localTree];
    return Math.log(value) + this.arena.ints[header + CellHeader.Exponent] * Math.LN2;
  }

  takeCounts(): InducedWeights {
    const counts = zeroCounts(this.weights);
    const toCounts = this.get(ChartField.ToCounts);
    const countsOf = (field: ChartField, length: number): Float32Array =>
      this.arena.view(this.get(field) + toCounts, length);
    counts.adjoin.set(countsOf(ChartField.Adjoin, counts.adjoin.length));
    counts.start.set(countsOf(ChartField.Start, counts.start.length));
    counts.emit.set(this.emitCounts);

    // The kernels count moves, and each use of a move is a use of all its factors.
    const moveCounts = countsOf(ChartField.MoveWeights, this.moveWeights.length);
    const treeCount = treeCountOf(counts);
    const { moves } = this.shape;
    for (let move = 0; move < moves.length; move++) {
      for (const { table, index } of factorsOfMove(counts, moves[move])) {
        const target = counts[table];
        for (let tree = 0; tree < treeCount; tree++) target[index + tree] += moveCounts[move * treeCount + tree];
      }
    }

    const allKernelCounts = countsOf(ChartField.Adjoin, toCounts >> 2);
    allKernelCounts.fill(0);
    this.emitCounts.fill(0);
    return counts;
  }

  private loadGrammar(): void {
    const { arena, weights } = this;
    const { stageCount, sides, moves } = this.shape;
    this.set(ChartField.States, weights.states);
    this.set(ChartField.SymbolCount, symbolCountOf(weights));
    this.set(ChartField.StageCount, stageCount);
    this.set(ChartField.SiteCount, sides.length);
    this.set(ChartField.MoveCount, moves.length);
    this.set(ChartField.Moves, arena.put(Int32Array.from(moves.flatMap(({ from, to, site }) => [from, to, site]))));
    this.set(ChartField.Sides, arena.put(Int32Array.from(sides)));
    // The three tables lie together, and their counts follow in the same layout.
    this.set(ChartField.Adjoin, arena.put(weights.adjoin));
    this.set(ChartField.MoveWeights, arena.put(this.moveWeights));
    this.set(ChartField.Start, arena.put(weights.start));
    const tableBytes = arena.top - this.get(ChartField.Adjoin);
    this.set(ChartField.ToCounts, tableBytes);
    arena.zeros(tableBytes >> 2);
  }

  private loadEmissions(tokens: EncodedToken[]): void {
    const { arena, grammarAnchors } = this;
    const { states, emit } = this.weights;
    grammarAnchors.length = 0;
    this.wordsLogScale = 0;
    const entryCount = tokens.reduce((count, { entries }) => count + entries.length, 0);
    const emissions = arena.allocate(EmissionField.Count * states * entryCount);
    let emissionCount = 0;
    for (let position = 0; position < tokens.length; position++) {
      const { entries, isAnchorGiven } = tokens[position];
      // With one state and a given tag the word tells nothing, and the model is Hwa's model of tags.
      const isWeighted = states > 1 || !isAnchorGiven;
      const largest = isWeighted ? this.largestEmission(entries) : 1;
      if (isWeighted) this.wordsLogScale += Math.log(largest);
      for (const entry of entries) {
        const anchor = this.entryAnchors[entry];
        if (!grammarAnchors.includes(anchor)) grammarAnchors.push(anchor);
        const localAnchor = grammarAnchors.indexOf(anchor);
        for (let state = 0; state < states; state++) {
          const emitIndex = entry * states + state;
          const at = (emissions >> 2) + emissionCount * EmissionField.Count;
          arena.ints[at + EmissionField.Position] = position;
          arena.ints[at + EmissionField.Symbol] = localAnchor * states + state;
          arena.floats[at + EmissionField.Weight] = isWeighted ? emit[emitIndex] / largest : 1;
          this.emitIndices[emissionCount] = emitIndex;
          this.isWeighted[emissionCount] = isWeighted;
          emissionCount++;
        }
      }
    }
    const anchors = arena.allocate(grammarAnchors.length);
    arena.ints.set(grammarAnchors, anchors >> 2);
    this.set(ChartField.Anchors, anchors);
    this.set(ChartField.AnchorCount, grammarAnchors.length);
    this.set(ChartField.Emissions, emissions);
    this.set(ChartField.EmissionCount, emissionCount);
  }

  private largestEmission(entries: number[]): number {
    const { states, emit } = this.weights;
    let largest = 0;
    for (const entry of entries)
      for (let state = 0; state < states; state++) largest = Math.max(largest, emit[entry * states + state]);
    return largest;
  }

  /** The local weights and the cells get twice their size, since the outside pass puts a gradient after each. */
  private reserveChart(cellCount: number): void {
    const { arena, length, localSymbolCount } = this;
    const { stageCount, sides, moves } = this.shape;
    const localWeightsSize = (sides.length * localSymbolCount + moves.length) * this.vectorLength();
    const cellSize = CellHeader.Count + (stageCount + sides.length) * this.vectorLength();
    this.set(ChartField.LocalWeights, arena.allocate(2 * localWeightsSize));
    this.set(ChartField.CellTable, arena.allocate(this.spanIndex.size));
    this.set(ChartField.Splits, arena.allocate(SPLIT_FIELDS * length + localSymbolCount + 1));
    this.set(ChartField.Cells, arena.allocate(2 * cellCount * cellSize));
  }

  /** A float for each local tree, and the padding. */
  private vectorLength(): number {
    return (2 * this.localSymbolCount + LANES - 1) & -LANES;
  }

  private cellAddress(span: number): number {
    return this.arena.ints[(this.get(ChartField.CellTable) >> 2) + span];
  }

  private setThresholds({ beam, floor }: Thresholds): void {
    this.arena.floats[this.indexOf(ChartField.Beam)] = beam;
    this.arena.floats[this.indexOf(ChartField.Floor)] = floor;
  }

  private indexOf(field: ChartField): number {
    return (this.address >> 2) + field;
  }

  private get(field: ChartField): number {
    return this.arena.ints[this.indexOf(field)];
  }

  private set(field: ChartField, value: number): void {
    this.arena.ints[this.indexOf(field)] = value;
  }
}
