// The network's weights: their shapes, their places in an arena, their first values, and their form in a model file.
//
// Summed embeddings, with any pretrained encoder's vectors (pretrainedInput.ts), feed a stack of BiLSTMs. A word's vector, made from the top states at the word, gives its tag and
// its template. A span's vector, made from the states at the two gaps that bound it, gives its score as a phrase, its
// unary chain of categories, and their function tags. Two more vectors for each word score its possible hosts (hosts.ts).
import type { WeightRange } from "../../neural/adam";
import { type Arena, FLOAT_BYTES } from "../../neural/arena";
import {
  type DenseLayer,
  type LinearLayer,
  newDenseLayer,
  refreshPacked,
  refreshTransposed,
} from "../../neural/layers";
import { type Lstm, newLstm, openForgetGates } from "../../neural/lstm";
import { fillUniformly, type Matrix, newMatrix } from "../../neural/matrix";
import { packColumns } from "../../neural/packedMatrix";
import {
  MOST_STEPS_IN_A_BYTE,
  MOST_STEPS_IN_TWO_BYTES,
  quantise,
  type QuantisedWeights,
} from "../../neural/quantising";
import type { Random } from "../../statistics/random";
import { type HostLayers, newHostLayers } from "./hosts";
import { placeStandards, type PretrainedLayer, type Standardised } from "./pretrainedInput";
import type { Outputs, Vocabulary } from "./vocabulary";

/** Widths, each a multiple of eight, and the number of LSTM layers. A model file holds them. */
export interface Sizes {
  embedding: number;
  /** Of one direction of an LSTM. */
  hidden: number;
  layers: number;
  /** Of a word's vector, and of a span's. */
  word: number;
  span: number;
  /** Of the vectors that score hosts. A network of model format 1 has none. */
  host?: number;
}

export interface NetworkShape {
  sizes: Sizes;
  pretrained?: Standardised;
}

export const DEFAULT_SIZES: Sizes = { embedding: 96, hidden: 128, layers: 2, word: 96, span: 256, host: 64 };

/** It holds addresses only, so a worker that shares the arena's memory can be sent a copy. */
export interface Network {
  sizes: Sizes;
  outputs: Outputs;
  embeddings: Matrix;
  lstms: Lstm[];
  /** From the top states to a word's vector, and from that to its softmaxes. */
  wordHidden: DenseLayer;
  wordOutput: DenseLayer;
  /**
   * From the states at a gap to its part in the vectors of spans that start there, and then of those that end there.
   */
  spanHidden: DenseLayer;
  /** From a span's vector to its score as a phrase, and to its softmaxes. */
  phraseWeights: Matrix;
  spanOutput: DenseLayer;
  hosts?: HostLayers;
  pretrained?: PretrainedLayer;
  /** Only in training: fixed vectors for words, and the layer whose output for them is added to the embeddings. */
  vectors?: { table: Matrix; projection: LinearLayer };
  /** All the weights but the embeddings, which they follow. Every batch has a gradient for all of these. */
  denseWeights: WeightRange;
}

const INITIAL_EMBEDDING_LIMIT = 0.15;
const INITIAL_PROJECTION_LIMIT = 0.3;
const INITIAL_PHRASE_LIMIT = 0.05;
/** Embeddings are most of a model's size, and bear coarser quantising than the rest. */
const MOST_EMBEDDING_STEPS = 31;

/**
 * Allocates the weights, as zeros. The embeddings are left as they are, since whoever uses one fills it first. `table` has
 * any fixed vectors.
 */
