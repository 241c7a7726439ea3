// The parameters of a PCFG with every rule of Chomsky normal form (Hwa 1998, section 3.1), and their layout.
import { paddedWidth } from "../../neural/softmax";
import { type AnchorTable, wordProbabilities } from "../anchors";

/** The start symbol is nonterminal 0. The same record holds expected counts. */
export interface PcfgWeights {
  /** The number of nonterminals, Hwa's M. */
  size: number;
  /** [A][B][C]: P(A → B C), each dimension padded with zeros to `paddedWidth`. */
  binary: Float32Array;
  /** [anchor][A]: P(A → anchor), A padded likewise. */
  lexical: Float32Array;
}

export interface PcfgParameters {
  table: AnchorTable;
  weights: PcfgWeights;
}

/** For each entry of the anchor table: its anchor, and P(word | anchor). */
export interface PcfgLexicon {
  anchors: Int32Array;
  probabilities: Float32Array;
}

export function lexiconOf(table: AnchorTable): PcfgLexicon {
  return { anchors: table.entryAnchors, probabilities: wordProbabilities(table) };
}

/** Makes each nonterminal's rules sum to one. `valueOf` is asked once for each rule, in the order of the tables. */
export function normalisedPcfg(
  size: number,
  anchorCount: number,
  valueOf: (table: "binary" | "lexical", rule: number) => number,
): PcfgWeights {
  const width = paddedWidth(size);
  const parentOfBinary = (rule: number): number => Math.floor(rule / width ** 2);
  const parentOfLexical = (rule: number): number => rule % width;
  const binary = Float32Array.from({ length: width ** 3 }, (_, rule) => {
    const left = Math.floor(rule / width) % width;
    const right = rule % width;
    const isPadding = Math.max(parentOfBinary(rule), left, right) >= size;
    return isPadding ? 0 : valueOf("binary", rule);
  });
  const lexical = Float32Array.from({ length: anchorCount * width }, (_, rule) => {
    const isPadding = parentOfLexical(rule) >= size;
    return isPadding ? 0 : valueOf("lexical", rule);
  });

  const totals = new Float64Array(width);
  for (let rule = 0; rule < binary.length; rule++) totals[parentOfBinary(rule)] += binary[rule];
  for (let rule = 0; rule < lexical.length; rule++) totals[parentOfLexical(rule)] += lexical[rule];
  return {
    size,
    binary: binary.map((value, rule) => (value === 0 ? 0 : value / totals[parentOfBinary(rule)])),
    lexical: lexical.map((value, rule) => (value === 0 ? 0 : value / totals[parentOfLexical(rule)])),
  };
}
