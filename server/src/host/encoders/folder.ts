// A folder with an encoder's three files, as Hugging Face's libraries save them. Nothing else in it is read.
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { join } from "node:path";
import { type Architecture, architectureOf } from "../../neural/pretrained/architecture";
import { PieceCutter } from "../../neural/pretrained/pieces";
import { Tensors } from "../../neural/pretrained/safetensors";
import { EncoderWeights } from "../../neural/pretrained/weights";
import { Refusal } from "../../treebank/refusal";
import { failedTo } from "../files/readFile";
import { CONFIG, FILES, TOKENIZER, WEIGHTS } from "./store";

export interface OpenFolder {
  weights: EncoderWeights;
  cutter: PieceCutter;
  close(): void;
}

/** `name` is for messages. */
export function openFolder(folder: string, name: string): OpenFolder {
  return refusingAs(name, () => {
    const missing = FILES.filter((file) => !existsSync(join(folder, file)));
    if (missing.length > 0) throw new Refusal(`it has no ${missing.join(" and no ")}.`);
    const architecture = architectureOf(readJson(folder, CONFIG));
    const file = openSync(join(folder, WEIGHTS), "r");
    const read = (offset: number, length: number): Uint8Array => {
      const bytes = new Uint8Array(length);
      if (readSync(file, bytes, 0, length, offset) < length) throw new Refusal(`${WEIGHTS} is cut short.`);
      return bytes;
    };
    try {
      const weights = new EncoderWeights(architecture, new Tensors({ size: fstatSync(file).size, read }));
      const cutter = new PieceCutter(readJson(folder, TOKENIZER), weights.pieceCount);
      return { weights, cutter, close: () => closeSync(file) };
    } catch (error) {
      closeSync(file);
      throw error;
    }
  });
}

export function architectureIn(folder: string, name: string): Architecture {
  return refusingAs(name, () => architectureOf(readJson(folder, CONFIG)));
}

export function refusingAs<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) throw new Refusal(`${name} is no encoder that pltig can use: ${error.message}`);
    if (!(error as NodeJS.ErrnoException).syscall) throw error;
    return failedTo("read", name)(error as Error);
  }
}

function readJson(folder: string, file: string): unknown {
  const text = new TextDecoder().decode(readFileSync(join(folder, file)));
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(`${file} is not JSON (${(error as Error).message}).`);
  }
}
