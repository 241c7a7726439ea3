// The network from the features of words up to the vectors of words and spans, forward and backward.
import type { SpanIndex } from "../../grammar/spanIndex";
import { FLOAT_BYTES } from "../../neural/arena";
import { applyMasks, type Dropout } from "../../neural/dropout";
import {
  addForward,
  addWeightGradient,
  denseBackward,
  denseForward,
  gradientOf,
  type LinearLayer,
  type Pass,
} from "../../neural/layers";
import { firstRowsOf, type LstmActivations, lstmBackward, lstmForward } from "../../neural/lstm";
import { addressOf, type Matrix, newMatrix } from "../../neural/matrix";
import type { HostVectors } from "./hosts";
import type { Network } from "./network";
import { gatherPretrained } from "./pretrainedInput";
import { FEATURES_PER_WORD, NO_FEATURE } from "./vocabulary";

/**
 * For each gap of a sentence, the addresses of its parts of span vectors. The vector of the span from i to j is the
 * rectified sum of those at `starts[i]` and `ends[j]`, so that no span needs a matrix product of its own.
 */
export interface SpanParts {
  starts: number[];
  ends: number[];
}

/** What the network reads of a sentence. */
export interface Input {
  /** From `Vocabulary.featuresOf`. */
  features: Int32Array;
  /** In training with fixed vectors: for each word, its row in their table or NO_FEATURE. */
  vectorRows?: Int32Array;
  /** For a network over a pretrained encoder: from `spacedWords`. */
  words?: string[];
}

/** Scores are kept within this of zero, so that their exponentials stay in range. */
const MAX_PHRASE_SCORE = 40;
/** As many as the kernel scores in one call. */
const SPANS_AT_ONCE = 4;

/**
 * Some sentences, run through the network. Every matrix has a row for each input position of each sentence. Position 0
 * is the start mark, so word k is at position k + 1; gap k has the row of position k, which is just before it.
 */
export class EncodedBatch {
  /** Each word's vector, before it is rectified. */
  private readonly words: Matrix;
  /** Each gap's two `SpanParts`, side by side. */
  private readonly spanParts: Matrix;
  /** Each word's vectors as a dependent and as a host. */
  private readonly hostVectors?: Matrix;
  /** Those outputs lie end to end, up to this address. */
  private readonly outputsEnd: number;
  /** The inputs whose projections are added to the embeddings. */
  private readonly projected: [projection: LinearLayer, input: Matrix][] = [];
  private readonly positionCounts: number[];
  private readonly firstRows: number[];
  private readonly rowCount: number;
  private readonly activations: LstmActivations[] = [];
  /** With dropout, a mask for each row: of the input to each LSTM layer, and lastly of the top states. */
  private readonly masks: number[][] = [];
  private readonly topStates: Matrix;
  private readonly gapStates: Matrix;

  /** The forward pass. The longest sentence comes first. */
  constructor(
    private readonly pass: Pass,
    private readonly network: Network,
    sentences: Input[],
    private readonly dropout?: Dropout,
  ) {
    this.positionCounts = sentences.map(({ features }) => features.length / FEATURES_PER_WORD);
    this.firstRows = firstRowsOf(this.positionCounts);
    this.rowCount = this.firstRows[this.firstRows.length - 1];
    let states = this.sumEmbeddings(sentences);
    const { vectors, pretrained } = network;
    if (vectors) this.projected.push([vectors.projection, this.gatherVectors(sentences, vectors.table)]);
    if (pretrained) {
      const rows = { count: this.rowCount, of: (sentence: number, word: number) => this.rowOf(sentence, word + 1) };
      const texts = sentences.map(({ words = [] }) => words);
      this.projected.push([pretrained.projection, gatherPretrained(pass.arena, pretrained, texts, rows, dropout)]);
    }
    for (const [projection, input] of this.projected) addForward(pass, projection, states, input);
    for (const lstm of network.lstms) {
      const activations = lstmForward(pass, lstm, this.withDropout(states), this.firstRows);
      this.activations.push(activations);
      states = activations.output;
    }
    this.topStates = this.withDropout(states);
    this.gapStates = this.gatherGapStates();
    this.words = denseForward(pass, network.wordHidden, this.topStates);
    this.spanParts = denseForward(pass, network.spanHidden, this.gapStates);
    this.hostVectors = network.hosts && denseForward(pass, network.hosts.hidden, this.topStates);
    this.outputsEnd = pass.arena.top;
  }

  rowOf(sentence: number, position: number): number {
    return this.firstRows[position] + sentence;
  }

  wordAddress(sentence: number, word: number): number {
    return addressOf(this.words, this.rowOf(sentence, word + 1));
  }

  spanPartsOf(sentence: number): SpanParts {
    return {
      starts: this.addressesIn(this.spanParts, sentence),
      ends: this.addressesIn(this.spanParts, sentence, this.network.sizes.span),
    };
  }

  hostVectorsOf(sentence: number): HostVectors | undefined {
    return this.hostVectors && this.addressesIn(this.hostVectors, sentence);
  }

  /** Makes room for the gradients of the outputs, and returns how many bytes after them those lie. */
  zeroGradients(): number {
    const { address } = this.words;
    return this.pass.arena.zeros((this.outputsEnd - address) / FLOAT_BYTES) - address;
  }