export function layOutNetwork(
  arena: Arena,
  { sizes, pretrained }: NetworkShape,
  { names, outputs }: Vocabulary,
  table?: Matrix,
): Network {
  const standards = pretrained && placeStandards(arena, pretrained);
  const stateWidth = 2 * sizes.hidden;
  const embeddings = newMatrix(arena, names.features.length, sizes.embedding, "uninitialised");
  const denseAddress = arena.top;
  const layers = {
    lstms: Array.from({ length: sizes.layers }, (_, depth) =>
      newLstm(arena, depth === 0 ? sizes.embedding : stateWidth, sizes.hidden),
    ),
    wordHidden: newDenseLayer(arena, stateWidth, sizes.word),
    wordOutput: newDenseLayer(arena, sizes.word, outputs.wordColumns),
    spanHidden: newDenseLayer(arena, stateWidth, 2 * sizes.span),
    phraseWeights: newMatrix(arena, 1, sizes.span),
    spanOutput: newDenseLayer(arena, sizes.span, outputs.spanColumns),
    hosts: sizes.host ? newHostLayers(arena, stateWidth, sizes.host) : undefined,
    pretrained: standards && {
      ...standards,
      projection: { weights: newMatrix(arena, standards.encoder.width, sizes.embedding) },
    },
    vectors: table && { table, projection: { weights: newMatrix(arena, table.columns, sizes.embedding) } },
  };
  const denseWeights = { address: denseAddress, count: (arena.top - denseAddress) / FLOAT_BYTES };
  return { sizes, outputs, embeddings, ...layers, denseWeights };
}

/** In a network that is "continued" from another, this leaves at zero what the other's weights will fill or add to. */
export function initialiseNetwork(
  arena: Arena,
  network: Network,
  random: Random,
  origin: "new" | "continued" = "new",
): void {
  const fillLayer = ({ weights }: LinearLayer): void =>
    fillUniformly(arena, weights, Math.sqrt(2 / weights.rows), random);
  if (origin === "continued") {
    // The other network may have none.
    if (network.hosts) fillLayer(network.hosts.hidden);
    return;
  }
  fillUniformly(arena, network.embeddings, INITIAL_EMBEDDING_LIMIT, random);
  fillUniformly(arena, network.phraseWeights, INITIAL_PHRASE_LIMIT, random);
  layersOf(network).forEach(fillLayer);
  if (network.vectors) fillUniformly(arena, network.vectors.projection.weights, INITIAL_PROJECTION_LIMIT, random);
  for (const lstm of network.lstms) openForgetGates(arena, lstm);
}

/** Must follow every change of the weights in training. The output layers are used a few columns at a time, in floats. */
export function refreshCopies(arena: Arena, network: Network): void {
  for (const layer of layersOf(network)) {
    if (layer === network.wordOutput || layer === network.spanOutput) refreshTransposed(arena, layer);
    else refreshPacked(arena, layer);
  }
}

/** Readies a network that only runs forward. */
export function packForParsing(arena: Arena, network: Network): void {
  for (const layer of layersOf(network)) layer.packedColumns = packColumns(arena, layer.weights);
}

/** "fine" keeps the small steps of a network that is learning tree by tree, and is too large for a file. */
export function packWeights(arena: Arena, network: Network, precision: "stored" | "fine" = "stored"): QuantisedWeights {
  return quantise(arena, matricesOf(network), (matrix) => {
    if (precision === "fine") return MOST_STEPS_IN_TWO_BYTES;
    return matrix === network.embeddings ? MOST_EMBEDDING_STEPS : MOST_STEPS_IN_A_BYTE;
  });
}

/** All the weights, in their order in a model file, the embeddings first. */
export function matricesOf(network: Network): Matrix[] {
  const ofLayers = layersOf(network).flatMap(({ weights, bias }) => (bias ? [weights, bias] : [weights]));
  const ofDistances = network.hosts ? [network.hosts.distances] : [];
  return [network.embeddings, network.phraseWeights, ...ofLayers, ...ofDistances];
}

export function layersOf(network: Network): (LinearLayer & Partial<DenseLayer>)[] {
  const { lstms, wordHidden, wordOutput, spanHidden, spanOutput, hosts, pretrained } = network;
  const ofLstms = lstms.flatMap(({ input, recurrent }) => [input, ...recurrent]);
  const optional = [hosts?.hidden, pretrained?.projection].filter((layer) => layer !== undefined);
  return [...ofLstms, wordHidden, wordOutput, spanHidden, spanOutput, ...optional];
}
