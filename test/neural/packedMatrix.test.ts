// Products in 16-bit integers, against their twins in floats.
import { expect, test } from "vitest";
import { Arena } from "../../server/src/neural/arena";
import { addProduct, addTransposedProduct, fillUniformly, newMatrix, rowsOf } from "../../server/src/neural/matrix";
import { addPackedProduct, packColumns, packRows } from "../../server/src/neural/packedMatrix";
import { seeded } from "../../server/src/statistics/random";

const arena = new Arena();
const valuesOf = (matrix) => rowsOf(arena, matrix).flatMap((row) => [...row]);

function randomMatrix(rows, columns, seed) {
  const matrix = newMatrix(arena, rows, columns);
  fillUniformly(arena, matrix, 1, seeded(seed));
  return matrix;
}

function expectSameSums(rows, columns, inFloats, inIntegers) {
  const expected = randomMatrix(rows, columns, 1);
  const actual = randomMatrix(rows, columns, 1);
  inFloats(expected);
  inIntegers(actual);
  expect(valuesOf(actual)).toEqual(valuesOf(expected).map((value) => expect.closeTo(value, 2)));
}

test.each([1, 3, 4, 7, 13])("a matrix of %i rows times another", (rows) => {
  const a = randomMatrix(rows, 40, 2);
  const b = randomMatrix(40, 24, 3);
  const inIntegers = (c) => addPackedProduct(arena, c, packRows(arena, a), packColumns(arena, b));
  expectSameSums(rows, 24, (c) => addProduct(arena, c, a, b), inIntegers);
});

test.each([1, 2, 3, 4, 9])("a transposed matrix times another, at a depth of %i", (depth) => {
  const a = randomMatrix(depth, 16, 2);
  const b = randomMatrix(depth, 64, 3);
  const inIntegers = (c) => addPackedProduct(arena, c, packColumns(arena, a), packColumns(arena, b));
  expectSameSums(16, 64, (c) => addTransposedProduct(arena, c, a, b), inIntegers);
});

test("the largest sums do not overflow, and lines of zeros give zeros", () => {
  const a = newMatrix(arena, 2, 2048);
  const b = newMatrix(arena, 2048, 8);
  rowsOf(arena, a)[0].fill(-3);
  for (const row of rowsOf(arena, b)) row.fill(2, 0, 4);
  const c = newMatrix(arena, 2, 8);
  addPackedProduct(arena, c, packRows(arena, a), packColumns(arena, b));
  expect(valuesOf(c)).toEqual([...Array(4).fill(expect.closeTo(-6 * 2048, 1)), ...Array(12).fill(0)]);
});
