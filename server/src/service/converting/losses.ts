// Counts what a conversion has no place for, so that one sentence can say it.
import { lemmaIn } from "../../treebank/dialects/words";
import { lossesOf, type SentenceGraph } from "../../treebank/formats/graphs/graph";
import { type Tree, wordsOf } from "../../treebank/tree";

/** A field of a word in the deep format, but for those that the usual format has a place for. */
const DEEP_FIELD = /\((?!ORTHO|INDEX|IDX-TYPE)([^\s()]+)\s[^()]+\)/g;

export class Losses {
  private readonly counts = new Map<string, number>();

  /** `kept` names what the target has a place for after all. */
  constructor(private readonly kept: string[] = []) {}

  add(what: string, count = 1): void {
    if (count > 0 && !this.kept.includes(what)) this.counts.set(what, (this.counts.get(what) ?? 0) + count);
  }

  addThoseOf(graph: SentenceGraph): void {
    for (const [what, count] of Object.entries(lossesOf(graph))) this.add(what, count);
  }

  addThoseOfDeepLeaves({ root, dialect }: Tree): void {
    const words = wordsOf(root);
    if (dialect.words === "scripts") {
      this.add("lemmas", words.filter(({ text }) => lemmaIn(text, dialect) !== undefined).length);
      this.add("scripts of words", words.length);
      return;
    }
    for (const { text } of words)
      for (const [, field] of text.matchAll(DEEP_FIELD))
        this.add(field === "LEMMA" ? "lemmas" : "other fields of words");
  }

  get summary(): string | undefined {
    const parts = Array.from(this.counts, ([what, count]) => `${what} (${count.toLocaleString("en-US")})`);
    return parts.length > 0 ? `Left out, for lack of a place: ${parts.join(", ")}.` : undefined;
  }
}
