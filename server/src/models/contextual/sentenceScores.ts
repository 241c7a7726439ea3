// A trained network applied to one sentence: the probabilities of its words' tags and templates, and of its spans'
// phrases, categories and function tags.
import type { FunctionOdds } from "../../grammar/model";
import { SpanIndex } from "../../grammar/spanIndex";
import { Arena } from "../../neural/arena";
import type { DenseLayer, Pass } from "../../neural/layers";
import { dequantiseLazily } from "../../neural/quantising";
import { type Softmax, softmaxForward } from "../../neural/softmax";
import { argmax } from "../../statistics/argmax";
import { cached } from "../../treebank/multimap";
import { type Bracket, sameBracket, type Sentence, type Token } from "../../treebank/sentence";
import type { Span } from "../../treebank/tree";
import { LEFT_OUT, type Supertag } from "../extracted/supertags";
import { EncodedBatch, phraseScoresOf, type SpanParts } from "./encodedBatch";
import type { StoredNetwork } from "./growing";
import { hostProbabilities, type HostVectors } from "./hosts";
import { layOutNetwork, matricesOf, type Network, packForParsing } from "./network";
import { spacedWords } from "./spacing";
import { spanCrf, type SpanDistribution } from "./spanCrf";
import { bracketsBySpan, NO_FEATURE, Vocabulary } from "./vocabulary";

/** The probability of a tag, a template or a chain for which the network has no output. */
const UNLISTED_PROBABILITY = 1e-5;
const UNLISTED_LOG_PROBABILITY = Math.log(UNLISTED_PROBABILITY);

/**
 * Of two phrases of one category over the same words, the network knows only the outer one's function tags. `brackets`
 * are in tree order.
 */
export function isUnderItsLike(bracket: Bracket, brackets: Bracket[]): boolean {
  return brackets.findIndex((outer) => sameBracket(outer, bracket)) < brackets.indexOf(bracket);
}

/** It has room for one sentence at a time. */
export class TrainedNetwork {
  private readonly pass: Pass = { arena: new Arena(), toGradient: 0 };
  private readonly network: Network;
  private readonly vocabulary: Vocabulary;
  /** The embeddings are most of the weights, and a text needs few. */
  private readonly fillEmbedding: (feature: number) => void;
  /** The address after the weights. */
  private readonly workspace: number;
  private latest?: { words: string; scores: SentenceScores };

  constructor(stored: StoredNetwork) {
    const { grammar, names, weights } = stored;
    const { arena } = this.pass;
    this.vocabulary = new Vocabulary(names, grammar);
    this.network = layOutNetwork(arena, stored, this.vocabulary);
    this.fillEmbedding = dequantiseLazily(arena, matricesOf(this.network), weights);
    packForParsing(arena, this.network);
    this.workspace = arena.top;
  }

  /** The result is valid until this is called with other words. Asking again for the same words costs nothing. */
  scoresOf(tokens: Token[]): SentenceScores {
    const words = tokens.map(({ word }) => word).join("\n");
    if (this.latest?.words !== words) {
      // The encoder may fail, and by then the last sentence's memory has been given up.
      this.latest = undefined;
      this.pass.arena.top = this.workspace;
      for (const feature of this.vocabulary.featuresOf(tokens)) if (feature !== NO_FEATURE) this.fillEmbedding(feature);
      this.latest = { words, scores: new SentenceScores(this.pass, this.network, this.vocabulary, tokens) };
    }
    return this.latest.scores;
  }
}

/** Every span's score as a phrase is worked out at once, and each softmax only when it is asked for. */
export class SentenceScores {
  readonly spans: SpanIndex;
  /** By `spans`. */
  readonly phraseScores: Float32Array;
  private readonly encoded: EncodedBatch;
  private readonly spanParts: SpanParts;
  private readonly hostVectors?: HostVectors;
  /** The address of room for a softmax's input. */
  private readonly softmaxInput: number;
  private readonly hostCache: Float32Array[] = [];
  private readonly chainCache = new Map<number, Float32Array>();
  private readonly tagCache: Float32Array[] = [];
  private knownBracketings?: SpanDistribution;

  constructor(
    private readonly pass: Pass,
    private readonly network: Network,
    private readonly vocabulary: Vocabulary,
    tokens: Token[],
  ) {
    const { sizes } = network;
    this.spans = new SpanIndex(tokens.length);
    const input = { features: vocabulary.featuresOf(tokens), words: network.pretrained && spacedWords(tokens) };
    this.encoded = new EncodedBatch(pass, network, [input]);
    this.spanParts = this.encoded.spanPartsOf(0);
    this.phraseScores = phraseScoresOf(pass, network, this.spanParts, this.spans);
    this.softmaxInput = pass.arena.allocate(Math.max(sizes.word, sizes.span));
    this.hostVectors = this.encoded.hostVectorsOf(0);
  }

  /** The network's own distribution over sets of spans. */
  get bracketings(): SpanDistribution {
    this.knownBracketings ??= spanCrf(this.phraseScores, this.spans);
    return this.knownBracketings;
  }

