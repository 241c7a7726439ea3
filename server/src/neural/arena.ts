// The WebAssembly memory in which the SIMD kernels work, and the kernels' signatures. Whatever the kernels touch is
// known by its byte address in an arena; `address >> 2` is its index in the arena's `floats` and `ints`.
import compiled from "../../kernels/build/kernels.json";
import { Refusal } from "../treebank/refusal";

export const FLOAT_BYTES = 4;

type PackingKernel = (
  target: number,
  scales: number,
  source: number,
  stride: number,
  rows: number,
  columns: number,
  steps: number,
) => void;

/** The exports of `server/kernels`, which describes each. Addresses and strides are in bytes, and counts in floats. */
export interface Kernels {
  inducedInside(job: number): number;
  inducedOutside(job: number): number;
  inducedViterbi(job: number): number;
  /** C += A B, for an m by k matrix A and a k by n matrix B. Swapping A's two strides transposes it. */
  multiplyAdd(
    c: number,
    cRowStride: number,
    a: number,
    aRowStride: number,
    aColumnStride: number,
    b: number,
    bRowStride: number,
    m: number,
    n: number,
    k: number,
  ): void;
  /** The same in integers, from factors that `packRows` and `packColumns` have made. */
  multiplyPacked(
    c: number,
    cRowStride: number,
    a: number,
    aScales: number,
    b: number,
    bScales: number,
    m: number,
    n: number,
    depth: number,
  ): void;
  packRows: PackingKernel;
  packColumns: PackingKernel;
  copy(target: number, source: number, count: number): void;
  clear(target: number, count: number): void;
  dot(a: number, b: number, count: number): number;
  exponentiate(values: number, least: number, count: number): void;
  addScaled(target: number, source: number, factor: number, count: number): void;
  scaleBytes(target: number, source: number, factor: number, count: number): void;
  scaleShorts(target: number, source: number, factor: number, count: number): void;
  adam(
    weights: number,
    gradient: number,
    firstMoment: number,
    secondMoment: number,
    count: number,
    rate: number,
    decayFactor: number,
    gradientScale: number,
  ): void;
  drain(target: number, source: number, count: number): number;
  lstmForward(gates: number, previousCell: number, cell: number, hidden: number, size: number): void;
  lstmBackward(
    gates: number,
    previousCell: number,
    cell: number,
    hiddenGradient: number,
    cellGradient: number,
    size: number,
  ): void;
  multiplyEach(target: number, a: number, b: number, count: number): void;
  rectifySum(target: number, a: number, b: number, count: number): void;
  rectifiedDots(weights: number, a: number, addends: number, count: number): void;
  rectifyBack(
    gradient: number,
    factor: number,
    a: number,
    b: number,
    toGradient: number,
    weightGradient: number,
    count: number,
  ): void;
  transpose(
    target: number,
    targetStride: number,
    source: number,
    sourceStride: number,
    rows: number,
    columns: number,
  ): void;
}

/** Every allocation starts on a cache line. */
const LINE_BYTES = 64;
const FIRST_ADDRESS = LINE_BYTES;
const PAGE_BYTES = 65536;
/** Two gigabytes: addresses stay positive as 32-bit integers. */
const MAX_PAGES = 32768;

/** Memory grows by this many pages more than is asked for. */
const SPARE_PAGES = 16;

let kernelModule: WebAssembly.Module | undefined;
let pagesToReserve = MAX_PAGES;

/** Shared memory cannot move, so an arena reserves at once all the addresses that it may need. This bounds them. */
export function limitArenas(bytes: number): void {
  pagesToReserve = Math.min(MAX_PAGES, Math.floor(bytes / PAGE_BYTES));
}

/** Memory for an arena. One that is known to take at most `count` four-byte values reserves no more. */
export function reserveMemory(count = Infinity): WebAssembly.Memory {
  const maximum = Math.min(pagesToReserve, Math.ceil((FLOAT_BYTES * count) / PAGE_BYTES) + 2 * SPARE_PAGES);
  return unlessOutOfMemory(() => new WebAssembly.Memory({ initial: 1, maximum, shared: true }));
}

function unlessOutOfMemory<Result>(allocate: () => Result): Result {
  try {
    return allocate();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Refusal(
      'The model needs more memory than it can get. Use fewer --threads or shorter sentences, or raise the limit that "ulimit -v" shows.',
    );
  }
}

/** WebAssembly memory handed out like a stack, with the kernels that work on it. Workers may share the memory. */
export class Arena {
  readonly kernels: Kernels;
  floats: Float32Array;
  ints: Int32Array;
  bytes: Uint8Array;
  /** The first free address; setting it back frees everything after. Address 0 stands for "none". */
  top = FIRST_ADDRESS;

  constructor(readonly memory = reserveMemory()) {
    kernelModule ??= new WebAssembly.Module(Buffer.from(compiled.wasm, "base64"));
    this.kernels = new WebAssembly.Instance(kernelModule, { env: { memory } }).exports as unknown as Kernels;
    [this.floats, this.ints, this.bytes] = this.views();
  }

  /** The address of room for `count` four-byte values, which hold whatever was there before. */
  allocate(count: number): number {
    const address = this.top;
    const top = address + Math.ceil((FLOAT_BYTES * count) / LINE_BYTES) * LINE_BYTES;
    if (top > this.bytes.length) {
      const missing = top - this.memory.buffer.byteLength;
      if (missing > 0) unlessOutOfMemory(() => this.memory.grow(Math.ceil(missing / PAGE_BYTES) + SPARE_PAGES));
      [this.floats, this.ints, this.bytes] = this.views();
    }
    this.top = top;
    return address;
  }

  /** Like `allocate`, but cleared. */
  zeros(count: number): number {
    const address = this.allocate(count);
    this.kernels.clear(address, count);
    return address;
  }

  /** Copies the values in, and returns their address. */
  put(values: Float32Array | Int32Array | Uint8Array): number {
    const address = this.allocate(Math.ceil(values.byteLength / FLOAT_BYTES));
    if (values instanceof Uint8Array) this.bytes.set(values, address);
    else if (values instanceof Int32Array) this.ints.set(values, address >> 2);
    else this.floats.set(values, address >> 2);
    return address;
  }

  /** The floats at an address, not copied. */
  view(address: number, count: number): Float32Array {
    return this.floats.subarray(address >> 2, (address >> 2) + count);
  }

  private views(): [Float32Array, Int32Array, Uint8Array] {
    const { buffer } = this.memory;
    return [new Float32Array(buffer), new Int32Array(buffer), new Uint8Array(buffer)];
  }
}

/** A copy that workers can read without copying it again. */
export function sharedCopy<T extends Float32Array | Int32Array>(
  Kind: { new (buffer: SharedArrayBuffer): T },
  values: ArrayLike<number>,
): T {
  const copy = new Kind(new SharedArrayBuffer(FLOAT_BYTES * values.length));
  copy.set(values);
  return copy;
}

let scratch: Arena | undefined;

/** This thread's arena for jobs, emptied. What an earlier job took from it is gone. */
export function scratchArena(): Arena {
  scratch ??= new Arena();
  scratch.top = FIRST_ADDRESS;
  return scratch;
}
