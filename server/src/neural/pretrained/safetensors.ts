// Reads tensors from a safetensors file: eight bytes that give the length of a JSON header, that header, and the data.
import * as z from "zod";
import { getFloat16 } from "@petamoriken/float16";
import { Refusal } from "../../treebank/refusal";

/** A file that is read in parts. What `read` returns has a buffer of its own. */
export interface ByteSource {
  size: number;
  read(offset: number, length: number): Uint8Array;
}

const offset = z.int().min(0);
const entrySchema = z.object({ dtype: z.string(), shape: z.array(offset), data_offsets: z.tuple([offset, offset]) });
type Entry = z.infer<typeof entrySchema>;

const LENGTH_BYTES = 8;
const LONGEST_HEADER = 10_000_000;
const BYTES_OF_TYPE = new Map(Object.entries({ F32: 4, F16: 2, BF16: 2 }));

/** Tensors are known by their names within the encoder, whatever model was saved around it. */
export class Tensors {
  private readonly entries = new Map<string, Entry>();
  private readonly dataStart: number;

  constructor(private readonly source: ByteSource) {
    const header = headerOf(source);
    this.dataStart = LENGTH_BYTES + header.length;
    for (const [name, value] of Object.entries(header.entries)) {
      const entry = entrySchema.safeParse(value).data;
      if (!entry) continue;
      if (this.dataStart + entry.data_offsets[1] > source.size) throw new Refusal("model.safetensors is cut short.");
      const inEncoder = name.replace(/^.*?\b(?=embeddings\.|encoder\.layer\.)/, "");
      this.entries.set(inEncoder.replace(/\.gamma$/, ".weight").replace(/\.beta$/, ".bias"), entry);
    }
  }

  /** Refuses a tensor that is missing or of another shape, and returns its number of rows. Undefined stands for any size. */
  check(name: string, shape: (number | undefined)[]): number {
    const entry = this.entries.get(name);
    if (!entry) throw new Refusal(`model.safetensors has no ${name}.`);
    const bytes = BYTES_OF_TYPE.get(entry.dtype);
    if (!bytes) throw new Refusal(`model.safetensors has ${name} as ${entry.dtype}, and not as F32, F16 or BF16.`);
    const [start, end] = entry.data_offsets;
    const fits =
      entry.shape.length === shape.length &&
      entry.shape.every((size, axis) => size > 0 && size === (shape[axis] ?? size)) &&
      entry.shape.reduce((product, size) => product * size, bytes) === end - start;
    if (!fits) throw new Refusal(`model.safetensors has ${name} in a shape that does not agree with config.json.`);
    return entry.shape[0];
  }

  /** Of a tensor that has been checked. */
  floats(name: string, firstRow = 0, rowCount?: number): Float32Array {
    const { dtype, shape, data_offsets: offsets } = this.entries.get(name) as Entry;
    const rowBytes = (offsets[1] - offsets[0]) / shape[0];
    const start = this.dataStart + offsets[0] + firstRow * rowBytes;
    const { buffer } = this.source.read(start, (rowCount ?? shape[0]) * rowBytes);
    if (dtype === "F32") return new Float32Array(buffer);
    const halves = new Uint16Array(buffer);
    if (dtype === "BF16") return new Float32Array(Uint32Array.from(halves, (upperHalf) => upperHalf << 16).buffer);
    const view = new DataView(buffer);
    return Float32Array.from(halves, (_, index) => getFloat16(view, 2 * index, true));
  }
}

function headerOf(source: ByteSource): { length: number; entries: object } {
  const lengthBytes = source.size > LENGTH_BYTES ? source.read(0, LENGTH_BYTES) : new Uint8Array(LENGTH_BYTES);
  const length = Number(new DataView(lengthBytes.buffer).getBigUint64(0, true));
  try {
    if (length > Math.min(LONGEST_HEADER, source.size - LENGTH_BYTES)) throw new RangeError();
    return { length, entries: { ...JSON.parse(new TextDecoder().decode(source.read(LENGTH_BYTES, length))) } };
  } catch {
    throw new Refusal(
      'model.safetensors is not a safetensors file. In a git clone, "git lfs pull" fetches the real one.',
    );
  }
}
