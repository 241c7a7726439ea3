// The parameters of an induced PLTIG (Cheng et al. 2005, section 2.3), their layout, and their values before training.
// Both papers give each anchor a left and a right tree. We can split an anchor into hidden states, with two trees each.
import type { Random } from "../../statistics/random";
import type { AnchorTable } from "../anchors";
import { type AdjunctionSide, BOTH_SIDES, type Move, type Shape, shapeNamed } from "./shape";

/**
 * A symbol is `anchor * states + state`, and has two auxiliary trees, `2 * symbol + side`. In `adjoin` and `start`, one
 * more symbol after the last stands for no adjunction. There is one initial tree and no substitution, so Cheng's p_i and
 * p_s do not arise. The same record holds expected counts in place of probabilities.
 */
export interface InducedWeights {
  shape: string;
  anchorCount: number;
  states: number;
  /** [site][adjoining symbol][host tree]: Cheng's p_l and p_r, and for no adjunction p_nl and p_nr. */
  adjoin: Float32Array;
  /** [side][adjoining symbol]: the same at the two sites of the initial tree. */
  start: Float32Array;
  /** [the side that adjoins first][host tree]: Cheng's p_lr and p_rl. */
  order: Float32Array;
  /** [entry of the anchor table][state]: P(word | symbol), which the papers do without. */
  emit: Float32Array;
}

export interface InducedParameters {
  table: AnchorTable;
  weights: InducedWeights;
  /** Grammars from other starts. Hidden states come out differently each time, so brackets are chosen by all together. */
  others?: InducedWeights[];
}

export const TABLES = ["adjoin", "start", "order", "emit"] as const;
export type TableName = (typeof TABLES)[number];

/** Where one probability, or its count, is kept. */
export interface ParameterPlace {
  table: TableName;
  index: number;
}

export function symbolCountOf({ anchorCount, states }: InducedWeights): number {
  return anchorCount * states;
}

export function treeCountOf(weights: InducedWeights): number {
  return 2 * symbolCountOf(weights);
}

/** The symbol that stands for no adjunction. */
export function noAdjunction(weights: InducedWeights): number {
  return symbolCountOf(weights);
}

export function treeOfSymbol(symbol: number, side: AdjunctionSide): number {
  return 2 * symbol + side;
}

export function symbolOfTree(tree: number): number {
  return tree >> 1;
}

export function sideOfTree(tree: number): AdjunctionSide {
  return (tree & 1) as AdjunctionSide;
}

export function adjoinIndex(weights: InducedWeights, site: number, symbol: number, hostTree: number): number {
  const symbolCount = symbolCountOf(weights);
  return (site * (symbolCount + 1) + symbol) * 2 * symbolCount + hostTree;
}

export function startIndex(weights: InducedWeights, side: AdjunctionSide, symbol: number): number {
  return side * (symbolCountOf(weights) + 1) + symbol;
}

export function orderIndex(weights: InducedWeights, firstSide: AdjunctionSide, hostTree: number): number {
  return firstSide * treeCountOf(weights) + hostTree;
}

/** The symbol whose P(word | symbol) is at that index of `emit`. */
export function emittingSymbol(states: number, entryAnchors: Int32Array, emitIndex: number): number {
  const entry = Math.floor(emitIndex / states);
  return entryAnchors[entry] * states + (emitIndex % states);
}

/**
 * 2(V+1) + 2VK(V+1) in Hwa (1998, section 3.1), for V symbols and K sites. A shape with sites on one side only has half
 * the trees, and one site on its initial tree.
 */
export function adjunctionParameterCount(shape: Shape, symbolCount: number): number {
  const sideCount = new Set(shape.sides).size;
  const outcomeCount = symbolCount + 1;
  return sideCount * outcomeCount + sideCount * symbolCount * shape.sides.length * outcomeCount;
}

/** Cheng et al.'s δ (section 6.1), by which no adjunction starts a little less likely than any one tree. */
const DELTA = 0.0079;

