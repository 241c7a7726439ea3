/** A word's letters as classes, runs merged: "Xx" for Berlin, "Xd" for BRCA2, "k" for kana. It serves any script. */
export function shapeOf(word: string): string {
  return word
    .replace(/\p{M}/gu, "")
    .replace(/\p{Ll}/gu, "x")
    .replace(/\p{Lu}|\p{Lt}/gu, "X")
    .replace(/\p{N}/gu, "d")
    .replace(/\p{sc=Hiragana}/gu, "h")
    .replace(/\p{sc=Katakana}|ー/gu, "k")
    .replace(/\p{Lo}/gu, "o")
    .replace(/(.)\1+/gu, "$1")
    .slice(0, 6);
}

export function suffixOf(word: string, length: number): string {
  return Array.from(word.toLowerCase()).slice(-length).join("");
}

export function prefixOf(word: string, length: number): string {
  return Array.from(word.toLowerCase()).slice(0, length).join("");
}

/** Classes for a rare word, the most telling first. Each has a space in it, so none is a word. */
export function formClassesOf(word: string): string[] {
  const shape = shapeOf(word).slice(0, 3);
  return [` ${shape} ${suffixOf(word, /[xX]/.test(shape) ? 2 : 1)}`, ` ${shape}`, " "];
}
