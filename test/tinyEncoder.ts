// Invented encoders of a few thousand random weights, as the files of a folder, and a plain transformer to compare with.
import { setFloat16 } from "@petamoriken/float16";
import { seeded } from "../server/src/statistics/random";

const WIDTH = 16;
const INNER_WIDTH = 32;
const HEADS = 2;
const DEPTH = 3;
export const POSITIONS = 24;
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz.<>"];
const WORDS = "the a of near under owl fox barn saw".split(" ");

const numbered = (names) => Object.fromEntries(names.map((name, index) => [name, index]));
const marksAround = (type, cls, sep) => ({ type, cls: [cls, 0], sep: [sep, 2] });
const MARKS = ["<s>", "<pad>", "</s>", "<unk>", "<mask>"];
const ADDED = MARKS.map((content, id) => ({ id, content, special: true }));
const PREFIXES = WORDS.flatMap((word) => [...word].map((letter, at) => [`Ġ${word.slice(0, at)}`, letter]));
const MERGES = [...new Map(PREFIXES.map((pair) => [pair.join(""), pair]))];

/** Each type with its usual way of cutting words. */
const TOKENIZERS = {
  bert: {
    normalizer: { type: "BertNormalizer", lowercase: true, clean_text: true, handle_chinese_chars: true },
    pre_tokenizer: { type: "BertPreTokenizer" },
    post_processor: marksAround("BertProcessing", "<s>", "</s>"),
    model: {
      type: "WordPiece",
      unk_token: "<unk>",
      continuing_subword_prefix: "##",
      vocab: numbered([...new Set([...MARKS, ...WORDS, ...LETTERS, ...LETTERS.map((letter) => `##${letter}`)])]),
    },
  },
  roberta: {
    normalizer: null,
    pre_tokenizer: { type: "ByteLevel", add_prefix_space: false },
    post_processor: marksAround("RobertaProcessing", "<s>", "</s>"),
    model: {
      type: "BPE",
      vocab: numbered([...MARKS, "Ġ", ...LETTERS, ...MERGES.map(([piece]) => piece)]),
      merges: MERGES.map(([, pair]) => pair.join(" ")),
    },
  },
  "xlm-roberta": {
    normalizer: { type: "NFKC" },
    pre_tokenizer: { type: "Metaspace", replacement: "▁", add_prefix_space: true },
    post_processor: marksAround("RobertaProcessing", "<s>", "</s>"),
    model: {
      type: "Unigram",
      unk_id: 3,
      vocab: [...MARKS, "▁", ...LETTERS, ...WORDS.map((word) => `▁${word}`)].map((piece) => [piece, -5]),
    },
  },
};
export const ENCODER_TYPES = Object.keys(TOKENIZERS);

/** By name, each tensor as a list of rows, or as one row. One channel of each norm is large, as in real encoders. */
function randomTensors(pieceCount, seed) {
  const random = seeded(seed);
  const row = (length, size) => Array.from({ length }, () => size * (2 * random() - 1));
  const matrix = (rows, columns, size) => Array.from({ length: rows }, () => row(columns, size));
  const norm = (name) => ({
    [`${name}.LayerNorm.weight`]: row(WIDTH, 0.2).map((value, channel) => value + (channel === 3 ? 4 : 1)),
    [`${name}.LayerNorm.bias`]: row(WIDTH, 0.2),
  });
  const linear = (name, outputs = WIDTH, inputs = WIDTH) => ({
    [`${name}.weight`]: matrix(outputs, inputs, 0.35),
    [`${name}.bias`]: row(outputs, 0.3),
  });
  const layers = Array.from({ length: DEPTH }, (_, depth) => `encoder.layer.${depth}`).flatMap((layer) => [
    ...["self.query", "self.key", "self.value", "output.dense"].map((part) => linear(`${layer}.attention.${part}`)),
    norm(`${layer}.attention.output`),
    linear(`${layer}.intermediate.dense`, INNER_WIDTH),
    linear(`${layer}.output.dense`, WIDTH, INNER_WIDTH),
    norm(`${layer}.output`),
  ]);
  const embeddings = {
    "embeddings.word_embeddings.weight": matrix(pieceCount, WIDTH, 1),
    "embeddings.position_embeddings.weight": matrix(POSITIONS, WIDTH, 0.5),
    "embeddings.token_type_embeddings.weight": matrix(1, WIDTH, 0.5),
  };
  return Object.assign(embeddings, norm("embeddings"), ...layers);
}

