// Runs a pretrained encoder over one sentence, and gives each word a vector. Sentences are never run together, so a word's
// vector depends on nothing but its own sentence.
import { paddedWidth } from "../softmax";
import type { Architecture } from "./architecture";
import type { PieceCutter } from "./pieces";
import type { EncoderWeights } from "./weights";

/** From the embeddings of a sequence to its states after each layer that is read, all with a row for each piece. */
export type RunLayers = (embeddings: Float32Array) => Promise<Float32Array[]>;

export interface OpenEncoder {
  weights: EncoderWeights;
  cutter: PieceCutter;
  runLayers: RunLayers;
}

/** Where a value of the mean size is so many steps, a byte has room for all but the few outlying channels. */
const STEPS_OF_MEAN_VALUE = 20;
const MOST_STEPS = 127;

/**
 * For each layer that is read and each word, the mean state of the word's pieces. The lowest of several layers gives the
 * state of the last piece instead, which keeps an inflection from being averaged away.
 */
export async function statesOfWords(encoder: OpenEncoder, words: string[]): Promise<Float32Array[][]> {
  const { weights, cutter, runLayers } = encoder;
  const { width, positionCount, firstPosition } = weights.architecture;
  const piecesOfWords = words.map((word) => cutter.piecesOf(word));
  const pieces = piecesOfWords.flat();
  const wordOfPiece = piecesOfWords.flatMap((ofWord, word) => ofWord.map(() => word));
  const room = positionCount - firstPosition - cutter.opening.length - cutter.closing.length;
  const means: Float32Array[][] = [];
  for (const { start, end, firstKept, endKept } of windowsOver(pieces.length, room)) {
    const layers = await runLayers(weights.embed([...cutter.opening, ...pieces.slice(start, end), ...cutter.closing]));
    layers.forEach((states, layer) => {
      means[layer] ??= words.map(() => new Float32Array(width));
      const takesLast = layer === 0 && layers.length > 1;
      for (let piece = firstKept; piece < endKept; piece++) {
        const word = wordOfPiece[piece];
        const mean = means[layer][word];
        if (takesLast && wordOfPiece[piece + 1] === word) continue;
        const share = takesLast ? 1 : 1 / piecesOfWords[word].length;
        const row = (cutter.opening.length + piece - start) * width;
        for (let column = 0; column < width; column++) mean[column] += share * states[row + column];
      }
    });
  }
  return means;
}

interface Window {
  start: number;
  end: number;
  /** The pieces that take their states from this window. */
  firstKept: number;
  endKept: number;
}

/** They overlap, so that each piece has a quarter of a window on either side where the sentence does. */
export function windowsOver(length: number, room: number): Window[] {
  const margin = Math.floor(room / 4);
  const windows: Window[] = [];
  for (let firstKept = 0; firstKept < length; firstKept = windows[windows.length - 1].endKept) {
    const start = Math.max(0, Math.min(firstKept - margin, length - room));
    const end = Math.min(length, start + room);
    windows.push({ start, end, firstKept, endKept: end === length ? end : end - margin });
  }
  return windows;
}

/** The length of a word's vector. */
export function vectorWidthOf({ width }: Architecture, layers: number[]): number {
  return paddedWidth(width * layers.length);
}

/** A row of `vectorWidth` bytes for each word, with its states side by side, each scaled to a standard size. */
export function asBytes(layers: Float32Array[][], vectorWidth: number): Int8Array {
  const bytes = new Int8Array((layers[0]?.length ?? 0) * vectorWidth);
  layers.forEach((ofWords, layer) =>
    ofWords.forEach((state, word) => {
      let total = 0;
      for (let column = 0; column < state.length; column++) total += Math.abs(state[column]);
      const factor = (STEPS_OF_MEAN_VALUE * state.length) / total;
      const first = word * vectorWidth + layer * state.length;
      for (let column = 0; column < state.length; column++)
        bytes[first + column] = Math.max(-MOST_STEPS, Math.min(MOST_STEPS, Math.round(factor * state[column])));
    }),
  );
  return bytes;
}
