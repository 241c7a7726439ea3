// The network's loss on some examples, and its gradient. The network gives a tree the probability of its set of spans under
// the span CRF, times those of its unary chains, function tags, tags, templates and hosts. The loss is minus the log of that,
// summed over all the trees that agree with the annotation (Zhang, Zhou and Li 2020), which for a finished tree is one.
import { SpanIndex } from "../../grammar/spanIndex";
import type { Dropout } from "../../neural/dropout";
import type { Pass } from "../../neural/layers";
import { addressOf } from "../../neural/matrix";
import { EncodedBatch, phraseScoresOf } from "./encodedBatch";
import {
  type Example,
  lengthOf,
  NO_CLASS,
  SPAN_CHAIN,
  SPAN_END,
  SPAN_PHRASES,
  SPAN_SIZE,
  SPAN_START,
} from "./examples";
import { hostLoss } from "./hosts";
import type { Network } from "./network";
import { RectifiedClassifier } from "./rectifiedClassifier";
import { spanCrf, type SpanDistribution } from "./spanCrf";
import { FEATURES_PER_WORD } from "./vocabulary";

export interface Loss {
  /** In nats. */
  loss: number;
  /** For each input position of each example in turn, the address of the gradient of its summed embeddings. */
  inputGradients: number[];
}

/** One shard on its way through the network. */
interface Batch {
  pass: Pass;
  network: Network;
  examples: Example[];
  encoded: EncodedBatch;
  /** From each output of `encoded` to its gradient. */
  toGradient: number;
  dropout?: Dropout;
}

/** A span whose posterior is this near to the truth teaches nothing worth the time. */
const NEGLIGIBLE_SPAN_ERROR = 1e-4;

/** Adds the gradient of all but the embeddings to the pass's. The examples come the longest first. */
export function backpropagate(pass: Pass, network: Network, examples: Example[], dropout?: Dropout): Loss {
  const encoded = new EncodedBatch(pass, network, examples, dropout);
  const batch = { pass, network, examples, encoded, toGradient: encoded.zeroGradients(), dropout };
  let loss = supertagLoss(batch) + labelLoss(batch);
  for (const sentence of examples.keys()) loss += bracketLoss(batch, sentence) + hostsLoss(batch, sentence);
  const gradient = encoded.backward(batch.toGradient);
  const inputGradients = examples.flatMap(({ features }, sentence) =>
    Array.from({ length: features.length / FEATURES_PER_WORD }, (_, position) =>
      addressOf(gradient, encoded.rowOf(sentence, position)),
    ),
  );
  return { loss, inputGradients };
}

function supertagLoss({ pass, network, examples, encoded, toGradient, dropout }: Batch): number {
  const { outputs } = network;
  const classifier = new RectifiedClassifier(pass, network.wordOutput);
  examples.forEach(({ tags, templates }, sentence) =>
    tags.forEach((tag, word) => {
      if (tag === NO_CLASS) return;
      // A word's vector is its own sum with itself, so that one kernel serves words and spans.
      const vector = encoded.wordAddress(sentence, word);
      classifier.addVector(vector, vector);
      classifier.addTarget(outputs.tags, tag);
      classifier.addTarget(outputs.templates[tag], templates[word]);
    }),
  );
  return classifier.backpropagate(toGradient, dropout);
}

/** Of the chains and function tags of the bracketed spans. Those of other spans sum to one. */
function labelLoss({ pass, network, examples, encoded, toGradient, dropout }: Batch): number {
  const { outputs } = network;
  const classifier = new RectifiedClassifier(pass, network.spanOutput);
  examples.forEach(({ spans, open }, sentence) => {
    const { starts, ends } = encoded.spanPartsOf(sentence);
    for (let at = 0; at < spans.length; at += SPAN_SIZE) {
      classifier.addVector(starts[spans[at + SPAN_START]], ends[spans[at + SPAN_END]]);
      classifier.addTarget(outputs.chains, open?.chains[at / SPAN_SIZE] ?? spans[at + SPAN_CHAIN]);
      for (const offset of SPAN_PHRASES) {
        const category = spans[at + offset];
        if (category !== NO_CLASS) classifier.addTarget(outputs.functions[category], spans[at + offset + 1]);
      }
    }
  });
  return classifier.backpropagate(toGradient, dropout);
}

/** The gradient of a span's score is its posterior among all trees, less that among those that agree. */
function bracketLoss({ pass, network, examples, encoded, toGradient }: Batch, sentence: number): number {
  const { phraseWeights, sizes } = network;
  const example = examples[sentence];
  // Every tree agrees with a sentence that has no brackets.
  if (example.open && example.spans.length === 0) return 0;
  const spans = new SpanIndex(lengthOf(example));
  const { starts, ends } = encoded.spanPartsOf(sentence);
  const scores = phraseScoresOf(pass, network, { starts, ends }, spans);
  const agreeing = agreeingTrees(scores, spans, example);
  const all = spanCrf(scores, spans);
  const phraseGradient = phraseWeights.address + pass.toGradient;
  for (let span = 0; span < spans.size; span++) {
    const error = all.posteriors[span] - agreeing.posteriors[span];
    if (Math.abs(error) <= NEGLIGIBLE_SPAN_ERROR) continue;
    const start = starts[spans.startOf(span)];
    const end = ends[spans.endOf(span)];
    pass.arena.kernels.rectifyBack(phraseWeights.address, error, start, end, toGradient, phraseGradient, sizes.span);
  }
  return all.logTotal - agreeing.logTotal;
}

/**
 * The span CRF over the trees that agree. Such a tree is the given spans, plus any set of addable ones that do not cross
 * each other. Each of those was left out by the annotator and pays for that: otherwise brackets that are only ever given,
 * and never denied, would teach the network that everything is a phrase.
 */
function agreeingTrees(
  scores: Float32Array,
  spans: SpanIndex,
  { spans: given, open }: Example,
): Pick<SpanDistribution, "logTotal" | "posteriors"> {
  const addableScores =
    open && scores.map((score, span) => (open.addable[span] ? score + open.omissionScore : -Infinity));
  const sums = addableScores
    ? spanCrf(addableScores, spans)
    : { logTotal: 0, posteriors: new Float32Array(spans.size) };
  for (let at = 0; at < given.length; at += SPAN_SIZE) {
    const span = spans.at(given[at + SPAN_START], given[at + SPAN_END]);
    sums.logTotal += scores[span];
    sums.posteriors[span] = 1;
  }
  return sums;
}

function hostsLoss({ pass, network, examples, encoded, toGradient }: Batch, sentence: number): number {
  const { hosts } = examples[sentence];
  const vectors = encoded.hostVectorsOf(sentence);
  return hosts && network.hosts && vectors ? hostLoss(pass, network.hosts, vectors, toGradient, hosts) : 0;
}