function bytesOf(values, dtype) {
  const floats = Float32Array.from(values);
  if (dtype === "F32") return Buffer.from(floats.buffer);
  if (dtype === "BF16")
    return Buffer.from(Uint16Array.from(new Uint32Array(floats.buffer), (bits) => bits >> 16).buffer);
  const view = new DataView(new ArrayBuffer(2 * values.length));
  values.forEach((value, index) => setFloat16(view, 2 * index, value, true));
  return Buffer.from(view.buffer);
}

export function safetensorsOf(tensors, dtype = "F32", rename = (name) => name) {
  const header = { __metadata__: { format: "pt" } };
  const data = [];
  let offset = 0;
  for (const [name, tensor] of Object.entries(tensors)) {
    const shape = Array.isArray(tensor[0]) ? [tensor.length, tensor[0].length] : [tensor.length];
    data.push(bytesOf(tensor.flat(), dtype));
    header[rename(name)] = { dtype, shape, data_offsets: [offset, offset + data.at(-1).length] };
    offset += data.at(-1).length;
  }
  const text = Buffer.from(JSON.stringify(header));
  return Buffer.concat([Buffer.from(BigUint64Array.of(BigInt(text.length)).buffer), text, ...data]);
}

export function tinyEncoder({ type = "roberta", seed = 1, dtype = "F32", rename = undefined } = {}) {
  const tokenizer = { added_tokens: ADDED, decoder: null, ...TOKENIZERS[type] };
  const tensors = randomTensors(Object.keys(tokenizer.model.vocab).length, seed);
  const config = {
    model_type: type,
    hidden_size: WIDTH,
    intermediate_size: INNER_WIDTH,
    num_attention_heads: HEADS,
    num_hidden_layers: DEPTH,
    max_position_embeddings: POSITIONS,
    layer_norm_eps: 1e-5,
  };
  const files = {
    "config.json": JSON.stringify(config),
    "tokenizer.json": JSON.stringify(tokenizer),
    "model.safetensors": safetensorsOf(tensors, dtype, rename),
  };
  return { config, tensors, files };
}

/** The files of an encoder, with their names inside that folder. */
export const inFolder = (folder, { files } = tinyEncoder()) =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));

const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
const added = (...rows) => rows[0].map((_, column) => sum(rows.map((row) => row[column])));
export const cosineOf = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const gelu = (x) => 0.5 * x * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (x + 0.044715 * x ** 3)));

/** For each layer, the states of the pieces after it, by the book. */
export function plainStates({ config, tensors }, pieces) {
  const linear = (name, input) =>
    tensors[`${name}.weight`].map((row, output) => dot(row, input) + tensors[`${name}.bias`][output]);
  const norm = (name, input) => {
    const centred = input.map((value) => value - sum(input) / WIDTH);
    const deviation = Math.sqrt(dot(centred, centred) / WIDTH + config.layer_norm_eps);
    const [scale, shift] = ["weight", "bias"].map((part) => tensors[`${name}.LayerNorm.${part}`]);
    return centred.map((value, channel) => (value / deviation) * scale[channel] + shift[channel]);
  };
  const attend = (name, states) => {
    const [queries, keys, values] = ["query", "key", "value"].map((part) =>
      states.map((state) => linear(`${name}.self.${part}`, state)),
    );
    const size = WIDTH / HEADS;
    const ofHead = (query, head) => {
      const part = (row) => row.slice(head * size, (head + 1) * size);
      const weights = keys.map((key) => Math.exp(dot(part(query), part(key)) / Math.sqrt(size)));
      return added(...values.map((value, at) => part(value).map((x) => (x * weights[at]) / sum(weights))));
    };
    return queries.map((query) => Array.from({ length: HEADS }, (_, head) => ofHead(query, head)).flat());
  };
  const embedding = (table, row) => tensors[`embeddings.${table}_embeddings.weight`][row];
  const firstPosition = config.model_type === "bert" ? 0 : 2;
  let states = pieces.map((piece, at) =>
    norm(
      "embeddings",
      added(embedding("word", piece), embedding("position", firstPosition + at), embedding("token_type", 0)),
    ),
  );
  return Array.from({ length: DEPTH }, (_, depth) => {
    const layer = `encoder.layer.${depth}`;
    const attended = attend(`${layer}.attention`, states);
    states = states.map((state, at) => {
      const middle = norm(
        `${layer}.attention.output`,
        added(state, linear(`${layer}.attention.output.dense`, attended[at])),
      );
      const inner = linear(`${layer}.intermediate.dense`, middle).map(gelu);
      return norm(`${layer}.output`, added(middle, linear(`${layer}.output.dense`, inner)));
    });
    return states;
  });
}
