// Trains the network by minibatch gradient descent, for some epochs over its examples.
import { learningRate } from "../../neural/adam";
import { seeded } from "../../statistics/random";
import type { TrainingRun } from "../training";
import { type Example, totalLengthOf } from "./examples";
import { countWordFeatures, minibatchesOf, withWordDropout } from "./minibatches";
import { learnShard, NetworkTrainer, type TrainerSettings } from "./networkTrainer";
import type { Vocabulary } from "./vocabulary";

export interface Hyperparameters extends TrainerSettings {
  epochs: number;
  peakRate: number;
}

/** What a checkpoint holds. `state` is the weights and Adam's two moments. */
interface SavedEpochs {
  epoch: number;
  step: number;
  curve: number[];
  state: Float32Array;
}

/** Epochs have the random streams from 0 on, and the dropout masks and first weights this one. */
const SET_UP_STREAM = -1;
const BATCHES_PER_REPORT = 20;

/** `curve` has each epoch's loss, in bits a word. */
export async function trainNetwork(
  vocabulary: Vocabulary,
  examples: Example[],
  hyperparameters: Hyperparameters,
  run: TrainingRun,
  stage: string,
): Promise<{ trainer: NetworkTrainer; curve: number[] }> {
  const { epochs, shardSize, peakRate, start } = hyperparameters;
  const { seed = 1 } = run.options;
  const saved = run.resumed as SavedEpochs | undefined;
  const trainer = new NetworkTrainer(vocabulary, hyperparameters, seeded(seed, SET_UP_STREAM));
  const { adam } = trainer;
  if (saved) trainer.restore(saved.state, saved.step);
  const wordCounts = countWordFeatures(examples, vocabulary.names.features.length, start?.names.features.length);
  const curve = saved?.curve ?? [];
  for (let epoch = saved?.epoch ?? 0; epoch < epochs; epoch++) {
    const random = seeded(seed, epoch);
    const batches = minibatchesOf(examples, shardSize, random);
    let loss = 0;
    for (const [index, batch] of batches.entries()) {
      const progress = (epoch + index / batches.length) / epochs;
      const shards = batch.map((shard) => shard.map((example) => withWordDropout(example, wordCounts, random)));
      const losses = await Promise.all(trainer.jobsFor(shards, random).map((job) => run.workers.run(learnShard, job)));
      loss += trainer.step(shards, losses, learningRate(peakRate, adam.stepCount + 1, progress));
      if (index % BATCHES_PER_REPORT === 0)
        run.report({ stage, iteration: progress * epochs, of: epochs, crossEntropy: curve.at(-1) });
    }
    curve.push(loss / Math.max(1, totalLengthOf(examples)) / Math.LN2);
    run.checkpoint((): SavedEpochs => ({ epoch: epoch + 1, step: adam.stepCount, curve, state: adam.state().slice() }));
  }
  return { trainer, curve };
}
