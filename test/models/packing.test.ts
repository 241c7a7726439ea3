// Parameters come back from a model file as they went in, however each array is stored.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { encodeModel, openModelFile, parametersOf, partOf, withParts } from "../../server/src/models/modelFile";
import { pack, unpack } from "../../server/src/models/packing";
import { seeded } from "../../server/src/statistics/random";

const random = seeded(1);
const noise = (length) => Int8Array.from({ length }, () => 256 * random());
const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const ABOUT = {
  kind: "contextual",
  labelled: true,
  tags: [],
  categories: [],
  finished: 0,
  unfinished: 0,
  parameterCount: 0,
  threshold: 6,
  hyphens: "split",
  trees: [],
};

test("plain and gzipped arrays keep their places, and a plain one is not copied", () => {
  const arrays = [noise(1_000_001), Float32Array.of(0.5, -2), new Int8Array(1_000_000), noise(1_200_000), noise(9)];
  const [first, ...others] = arrays;
  const packed = pack({ first, others });
  const unpacked = unpack(packed);
  const returned = [unpacked.first, ...unpacked.others];
  expect(returned.map((array, index) => bytesOf(array).equals(bytesOf(arrays[index])))).not.toContain(false);
  expect(returned.map(({ buffer }) => buffer === packed.buffer)).toEqual([true, false, false, true, false]);
});

test("a model with plain arrays has its parts after them", () => {
  const weights = noise(1_000_000);
  const bytes = encodeModel(ABOUT, { weights });
  const { file } = openModelFile(withParts({ about: ABOUT, bytes }, [["fold index", { weights }]]).bytes, "model");
  for (const parameters of [parametersOf(file), partOf(file, "fold index")])
    expect(bytesOf(parameters.weights).equals(bytesOf(weights))).toBe(true);
});

test("words of any script come back, and accents that an earlier release stored apart are composed", () => {
  const words = ["þú", "犬", "𝒜", "\u2028", "\\u00fe", '"'];
  expect(unpack(pack({ words }))).toEqual({ words });
  const earlier = gzipSync(`${JSON.stringify({ words: ["þu\u0301"], lexicon: [["e\u0301", 1]] })}\n`);
  expect(unpack(earlier)).toEqual({ words: ["þ\u00fa"], lexicon: [["\u00e9", 1]] });
});
