// A bidirectional LSTM layer with forget gates and no peepholes, run over a batch of sequences at once.
import type { Arena } from "./arena";
import {
  addBackward,
  addForward,
  addWeightGradient,
  denseBackward,
  denseForward,
  type DenseLayer,
  type LinearLayer,
  newDenseLayer,
  type Pass,
} from "./layers";
import { addressOf, blockOf, type Matrix, newMatrix } from "./matrix";

/**
 * In a row of gates, cells or outputs, the left-to-right direction has the first half and the right-to-left one the
 * second. A direction's gates are its input, forget, output and candidate gates in turn, each as wide as its state.
 */
export interface Lstm {
  /** From the layer's input to the gates of both directions. */
  input: DenseLayer;
  /** For each direction, from its previous output to its gates. */
  recurrent: [LinearLayer, LinearLayer];
}

/** What the forward pass leaves for the backward one. */
export interface LstmActivations {
  input: Matrix;
  gates: Matrix;
  cells: Matrix;
  output: Matrix;
}

const DIRECTIONS = 2;
const LEFT_TO_RIGHT = 0;
const GATES = 4;
const FORGET_GATE = 1;

export function newLstm(arena: Arena, inputs: number, size: number): Lstm {
  const input = newDenseLayer(arena, inputs, DIRECTIONS * GATES * size);
  const leftToRight = { weights: newMatrix(arena, size, GATES * size) };
  const rightToLeft = { weights: newMatrix(arena, size, GATES * size) };
  return { input, recurrent: [leftToRight, rightToLeft] };
}

/** Sets the forget gates' biases to 1, so that the cells keep their contents when training starts. */
export function openForgetGates(arena: Arena, layer: Lstm): void {
  const size = stateSizeOf(layer);
  for (let direction = 0; direction < DIRECTIONS; direction++)
    arena.view(addressOf(layer.input.bias, 0, (direction * GATES + FORGET_GATE) * size), size).fill(1);
}

/**
 * A batch is packed by time, the longest sequence first: a row for every sequence's first element, then for every
 * second element, and so on. This gives the first row of each time, and lastly the number of rows.
 */
export function firstRowsOf(lengths: number[]): number[] {
  const firstRows = [0];
  for (let time = 0; time < lengths[0]; time++)
    firstRows.push(firstRows[time] + lengths.filter((length) => length > time).length);
  return firstRows;
}

export function lstmForward(pass: Pass, layer: Lstm, input: Matrix, firstRows: number[]): LstmActivations {
  const { arena } = pass;
  const { kernels } = arena;
  const size = stateSizeOf(layer);
  const gates = denseForward(pass, layer.input, input);
  const cells = newMatrix(arena, input.rows, DIRECTIONS * size, "uninitialised");
  const output = newMatrix(arena, input.rows, DIRECTIONS * size, "uninitialised");
  const emptyCell = arena.zeros(size);
  layer.recurrent.forEach((recurrent, direction) => {
    const column = direction * size;
    const gateColumn = GATES * column;
    for (const { firstRow, count, previousRow, continuing } of timeSteps(firstRows, direction)) {
      const previousOutputs = blockOf(output, previousRow, continuing, column, size);
      addForward(pass, recurrent, blockOf(gates, firstRow, continuing, gateColumn, GATES * size), previousOutputs);
      for (let sequence = 0; sequence < count; sequence++) {
        const row = firstRow + sequence;
        const previousCell = sequence < continuing ? addressOf(cells, previousRow + sequence, column) : emptyCell;
        kernels.lstmForward(
          addressOf(gates, row, gateColumn),
          previousCell,
          addressOf(cells, row, column),
          addressOf(output, row, column),
          size,
        );
      }
    }
  });
  return { input, gates, cells, output };
}

/** Back-propagation through time. It overwrites the gates and `outputGradient`, and returns the input's gradient. */
export function lstmBackward(
  pass: Pass,
  layer: Lstm,
  { input, gates, cells, output }: LstmActivations,
  outputGradient: Matrix,
  firstRows: number[],
): Matrix {
  const { arena } = pass;
  const { kernels } = arena;
  const size = stateSizeOf(layer);
  const sequenceCount = firstRows[1];
  layer.recurrent.forEach((recurrent, direction) => {
    const column = direction * size;
    const gateColumn = GATES * column;
    const cellGradients = newMatrix(arena, sequenceCount, size);
    const previousOutputs = newMatrix(arena, input.rows, size);
    const emptyCell = arena.zeros(size);
    for (const { firstRow, count, previousRow, continuing } of timeSteps(firstRows, direction).reverse()) {
      for (let sequence = 0; sequence < count; sequence++) {
        const row = firstRow + sequence;
        const previousCell = sequence < continuing ? addressOf(cells, previousRow + sequence, column) : emptyCell;
        // From here on, this row of `gates` holds the gates' gradient.
        kernels.lstmBackward(
          addressOf(gates, row, gateColumn),
          previousCell,
          addressOf(cells, row, column),
          addressOf(outputGradient, row, column),
          addressOf(cellGradients, sequence),
          size,
        );
        if (sequence < continuing)
          kernels.copy(addressOf(previousOutputs, row), addressOf(output, previousRow + sequence, column), size);
      }
      const stepGradients = blockOf(gates, firstRow, continuing, gateColumn, GATES * size);
      addBackward(pass, recurrent, blockOf(outputGradient, previousRow, continuing, column, size), stepGradients);
    }
    addWeightGradient(pass, recurrent, previousOutputs, blockOf(gates, 0, gates.rows, gateColumn, GATES * size));
  });
  return denseBackward(pass, layer.input, input, gates);
}

function stateSizeOf({ recurrent }: Lstm): number {
  return recurrent[0].weights.rows;
}

/** The `count` rows of one time. The first `continuing` of them follow on from the rows that start at `previousRow`. */
interface TimeStep {
  firstRow: number;
  count: number;
  previousRow: number;
  continuing: number;
}

/** In the order in which the direction reads them. */
function timeSteps(firstRows: number[], direction: number): TimeStep[] {
  const length = firstRows.length - 1;
  const steps: TimeStep[] = [];
  let previousRow = 0;
  let previousCount = 0;
  for (let index = 0; index < length; index++) {
    const time = direction === LEFT_TO_RIGHT ? index : length - 1 - index;
    const firstRow = firstRows[time];
    const count = firstRows[time + 1] - firstRow;
    steps.push({ firstRow, count, previousRow, continuing: Math.min(count, previousCount) });
    previousRow = firstRow;
    previousCount = count;
  }
  return steps;
}
