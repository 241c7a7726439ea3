// Reduces the rows of a matrix to a few dimensions, by subspace iteration from a random start (Halko, Martinsson and
// Tropp 2011).
import type { Random } from "../statistics/random";
import { type Arena, scratchArena } from "./arena";
import { addProduct, addressOf, addTransposedProduct, fillUniformly, type Matrix, newMatrix, rowsOf } from "./matrix";

export interface SparseRow {
  columns: Int32Array;
  values: Float32Array;
}

const ITERATIONS = 6;
/** What is left of a vector that lay in the span of the others, as a share of its length. */
const ROUNDING_REMAINDER = 1e-4;

/**
 * For each row in turn, its coordinates in an orthonormal basis of the leading `width` right singular vectors. `width` is
 * a multiple of four.
 */
export function leadingSingularVectors(
  rows: SparseRow[],
  columnCount: number,
  width: number,
  random: Random,
): Float32Array {
  const arena = scratchArena();
  const { addScaled, clear } = arena.kernels;
  const basis = newMatrix(arena, Math.ceil(columnCount / 4) * 4, width);
  const reduced = newMatrix(arena, rows.length, width);
  const forEachEntry = (visit: (reducedRow: number, basisRow: number, value: number) => void): void =>
    rows.forEach(({ columns, values }, row) => {
      for (let entry = 0; entry < columns.length; entry++)
        visit(addressOf(reduced, row), addressOf(basis, columns[entry]), values[entry]);
    });
  const reduce = (): void => {
    for (let row = 0; row < reduced.rows; row++) clear(addressOf(reduced, row), width);
    forEachEntry((reducedRow, basisRow, value) => addScaled(reducedRow, basisRow, value, width));
  };
  fillUniformly(arena, basis, 1, random);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    reduce();
    for (let row = 0; row < basis.rows; row++) clear(addressOf(basis, row), width);
    forEachEntry((reducedRow, basisRow, value) => addScaled(basisRow, reducedRow, value, width));
    orthonormaliseColumns(arena, basis);
  }
  reduce();
  const coordinates = new Float32Array(rows.length * width);
  rowsOf(arena, reduced).forEach((row, index) => coordinates.set(row, index * width));
  return coordinates;
}

/**
 * For rows whose mean is zero, a column for each of `count` directions in which they vary most. Each is scaled so that
 * the rows' coordinates have a deviation of 1, or is zero if they vary in fewer directions.
 */
export function principalAxes(arena: Arena, points: Matrix, count: number, random: Random): Matrix {
  const coordinatesOn = (axes: Matrix): Matrix => {
    const coordinates = newMatrix(arena, points.rows, count);
    addProduct(arena, coordinates, points, axes);
    return coordinates;
  };
  let axes = newMatrix(arena, points.columns, count);
  fillUniformly(arena, axes, 1, random);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const coordinates = coordinatesOn(axes);
    axes = newMatrix(arena, points.columns, count);
    addTransposedProduct(arena, axes, points, coordinates);
    orthonormaliseColumns(arena, axes);
  }
  const variances = new Float64Array(count);
  for (const row of rowsOf(arena, coordinatesOn(axes)))
    for (let axis = 0; axis < count; axis++) variances[axis] += row[axis] ** 2 / points.rows;
  for (const row of rowsOf(arena, axes))
    for (let axis = 0; axis < count; axis++) row[axis] /= Math.sqrt(variances[axis]) || 1;
  return axes;
}

/** Modified Gram-Schmidt. A column that depends on those before it becomes zero. */
function orthonormaliseColumns(arena: Arena, matrix: Matrix): void {
  const { addScaled, dot, transpose } = arena.kernels;
  const { top } = arena;
  const vectors = newMatrix(arena, matrix.columns, matrix.rows);
  const { columns: length } = vectors;
  transpose(vectors.address, vectors.stride, matrix.address, matrix.stride, matrix.rows, matrix.columns);
  for (let index = 0; index < vectors.rows; index++) {
    const vector = addressOf(vectors, index);
    const normBefore = Math.sqrt(dot(vector, vector, length));
    for (let earlier = 0; earlier < index; earlier++)
      addScaled(vector, addressOf(vectors, earlier), -dot(vector, addressOf(vectors, earlier), length), length);
    const norm = Math.sqrt(dot(vector, vector, length));
    const factor = norm > ROUNDING_REMAINDER * normBefore ? 1 / norm : 0;
    const values = arena.view(vector, length);
    for (let at = 0; at < length; at++) values[at] *= factor;
  }
  transpose(matrix.address, matrix.stride, vectors.address, vectors.stride, vectors.rows, length);
  arena.top = top;
}
