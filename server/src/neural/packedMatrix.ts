// Matrices rounded to 16-bit integers, for products that are twice as fast. kernels/packedMatrix.ts has the layout.
import { type Arena, FLOAT_BYTES } from "./arena";
import type { Matrix } from "./matrix";

/** The rows or the columns of a matrix: `lines` vectors of `depth` integers, each with its scale. */
export interface PackedLines {
  address: number;
  scales: number;
  lines: number;
  depth: number;
}

const LINES_IN_A_PANEL = 8;
const DEPTH_MULTIPLE = 4;
const LARGEST_INT32 = 2 ** 31 - 1;

/** As many steps as leave no sum of products able to overflow: 1,448 for a depth of 1,024, and more for less. */
function stepsFor(depth: number): number {
  return Math.floor(Math.sqrt(LARGEST_INT32 / Math.max(DEPTH_MULTIPLE, depth)));
}

function paddedDepthOf(depth: number): number {
  return Math.ceil(depth / DEPTH_MULTIPLE) * DEPTH_MULTIPLE;
}

function newPackedLines(arena: Arena, lines: number, depth: number): PackedLines {
  const paddedLines = Math.ceil(lines / LINES_IN_A_PANEL) * LINES_IN_A_PANEL;
  return {
    address: arena.allocate((paddedLines * paddedDepthOf(depth)) / 2),
    scales: arena.allocate(paddedLines),
    lines,
    depth,
  };
}

/** Without `into`, this allocates. */
export function packRows(arena: Arena, { address, stride, rows, columns }: Matrix, into?: PackedLines): PackedLines {
  const packed = into ?? newPackedLines(arena, rows, columns);
  arena.kernels.packRows(packed.address, packed.scales, address, stride, rows, columns, stepsFor(columns));
  return packed;
}

/** Without `into`, this allocates. */
export function packColumns(arena: Arena, { address, stride, rows, columns }: Matrix, into?: PackedLines): PackedLines {
  const packed = into ?? newPackedLines(arena, columns, rows);
  arena.kernels.packColumns(packed.address, packed.scales, address, stride, rows, columns, stepsFor(rows));
  return packed;
}

/** Some of the lines. `first` is a multiple of eight. */
export function linesFrom({ address, scales, depth }: PackedLines, first: number, lines: number): PackedLines {
  const lineBytes = Int16Array.BYTES_PER_ELEMENT * paddedDepthOf(depth);
  return { address: address + first * lineBytes, scales: scales + first * FLOAT_BYTES, lines, depth };
}

/** Adds to C(i, j) the dot product of line i of `a` and line j of `b`. */
export function addPackedProduct({ kernels }: Arena, c: Matrix, a: PackedLines, b: PackedLines): void {
  kernels.multiplyPacked(c.address, c.stride, a.address, a.scales, b.address, b.scales, a.lines, b.lines, a.depth);
}