  /** Each word's, as `SupertagSet.rank` gives them. `tokens` are the same words, with any tags that the user gave. */
  supertags(tokens: Token[], width: number): Supertag[][] {
    return tokens.map((token, position) =>
      this.vocabulary.supertagSet.rank(
        token,
        this.tagProbabilities(position),
        (tag) => this.templateProbabilities(position, tag),
        width,
      ),
    );
  }

  /** log P(tag) P(template | tag). An unseen template's number is past the grammar's. */
  supertagLogProb(position: number, tagName: string, template: number): number {
    const { tags, indexInTag } = this.vocabulary.supertagSet;
    const tag = tags.find(tagName);
    if (tag === undefined) return 2 * UNLISTED_LOG_PROBABILITY;
    const tagProbability = this.tagProbabilities(position)[tag];
    const index = indexInTag[template] ?? LEFT_OUT;
    const templateProbability = index === LEFT_OUT ? 0 : this.templateProbabilities(position, tag)[index];
    return Math.log(tagProbability) + Math.log(Math.max(UNLISTED_PROBABILITY, templateProbability));
  }

  /** The log probability that a word's tree attaches to that of `host`, which may be NO_HOST. */
  hostLogProb(position: number, host: number): number {
    const { hosts } = this.network;
    if (!hosts || !this.hostVectors) return 0;
    this.hostCache[position] ??= hostProbabilities(this.pass.arena, hosts, this.hostVectors, position + 1);
    const probability = this.hostCache[position][host + 1];
    return probability > UNLISTED_PROBABILITY ? Math.log(probability) : UNLISTED_LOG_PROBABILITY;
  }

  tagOdds(position: number): (tag: string) => number {
    const probabilities = this.tagProbabilities(position);
    return (tag) => probabilities[this.vocabulary.supertagSet.tags.find(tag) ?? -1] ?? 0;
  }

  tagLogProb(position: number, tag: string): number {
    return Math.log(Math.max(UNLISTED_PROBABILITY, this.tagOdds(position)(tag)));
  }

  likeliestTag(position: number): string {
    return this.vocabulary.supertagSet.tags.names[argmax(this.tagProbabilities(position))];
  }

  /** The span's score as a phrase, plus the log probability that it has the unary chain with this key. */
  chainScore(span: Span, chainKey: string): number {
    const chain = this.vocabulary.chains.find(chainKey);
    const probability = chain === undefined ? UNLISTED_PROBABILITY : this.chainProbabilities(span)[chain];
    return this.phraseScores[this.spans.of(span)] + Math.log(probability);
  }

  /** Its categories, innermost first. */
  likeliestChain(span: Span): string[] {
    return this.vocabulary.chainCategories[argmax(this.chainProbabilities(span))] ?? [];
  }

  /** The tree with the likeliest function tags. */
  withFunctions(tree: Sentence): Sentence {
    const brackets = bracketsBySpan(tree).flatMap((group) =>
      group.map((bracket): Bracket => {
        const { start, end, label } = bracket;
        return { start, end, label, functions: isUnderItsLike(bracket, group) ? [] : this.likeliestFunctions(bracket) };
      }),
    );
    return { tokens: tree.tokens, brackets };
  }

  functionOdds(bracket: Bracket): FunctionOdds | undefined {
    const category = this.vocabulary.categories.find(bracket.label);
    const sequences = category === undefined ? [] : this.vocabulary.functionSequencesOf(category);
    if (category === undefined || sequences.length < 2) return undefined;
    const probabilities = this.classifySpan(bracket, this.network.outputs.functions[category]).slice();
    return (run) => probabilities[sequences.indexOf(run)] ?? 0;
  }

  private likeliestFunctions(bracket: Bracket): string[] {
    const category = this.vocabulary.categories.find(bracket.label);
    if (category === undefined) return [];
    const sequences = this.vocabulary.functionSequencesOf(category);
    const best =
      sequences.length > 1 ? argmax(this.classifySpan(bracket, this.network.outputs.functions[category])) : 0;
    return sequences[best] === "" ? [] : sequences[best].split("-");
  }

  private tagProbabilities(position: number): Float32Array {
    this.tagCache[position] ??= this.classifyWord(position, this.network.outputs.tags).slice();
    return this.tagCache[position];
  }

  private templateProbabilities(position: number, tag: number): Float32Array {
    return this.classifyWord(position, this.network.outputs.templates[tag]);
  }

  private chainProbabilities(span: Span): Float32Array {
    return cached(this.chainCache, this.spans.of(span), () =>
      this.classifySpan(span, this.network.outputs.chains).slice(),
    );
  }

  private classifyWord(position: number, softmax: Softmax): Float32Array {
    // As in training, a word's vector is its own sum with itself.
    const vector = this.encoded.wordAddress(0, position);
    return this.classify(this.network.wordOutput, softmax, vector, vector);
  }

  private classifySpan({ start, end }: Span, softmax: Softmax): Float32Array {
    return this.classify(this.network.spanOutput, softmax, this.spanParts.starts[start], this.spanParts.ends[end]);
  }

  /** The probabilities for the vector max(0, a + b), valid until the next call. */
  private classify(layer: DenseLayer, softmax: Softmax, a: number, b: number): Float32Array {
    this.pass.arena.kernels.rectifySum(this.softmaxInput, a, b, layer.weights.rows);
    return softmaxForward(this.pass, layer, softmax, this.softmaxInput);
  }
}
