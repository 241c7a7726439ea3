// A network in training. Its weights are in memory that the workers share: each works out the gradient of one shard of a
// batch, and the trainer adds those up and takes a step.
import { LRUCache } from "lru-cache";
import { Adam, type GradientSummary } from "../../neural/adam";
import { Arena } from "../../neural/arena";
import { dropoutFrom, newMaskPool } from "../../neural/dropout";
import { addressOf, type Matrix, newMatrix, rowsOf } from "../../neural/matrix";
import { vectorOf, type WordVectors } from "../../neural/wordVectors";
import { type Random, seeded } from "../../statistics/random";
import { cached } from "../../treebank/multimap";
import type { Job } from "../training";
import { totalLengthOf } from "./examples";
import { carryWeights, type PlacedNetwork, placeNetwork, type StoredNetwork } from "./growing";
import { backpropagate, type Loss } from "./loss";
import { LONGEST_EXAMPLE, type Shard, SHARDS_PER_BATCH } from "./minibatches";
import { initialiseNetwork, layOutNetwork, type Network, type NetworkShape, refreshCopies } from "./network";
import { FEATURES_PER_WORD, NO_FEATURE, type Vocabulary } from "./vocabulary";

export interface TrainerSettings extends NetworkShape {
  dropoutRate: number;
  /** About how many input positions a shard has. */
  shardSize: number;
  /** The network to go on from. Without one the weights start at random. */
  start?: StoredNetwork;
  vectors?: WordVectors;
}

/** What the learning rate is multiplied by for a feature's embedding. */
type RateFactorOf = (feature: number) => number;

/** The addresses of one shard's gradient for the dense weights, and of its working space. */
interface ShardMemory {
  gradient: number;
  workspace: number;
}

interface ShardJob extends ShardMemory {
  /** Tells the memory from other trainers'. */
  trainer: number;
  memory: WebAssembly.Memory;
  network: Network;
  maskPool: number;
  examples: Shard;
  seed: number;
}

/** What a row of a shard needs in each LSTM layer, forward and back, in multiples of the widest layer. It is generous. */
const WIDTHS_PER_ROW = 20;
const SPARE_WORKSPACE_FLOATS = 100_000;
const SHARD_SEEDS = 2 ** 24;

let trainerCount = 0;
/** Calls into a new instance of the kernels are slow at first, so a worker keeps those of the trainers that it serves. */
const arenasByTrainer = new LRUCache<number, Arena>({ max: 4, ttl: 10_000, ttlAutopurge: true });

export const learnShard: Job<ShardJob, Loss> = {
  name: "learnShard",
  run(job) {
    const arena = cached(arenasByTrainer, job.trainer, () => new Arena(job.memory));
    return lossOfShard(arena, job);
  },
};

function lossOfShard(arena: Arena, { network, gradient, workspace, maskPool, examples, seed }: ShardJob): Loss {
  const { top } = arena;
  arena.top = workspace;
  const pass = { arena, toGradient: gradient - network.denseWeights.address };
  const loss = backpropagate(pass, network, examples, dropoutFrom(maskPool, seeded(seed)));
  arena.top = top;
  return loss;
}

export class NetworkTrainer implements PlacedNetwork {
  readonly network: Network;
  readonly adam: Adam;
  private readonly id = ++trainerCount;
  private readonly maskPool: number;
  private readonly shardMemories: ShardMemory[];

  constructor(
    readonly vocabulary: Vocabulary,
    { sizes, pretrained, dropoutRate, shardSize, start, vectors }: TrainerSettings,
    random: Random,
    readonly arena = new Arena(),
  ) {
    const network = layOutNetwork(arena, { sizes, pretrained }, vocabulary, vectors && tableOf(arena, vectors));
    this.network = network;
    this.adam = new Adam(arena, network.embeddings.address);
    this.maskPool = newMaskPool(arena, dropoutRate, random);
    initialiseNetwork(arena, network, random, start ? "continued" : "new");
    const { top } = arena;
    if (start) carryWeights(this, placeNetwork(arena, start));
    arena.top = top;
    const mostRows = shardSize + 2 * LONGEST_EXAMPLE;
    const projectedWidth = (vectors?.width ?? 0) + (pretrained?.encoder.width ?? 0);
    // A projected input is there as floats, and once more packed.
    const floatsPerRow =
      WIDTHS_PER_ROW * Math.max(2 * sizes.hidden, sizes.span, sizes.embedding) * sizes.layers + 2 * projectedWidth;
    this.shardMemories = Array.from({ length: SHARDS_PER_BATCH }, () => ({
      gradient: arena.zeros(network.denseWeights.count),
      workspace: arena.allocate(mostRows * floatsPerRow + SPARE_WORKSPACE_FLOATS),
    }));
    refreshCopies(arena, network);
  }

