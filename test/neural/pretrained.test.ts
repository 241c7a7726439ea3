import { expect, test, vi } from "vitest";
import { addFromFolder } from "../../server/src/host/encoders/adding";
import { openEncoder } from "../../server/src/host/encoders/runtime";
import { forNewModel } from "../../server/src/host/encoders/store";
import { spacedWords } from "../../server/src/models/contextual/spacing";
import { asBytes, statesOfWords, windowsOver } from "../../server/src/neural/pretrained/encoding";
import { folderWith } from "../product";
import { cosineOf, ENCODER_TYPES, plainStates, POSITIONS, safetensorsOf, tinyEncoder } from "../tinyEncoder";

vi.stubEnv("PLTIG_CACHE", folderWith());

const open = async ({ files }, threads = 1) =>
  openEncoder(forNewModel(await addFromFolder(folderWith(files))), threads);
const WORDS = [" the", " owls", " saw", " a", " fox", "."];
const asInOldBert = (name) => `bert.${name.replace("Norm.weight", "Norm.gamma").replace("Norm.bias", "Norm.beta")}`;

test.each([
  { type: "bert", dtype: "F32", rename: asInOldBert },
  { type: "roberta", dtype: "F16", rename: (name) => `roberta.${name}` },
  { type: "xlm-roberta", dtype: "BF16" },
])("a $type encoder in $dtype gives each word the states of a plain transformer", async (options) => {
  const invented = tinyEncoder(options);
  const encoder = await open(invented);
  const pieces = WORDS.map((word) => encoder.cutter.piecesOf(word));
  expect(pieces.map(({ length }) => length)).toEqual([1, 2, 1, 1, 1, 1]);
  const [lower, upper] = plainStates(invented, [0, ...pieces.flat(), 2]);
  const meanOfOwls = upper[2].map((value, channel) => value + upper[3][channel]);
  const expected = [lower[1], ...lower.slice(3, -1), upper[1], meanOfOwls, ...upper.slice(4, -1)];
  const states = (await statesOfWords(encoder, WORDS)).flat();
  expect(states).toHaveLength(expected.length);
  for (const [index, state] of states.entries()) expect(cosineOf([...state], expected[index])).toBeGreaterThan(0.995);
});

test("vectors depend neither on threads nor on what was encoded before, also past the encoder's length", async () => {
  const [one, two] = await Promise.all([1, 2].map((threads) => open(tinyEncoder(), threads)));
  const long = Array(POSITIONS).fill(WORDS).flat();
  const bytesOf = async (encoder, words) => asBytes(await statesOfWords(encoder, words), 32);
  const first = [await bytesOf(one, WORDS), await bytesOf(one, long)];
  expect([await bytesOf(two, long), await bytesOf(two, WORDS)].toReversed()).toEqual(first);
  expect(first[1].subarray(-32).some((byte) => byte !== 0)).toBe(true);
});

test("windows keep each piece once, with room on both sides", () => {
  for (let room = 4; room < 20; room++) {
    for (let length = 0; length < 70; length++) {
      const windows = windowsOver(length, room);
      const kept = windows.flatMap(({ firstKept, endKept }) => [...Array(length).keys()].slice(firstKept, endKept));
      expect(kept).toEqual([...Array(length).keys()]);
      const margin = Math.floor(room / 4);
      const isRoomy = ({ start, end, firstKept, endKept }) =>
        end - start <= room && start <= Math.max(0, firstKept - margin) && end >= Math.min(length, endKept + margin);
      expect(windows.every(isRoomy)).toBe(true);
    }
  }
});

test.each(ENCODER_TYPES)("to a %s encoder, every word has pieces, and none is one of its marks", async (type) => {
  const { cutter } = await open(tinyEncoder({ type }));
  for (const word of [" </s>", " <mask>", " \u200b", " 𐌰", "", ` ${"xy".repeat(5000)}`]) {
    const pieces = cutter.piecesOf(word);
    expect(pieces.length).toBeGreaterThan(0);
    expect(pieces.length).toBeLessThanOrEqual(24);
    expect(pieces.filter((piece) => [0, 1, 2, 4].includes(piece))).toEqual([]);
  }
});

test.each([
  ["`` She ca n't ( yet ) , '' he said .", ` "She can't (yet)," he said.`],
  ["segir$ $ðu það", " segirðu það"],
  ["猫 が 寝 た 。", " 猫が寝た。"],
])("the encoder reads %s as running text", (words, text) => {
  expect(spacedWords(words.split(" ").map((word) => ({ word }))).join("")).toBe(text);
});

const { config, tensors, files } = tinyEncoder();
const withConfig = (change) => ({ "config.json": JSON.stringify({ ...config, ...change }) });
const weights = (content) => ({ "model.safetensors": content });

test.each([
  [{ "tokenizer.json": undefined }, "it has no tokenizer.json"],
  [{ "config.json": "{" }, "config.json is not JSON"],
  [withConfig({ model_type: "gpt2" }), 'the model_type "gpt2"'],
  [withConfig({ position_embedding_type: "relative_key" }), '"position_embedding_type"'],
  [withConfig({ hidden_size: 32 }), "does not agree with config.json"],
  [withConfig({ num_hidden_layers: 1e9 }), "has no encoder.layer.3."],
  [{ "tokenizer.json": "{}" }, "tokenizer.json cannot be used"],
  [weights("version https://git-lfs.github.com/spec/v1"), "git lfs pull"],
  [weights(files["model.safetensors"].subarray(0, -1)), "is cut short"],
  [weights(safetensorsOf(tensors, "I16")), "as I16"],
])("a folder that is no such encoder is refused with the cause: %#", async (change, cause) => {
  const changed = Object.entries({ ...files, ...change }).filter(([, content]) => content !== undefined);
  await expect(addFromFolder(folderWith(Object.fromEntries(changed)))).rejects.toThrow(cause);
});
