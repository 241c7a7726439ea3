import compiled from "../../kernels/build/kernels.json";

/** The exports of `server/kernels`. Every argument is a byte address, a byte stride or a count. */
export type Kernels = Record<
  | "inducedInside"
  | "inducedOutside"
  | "inducedViterbi"
  | "multiplyAdd"
  | "addScaled"
  | "adam"
  | "drain"
  | "lstmBackward"
  | "lstmForward"
  | "multiplyEach"
  | "rectifiedDot"
  | "rectifyBack"
  | "rectifySum"
  | "transpose",
  (...args: number[]) => number
>;

const FIRST_ADDRESS = 64;
const PAGE = 65536;
/** Two gigabytes: addresses stay positive as 32-bit integers. */
const MAX_PAGES = 32768;

let kernelModule: WebAssembly.Module | undefined;

/** WebAssembly memory handed out like a stack, with the kernels that work on it. Workers may share the memory. */
export class Arena {
  readonly kernels: Kernels;
  floats: Float32Array;
  ints: Int32Array;
  bytes: Uint8Array;

  /** `top` is the first free address; setting it back frees everything after. Address 0 stands for "none". */
  constructor(
    readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared: true }),
    public top = FIRST_ADDRESS,
  ) {
    kernelModule ??= new WebAssembly.Module(Buffer.from(compiled.wasm, "base64"));
    this.kernels = new WebAssembly.Instance(kernelModule, { env: { memory } }).exports as Kernels;
    [this.floats, this.ints, this.bytes] = this.views();
  }

  /** The address of room for `count` four-byte values, which hold whatever was there before. */
  take(count: number): number {
    const address = this.top;
    this.top += Math.ceil(count / 16) * 64;
    if (this.top > this.bytes.length) {
      const missing = this.top - this.memory.buffer.byteLength;
      if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE) + 16);
      [this.floats, this.ints, this.bytes] = this.views();
    }
    return address;
  }

  zeros(count: number): number {
    const address = this.take(count);
    this.floats.fill(0, address >> 2, (address >> 2) + count);
    return address;
  }

  put(values: Float32Array | Int32Array | Uint8Array): number {
    const address = this.take(Math.ceil(values.byteLength / 4));
    if (values instanceof Uint8Array) this.bytes.set(values, address);
    else (values instanceof Int32Array ? this.ints : this.floats).set(values, address >> 2);
    return address;
  }

  view(address: number, count: number): Float32Array {
    return this.floats.subarray(address >> 2, (address >> 2) + count);
  }

  private views(): [Float32Array, Int32Array, Uint8Array] {
    const { buffer } = this.memory;
    return [new Float32Array(buffer), new Int32Array(buffer), new Uint8Array(buffer)];
  }
}

/** A copy that workers can read without copying it again. */
export function shared<T extends Float32Array | Int32Array>(
  Kind: { new (buffer: SharedArrayBuffer): T },
  values: ArrayLike<number>,
): T {
  const copy = new Kind(new SharedArrayBuffer(4 * values.length));
  copy.set(values);
  return copy;
}

let scratch: Arena | undefined;

/** This thread's arena for jobs, emptied. What an earlier job took from it is gone. */
export function scratchArena(): Arena {
  (scratch ??= new Arena()).top = FIRST_ADDRESS;
  return scratch;
}
