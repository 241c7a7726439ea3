// An encoder's first layers as an ONNX graph whose matrix products are in 8 bits. It takes the summed embeddings of one
// sequence, and gives the states after some of its layers.
//
// Two things keep the precision. Each piece's input to a product has a scale of its own. And since a few channels of these
// models are far larger than the rest, part of each channel's size is moved from the input into the weights, as in
// SmoothQuant (Xiao and others 2023). The layer norm before a product tells those sizes, so no sample text is needed.
import { OnnxGraph } from "./onnx";
import type { Affine, EncoderWeights } from "./weights";

/** A stored graph, or vector, of an earlier version is made again. */
export const GRAPH_VERSION = 1;
export const GRAPH_INPUT = "embeddings";

/** Without VNNI, x86 adds pairs of products in 16 bits. With weights of 7 bits those cannot overflow, so all machines agree. */
const MOST_WEIGHT_STEPS = 63;
const MOST_INPUT_STEPS = 127;
const INPUT_ZERO = 128;
/** Keeps every divisor above zero. */
const LEAST_MAGNITUDE = 1e-5;

/** Layers count from 1. */
export function outputOfLayer(layer: number): string {
  return `layer${layer}`;
}

/** A value of the graph, with the layer norm that made it, if one did. */
interface States {
  name: string;
  norm?: Affine;
}

export function graphOf(weights: EncoderWeights, layersRead: number[]): Uint8Array {
  const { width, heads, epsilon, activation } = weights.architecture;
  const graph = new OnnxGraph();
  const shape = [1, "pieces", width];
  const constantsOf = ({ weight, bias }: Affine): string[] => [graph.constant(weight), graph.constant(bias)];
  const normalised = (sum: string, norm: Affine, name = graph.newName()): States => ({
    name: graph.apply("LayerNormalization", [sum, ...constantsOf(norm)], { epsilon: { float: epsilon } }, [name]),
    norm,
  });
  // The runtime's own SkipLayerNormalization takes twice as long as this.
  const withResidual = (input: States, linear: Affine, residual: States): string => {
    const output = graph.apply("Add", [productOf(graph, input, [linear]), graph.constant(linear.bias)]);
    return graph.apply("Add", [output, residual.name]);
  };

  graph.declare("input", GRAPH_INPUT, shape);
  let states = normalised(GRAPH_INPUT, weights.firstNorm);
  for (let layer = 0; layer < Math.max(...layersRead); layer++) {
    const projections = (["query", "key", "value"] as const).map((part) => weights.of(layer, part));
    const projected = projections.map(() => graph.newName());
    graph.apply(
      "Split",
      [productOf(graph, states, projections)],
      { axis: { int: 2 }, num_outputs: { int: 3 } },
      projected,
    );
    const biases = graph.constant(Float32Array.from(projections.flatMap(({ bias }) => [...bias])));
    const attended = graph.apply("com.microsoft.MultiHeadAttention", [...projected, biases], {
      num_heads: { int: heads },
    });
    const afterAttention = withResidual({ name: attended }, weights.of(layer, "attentionOutput"), states);
    states = normalised(afterAttention, weights.of(layer, "attentionNorm"));

    const inner = weights.of(layer, "inner");
    const activated = activate(graph, activation, [productOf(graph, states, [inner]), graph.constant(inner.bias)]);
    const afterOutput = withResidual({ name: activated }, weights.of(layer, "output"), states);
    states = normalised(afterOutput, weights.of(layer, "outputNorm"), outputOfLayer(layer + 1));
  }
  for (const layer of layersRead) graph.declare("output", outputOfLayer(layer), shape);
  return graph.toModel();
}

function activate(graph: OnnxGraph, activation: string, sumAndBias: string[]): string {
  if (activation === "relu") return graph.apply("Relu", [graph.apply("Add", sumAndBias)]);
  return graph.apply(activation === "gelu" ? "com.microsoft.BiasGelu" : "com.microsoft.FastGelu", sumAndBias);
}

/** The states times the matrices of the layers, side by side, without their biases. */
function productOf(graph: OnnxGraph, { name, norm }: States, layers: Affine[]): string {
  const inputCount = layers[0].weight.length / layers[0].bias.length;
  const rows = layers.flatMap(({ weight, bias }) =>
    Array.from(bias, (_, row) => weight.subarray(row * inputCount, (row + 1) * inputCount)),
  );
  const channelSizes = channelSizesOf(rows, norm);
  const { steps, scales } = quantiseTransposed(rows, channelSizes);

  const scalar = (value: Float32Array | Uint8Array): string => graph.constant(value, []);
  const smoothed = graph.apply("Mul", [name, graph.constant(channelSizes.map((size) => 1 / size))]);
  const largest = graph.apply("ReduceMax", [graph.apply("Abs", [smoothed]), graph.constant(BigInt64Array.of(-1n))]);
  const peaks = graph.apply("Add", [largest, scalar(Float32Array.of(LEAST_MAGNITUDE))]);
  const step = scalar(Float32Array.of(1 / MOST_INPUT_STEPS));
  const zero = scalar(Uint8Array.of(INPUT_ZERO));
  const bytes = graph.apply("QuantizeLinear", [graph.apply("Div", [smoothed, peaks]), step, zero]);
  const matrix = graph.constant(steps, [inputCount, rows.length]);
  const product = graph.apply("com.microsoft.MatMulIntegerToFloat", [
    bytes,
    matrix,
    step,
    graph.constant(scales),
    zero,
  ]);
  return graph.apply("Mul", [product, peaks]);
}

/** What each input channel is divided by, and its weights multiplied by. */
function channelSizesOf(rows: Float32Array[], norm?: Affine): Float32Array {
  const largestWeights = new Float32Array(rows[0].length).fill(LEAST_MAGNITUDE);
  for (const row of rows)
    for (let channel = 0; channel < row.length; channel++)
      largestWeights[channel] = Math.max(largestWeights[channel], Math.abs(row[channel]));
  return largestWeights.map((largestWeight, channel) => {
    const ofInput = norm ? Math.abs(norm.weight[channel]) + Math.abs(norm.bias[channel]) + LEAST_MAGNITUDE : 1;
    return ofInput / Math.sqrt(largestWeight);
  });
}

/** `steps` has a column for each of the rows, and `scales` the size of a step in each. */
function quantiseTransposed(
  rows: Float32Array[],
  channelSizes: Float32Array,
): { steps: Int8Array; scales: Float32Array } {
  const steps = new Int8Array(channelSizes.length * rows.length);
  const scales = new Float32Array(rows.length);
  rows.forEach((row, column) => {
    let largest = LEAST_MAGNITUDE;
    for (let channel = 0; channel < row.length; channel++)
      largest = Math.max(largest, Math.abs(row[channel] * channelSizes[channel]));
    scales[column] = largest / MOST_WEIGHT_STEPS;
    for (let channel = 0; channel < row.length; channel++)
      steps[channel * rows.length + column] = Math.round((row[channel] * channelSizes[channel]) / scales[column]);
  });
  return { steps, scales };
}