interface Initialisation {
  shape: string;
  anchorCount: number;
  states: number;
  /** P(word | anchor) for each entry. */
  words: Float32Array;
  /** Without it the values are exactly Cheng's; hidden states need it to come apart. */
  random?: Random;
}

export function initialWeights({ shape, anchorCount, states, words, random }: Initialisation): InducedWeights {
  const { sides } = shapeNamed(shape);
  const symbolCount = anchorCount * states;
  const treeCount = 2 * symbolCount;
  const weights: InducedWeights = {
    shape,
    anchorCount,
    states,
    adjoin: new Float32Array(sides.length * (symbolCount + 1) * treeCount),
    start: new Float32Array(BOTH_SIDES.length * (symbolCount + 1)),
    order: new Float32Array(BOTH_SIDES.length * treeCount).fill(0.5),
    emit: Float32Array.from({ length: words.length * states }, (_, index) => words[Math.floor(index / states)]),
  };
  for (let site = 0; site < sides.length; site++) {
    for (let tree = 0; tree < treeCount; tree++) {
      const distribution = initialDistribution(symbolCount, random);
      for (let symbol = 0; symbol <= symbolCount; symbol++)
        weights.adjoin[adjoinIndex(weights, site, symbol, tree)] = distribution[symbol];
    }
  }
  for (const side of BOTH_SIDES) {
    if (sides.includes(side)) weights.start.set(initialDistribution(symbolCount, random), startIndex(weights, side, 0));
    else weights.start[startIndex(weights, side, noAdjunction(weights))] = 1;
  }
  return weights;
}

/** For one site: the probability of each symbol and, last, of no adjunction, which is Cheng's k. */
function initialDistribution(symbolCount: number, random?: Random): number[] {
  const ofNone = (1 - DELTA) / (symbolCount + 1);
  const ofSymbol = (1 - ofNone) / symbolCount;
  const values = Array.from({ length: symbolCount + 1 }, (_, symbol) => {
    const noise = random ? 0.5 + random() : 1;
    return (symbol < symbolCount ? ofSymbol : ofNone) * noise;
  });
  const total = values.reduce((sum, value) => sum + value);
  return values.map((value) => value / total);
}

/**
 * What a move pays besides the tree that it adjoins: no adjunction at the sites that it skips, and its order. The places
 * are those of host tree 0, and the other trees follow it.
 */
export function factorsOfMove(weights: InducedWeights, { skips, firstSide }: Move): ParameterPlace[] {
  const factors = skips.map((site): ParameterPlace => ({
    table: "adjoin",
    index: adjoinIndex(weights, site, noAdjunction(weights), 0),
  }));
  if (firstSide !== undefined) factors.push({ table: "order", index: orderIndex(weights, firstSide, 0) });
  return factors;
}

/** [move][host tree]: the product of each move's factors. */
export function moveWeights(weights: InducedWeights, { moves }: Shape): Float32Array {
  const treeCount = treeCountOf(weights);
  const products = new Float32Array(moves.length * treeCount).fill(1);
  for (let move = 0; move < moves.length; move++) {
    for (const { table, index } of factorsOfMove(weights, moves[move])) {
      const factors = weights[table];
      for (let tree = 0; tree < treeCount; tree++) products[move * treeCount + tree] *= factors[index + tree];
    }
  }
  return products;
}

export function zeroCounts(weights: InducedWeights): InducedWeights {
  const zeros = (values: Float32Array): Float32Array => new Float32Array(values.length);
  return {
    ...weights,
    adjoin: zeros(weights.adjoin),
    start: zeros(weights.start),
    order: zeros(weights.order),
    emit: zeros(weights.emit),
  };
}

export function sumOfCounts(parts: InducedWeights[]): InducedWeights {
  const sum = zeroCounts(parts[0]);
  for (const part of parts) {
    for (const table of TABLES) {
      const target = sum[table];
      const source = part[table];
      for (let index = 0; index < source.length; index++) target[index] += source[index];
    }
  }
  return sum;
}
