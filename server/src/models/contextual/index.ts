// The contextual kind: the extracted grammar, with its elementary trees and phrases also scored by a BiLSTM over the
// whole sentence. The grammar and the chart are those of ../extracted; the network is no part of Chiang (2000).
//
//   the network   vocabulary.ts, network.ts, encodedBatch.ts, spanCrf.ts, hosts.ts
//   parsing       sentenceScores.ts, spanScorer.ts, model.ts
//   training      train.ts, trainStage.ts, examples.ts, minibatches.ts, loss.ts, networkTrainer.ts, trainNetwork.ts
//   pretrained    pretrainedInput.ts, spacing.ts, traits.ts
//   little data   textVectors.ts, growing.ts, teach.ts
import { templateList } from "../extracted/describe";
import type { ModelKind } from "../kind";
import { ContextualModel, type ContextualParameters } from "./model";
import { learnShard } from "./networkTrainer";
import { measureVectors } from "./pretrainedInput";
import { teachContextual } from "./teach";
import { learnTextVectors } from "./textVectors";
import { completeWithNetwork, foldParserCountFor, trainContextual, trainFoldParser } from "./train";
import { learnTraits } from "./traits";

export const contextualKind: ModelKind<ContextualParameters> = {
  name: "contextual",
  train: trainContextual,
  open: (parameters) => new ContextualModel(parameters),
  jobs: [learnShard, measureVectors, learnTraits, learnTextVectors, completeWithNetwork],
  takesVectors: true,
  teach: teachContextual,
  completesTrees: true,
  leavesSpareTime: true,
  foldParsers: { countFor: foldParserCountFor, train: trainFoldParser },
  exportGrammar: ({ grammar }) => templateList(grammar),
};
