// Sentences as the unlabelled charts read them, and packed into flat numbers that workers can share without copying.
import { type SpanLimits, spanLimits } from "../grammar/spans";
import { sharedCopy } from "../neural/arena";
import type { Sentence, Token } from "../treebank/sentence";
import type { AnchorIndex } from "./anchors";

export interface EncodedToken {
  /** Those of the anchor table that the word can be. */
  entries: number[];
  /** The word's anchor was given, not guessed, so it has one entry. */
  isAnchorGiven: boolean;
}

export interface EncodedSentence {
  tokens: EncodedToken[];
  limits: SpanLimits;
}

export function encodeSentence(index: AnchorIndex, { tokens, brackets }: Sentence): EncodedSentence {
  const encodeToken = (token: Token): EncodedToken => {
    const anchor = index.anchorOf(token);
    return { entries: index.entriesOf(token, anchor), isAnchorGiven: anchor !== undefined };
  };
  return { tokens: tokens.map(encodeToken), limits: spanLimits(tokens.length, brackets) };
}

/** Encoded sentences for one job. */
export interface Shard {
  /**
   * For each sentence: its length n; n + 1 furthest ends; n + 1 earliest starts; and then for each word a count (or
   * `GIVEN_ANCHOR`, for 1) and that many entries.
   */
  numbers: Int32Array;
  /** The shard holds the corpus's sentences `first`, `first + stride`, `first + 2 * stride` and so on. */
  first: number;
  stride: number;
}

const GIVEN_ANCHOR = -1;
const SENTENCES_PER_SHARD_PAIR = 2000;
const MAX_SHARD_PAIRS = 8;

/** The number of shards depends on the corpus alone. It is even, so that smoothing can compare two halves. */
export function shardsOf(index: AnchorIndex, sentences: Sentence[]): Shard[] {
  const stride = 2 * Math.min(MAX_SHARD_PAIRS, Math.ceil(sentences.length / SENTENCES_PER_SHARD_PAIR));
  return Array.from({ length: stride }, (_, first) => {
    const numbers: number[] = [];
    for (let sentence = first; sentence < sentences.length; sentence += stride) {
      const { tokens, limits } = encodeSentence(index, sentences[sentence]);
      numbers.push(tokens.length);
      for (const end of limits.furthestEnd) numbers.push(end);
      for (const start of limits.earliestStart) numbers.push(start);
      for (const { entries, isAnchorGiven } of tokens)
        numbers.push(isAnchorGiven ? GIVEN_ANCHOR : entries.length, ...entries);
    }
    return { numbers: sharedCopy(Int32Array, numbers), first, stride };
  });
}

export function* sentencesOfShard({ numbers }: Shard): Generator<EncodedSentence> {
  let offset = 0;
  while (offset < numbers.length) {
    const length = numbers[offset++];
    const gaps = length + 1;
    const furthestEnd = numbers.subarray(offset, offset + gaps);
    const earliestStart = numbers.subarray(offset + gaps, offset + 2 * gaps);
    offset += 2 * gaps;
    const tokens: EncodedToken[] = [];
    while (tokens.length < length) {
      const count = numbers[offset++];
      const entries = [numbers[offset++]];
      while (entries.length < count) entries.push(numbers[offset++]);
      tokens.push({ entries, isAnchorGiven: count === GIVEN_ANCHOR });
    }
    yield { tokens, limits: { furthestEnd, earliestStart } };
  }
}
