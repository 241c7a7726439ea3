// The WebAssembly memory in which the SIMD kernels work. Whatever they touch is
// known by its byte address in an arena; `address >> 2` is its index in the arena's `floats` and `ints`.
import compiled from "../../kernels/build/kernels.json";
import type { instantiate } from "../../kernels/build/kernels";
import { Refusal } from "../treebank/refusal";

export const FLOAT_BYTES = 4;

/** The exports of `server/kernels`, which describes each. Addresses and strides are in bytes, and counts in floats. */
export type Kernels = Awaited<ReturnType<typeof instantiate>>;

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
