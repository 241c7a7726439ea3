// The entry point of a process that runs encoders. Its argument is its number of threads.
import workerpool from "workerpool";
import { asBytes, type OpenEncoder, statesOfWords } from "../../neural/pretrained/encoding";
import type { Encoder } from "../../neural/pretrained/vectorSource";
import { cached } from "../../treebank/multimap";
import { ignoreRefusal } from "../../treebank/refusal";
import { contentIdOf } from "./cache";
import { openEncoder } from "./runtime";
import { storeVectors } from "./storedVectors";

const threads = Number(process.argv[2]);
const opened = new Map<string, Promise<OpenEncoder>>();

async function vectorsOf(encoder: Encoder, words: string[]): Promise<Int8Array> {
  const key = `${contentIdOf(encoder)} ${encoder.layers.join()}`;
  const open = cached(opened, key, () => openEncoder(encoder, threads));
  // One that is missing may have been added by the next call.
  open.catch(() => opened.delete(key));
  return asBytes(await statesOfWords(await open, words), encoder.width);
}

/** Parsing can go on where the vectors cannot be stored. */
async function encode(encoder: Encoder, words: string[]): Promise<Int8Array> {
  const vectors = await vectorsOf(encoder, words);
  try {
    if (words.length > 0) storeVectors(encoder, words, vectors);
  } catch (error) {
    ignoreRefusal(error);
  }
  return vectors;
}

async function store(encoder: Encoder, sentences: string[][]): Promise<void> {
  for (const words of sentences) storeVectors(encoder, words, await vectorsOf(encoder, words));
}

workerpool.worker({ encode, store });
