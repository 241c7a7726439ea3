// Weights as one byte each, for a model file: symmetric linear quantisation with a scale for each row of a matrix.
import type { Arena } from "./arena";
import { addressOf, blockOf, type Matrix } from "./matrix";

/** Every row of every matrix in turn. A weight is its entry in `steps` times its row's entry in `scales`. */
export interface QuantisedWeights {
  /** Two bytes each only in memory, in a network that is learning tree by tree. */
  steps: Int8Array | Int16Array;
  scales: Float32Array;
}

export const MOST_STEPS_IN_A_BYTE = 127;
export const MOST_STEPS_IN_TWO_BYTES = 32767;
/** Keeps the scale of a row of zeros above zero. */
const LEAST_MAGNITUDE = 1e-6;

/**
 * `mostStepsOf` gives the number of steps for the largest weight of each row. Fewer are coarser, and compress better.
 */
export function quantise(arena: Arena, matrices: Matrix[], mostStepsOf: (matrix: Matrix) => number): QuantisedWeights {
  const StepArray = matrices.some((matrix) => mostStepsOf(matrix) > MOST_STEPS_IN_A_BYTE) ? Int16Array : Int8Array;
  const steps = new StepArray(matrices.reduce((sum, { rows, columns }) => sum + rows * columns, 0));
  const scales = new Float32Array(matrices.reduce((sum, { rows }) => sum + rows, 0));
  const { floats } = arena;
  let weightIndex = 0;
  let rowIndex = 0;
  for (const matrix of matrices) {
    const mostSteps = mostStepsOf(matrix);
    for (let row = 0; row < matrix.rows; row++) {
      const first = addressOf(matrix, row) >> 2;
      const end = first + matrix.columns;
      let magnitude = LEAST_MAGNITUDE;
      for (let at = first; at < end; at++) magnitude = Math.max(magnitude, Math.abs(floats[at]));
      scales[rowIndex] = magnitude / mostSteps;
      const scale = scales[rowIndex++];
      for (let at = first; at < end; at++) steps[weightIndex++] = Math.floor(floats[at] / scale + 0.5);
    }
  }
  return { steps, scales };
}

/** Fills matrices of the same shapes as those that were quantised. */
export function dequantise(arena: Arena, matrices: Matrix[], { steps, scales }: QuantisedWeights): void {
  const { top, kernels } = arena;
  let source = arena.put(new Uint8Array(steps.buffer, steps.byteOffset, steps.byteLength));
  const kernel = steps instanceof Int8Array ? kernels.scaleBytes : kernels.scaleShorts;
  let rowIndex = 0;
  for (const matrix of matrices) {
    for (let row = 0; row < matrix.rows; row++) {
      kernel(addressOf(matrix, row), source, scales[rowIndex++], matrix.columns);
      source += matrix.columns * steps.BYTES_PER_ELEMENT;
    }
  }
  arena.top = top;
}

/** As `dequantise`, but a row of the first matrix is filled only when the returned function is asked for it. */
export function dequantiseLazily(
  arena: Arena,
  [first, ...others]: Matrix[],
  { steps, scales }: QuantisedWeights,
): (row: number) => void {
  const { rows, columns } = first;
  dequantise(arena, others, { steps: steps.subarray(rows * columns), scales: scales.subarray(rows) });
  const isFilled = new Uint8Array(rows);
  return (row) => {
    if (isFilled[row]) return;
    isFilled[row] = 1;
    const ofRow = { steps: steps.subarray(row * columns, (row + 1) * columns), scales: scales.subarray(row) };
    dequantise(arena, [blockOf(first, row, 1, 0, columns)], ofRow);
  };
}
