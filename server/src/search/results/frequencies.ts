// Counts hits by file, or by what one node of each is, in all and for each 10,000 words.
import { byFrequency, tally } from "../../treebank/counting";
import { Refusal } from "../../treebank/refusal";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { type Tree, UNDECIDED } from "../../treebank/tree";
import type { Row } from "./found";
import type { Cell, RowShape } from "./tables";

const PER_WORDS = 10_000;

export class Frequencies {
  private readonly hits = new Map<string, number>();
  private readonly wordsByFile = new Map<string, number>();
  private leftOut = { trees: 0, hits: 0 };
  private readonly valueOf?: (row: Row) => string;

  /** `by` is `file`, `match`, a node's name or a coding column's number. A node may have `.label` or `.lemma` after it. */
  constructor(
    private readonly by: string,
    shape: RowShape,
  ) {
    if (by !== "file") this.valueOf = valueFinder(by, shape);
  }

  /** To be called for every tree, with or without hits. An unfinished one would add words that no query can match yet. */
  count(file: string, tree: Tree, rows: Row[]): void {
    const sentence = sentenceOf(tree);
    const isSkeletal = tree.dialect.tags === "absent" && sentence.brackets.every(({ label }) => label !== UNDECIDED);
    const counts = isSkeletal || sentence.tokens.length === 0 || isFinished(sentence);
    this.wordsByFile.set(file, (this.wordsByFile.get(file) ?? 0) + (counts ? sentence.tokens.length : 0));
    if (counts) tally(rows.map(this.valueOf ?? (() => file)), this.hits);
    else this.leftOut = { trees: this.leftOut.trees + 1, hits: this.leftOut.hits + rows.length };
  }

  /** What was left out, if anything was. */
  get note(): string | undefined {
    const { trees, hits } = this.leftOut;
    if (trees === 0) return undefined;
    return `Left out: ${trees} unfinished ${trees === 1 ? "tree" : "trees"}, with ${hits} ${hits === 1 ? "hit" : "hits"}.`;
  }

  /** Headings, a row for each file or value, and the total. A value's rate is in all the words that were searched. */
  table(): Cell[][] {
    const { hits, wordsByFile } = this;
    const sumOf = (counts: Map<string, number>): number => [...counts.values()].reduce((sum, count) => sum + count, 0);
    const allWords = sumOf(wordsByFile);
    const rowOf = (name: string, count: number, words: number): Cell[] => {
      const rate = words > 0 ? Number(((PER_WORDS * count) / words).toFixed(2)) : "";
      return [name, count, words, rate];
    };
    const rows = this.valueOf
      ? byFrequency(hits).map((value) => rowOf(value, hits.get(value) ?? 0, allWords))
      : Array.from(wordsByFile, ([file, words]) => rowOf(file, hits.get(file) ?? 0, words));
    return [[this.by, "hits", "words", "per_10000_words"], ...rows, rowOf("total", sumOf(hits), allWords)];
  }
}

function valueFinder(by: string, { names, columnCount }: RowShape): (row: Row) => string {
  const column = Number(/^(?:column)?(\d+)$/.exec(by)?.[1]);
  if (column >= 1 && column <= columnCount) return ({ columns }) => columns[column - 1] ?? "";
  const [, name = by, field = "words"] = names.includes(by)
    ? [by, by]
    : (/^(.*?)(?:\.(label|words|lemma))?$/s.exec(by) ?? []);
  const index = names.indexOf(name);
  if (index < 0 && name !== "match") {
    const choices = ["file", "match", ...names, ...(columnCount > 0 ? [`a column from 1 to ${columnCount}`] : [])];
    throw new Refusal(`The query names no node ${name}. Frequencies can be by ${choices.join(", ")}.`);
  }
  return ({ match, named }) => (index < 0 ? match : named[index])?.[field as "label" | "words" | "lemma"] ?? "";
}
