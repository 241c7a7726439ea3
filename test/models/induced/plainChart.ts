// The induced chart written plainly, as a packed forest: the definition that the kernels must agree with. Read it first.
//
// It is the inside pass of Cheng et al. (2005, section 5.1). Their e(η, i, k) and its cases are our items: a tree at a
// stage, over the span from `start` to `end`. A foot covers nothing, so it needs no item. We depart from them in that
//   - the sum over the trees ρ that can adjoin is taken once for a span and shared by all the splits that use it;
//   - their outside probabilities f (5.2) and counts (5.3) are not written out, since the forest gives them;
//   - they keep only the constituents that the treebank marks (6.4), and we keep every span that crosses no bracket.
import { Forest, ForestSums, NONE } from "../../../server/src/grammar/forest";
import { SpanIndex } from "../../../server/src/grammar/spanIndex";
import { liveSpansOf } from "../../../server/src/grammar/spans";
import type { AnchorIndex } from "../../../server/src/models/anchors";
import {
  type AdjunctionSide,
  BOTH_SIDES,
  LEFT,
  type Move,
  NO_SITE,
  RIGHT,
  type Shape,
  shapeNamed,
} from "../../../server/src/models/induced/shape";
import {
  adjoinIndex,
  factorsOfMove,
  type InducedWeights,
  noAdjunction,
  type ParameterPlace,
  sideOfTree,
  startIndex,
  symbolOfTree,
  treeOfSymbol,
  zeroCounts,
} from "../../../server/src/models/induced/weights";
import type { Sentence, Token } from "../../../server/src/treebank/sentence";
import type { Span } from "../../../server/src/treebank/tree";

export interface PlainResult {
  logProb: number;
  bestLogProb: number;
  counts: InducedWeights;
  /** By `SpanIndex`. */
  posteriors: Float64Array;
}

/** Nodes of the forest, by tree. */
type Items = Map<number, number>;

interface Cell {
  stages: Items[];
  /** For each site and host tree: any tree over this span, adjoined there. */
  adjoined: Items[];
}

/** What one edge of the forest stands for. */
interface Inference {
  tails: number[];
  /** The edge's weight is their product, and its posterior goes to their counts. */
  parameters: ParameterPlace[];
  /** The parameters are counted, but the weight is 1. */
  isWeightless?: boolean;
  /** The span that the edge makes a phrase. */
  phrase?: Span;
}

export function plainChart(weights: InducedWeights, index: AnchorIndex, sentence: Sentence): PlainResult {
  return new PlainChart(weights, index, sentence).parse();
}

class PlainChart {
  private readonly shape: Shape;
  private readonly spanIndex: SpanIndex;
  private readonly forest = new Forest();
  /** By edge. */
  private readonly inferences: Inference[] = [];
  /** Only live spans have one. */
  private readonly cells = new Map<number, Cell>();

  constructor(
    private readonly weights: InducedWeights,
    private readonly index: AnchorIndex,
    private readonly sentence: Sentence,
  ) {
    this.shape = shapeNamed(weights.shape);
    this.spanIndex = new SpanIndex(sentence.tokens.length);
  }

  parse(): PlainResult {
    const { spanIndex } = this;
    const live = liveSpansOf(this.sentence);
    for (let end = 1; end <= spanIndex.length; end++)
      for (let start = end - 1; start >= 0; start--) if (live[spanIndex.at(start, end)]) this.fillCell({ start, end });
    return this.resultOf(new ForestSums(this.forest, this.addInitialTree()));
  }

  private fillCell(span: Span): void {
    const { stageCount, sides, moves } = this.shape;
    const cell: Cell = {
      stages: Array.from({ length: stageCount }, () => new Map()),
      adjoined: sides.map(() => new Map()),
    };
    this.cells.set(this.spanIndex.of(span), cell);
    if (span.end - span.start === 1) this.addAnchors(cell, this.sentence.tokens[span.start]);
    for (const move of moves) {
      if (move.site === NO_SITE) this.addSkips(cell, move);
      else this.addAdjunctions(cell, span, move);
    }
  }

  /** Both trees of every symbol that the word can be. With one state and a given tag, the word itself tells nothing. */
  private addAnchors(cell: Cell, token: Token): void {
    const { index } = this;
    const { states } = this.weights;
    const isWeightless = states === 1 && index.anchorOf(token) !== undefined;
    for (const entry of index.entriesOf(token)) {
      for (let state = 0; state < states; state++) {
        const symbol = index.table.entryAnchors[entry] * states + state;
        const emission: ParameterPlace = { table: "emit", index: entry * states + state };
        for (const side of BOTH_SIDES) {
          const anchor = this.itemIn(cell.stages[0], treeOfSymbol(symbol, side));
          this.addEdge(anchor, { tails: [], parameters: [emission], isWeightless });
        }
      }
    }
  }

