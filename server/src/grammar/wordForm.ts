// What a word's spelling tells a model that has seldom or never seen the word.

const MAX_SHAPE_LENGTH = 6;
/** A form class has only this much of a word's shape. */
const CLASS_SHAPE_LENGTH = 3;
/** Half of a character that takes two code units. */
const SURROGATE = /[\ud800-\udfff]/;

/** A word's letters as classes, runs merged: "Xx" for Berlin, "Xd" for BRCA2, "k" for kana. It serves any script. */
export function wordShapeOf(word: string): string {
  if (/^[a-z]+$/.test(word)) return "x";
  return word
    .replace(/\p{M}/gu, "")
    .replace(/\p{Ll}/gu, "x")
    .replace(/\p{Lu}|\p{Lt}/gu, "X")
    .replace(/\p{N}/gu, "d")
    .replace(/\p{sc=Hiragana}/gu, "h")
    .replace(/\p{sc=Katakana}|ー/gu, "k")
    .replace(/\p{Lo}/gu, "o")
    .replace(/(.)\1+/gu, "$1")
    .slice(0, MAX_SHAPE_LENGTH);
}

export function suffixOf(word: string, length: number): string {
  const lower = word.toLowerCase();
  return SURROGATE.test(lower) ? Array.from(lower).slice(-length).join("") : lower.slice(-length);
}

export function prefixOf(word: string, length: number): string {
  const lower = word.toLowerCase();
  return SURROGATE.test(lower) ? Array.from(lower).slice(0, length).join("") : lower.slice(0, length);
}

/** Classes for a rare word, from narrow to wide: shape and suffix; shape; any word. Each has a space, so none is a word. */
export function formClassesOf(word: string): string[] {
  const shape = wordShapeOf(word).slice(0, CLASS_SHAPE_LENGTH);
  const hasCasedLetters = /[xX]/.test(shape);
  const suffix = suffixOf(word, hasCasedLetters ? 2 : 1);
  return [` ${shape} ${suffix}`, ` ${shape}`, " "];
}
