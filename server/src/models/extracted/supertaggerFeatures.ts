// The hashed features of the supertagger's two classifiers. A model file's weights are indexed by these hashes, so a
// change to any of them spoils the models that exist.
import { prefixOf, suffixOf, wordShapeOf } from "../../grammar/wordForm";
import { hashOf } from "../../statistics/hashing";
import type { Token } from "../../treebank/sentence";

/** A word is known by this many hashes, at the offsets below. */
const FORM_SIZE = 8;
const LOWER_CASE = 0;
const SHAPE = 1;
const PREFIX_1 = 2;
const PREFIX_3 = 3;
const SUFFIX_1 = 4;
const SUFFIX_2 = 5;
const SUFFIX_3 = 6;
const SUFFIX_4 = 7;

/** What a feature sees beyond the ends of the sentence. */
const NO_WORD = 0;
const NO_TAG = -1;
/** A prime above any number of tags, by which two of them become one number. */
const TAG_PAIR_BASE = 4099;

/** FORM_SIZE hashes for each word in turn. */
export function formHashesOf(tokens: Token[], cache = new Map<string, number[]>()): Int32Array {
  const forms = new Int32Array(FORM_SIZE * tokens.length);
  tokens.forEach(({ word }, position) => {
    let hashes = cache.get(word);
    if (!hashes) {
      const suffixes = [1, 2, 3, 4].map((length) => suffixOf(word, length));
      hashes = [word.toLowerCase(), wordShapeOf(word), prefixOf(word, 1), prefixOf(word, 3), ...suffixes].map(hashOf);
      cache.set(word, hashes);
    }
    forms.set(hashes, FORM_SIZE * position);
  });
  return forms;
}

/** For choosing a word's tag: its form, and the two words on each side. */
export function tagFeatures(forms: Int32Array, position: number): number[] {
  const form = (offset: number, part = LOWER_CASE): number => forms[FORM_SIZE * (position + offset) + part] ?? NO_WORD;
  return [
    feature(0, 0),
    feature(1, form(0)),
    feature(2, form(0, SHAPE), position === 0 ? 1 : 0),
    feature(3, form(0, PREFIX_1)),
    feature(4, form(0, PREFIX_3)),
    feature(5, form(0, SUFFIX_1)),
    feature(6, form(0, SUFFIX_2)),
    feature(7, form(0, SUFFIX_3)),
    feature(8, form(0, SUFFIX_4)),
    feature(9, form(-1)),
    feature(10, form(1)),
    feature(11, form(-2)),
    feature(12, form(2)),
    feature(13, form(-1, SUFFIX_2)),
    feature(14, form(1, SUFFIX_2)),
    feature(15, form(-1), form(0)),
    feature(16, form(0), form(1)),
    feature(17, form(-1, SHAPE), form(0, SHAPE), form(1, SHAPE)),
  ];
}

/** For choosing a word's template if it has `tag`: the words and `tags` around it, and how the sentence ends. */
export function templateFeatures(forms: Int32Array, tags: ArrayLike<number>, position: number, tag: number): number[] {
  const wordAt = (offset: number): number => forms[FORM_SIZE * (position + offset) + LOWER_CASE] ?? NO_WORD;
  const tagAt = (offset: number): number => tags[position + offset] ?? NO_TAG;
  const tagPair = (first: number, second: number): number => tagAt(first) * TAG_PAIR_BASE + tagAt(second);
  // Under 4 words, under 8, under 12, or more.
  const lengthClass = Math.min(3, tags.length >> 2);
  return [
    feature(0, tag),
    feature(1, tag, wordAt(0)),
    feature(2, tag, wordAt(-1)),
    feature(3, tag, wordAt(1)),
    feature(4, tag, wordAt(-2)),
    feature(5, tag, wordAt(2)),
    feature(6, tag, tagAt(-1)),
    feature(7, tag, tagAt(1)),
    feature(8, tag, tagAt(-2)),
    feature(9, tag, tagAt(2)),
    feature(10, tag, tagAt(-3)),
    feature(11, tag, tagAt(3)),
    feature(12, tag, tagPair(-2, -1)),
    feature(13, tag, tagPair(-1, 1)),
    feature(14, tag, tagPair(1, 2)),
    feature(15, tag, tagPair(1, 2), tagAt(3)),
    feature(16, tag, tagPair(-2, -1), tagAt(-3)),
    feature(17, tag, wordAt(0), tagAt(1)),
    feature(18, tag, wordAt(0), tagAt(-1)),
    feature(19, tag, tags[tags.length - 1], lengthClass),
  ];
}

/** A 26-bit hash of a feature's kind and of up to three values. */
function feature(kind: number, a: number, b = 0, c = 0): number {
  let hash = Math.imul(kind + 0x3c6ef372, 0x9e3779b1) ^ a;
  hash = Math.imul(hash, 0x85ebca6b) ^ b;
  hash = Math.imul(hash, 0xc2b2ae35) ^ c;
  return Math.imul(hash ^ (hash >>> 15), 0x27d4eb2f) >>> 6;
}