  private addSkips(cell: Cell, move: Move): void {
    for (const [tree, host] of cell.stages[move.from])
      this.addEdge(this.itemIn(cell.stages[move.to], tree), { tails: [host], parameters: this.factorsOf(move, tree) });
  }

  private addAdjunctions(cell: Cell, span: Span, move: Move): void {
    const adjoinsLeft = this.shape.sides[move.site] === LEFT;
    for (let middle = span.start + 1; middle < span.end; middle++) {
      const left = this.cellAt(span.start, middle);
      const right = this.cellAt(middle, span.end);
      if (!left || !right) continue;
      const hostCell = adjoinsLeft ? right : left;
      const auxiliaryCell = adjoinsLeft ? left : right;
      for (const [tree, host] of hostCell.stages[move.from]) {
        const tails = [host, this.adjoinedAt(auxiliaryCell, move.site, tree)];
        const parameters = this.factorsOf(move, tree);
        this.addEdge(this.itemIn(cell.stages[move.to], tree), { tails, parameters, phrase: span });
      }
    }
  }

  /** The sum over ρ of p(η, ρ) e(Root(ρ), i, j), where η is that site of the host tree. */
  private adjoinedAt(cell: Cell, site: number, hostTree: number): number {
    const known = cell.adjoined[site].get(hostTree);
    if (known !== undefined) return known;
    const sum = this.itemIn(cell.adjoined[site], hostTree);
    for (const [tree, root] of this.rootsIn(cell, this.shape.sides[site])) {
      const index = adjoinIndex(this.weights, site, symbolOfTree(tree), hostTree);
      this.addEdge(sum, { tails: [root], parameters: [{ table: "adjoin", index }] });
    }
    return sum;
  }

  /** The goal. The initial tree's empty anchor lies at any gap, with a site on each side of it. */
  private addInitialTree(): number {
    const { length } = this.spanIndex;
    const goal = this.forest.addNode();
    for (let middle = 0; middle <= length; middle++) {
      const tails = [this.initialSite(LEFT, 0, middle), this.initialSite(RIGHT, middle, length)];
      this.addEdge(goal, { tails, parameters: [] });
    }
    return goal;
  }

  private initialSite(side: AdjunctionSide, start: number, end: number): number {
    const site = this.forest.addNode();
    const choose = (symbol: number, tails: number[]): void =>
      this.addEdge(site, { tails, parameters: [{ table: "start", index: startIndex(this.weights, side, symbol) }] });
    if (start === end) choose(noAdjunction(this.weights), []);
    const cell = this.cellAt(start, end);
    if (cell) for (const [tree, root] of this.rootsIn(cell, side)) choose(symbolOfTree(tree), [root]);
    return site;
  }

  private resultOf(sums: ForestSums): PlainResult {
    const { spanIndex } = this;
    const counts = zeroCounts(this.weights);
    const posteriors = new Float64Array(spanIndex.size);
    sums.posteriors.edges.forEach((posterior, edge) => {
      const { parameters, phrase } = this.inferences[edge];
      for (const { table, index } of parameters) counts[table][index] += posterior;
      if (phrase) posteriors[spanIndex.of(phrase)] += posterior;
    });
    // Every tree has its words and the whole sentence as spans.
    for (let start = 0; start < spanIndex.length; start++) posteriors[spanIndex.at(start, start + 1)] = 1;
    posteriors[spanIndex.at(0, spanIndex.length)] = 1;
    return { logProb: sums.total, bestLogProb: sums.path()?.weight ?? -Infinity, counts, posteriors };
  }

  private cellAt(start: number, end: number): Cell | undefined {
    return this.cells.get(this.spanIndex.at(start, end));
  }

  /** The complete trees over a cell that adjoin on one side. */
  private rootsIn(cell: Cell, side: AdjunctionSide): [tree: number, root: number][] {
    const roots = cell.stages[this.shape.stageCount - 1];
    return [...roots].filter(([tree]) => sideOfTree(tree) === side);
  }

  /** The tree's item, made if it is new. */
  private itemIn(items: Items, tree: number): number {
    const item = items.get(tree) ?? this.forest.addNode();
    items.set(tree, item);
    return item;
  }

  private factorsOf(move: Move, hostTree: number): ParameterPlace[] {
    return factorsOfMove(this.weights, move).map(({ table, index }) => ({ table, index: index + hostTree }));
  }

  private addEdge(head: number, inference: Inference): void {
    const { tails, parameters, isWeightless } = inference;
    let weight = 0;
    if (!isWeightless) for (const { table, index } of parameters) weight += Math.log(this.weights[table][index]);
    this.forest.addEdge(head, tails[0] ?? NONE, tails[1] ?? NONE, weight);
    this.inferences.push(inference);
  }
}
