// Which word's elementary tree each word's attaches to, in the manner of a biaffine dependency parser (Dozat and Manning
// 2017). A word has one vector as a dependent and another as a host, and a pair's score is their dot product plus a weight
// for their distance. The start mark is the host of the derivation's first tree.
import { type Arena, FLOAT_BYTES } from "../../neural/arena";
import { type DenseLayer, newDenseLayer, type Pass } from "../../neural/layers";
import { addressOf, type Matrix, newMatrix } from "../../neural/matrix";
import { normaliseAt, paddedWidth, turnScoresIntoGradient } from "../../neural/softmax";

export interface HostLayers {
  /** From the top states to a word's two vectors, side by side. */
  hidden: DenseLayer;
  distances: Matrix;
}

/** The address of each input position's two vectors. Position 0 is the start mark, and word k is at position k + 1. */
export type HostVectors = number[];

/** Distances of 1, 2, 3 and 4 words have a weight each, and so have those up to 8, up to 16 and beyond, on either side. */
const DISTANCES_A_SIDE = 7;
const START_MARK_DISTANCE = 2 * DISTANCES_A_SIDE;
/** A host whose probability is this near to the truth teaches nothing worth the time. */
const NEGLIGIBLE_ERROR = 1e-4;

export function newHostLayers(arena: Arena, stateWidth: number, width: number): HostLayers {
  const hidden = newDenseLayer(arena, stateWidth, 2 * width);
  return { hidden, distances: newMatrix(arena, 1, paddedWidth(START_MARK_DISTANCE + 1)) };
}

/** The probability of each input position as the host of that at `position`. */
export function hostProbabilities(
  arena: Arena,
  layers: HostLayers,
  vectors: HostVectors,
  position: number,
): Float32Array {
  const { top } = arena;
  const scores = scoreHosts(arena, layers, vectors, position);
  normaliseAt(arena, scores, vectors.length);
  arena.top = top;
  return arena.view(scores, vectors.length).slice();
}

/** The cross-entropy of each word's gold host. The vectors' gradients lie `toGradient` bytes after them. */
export function hostLoss(
  pass: Pass,
  layers: HostLayers,
  vectors: HostVectors,
  toGradient: number,
  gold: Int32Array,
): number {
  const { arena } = pass;
  const { top } = arena;
  const width = layers.hidden.weights.columns / 2;
  let loss = 0;
  for (let position = 1; position <= gold.length; position++) {
    const errors = scoreHosts(arena, layers, vectors, position);
    loss += turnScoresIntoGradient(arena, errors, vectors.length, gold[position - 1] + 1);
    const asDependent = vectors[position];
    for (let host = 0; host < vectors.length; host++) {
      const error = arena.floats[(errors >> 2) + host];
      if (Math.abs(error) < NEGLIGIBLE_ERROR) continue;
      const asHost = vectors[host] + FLOAT_BYTES * width;
      arena.kernels.addScaled(asDependent + toGradient, asHost, error, width);
      arena.kernels.addScaled(asHost + toGradient, asDependent, error, width);
      arena.floats[(addressOf(layers.distances, 0, distanceClassOf(position, host)) + pass.toGradient) >> 2] += error;
    }
    arena.top = top;
  }
  return loss;
}

/** Allocates a score for each input position, and returns their address. */
function scoreHosts(arena: Arena, { hidden, distances }: HostLayers, vectors: HostVectors, position: number): number {
  const width = hidden.weights.columns / 2;
  const scores = arena.allocate(paddedWidth(vectors.length));
  const { floats, kernels } = arena;
  for (let host = 0; host < vectors.length; host++) {
    const affinity = kernels.dot(vectors[position], vectors[host] + FLOAT_BYTES * width, width);
    floats[(scores >> 2) + host] = affinity + floats[(distances.address >> 2) + distanceClassOf(position, host)];
  }
  floats[(scores >> 2) + position] = -Infinity;
  return scores;
}

function distanceClassOf(position: number, host: number): number {
  if (host === 0) return START_MARK_DISTANCE;
  const distance = Math.max(1, Math.abs(host - position));
  const bitsOfDistance = 32 - Math.clz32(distance - 1);
  const ofSide = distance <= 4 ? distance - 1 : Math.min(DISTANCES_A_SIDE - 1, bitsOfDistance + 1);
  return host < position ? ofSide : DISTANCES_A_SIDE + ofSide;
}
