// Matrices of floats in an arena, and their products.
import type { Random } from "../statistics/random";
import { type Arena, FLOAT_BYTES } from "./arena";

export interface Matrix {
  address: number;
  rows: number;
  columns: number;
  /** The bytes from one row to the next. */
  stride: number;
}

/** Rows whose stride is a large power of two compete for the same cache lines, so such widths get some padding. */
const PADDED_MULTIPLE = 64;
const PADDING = 16;

export function newMatrix(
  arena: Arena,
  rows: number,
  columns: number,
  content: "zeros" | "uninitialised" = "zeros",
): Matrix {
  const width = columns % PADDED_MULTIPLE === 0 ? columns + PADDING : columns;
  const address = content === "zeros" ? arena.zeros(rows * width) : arena.allocate(rows * width);
  return { address, rows, columns, stride: FLOAT_BYTES * width };
}

export function addressOf({ address, stride }: Matrix, row: number, column = 0): number {
  return address + row * stride + FLOAT_BYTES * column;
}

/** Part of a matrix, not copied. */
export function blockOf(matrix: Matrix, row: number, rows: number, column: number, columns: number): Matrix {
  return { address: addressOf(matrix, row, column), rows, columns, stride: matrix.stride };
}

/** A view of each row, without its padding. */
export function rowsOf(arena: Arena, matrix: Matrix): Float32Array[] {
  return Array.from({ length: matrix.rows }, (_, row) => arena.view(addressOf(matrix, row), matrix.columns));
}

/** Draws every element uniformly from between -limit and limit. */
export function fillUniformly(arena: Arena, matrix: Matrix, limit: number, random: Random): void {
  for (const row of rowsOf(arena, matrix))
    for (let column = 0; column < row.length; column++) row[column] = limit * (2 * random() - 1);
}

/** C += A B */
export function addProduct(arena: Arena, c: Matrix, a: Matrix, b: Matrix): void {
  multiplyAdd(arena, c, a.address, a.stride, FLOAT_BYTES, b);
}

/** C += Aᵀ B */
export function addTransposedProduct(arena: Arena, c: Matrix, a: Matrix, b: Matrix): void {
  multiplyAdd(arena, c, a.address, FLOAT_BYTES, a.stride, b);
}

function multiplyAdd({ kernels }: Arena, c: Matrix, a: number, rowStep: number, columnStep: number, b: Matrix): void {
  kernels.multiplyAdd(c.address, c.stride, a, rowStep, columnStep, b.address, b.stride, c.rows, c.columns, b.rows);
}
