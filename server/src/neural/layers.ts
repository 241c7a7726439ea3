// Linear layers, forward and backward. A layer's input has a row for each example, and its output is input × weights.
import type { Arena } from "./arena";
import { addProduct, addressOf, addTransposedProduct, type Matrix, newMatrix } from "./matrix";
import { addPackedProduct, packColumns, type PackedLines, packRows } from "./packedMatrix";

/** The last three are copies of the weights. A layer that has packed ones multiplies in integers, and any other in floats. */
export interface LinearLayer {
  weights: Matrix;
  /** For the forward pass. */
  packedColumns?: PackedLines;
  /** For the backward pass, which needs one of these two. */
  packedRows?: PackedLines;
  transposed?: Matrix;
}

export interface DenseLayer extends LinearLayer {
  bias: Matrix;
}

/** Where one forward and backward pass works. A weight's gradient lies `toGradient` bytes after the weight. */
export interface Pass {
  arena: Arena;
  toGradient: number;
}

export function newDenseLayer(arena: Arena, inputs: number, outputs: number): DenseLayer {
  return { weights: newMatrix(arena, inputs, outputs), bias: newMatrix(arena, 1, outputs) };
}

export function gradientOf(matrix: Matrix, toGradient: number): Matrix {
  return { ...matrix, address: matrix.address + toGradient };
}

/** This or `refreshPacked` must follow every change of the weights in training. The first call allocates the copy. */
export function refreshTransposed(arena: Arena, layer: LinearLayer): void {
  const { address, stride, rows, columns } = layer.weights;
  layer.transposed ??= newMatrix(arena, columns, rows);
  arena.kernels.transpose(layer.transposed.address, layer.transposed.stride, address, stride, rows, columns);
}

export function refreshPacked(arena: Arena, layer: LinearLayer): void {
  layer.packedColumns = packColumns(arena, layer.weights, layer.packedColumns);
  layer.packedRows = packRows(arena, layer.weights, layer.packedRows);
}

/** output += input × weights */
export function addForward({ arena }: Pass, layer: LinearLayer, output: Matrix, input: Matrix): void {
  const { top } = arena;
  if (layer.packedColumns) addPackedProduct(arena, output, packRows(arena, input), layer.packedColumns);
  else addProduct(arena, output, input, layer.weights);
  arena.top = top;
}

/** inputGradient += outputGradient × weightsᵀ */
export function addBackward({ arena }: Pass, layer: LinearLayer, inputGradient: Matrix, outputGradient: Matrix): void {
  const { top } = arena;
  if (layer.packedRows) addPackedProduct(arena, inputGradient, packRows(arena, outputGradient), layer.packedRows);
  else addProduct(arena, inputGradient, outputGradient, layer.transposed as Matrix);
  arena.top = top;
}

/** The weights' gradient += inputᵀ × outputGradient */
export function addWeightGradient(pass: Pass, layer: LinearLayer, input: Matrix, outputGradient: Matrix): void {
  const { arena } = pass;
  const { top } = arena;
  const gradient = gradientOf(layer.weights, pass.toGradient);
  if (layer.packedRows)
    addPackedProduct(arena, gradient, packColumns(arena, input), packColumns(arena, outputGradient));
  else addTransposedProduct(arena, gradient, input, outputGradient);
  arena.top = top;
}

export function denseForward(pass: Pass, layer: DenseLayer, input: Matrix): Matrix {
  const { arena } = pass;
  const { columns } = layer.weights;
  const output = newMatrix(arena, input.rows, columns, "uninitialised");
  for (let row = 0; row < input.rows; row++) arena.kernels.copy(addressOf(output, row), layer.bias.address, columns);
  addForward(pass, layer, output, input);
  return output;
}

/** Adds to the layer's gradient and to that of its input, which it returns. */
export function denseBackward(
  pass: Pass,
  layer: DenseLayer,
  input: Matrix,
  outputGradient: Matrix,
  inputGradient = newMatrix(pass.arena, input.rows, input.columns),
): Matrix {
  const { arena, toGradient } = pass;
  for (let row = 0; row < input.rows; row++)
    arena.kernels.addScaled(layer.bias.address + toGradient, addressOf(outputGradient, row), 1, layer.weights.columns);
  addWeightGradient(pass, layer, input, outputGradient);
  addBackward(pass, layer, inputGradient, outputGradient);
  return inputGradient;
}