  /** Takes up what `adam.state()` and `adam.stepCount` were. */
  restore(state: Float32Array, stepCount: number): void {
    this.adam.state().set(state);
    this.adam.stepCount = stepCount;
    refreshCopies(this.arena, this.network);
  }

  /** The inputs of `learnShard` for a batch. */
  jobsFor(shards: Shard[], random: Random): ShardJob[] {
    const { id, arena, network, maskPool, shardMemories } = this;
    return shards.map((examples, index) => {
      const seed = Math.floor(random() * SHARD_SEEDS);
      return { trainer: id, memory: arena.memory, network, ...shardMemories[index], maskPool, examples, seed };
    });
  }

  /** Works out a batch's gradient on this thread, and takes a step. */
  learnHere(shards: Shard[], rate: number, embeddingRateFactorOf: RateFactorOf, random: Random): void {
    const losses = this.jobsFor(shards, random).map((job) => lossOfShard(this.arena, job));
    this.step(shards, losses, rate, embeddingRateFactorOf);
  }

  /** Without dropout, and with no effect on the next step. */
  lossOf(examples: Shard): number {
    const { arena, network } = this;
    const { top } = arena;
    const toGradient = arena.zeros(network.denseWeights.count) - network.denseWeights.address;
    const { loss } = backpropagate({ arena, toGradient }, network, examples);
    arena.top = top;
    return loss;
  }

  /** Returns the loss before the step. */
  step(shards: Shard[], losses: Loss[], rate: number, embeddingRateFactorOf?: RateFactorOf): number {
    this.adam.step(this.sumGradients(shards, losses, embeddingRateFactorOf), rate);
    refreshCopies(this.arena, this.network);
    return losses.reduce((sum, { loss }) => sum + loss, 0);
  }

  /** Moves the shards' gradients to where Adam reads them. The norm, for clipping, is of the dense weights' alone. */
  private sumGradients(shards: Shard[], losses: Loss[], rateFactorOf?: RateFactorOf): GradientSummary {
    const { embeddings, denseWeights } = this.network;
    const denseGradient = denseWeights.address + this.adam.toGradient;
    const usedFeatures = new Set<number>();
    let squaredNorm = 0;
    shards.forEach((shard, index) => {
      // This gives the squared norm of the sum so far, so the last shard's is that of the batch.
      squaredNorm = this.arena.kernels.drain(denseGradient, this.shardMemories[index].gradient, denseWeights.count);
      this.addEmbeddingGradients(shard, losses[index].inputGradients, usedFeatures);
    });
    const usedRows = [...usedFeatures].map((feature) => ({
      address: addressOf(embeddings, feature),
      count: embeddings.columns,
      rateFactor: rateFactorOf?.(feature),
    }));
    return { ranges: [denseWeights, ...usedRows], batchSize: totalLengthOf(shards.flat()), squaredNorm };
  }

  /** A position's input is a sum of embeddings, so each of them gets its whole gradient. */
  private addEmbeddingGradients(shard: Shard, inputGradients: number[], usedFeatures: Set<number>): void {
    const { embeddings } = this.network;
    const { addScaled } = this.arena.kernels;
    let firstPosition = 0;
    for (const { features } of shard) {
      for (let at = 0; at < features.length; at++) {
        const feature = features[at];
        if (feature === NO_FEATURE) continue;
        usedFeatures.add(feature);
        const inputGradient = inputGradients[firstPosition + Math.floor(at / FEATURES_PER_WORD)];
        addScaled(addressOf(embeddings, feature) + this.adam.toGradient, inputGradient, 1, embeddings.columns);
      }
      firstPosition += features.length / FEATURES_PER_WORD;
    }
  }
}

function tableOf(arena: Arena, vectors: WordVectors): Matrix {
  const table = newMatrix(arena, vectors.words.length, vectors.width);
  rowsOf(arena, table).forEach((row, index) => row.set(vectorOf(vectors, index)));
  return table;
}
