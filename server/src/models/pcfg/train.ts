// Induces the PCFG baseline as Hwa (1998, section 3.1) does: every rule starts at random, and inside-outside EM refines
// them. Hers is unsmoothed (section 3); ours adds a tiny count to every rule.
import { scratchArena } from "../../neural/arena";
import { seeded } from "../../statistics/random";
import { Refusal } from "../../treebank/refusal";
import { AnchorIndex, buildAnchorTable } from "../anchors";
import { type Estimator, type Expectation, runEm } from "../em";
import { shardsOf } from "../encodedSentences";
import type { Job, Trained, TrainingRun } from "../training";
import { expectShard, type ShardTask } from "../unlabelled";
import { PcfgChart } from "./chart";
import { lexiconOf, normalisedPcfg, type PcfgLexicon, type PcfgParameters, type PcfgWeights } from "./weights";

/** The smaller of Hwa's two grammars in section 3.2. */
const DEFAULT_NONTERMINALS = 15;
const MAX_NONTERMINALS = 64;
/** Added to every count, so that single precision never makes a rule impossible. */
const LEAST_COUNT = 1e-7;
/** The range of the initial values' logarithms. Values that are spread widely get the nonterminals apart sooner. */
const INITIAL_LOG_RANGE = 4;

export const expectPcfg: Job<ShardTask<PcfgWeights> & { lexicon: PcfgLexicon }, Expectation<PcfgWeights>> = {
  name: "expectPcfg",
  run: (task) => expectShard(new PcfgChart(task.weights, task.lexicon, scratchArena()), task),
};

export async function trainPcfg(run: TrainingRun): Promise<Trained<PcfgParameters>> {
  const { states: size = DEFAULT_NONTERMINALS, seed = 1 } = run.options;
  if (size > MAX_NONTERMINALS) throw new Refusal(`A PCFG can have at most ${MAX_NONTERMINALS} nonterminals.`);
  const table = buildAnchorTable(run.sentences, run.options.anchors);
  const anchorCount = table.anchors.length;
  const index = new AnchorIndex(table);
  const lexicon = lexiconOf(table);
  const shards = { training: shardsOf(index, run.sentences), "held out": shardsOf(index, run.heldOut) };

  const estimator: Estimator<PcfgWeights, PcfgWeights> = {
    stage: "Inducing a PCFG",
    starts: 1,
    maxIterations: 100,
    initialWeights(start) {
      const random = seeded(seed, start);
      const rulesPerParent = { binary: size ** 2, lexical: anchorCount };
      return normalisedPcfg(size, anchorCount, (kind) => Math.exp(INITIAL_LOG_RANGE * random()) / rulesPerParent[kind]);
    },
    expect(weights, part) {
      const wantsCounts = part === "training";
      const jobs = shards[part].map((shard) => run.workers.run(expectPcfg, { weights, lexicon, shard, wantsCounts }));
      return Promise.all(jobs);
    },
    maximise(countsByShard) {
      const countOf = (kind: "binary" | "lexical", rule: number): number =>
        countsByShard.reduce((sum, counts) => sum + counts[kind][rule], LEAST_COUNT);
      return normalisedPcfg(size, anchorCount, countOf);
    },
  };
  const { best, curve, underivable } = await runEm(estimator, run);
  // Hwa's M³ + MV.
  const parameterCount = size ** 3 + size * anchorCount;
  return { parameters: { table, weights: best }, parameterCount, curve, underivable };
}
