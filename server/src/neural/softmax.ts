// Softmax classifiers and their cross-entropy. Many can share one output layer, each with a range of its columns, and
// only the one that is asked for is worked out.
import type { Arena } from "./arena";
import { denseBackward, denseForward, type DenseLayer, type Pass } from "./layers";
import { addressOf, blockOf, type Matrix, newMatrix } from "./matrix";
import { linesFrom } from "./packedMatrix";

/** The columns of a layer that compete in one softmax. `first` is a multiple of KERNEL_COLUMNS. */
export interface Softmax {
  first: number;
  count: number;
}

/** What one row of an input matrix should be classified as: one class, or any of several. */
export interface Target {
  row: number;
  gold: number | Int32Array;
}

/** The matrix kernel takes columns this many at a time. */
const KERNEL_COLUMNS = 8;
/** No class is less likely than the best by more than this, in logs, so that no probability rounds to zero. */
const LEAST_LOG_RATIO = -40;

export function paddedWidth(count: number): number {
  return (count + KERNEL_COLUMNS - 1) & -KERNEL_COLUMNS;
}

/** Sets softmaxes with these numbers of classes side by side, and says how many columns their layer needs. */
export function layOutSoftmaxes(counts: number[]): { softmaxes: Softmax[]; columns: number } {
  const softmaxes: Softmax[] = [];
  let first = 0;
  for (const count of counts) {
    softmaxes.push({ first, count });
    first += paddedWidth(count);
  }
  return { softmaxes, columns: Math.max(KERNEL_COLUMNS, first) };
}

/** Turns the `count` scores at an address into probabilities. Room must follow up to their padded width, and is cleared. */
export function normaliseAt({ floats, kernels }: Arena, address: number, count: number): void {
  const first = address >> 2;
  const end = first + count;
  const paddedEnd = first + paddedWidth(count);
  for (let at = end; at < paddedEnd; at++) floats[at] = -Infinity;
  kernels.exponentiate(address, LEAST_LOG_RATIO, paddedEnd - first);
  let sum = 0;
  for (let at = first; at < end; at++) sum += floats[at];
  const factor = 1 / sum;
  for (let at = first; at < end; at++) floats[at] *= factor;
  for (let at = end; at < paddedEnd; at++) floats[at] = 0;
}

/** The part of a layer that one softmax uses. */
function partFor({ weights, bias, transposed, packedColumns }: DenseLayer, { first, count }: Softmax): DenseLayer {
  const width = paddedWidth(count);
  return {
    weights: blockOf(weights, 0, weights.rows, first, width),
    bias: blockOf(bias, 0, 1, first, width),
    packedColumns: packedColumns && linesFrom(packedColumns, first, width),
    transposed: transposed && blockOf(transposed, first, width, 0, weights.rows),
  };
}

/** The classes' probabilities for the vector at `input`. They are valid until the arena next allocates. */
export function softmaxForward(pass: Pass, layer: DenseLayer, softmax: Softmax, input: number): Float32Array {
  const { arena } = pass;
  const { top } = arena;
  const inputs = { address: input, rows: 1, columns: layer.weights.rows, stride: 0 };
  const { address } = denseForward(pass, partFor(layer, softmax), inputs);
  normaliseAt(arena, address, softmax.count);
  arena.top = top;
  return arena.view(address, softmax.count);
}

/** The cross-entropy of some rows of `inputs`. Adds to the layer's gradient and to `inputGradients`. */
export function softmaxLoss(
  pass: Pass,
  layer: DenseLayer,
  softmax: Softmax,
  { inputs, inputGradients }: { inputs: Matrix; inputGradients: Matrix },
  targets: Target[],
): number {
  if (softmax.count < 2) return 0;
  const { arena } = pass;
  const { top } = arena;
  const { columns } = inputs;
  const part = partFor(layer, softmax);
  const gathered = newMatrix(arena, targets.length, columns, "uninitialised");
  targets.forEach(({ row }, index) => arena.kernels.copy(addressOf(gathered, index), addressOf(inputs, row), columns));
  const scores = denseForward(pass, part, gathered);
  let loss = 0;
  for (const [index, { gold }] of targets.entries())
    loss += turnScoresIntoGradient(arena, addressOf(scores, index), softmax.count, gold);
  const gradients = denseBackward(pass, part, gathered, scores);
  for (const [index, { row }] of targets.entries())
    arena.kernels.addScaled(addressOf(inputGradients, row), addressOf(gradients, index), 1, columns);
  arena.top = top;
  return loss;
}

/** Returns the loss: minus the log of the probability of the gold classes together. */
export function turnScoresIntoGradient(arena: Arena, address: number, count: number, gold: Target["gold"]): number {
  normaliseAt(arena, address, count);
  const { floats } = arena;
  const first = address >> 2;
  const goldClasses = typeof gold === "number" ? [gold] : gold;
  let goldProbability = 0;
  for (const goldClass of goldClasses) goldProbability += floats[first + goldClass];
  for (const goldClass of goldClasses) floats[first + goldClass] -= floats[first + goldClass] / goldProbability;
  return -Math.log(goldProbability);
}