  /** Adds to the gradients of the layers, and returns that of the summed embeddings. */
  backward(toOutputGradient: number): Matrix {
    const { pass, network } = this;
    const { addScaled } = pass.arena.kernels;
    const { hidden } = network.sizes;
    const gradientFor = (output: Matrix): Matrix => gradientOf(output, toOutputGradient);
    const topGradient = denseBackward(pass, network.wordHidden, this.topStates, gradientFor(this.words));
    if (network.hosts && this.hostVectors)
      denseBackward(pass, network.hosts.hidden, this.topStates, gradientFor(this.hostVectors), topGradient);
    const gapGradient = denseBackward(pass, network.spanHidden, this.gapStates, gradientFor(this.spanParts));
    this.forEachGap((row, rowAfter) => {
      addScaled(addressOf(topGradient, row), addressOf(gapGradient, row), 1, hidden);
      addScaled(addressOf(topGradient, rowAfter, hidden), addressOf(gapGradient, row, hidden), 1, hidden);
    });
    let gradient = topGradient;
    for (let depth = network.lstms.length - 1; depth >= 0; depth--) {
      if (this.dropout) applyMasks(pass.arena, gradient, gradient, this.masks[depth + 1]);
      gradient = lstmBackward(pass, network.lstms[depth], this.activations[depth], gradient, this.firstRows);
    }
    if (this.dropout) applyMasks(pass.arena, gradient, gradient, this.masks[0]);
    for (const [projection, input] of this.projected) addWeightGradient(pass, projection, input, gradient);
    return gradient;
  }

  /** For each position but the end mark's, and so for each gap. */
  private addressesIn(matrix: Matrix, sentence: number, column = 0): number[] {
    const length = this.positionCounts[sentence] - 1;
    return Array.from({ length }, (_, position) => addressOf(matrix, this.rowOf(sentence, position), column));
  }

  private sumEmbeddings(sentences: Input[]): Matrix {
    const { arena } = this.pass;
    const { embeddings } = this.network;
    const sums = newMatrix(arena, this.rowCount, embeddings.columns);
    sentences.forEach(({ features }, sentence) =>
      features.forEach((feature, at) => {
        if (feature === NO_FEATURE) return;
        const row = this.rowOf(sentence, Math.floor(at / FEATURES_PER_WORD));
        arena.kernels.addScaled(addressOf(sums, row), addressOf(embeddings, feature), 1, embeddings.columns);
      }),
    );
    return sums;
  }

  private gatherVectors(sentences: Input[], table: Matrix): Matrix {
    const { arena } = this.pass;
    const vectors = newMatrix(arena, this.rowCount, table.columns);
    sentences.forEach(({ vectorRows }, sentence) =>
      vectorRows?.forEach((row, word) => {
        if (row === NO_FEATURE) return;
        arena.kernels.copy(addressOf(vectors, this.rowOf(sentence, word + 1)), addressOf(table, row), table.columns);
      }),
    );
    return vectors;
  }

  private withDropout(states: Matrix): Matrix {
    if (!this.dropout) return states;
    const masks = Array.from({ length: this.rowCount }, this.dropout);
    this.masks.push(masks);
    const masked = newMatrix(this.pass.arena, this.rowCount, states.columns, "uninitialised");
    applyMasks(this.pass.arena, masked, states, masks);
    return masked;
  }

  /** A gap has the left-to-right state of the position before it, and the right-to-left state of the one after. */
  private gatherGapStates(): Matrix {
    const { arena } = this.pass;
    const { hidden } = this.network.sizes;
    const gapStates = newMatrix(arena, this.rowCount, 2 * hidden);
    this.forEachGap((row, rowAfter) => {
      arena.kernels.copy(addressOf(gapStates, row), addressOf(this.topStates, row), hidden);
      arena.kernels.copy(addressOf(gapStates, row, hidden), addressOf(this.topStates, rowAfter, hidden), hidden);
    });
    return gapStates;
  }

  private forEachGap(visit: (row: number, rowAfter: number) => void): void {
    this.positionCounts.forEach((positionCount, sentence) => {
      for (let gap = 0; gap < positionCount - 1; gap++) visit(this.rowOf(sentence, gap), this.rowOf(sentence, gap + 1));
    });
  }
}

/** Each span's score as a phrase, by its index in `spans`. */
export function phraseScoresOf(
  { arena }: Pass,
  { phraseWeights }: Network,
  { starts, ends }: SpanParts,
  spans: SpanIndex,
): Float32Array {
  const scores = new Float32Array(spans.size);
  const { top } = arena;
  const group = arena.allocate(SPANS_AT_ONCE);
  const { ints, floats, kernels } = arena;
  for (let start = 0; start < spans.length; start++) {
    for (let firstEnd = start + 1; firstEnd <= spans.length; firstEnd += SPANS_AT_ONCE) {
      for (let place = 0; place < SPANS_AT_ONCE; place++)
        ints[(group >> 2) + place] = ends[Math.min(spans.length, firstEnd + place)];
      kernels.rectifiedDots(phraseWeights.address, starts[start], group, phraseWeights.columns);
      for (let place = 0; place < SPANS_AT_ONCE && firstEnd + place <= spans.length; place++) {
        const score = floats[(group >> 2) + place];
        scores[spans.at(start, firstEnd + place)] = Math.max(-MAX_PHRASE_SCORE, Math.min(MAX_PHRASE_SCORE, score));
      }
    }
  }
  arena.top = top;
  return scores;
}
