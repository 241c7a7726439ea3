// One part of a model file: a line of JSON with its parameters, then their numeric arrays, and all that gzipped. Long
// arrays of bytes that would hardly shrink, as a network's weights are, come before it and are used where they lie. Such a
// part starts with PLAIN_MARK and their total length.
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { withComposedAccents } from "../treebank/dialects/words";
import { type ArrayType, BytePlanes, defineLazily, type NumberArray, toBytePlanes } from "./bytePlanes";

const NEWLINE = 0x0a;
/** An array of this many numbers is put together only if it is asked for whole. */
const LONG_ARRAY = 100_000;

/** No gzip stream starts with it. The length that follows is four bytes, little-endian. */
const PLAIN_MARK = 0;
const PLAIN_HEADER_BYTES = 5;
/** An array stays plain if it is this long, and a sample of it keeps this share of its size. */
const LEAST_PLAIN_LENGTH = 1_000_000;
const LEAST_PLAIN_SHARE = 2 / 3;

/** What stands for a numeric array in the JSON. The arrays of either sort lie in the order in which they are mentioned. */
interface ArrayReference {
  $array: ArrayType;
  length: number;
  isPlain?: true;
}

export function pack(parameters: unknown): Uint8Array {
  const arrays: Uint8Array[] = [];
  const plainArrays: Uint8Array[] = [];
  const json = JSON.stringify(parameters, (_, value: unknown) => {
    // Words are looked up with their accents composed.
    if (typeof value === "string") return withComposedAccents(value);
    if (!ArrayBuffer.isView(value)) return value;
    const array = value as NumberArray;
    const isPlain = staysPlain(array) || undefined;
    (isPlain ? plainArrays : arrays).push(toBytePlanes(array));
    return { $array: array.constructor.name, length: array.length, isPlain };
  });
  const gzipped = gzipSync(Buffer.concat([Buffer.from(`${inAscii(json)}\n`), ...arrays]));
  if (plainArrays.length === 0) return gzipped;
  const packed = Buffer.concat([Buffer.alloc(PLAIN_HEADER_BYTES, PLAIN_MARK), ...plainArrays, gzipped]);
  packed.writeUInt32LE(packed.length - PLAIN_HEADER_BYTES - gzipped.length, 1);
  return packed;
}

function staysPlain(array: NumberArray): boolean {
  if (!(array instanceof Int8Array) || array.length < LEAST_PLAIN_LENGTH) return false;
  const sample = array.subarray(array.length >> 1, (array.length >> 1) + LONG_ARRAY);
  return gzipSync(sample).length > LEAST_PLAIN_SHARE * sample.length;
}

/** One character beyond Latin-1 would double the size of the whole text in memory, and the time to read it. */
function inAscii(json: string): string {
  return json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function unpack(packed: Uint8Array): unknown {
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const gzipped = packed.subarray(packed[0] === PLAIN_MARK ? PLAIN_HEADER_BYTES + view.getUint32(1, true) : 0);
  // A gzip stream ends with the length of its content. Output in one chunk need not be copied together.
  const unpacked = gunzipSync(gzipped, { chunkSize: view.getUint32(packed.length - 4, true) + constants.Z_MIN_CHUNK });
  let offset = unpacked.indexOf(NEWLINE) + 1;
  let plainOffset = PLAIN_HEADER_BYTES;
  const json = unpacked.toString("utf8", 0, offset);
  // A model of format 1 may have accents that stand apart, and then it has not escaped them.
  const needsComposing = withComposedAccents(json) !== json;
  // A reviver for `JSON.parse` would do the same, and take ten times as long.
  const revived = (value: unknown): unknown => {
    if (typeof value === "string") return needsComposing ? withComposedAccents(value) : value;
    if (!isObject(value)) return value;
    if (Array.isArray(value)) return needsComposing || value.some(isObject) ? value.map(revived) : value;
    if (isReference(value)) return value.isPlain ? nextPlainArray(value) : nextArray(value).joined();
    const fields = value as Record<string, unknown>;
    for (const [name, field] of Object.entries(fields)) {
      const isLazy = isReference(field) && field.length >= LONG_ARRAY && !field.isPlain;
      if (isLazy) defineLazily(fields, name, nextArray(field));
      else fields[name] = revived(field);
    }
    return fields;
  };
  const nextArray = ({ $array: type, length }: ArrayReference): BytePlanes => {
    const planes = new BytePlanes(type, length, unpacked.subarray(offset));
    offset += planes.byteLength;
    return planes;
  };
  const nextPlainArray = ({ length }: ArrayReference): Int8Array => {
    plainOffset += length;
    return new Int8Array(packed.buffer, packed.byteOffset + plainOffset - length, length);
  };
  return revived(JSON.parse(json));
}

function isReference(value: unknown): value is ArrayReference {
  return isObject(value) && "$array" in value;
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
