// Reads a file of any format into trees, and into the bracketed text that the rest of the program works on.
import { detectDialect, type DialectHints } from "../dialects/detect";
import type { Dialect } from "../dialects/dialect";
import { Refusal } from "../refusal";
import { printTree } from "../syntax/printer";
import { Content, type Entry, type ScannedTreebank } from "../syntax/treebank";
import { isBroken, type Problem } from "../tree";
import { brokenTree, type FileFormat, type FormatReader, type ImportedTree, type ReadingOptions } from "./format";
import type { SentenceGraph } from "./graphs/graph";

export const RECOGNISED_BY = 16_000;

/** The format that claims the file by its ending or its start. Brackets and plain text are claimed by none. */
export function formatOf(formats: FileFormat[], fileName: string, text: string): FileFormat | undefined {
  const readable = formats.filter(({ reader }) => reader);
  const start = text.slice(0, RECOGNISED_BY);
  return (
    readable.find(({ endings }) => endings?.some((ending) => fileName.toLowerCase().endsWith(`.${ending}`))) ??
    readable.find((format) => format.recognises?.(start))
  );
}

/** A format's reader for one file. It counts the lines, and turns a refusal into a broken tree that holds its place. */
export class Importer {
  private readonly reader: FormatReader;
  private lineNumber = 0;

  constructor(format: FileFormat, options: ReadingOptions) {
    if (!format.reader) throw new Refusal(`The format "${format.name}" can be written, but not read.`);
    this.reader = format.reader(options);
  }

  read(lines: string[]): ImportedTree[] {
    return lines.flatMap((line) => {
      this.lineNumber++;
      return this.catchingRefusal(() => this.reader.read(line, this.lineNumber));
    });
  }

  finish(): ImportedTree[] {
    return this.catchingRefusal(() => this.reader.finish?.() ?? []);
  }

  private catchingRefusal(read: () => ImportedTree[]): ImportedTree[] {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return [brokenTree(error.message, this.lineNumber)];
    }
  }
}

export function* importTrees(format: FileFormat, text: string, options: ReadingOptions): Generator<ImportedTree> {
  const importer = new Importer(format, options);
  for (const [, line] of text.matchAll(/(?=[^])([^\r\n]*)(?:\r\n?|\n|$)/g)) yield* importer.read([line]);
  yield* importer.finish();
}

export interface ImportedTreebank {
  treebank: ScannedTreebank;
  remarks: { line: number; message: string }[];
  /** By the offsets of their trees. */
  graphs: Map<number, SentenceGraph>;
}

/** Each tree stands on the line where it started in the file, so that messages about it name the right line. */
export function asTreebank(
  trees: Iterable<ImportedTree>,
  format: FileFormat,
  hints: DialectHints,
  keepsGraphs = false,
): ImportedTreebank {
  const remarks: ImportedTreebank["remarks"] = [];
  const graphs: ImportedTreebank["graphs"] = new Map();
  const pieces: { start: number; end: number; faults?: Problem[] }[] = [];
  const told: Partial<Dialect> = {
    phraseLabels: [],
    tags: "present",
    words: "plain",
    lemmas: "none",
    brackets: "named",
  };
  let text = "";
  let lineNumber = 1;
  for (const { tree, line, graph, remarks: messages = [] } of trees) {
    text += line > lineNumber ? "\n".repeat(line - lineNumber) : " ".repeat(Math.sign(text.length));
    lineNumber = Math.max(line, lineNumber);
    const start = text.length;
    text +=
      isBroken(tree) || format.isSpelledAsBrackets ? tree.text.replace(/[\r\n]/g, " ") : printTree(tree.root, "line");
    const keepsFaults = isBroken(tree) && (!format.isSpelledAsBrackets || tree.problems[0].code === "unreadable");
    pieces.push({ start, end: text.length, faults: keepsFaults ? tree.problems : undefined });
    if (graph && keepsGraphs) graphs.set(start, graph);
    for (const message of messages) remarks.push({ line, message });
    if (tree.dialect.lemmas !== "none") told.lemmas = tree.dialect.lemmas;
  }
  const ofLemmas = told.lemmas === "none" ? {} : { lemmas: told.lemmas };
  const overrides = { ...hints.overrides, ...(format.isSpelledAsBrackets ? ofLemmas : told) };
  const dialect = detectDialect(text, { ...hints, fileName: "", overrides });
  function* entries(): Generator<Entry> {
    for (const { start, end, faults } of pieces) {
      const content = new Content(text.slice(start, end), dialect);
      if (faults) content.tree.problems = faults;
      yield { kind: "tree", start, end, content };
    }
  }
  return { treebank: { text, dialect, entries: { [Symbol.iterator]: entries } }, remarks, graphs };
}
