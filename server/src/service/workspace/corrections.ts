// The relabellings that the annotator has made, by a fix or by hand, in trees that were finished when their file was opened.
import { type Relabelling, relabellingsBetween, sentenceTextOf } from "../../annotate/kin";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { type Entry, treesOf } from "../../treebank/syntax/treebank";
import { isBroken, type Tree } from "../../treebank/tree";
import type { Document } from "./document";

/** More changed trees than this are a rewrite or a checkout, and no corrections. */
const MOST_CHANGED_TREES = 200;
const MOST_REMEMBERED = 20;

export interface Correction extends Relabelling {
  uri: string;
  /** Set once its word and old label have been found too often. */
  isCommon?: boolean;
}

export class Corrections {
  private readonly whenOpened = new WeakMap<Document, Entry[]>();
  /** By the file and the words of their tree, the latest last. */
  private readonly made = new Map<string, { text: string; corrections: Correction[] }>();

  opened(document: Document): void {
    this.whenOpened.set(document, document.treebank.entries);
  }

  /** The latest first. They outlast the closing of their files. */
  latest(openDocuments: Iterable<Document>): Correction[] {
    for (const document of openDocuments) this.lookAt(document);
    const all = [...this.made.values()].flatMap(({ corrections }) => corrections);
    return all
      .filter(({ isCommon }) => !isCommon)
      .slice(-MOST_REMEMBERED)
      .reverse();
  }

  private lookAt(document: Document): void {
    const { uri, treebank } = document;
    const before = this.whenOpened.get(document) ?? treebank.entries;
    if (before === treebank.entries) return;
    const gone = new Set(before.filter(({ kind }) => kind === "tree").map(({ content }) => content));
    const come = treesOf(treebank).filter(({ content }) => !gone.delete(content));
    if (gone.size > MOST_CHANGED_TREES) return this.opened(document);
    if (gone.size === 0) return;
    const oldTrees = Array.from(gone, ({ tree }) => tree).filter(isWhole);
    const oldByWords = new Map(oldTrees.map((tree) => [sentenceTextOf(tree), tree]));
    for (const { tree } of come.slice(0, MOST_CHANGED_TREES).map(({ content }) => content)) {
      const words = sentenceTextOf(tree);
      const old = isWhole(tree) ? oldByWords.get(words) : undefined;
      const key = `${uri} ${words}`;
      if (!old || this.made.get(key)?.text === tree.text) continue;
      const corrections = relabellingsBetween(old, tree).map((relabelling) => ({ ...relabelling, uri }));
      this.made.delete(key);
      this.made.set(key, { text: tree.text, corrections });
    }
  }
}

function isWhole(tree: Tree): boolean {
  return !isBroken(tree) && isFinished(sentenceOf(tree));
}
