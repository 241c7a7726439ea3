// Multinomial logistic regression on hashed features, trained by stochastic gradient descent.
import { Arena, FLOAT_BYTES, reserveMemory } from "../../neural/arena";
import { MOST_STEPS_IN_A_BYTE } from "../../neural/quantising";
import { normaliseAt } from "../../neural/softmax";

/** Weights quantised to steps of `1 / STEPS_PER_UNIT`. */
export type LinearWeights = Int8Array;

const STEPS_PER_UNIT = 20;
/** A class whose probability is this near to the truth is not worth an update. */
const NEGLIGIBLE_ERROR = 1e-3;
/** The kernels take several floats at a time, and so may run past the last class. */
const KERNEL_OVERRUN = 8;

/** A feature's weights for all classes lie side by side in one table, from its hash on. Features may overlap there. */
export class LogisticRegression {
  private readonly arena: Arena;
  private readonly hashMask: number;
  private readonly weightCount: number;
  private readonly weightsAddress: number;
  private readonly scoresAddress: number;

  /** `hashCount`, the number of different hashes, is a power of two. */
  constructor(hashCount: number, maxClasses: number, weights?: LinearWeights) {
    this.arena = new Arena(reserveMemory(hashCount + 2 * maxClasses));
    this.hashMask = hashCount - 1;
    this.weightCount = hashCount + maxClasses;
    this.weightsAddress = this.arena.zeros(this.weightCount + KERNEL_OVERRUN);
    this.scoresAddress = this.arena.zeros(maxClasses + KERNEL_OVERRUN);
    if (!weights) return;
    const floats = this.arena.view(this.weightsAddress, this.weightCount);
    for (let index = 0; index < weights.length; index++) floats[index] = weights[index] / STEPS_PER_UNIT;
  }

  /** The classes' probabilities, valid until the next call. */
  predict(features: number[], classCount: number): Float32Array {
    const scores = this.arena.view(this.scoresAddress, classCount).fill(0);
    for (const feature of features) {
      const featureWeights = this.weightsAddress + FLOAT_BYTES * (feature & this.hashMask);
      this.arena.kernels.addScaled(this.scoresAddress, featureWeights, 1, classCount);
    }
    normaliseAt(this.arena, this.scoresAddress, classCount);
    return scores;
  }

  learn(features: number[], classCount: number, goldClass: number, rate: number): void {
    const errors = this.predict(features, classCount);
    errors[goldClass] -= 1;
    const { floats } = this.arena;
    const firstWeight = this.weightsAddress >> 2;
    for (let classIndex = 0; classIndex < classCount; classIndex++) {
      const error = errors[classIndex];
      if (Math.abs(error) > NEGLIGIBLE_ERROR)
        for (const feature of features) floats[firstWeight + (feature & this.hashMask) + classIndex] -= rate * error;
    }
  }

  quantisedWeights(): LinearWeights {
    const floats = this.arena.view(this.weightsAddress, this.weightCount);
    const weights = new Int8Array(floats.length);
    for (let index = 0; index < floats.length; index++) {
      const steps = Math.round(floats[index] * STEPS_PER_UNIT);
      weights[index] = Math.max(-MOST_STEPS_IN_A_BYTE, Math.min(MOST_STEPS_IN_A_BYTE, steps));
    }
    return weights;
  }
}
