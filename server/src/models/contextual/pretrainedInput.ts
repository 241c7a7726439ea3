// The network's input from a pretrained encoder, which stays frozen. Each channel of a word's vector is standardised over
// the training text, and a learned projection of the result is added to the word's embeddings.
import type { Arena } from "../../neural/arena";
import { type Dropout, WIDEST_MASK } from "../../neural/dropout";
import type { LinearLayer } from "../../neural/layers";
import { addressOf, type Matrix, newMatrix } from "../../neural/matrix";
import { type Encoder, vectorsOf } from "../../neural/pretrained/vectorSource";
import type { Job } from "../training";

/** What a model file holds of it beside the projection. A channel's value is (byte − mean) / deviation. */
export interface Standardised {
  encoder: Encoder;
  means: Float32Array;
  deviations: Float32Array;
}

/** The same in an arena, with the addresses of the means and of what each channel is then multiplied by. */
export interface PlacedStandards {
  encoder: Encoder;
  means: number;
  factors: number;
}

export interface PretrainedLayer extends PlacedStandards {
  projection: LinearLayer;
}

/** Each weight takes steps of the same size, so at full size these many channels would drown the embeddings and overfit. */
const INPUT_SIZE = 0.2;
/** In steps of a byte. A channel that hardly varies in the sample must not be blown up where it does. */
const LEAST_DEVIATION = 4;

export const measureVectors: Job<{ encoder: Encoder; sentences: string[][] }, Standardised> = {
  name: "measureVectors",
  run({ encoder, sentences }) {
    const sums = new Float64Array(encoder.width);
    const sumsOfSquares = new Float64Array(encoder.width);
    for (const words of sentences) {
      const vectors = vectorsOf(encoder, words);
      for (let first = 0; first < vectors.length; first += encoder.width) {
        for (let channel = 0; channel < encoder.width; channel++) {
          sums[channel] += vectors[first + channel];
          sumsOfSquares[channel] += vectors[first + channel] ** 2;
        }
      }
    }
    const count = Math.max(1, sentences.flat().length);
    const means = Float32Array.from(sums, (sum) => sum / count);
    const deviations = means.map((mean, channel) =>
      Math.sqrt(Math.max(LEAST_DEVIATION ** 2, sumsOfSquares[channel] / count - mean ** 2)),
    );
    return { encoder, means, deviations };
  },
};

export function placeStandards(arena: Arena, { encoder, means, deviations }: Standardised): PlacedStandards {
  return {
    encoder,
    means: arena.put(means),
    factors: arena.put(deviations.map((deviation) => INPUT_SIZE / deviation)),
  };
}

/** A matrix in which each word's row has its standardised vector, and the other rows are zero. */
export function gatherPretrained(
  arena: Arena,
  { encoder, means, factors }: PlacedStandards,
  sentences: string[][],
  rows: { count: number; of(sentence: number, word: number): number },
  dropout?: Dropout,
): Matrix {
  const { width } = encoder;
  const { scaleBytes, addScaled, multiplyEach } = arena.kernels;
  const gathered = newMatrix(arena, rows.count, width);
  const { top } = arena;
  sentences.forEach((words, sentence) => {
    const vectors = vectorsOf(encoder, words);
    const bytes = arena.put(new Uint8Array(vectors.buffer, vectors.byteOffset, vectors.length));
    for (let word = 0; word < words.length; word++) {
      const row = rows.of(sentence, word);
      const vector = addressOf(gathered, row);
      scaleBytes(vector, bytes + word * width, 1, width);
      addScaled(vector, means, -1, width);
      multiplyEach(vector, vector, factors, width);
      for (let first = 0; dropout && first < width; first += WIDEST_MASK) {
        const part = addressOf(gathered, row, first);
        multiplyEach(part, part, dropout(), Math.min(WIDEST_MASK, width - first));
      }
    }
    arena.top = top;
  });
  return gathered;
}
