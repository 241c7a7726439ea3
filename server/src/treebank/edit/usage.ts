// Counts of how a file writes its words, cases and traces, so that an edit can follow the corpus instead of a rule.
import type { Dialect } from "../dialects/dialect";
import { categoryOf, parseLabel, printLabel, tagOf } from "../dialects/labels";
import { isBroken, type Leaf, type Phrase, type Tree } from "../tree";
import { labelIndexOf, traceIndexOf } from "./indices";
import { formAndLemmaOf, splitMarkBetween, stemAndEndingOf } from "./wordParts";

/** Each table counts rows of fields under a key. Forms are keys in lower case, and a table with one key has "". */
interface Rows {
  /** By form. */
  readings: [tag: string, lemma: string];
  lemmas: [lemma: string];
  /** By the form of a split word's later part. `phrase` is the label of a phrase that holds that part alone. */
  laterParts: [tagBefore: string, tag: string, lemma: string, phrase: string];
  splitMarks: [mark: string];
  endings: [stem: string, ending: string];
  /** By a tag's stem, in the phrases where some word has an ending. */
  inflection: [parentCategory: string, ending: string];
  /** By the trace's category, for those with an index. The text and label are without it. */
  traces: [label: string, text: string];
  indexPlaces: [place: "text" | "label"];
}

export interface Counted<Table extends keyof Rows> {
  row: Rows[Table];
  count: number;
}

/** The usage of the file that is being edited, then that of the project's other files. */
export type CorpusUsage = Usage[];

/** The rows under a key in all the files, the commonest first. */
export function commonest<Table extends keyof Rows>(corpus: CorpusUsage, table: Table, key = ""): Counted<Table>[] {
  const totals = new Map<string, number>();
  for (const usage of corpus)
    for (const [row, count] of usage.countsOf(table, key)) totals.set(row, (totals.get(row) ?? 0) + count);
  const counted = [...totals].map(([row, count]) => ({ row: row.split(" ") as Rows[Table], count }));
  return counted.sort((a, b) => b.count - a.count);
}

/** A convention that a file has one of: the edited file's own if it shows one, or else the project's. */
export function conventionOf<Table extends "splitMarks" | "indexPlaces">(
  corpus: CorpusUsage,
  table: Table,
): Rows[Table][0] | undefined {
  const counted = commonest(corpus.slice(0, 1), table).at(0) ?? commonest(corpus, table).at(0);
  return counted?.row[0];
}

/** These always have an antecedent, so an index on their phrase is theirs. That of `(NP-1 *pro*)` may be another's. */
const BOUND_TRACE = /^\*(?:(?:T|ICH|RNR|EXP)\*)?$/;

export class Usage {
  taggedWords = 0;
  /** By table and key, then by row. Both are joined by spaces, which no field holds. */
  private readonly counts = new Map<string, Map<string, number>>();

  countsOf(table: keyof Rows, key: string): Iterable<[row: string, count: number]> {
    return this.counts.get(`${table} ${key}`) ?? [];
  }

  /** An amount of -1 takes back a tree that has since been edited. */
  count(tree: Tree, amount: 1 | -1): void {
    if (isBroken(tree)) return;
    let previous: Leaf | undefined;
    const visit = (phrase: Phrase): void => {
      this.countCases(phrase, tree.dialect, amount);
      for (const child of phrase.children) {
        if (child.kind === "phrase") visit(child);
        if (child.kind === "empty") this.countTrace(child, phrase, amount);
        if (child.kind !== "word") continue;
        this.countWord(child, tree.dialect, amount);
        if (previous) this.countSplit(previous, child, phrase, tree.dialect, amount);
        previous = child;
      }
    };
    visit(tree.root);
  }

  private countWord({ label, text }: Leaf, dialect: Dialect, amount: number): void {
    const { form, lemma } = formAndLemmaOf(text, dialect);
    if (label !== "") this.taggedWords += amount;
    if (label !== "" || lemma !== "") this.add("readings", form.toLowerCase(), [tagOf(label, dialect), lemma], amount);
    if (lemma !== "") this.add("lemmas", "", [lemma], amount);
  }

  private countSplit(previous: Leaf, word: Leaf, parent: Phrase, dialect: Dialect, amount: number): void {
    if (!/^[$@]/.test(word.text)) return;
    const { form, lemma } = formAndLemmaOf(word.text, dialect);
    const mark = splitMarkBetween(formAndLemmaOf(previous.text, dialect).form, form);
    if (!mark) return;
    this.add("splitMarks", "", [mark], amount);
    if (word.label === "") return;
    const phrase = parent.children.length === 1 ? bareLabelOf(parent.label) : "";
    const tagBefore = tagOf(previous.label, dialect);
    this.add("laterParts", form.toLowerCase(), [tagBefore, tagOf(word.label, dialect), lemma, phrase], amount);
  }

  /** A phrase in which no word has case may not have been given it yet, and so shows nothing. */
  private countCases({ label, children }: Phrase, dialect: Dialect, amount: number): void {
    const words = children.filter((child) => child.kind === "word" && child.label !== "");
    const tags = words.map((word) => stemAndEndingOf(tagOf(word.label, dialect)));
    if (tags.every(({ ending }) => ending === "")) return;
    const category = categoryOf(label);
    for (const { stem, ending } of tags) {
      this.add("inflection", stem, [category, ending], amount);
      if (ending !== "") this.add("endings", "", [stem, ending], amount);
    }
  }

  private countTrace(empty: Leaf, parent: Phrase, amount: number): void {
    const holder = empty.label === "-NONE-" || empty.label === "" ? parent : empty;
    const index = traceIndexOf(empty);
    const isIndexedOnLabel = BOUND_TRACE.test(empty.text) && labelIndexOf(holder) !== undefined;
    if (index === undefined && !isIndexedOnLabel) return;
    const text = index === undefined ? empty.text : empty.text.replace(`-${index}`, "");
    this.add("indexPlaces", "", [index === undefined ? "label" : "text"], amount);
    this.add("traces", categoryOf(holder.label), [bareLabelOf(holder.label), text], amount);
  }

  private add<Table extends keyof Rows>(table: Table, key: string, fields: Rows[Table], amount: number): void {
    const name = `${table} ${key}`;
    const rows = this.counts.get(name) ?? new Map<string, number>();
    const row = fields.join(" ");
    const count = (rows.get(row) ?? 0) + amount;
    if (count > 0) rows.set(row, count);
    else rows.delete(row);
    this.counts.set(name, rows);
  }
}

function bareLabelOf(label: string): string {
  return printLabel({ ...parseLabel(label), index: undefined, gap: undefined, extra: "" });
}
