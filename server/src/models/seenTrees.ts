// Hashes of the training trees. They tell whether a tree was trained on, without the model holding any sentence.
import { wordsAndTreeKey } from "../grammar/spans";
import { hashOf } from "../statistics/hashing";
import type { Sentence } from "../treebank/sentence";

export function treeHash(sentence: Sentence): number {
  return hashOf(wordsAndTreeKey(sentence));
}

/** The trees' hashes in rising order, each as its distance from the last, which takes fewer digits. */
export function packHashes(sentences: Sentence[], packedBefore: number[] = []): number[] {
  const hashes = [...new Set([...unpackHashes(packedBefore), ...sentences.map(treeHash)])].sort((a, b) => a - b);
  return hashes.map((hash, index) => hash - (hashes[index - 1] ?? 0));
}

export function unpackHashes(distances: number[]): Set<number> {
  const hashes = new Set<number>();
  let hash = 0;
  for (const distance of distances) {
    hash += distance;
    hashes.add(hash);
  }
  return hashes;
}
