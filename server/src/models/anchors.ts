// The alphabet of the unlabelled kinds. Hwa (1998, section 3) anchors her trees with part-of-speech tags, and so do we.
// Beyond that, we keep which words each tag can be, to parse untagged text, and fall back on words if there are no tags.
import { formClassesOf } from "../grammar/wordForm";
import { byFrequency, Numbering, tally } from "../treebank/counting";
import { appendTo } from "../treebank/multimap";
import { Refusal } from "../treebank/refusal";
import type { Sentence, Token } from "../treebank/sentence";

/**
 * The anchors, and which words each can be. An entry is a word, or a form class of rare words, under one anchor. The
 * first entries are one for each anchor, and stand for any other word under it.
 */
export interface AnchorTable {
  kind: "tags" | "words";
  anchors: string[];
  /** A word or class for each entry. */
  words: string[];
  entryAnchors: Int32Array;
  /** How often each entry was seen; for a class, how many rare words had it. */
  entryCounts: Float32Array;
}

/** A grammar's size grows with the square of its alphabet, so only the commonest words are anchors of their own. */
const MAX_WORD_ANCHORS = 200;
/** An untagged word is tried under its likeliest tags only. */
const MAX_ANCHORS_PER_WORD = 6;
/** In a corpus of fewer tokens, a word seen once gets an entry of its own as well as counting for its classes. */
const SMALL_CORPUS = 20_000;
/** What the entry for any other word under an anchor has as its word and its count. */
const UNSEEN_WORD = { word: " ", count: 0.5 };

export function buildAnchorTable(sentences: Sentence[], wanted?: AnchorTable["kind"]): AnchorTable {
  const tokens = sentences.flatMap((sentence) => sentence.tokens);
  const hasTags = tokens.some((token) => token.tag !== undefined);
  if (wanted === "tags" && !hasTags)
    throw new Refusal("No word in the training data has a tag, so tags cannot be the anchors. Use words as anchors.");
  const kind = wanted ?? (hasTags ? "tags" : "words");
  const anchorOfToken = kind === "tags" ? tokens.map(({ tag }) => tag) : wordAnchorsOf(tokens);
  const countsByAnchor = countEntries(tokens, anchorOfToken);

  const anchors = [...countsByAnchor.keys()];
  const entries = anchors.map((_, anchor) => ({ ...UNSEEN_WORD, anchor }));
  [...countsByAnchor.values()].forEach((counts, anchor) => {
    for (const [word, count] of counts) entries.push({ word, count, anchor });
  });
  return {
    kind,
    anchors,
    words: entries.map(({ word }) => word),
    entryAnchors: Int32Array.from(entries, ({ anchor }) => anchor),
    entryCounts: Float32Array.from(entries, ({ count }) => count),
  };
}

/** For each token, its word in lower case if that is common, and otherwise its wide form class. */
function wordAnchorsOf(tokens: Token[]): string[] {
  const lowerCase = tokens.map(({ word }) => word.toLowerCase());
  const common = new Set(byFrequency(tally(lowerCase)).slice(0, MAX_WORD_ANCHORS));
  return tokens.map(({ word }, position) =>
    common.has(lowerCase[position]) ? lowerCase[position] : wideClassOf(word),
  );
}

function wideClassOf(word: string): string {
  const [, wide] = formClassesOf(word);
  return wide;
}

/** For each anchor, how often it was each word or class. */
function countEntries(tokens: Token[], anchorOfToken: (string | undefined)[]): Map<string, Map<string, number>> {
  const wordCounts = tally(tokens.map(({ word }) => word));
  const countsAs = (word: string): string[] => {
    if (wordCounts.get(word) !== 1) return [word];
    const [narrow, wide] = formClassesOf(word);
    return tokens.length < SMALL_CORPUS ? [word, narrow, wide] : [narrow, wide];
  };
  const countsByAnchor = new Map<string, Map<string, number>>();
  tokens.forEach(({ word }, position) => {
    const anchor = anchorOfToken[position];
    if (anchor !== undefined) countsByAnchor.set(anchor, tally(countsAs(word), countsByAnchor.get(anchor)));
  });
  return countsByAnchor;
}

/** Finds the entries that a token can be. */
export class AnchorIndex {
  private readonly anchors: Numbering;
  /** By word or class, the commonest first. */
  private readonly entries = new Map<string, number[]>();
  /** These numbers are also the entries for any other word under each. */
  private readonly commonestAnchors: number[];

  constructor(readonly table: AnchorTable) {
    const { anchors, words, entryAnchors, entryCounts } = table;
    this.anchors = new Numbering(anchors);
    const anchorCounts = new Map<number, number>();
    words.forEach((word, entry) => {
      appendTo(this.entries, word, entry);
      const anchor = entryAnchors[entry];
      anchorCounts.set(anchor, (anchorCounts.get(anchor) ?? 0) + entryCounts[entry]);
    });
    for (const entries of this.entries.values()) entries.sort((a, b) => entryCounts[b] - entryCounts[a]);
    this.commonestAnchors = byFrequency(anchorCounts, 0).slice(0, MAX_ANCHORS_PER_WORD);
  }

  /** The anchor that the token is known to have. A tag that training never saw counts as no tag. */
  anchorOf({ word, tag }: Token): number | undefined {
    if (this.table.kind === "tags") return tag === undefined ? undefined : this.anchors.find(tag);
    return this.anchors.find(word.toLowerCase()) ?? this.anchors.find(wideClassOf(word));
  }

  /** The likeliest first. There is just one if the anchor is known. */
  entriesOf(token: Token, anchor = this.anchorOf(token)): number[] {
    const ofWord = this.lookUp(token.word, anchor) ?? this.lookUp(token.word.toLowerCase(), anchor);
    if (ofWord) return ofWord;
    const [narrow, wide] = formClassesOf(token.word);
    const ofClass = this.lookUp(narrow, anchor) ?? this.lookUp(wide, anchor);
    if (ofClass) return ofClass;
    return anchor === undefined ? this.commonestAnchors : [anchor];
  }

  likeliestAnchorOf(token: Token): number {
    return this.table.entryAnchors[this.entriesOf(token)[0]];
  }

  /** The tokens with each word's commonest tag where it has none. */
  likeliestTags(tokens: Token[]): Token[] {
    const anchors = tokens.map((token) => this.likeliestAnchorOf(token));
    return this.withTags(tokens, anchors);
  }

  /** The tokens with the tags of the chosen anchors, where anchors are tags and none was given. */
  withTags(tokens: Token[], anchors: number[]): Token[] {
    if (this.table.kind !== "tags") return tokens;
    return tokens.map(({ word, tag }, position) => ({ word, tag: tag ?? this.table.anchors[anchors[position]] }));
  }

  private lookUp(wordOrClass: string, anchor: number | undefined): number[] | undefined {
    const entries = this.entries.get(wordOrClass);
    if (anchor === undefined) return entries?.slice(0, MAX_ANCHORS_PER_WORD);
    const underAnchor = entries?.find((entry) => this.table.entryAnchors[entry] === anchor);
    return underAnchor === undefined ? undefined : [underAnchor];
  }
}

/** P(word | anchor) for each entry. */
export function wordProbabilities({ anchors, entryAnchors, entryCounts }: AnchorTable): Float32Array {
  const totals = new Float64Array(anchors.length);
  for (let entry = 0; entry < entryCounts.length; entry++) totals[entryAnchors[entry]] += entryCounts[entry];
  return entryCounts.map((count, entry) => count / totals[entryAnchors[entry]]);
}
