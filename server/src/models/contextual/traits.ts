// An encoder's vectors in a form that hashed features can use. The vectors of the training text give their principal axes,
// and a word in its sentence has a trait for each axis on which it lies far from the mean.
// Clusters of the vectors teach less.
import { MAX_WORDS, type Traits, type TraitSource } from "../../grammar/model";
import { Arena, reserveMemory, scratchArena } from "../../neural/arena";
import { addProduct, type Matrix, newMatrix, rowsOf } from "../../neural/matrix";
import type { Encoder } from "../../neural/pretrained/vectorSource";
import { dequantise, MOST_STEPS_IN_A_BYTE, quantise, type QuantisedWeights } from "../../neural/quantising";
import { principalAxes } from "../../neural/singularVectors";
import { seeded } from "../../statistics/random";
import type { Job } from "../training";
import {
  gatherPretrained,
  measureVectors,
  type PlacedStandards,
  placeStandards,
  type Standardised,
} from "./pretrainedInput";
import { spacedWords } from "./spacing";

/** What a model file holds. Along each axis the training text has a deviation of 1. */
export interface TraitParameters extends Standardised {
  axes: QuantisedWeights;
}

/** A trait is twice its axis's number, plus one on the negative side. */
const AXES = 64;
/** In deviations. It gives a word about twenty traits. */
const FAR = 1;

export const learnTraits: Job<{ encoder: Encoder; sentences: string[][]; seed: number }, TraitParameters> = {
  name: "learnTraits",
  run({ encoder, sentences, seed }) {
    const standardised = measureVectors.run({ encoder, sentences });
    const arena = scratchArena();
    const vectors = vectorsIn(arena, placeStandards(arena, standardised), sentences);
    const axes = principalAxes(arena, vectors, AXES, seeded(seed));
    return { ...standardised, axes: quantise(arena, [axes], () => MOST_STEPS_IN_A_BYTE) };
  },
};

/** A sentence that is too long to parse is not encoded either, and its words have no traits. */
export function openTraits(parameters: TraitParameters): TraitSource {
  const { width } = parameters.encoder;
  // Matrices are padded, and vectors are there once more as bytes.
  const arena = new Arena(reserveMemory(2 * (width + AXES) * (MAX_WORDS + AXES)));
  const standards = placeStandards(arena, parameters);
  const axes = newMatrix(arena, width, AXES);
  dequantise(arena, [axes], parameters.axes);
  const workspace = arena.top;
  let latest: { key: string; traits: Traits[] } | undefined;
  return (tokens) => {
    if (tokens.length === 0 || tokens.length > MAX_WORDS) return [];
    const words = spacedWords(tokens);
    const key = words.join("\n");
    if (latest?.key !== key) {
      arena.top = workspace;
      const coordinates = newMatrix(arena, words.length, AXES);
      addProduct(arena, coordinates, vectorsIn(arena, standards, [words]), axes);
      latest = { key, traits: rowsOf(arena, coordinates).map(traitsAt) };
    }
    return latest.traits;
  };
}

/** A row for each word of each sentence in turn. */
function vectorsIn(arena: Arena, standards: PlacedStandards, sentences: string[][]): Matrix {
  const firstRows = [0];
  for (const { length } of sentences) firstRows.push(firstRows[firstRows.length - 1] + length);
  const rowOf = (sentence: number, word: number): number => firstRows[sentence] + word;
  return gatherPretrained(arena, standards, sentences, { count: firstRows[sentences.length], of: rowOf });
}

function traitsAt(coordinates: Float32Array): Traits {
  const traits: number[] = [];
  for (let axis = 0; axis < AXES; axis++)
    if (Math.abs(coordinates[axis]) > FAR) traits.push(2 * axis + Number(coordinates[axis] < 0));
  return String.fromCharCode(...traits);
}
