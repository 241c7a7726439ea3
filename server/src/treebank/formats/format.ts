// What a file format is. Each format is a file in this folder and a line in `index.ts`.
import { dialectNamed } from "../dialects/dialect";
import type { HeadTable } from "../dialects/labels";
import type { Upos } from "../dialects/uposTables";
import type { Sentence } from "../sentence";
import { readTree } from "../syntax/reader";
import type { Problem, Tree } from "../tree";
import type { SentenceGraph } from "./graphs/graph";
import type { Hyphens } from "./text/tokenizer";

/** A format may be read, written, or both. */
export interface FileFormat {
  /** What `parse --from` and `convert --to` call it. */
  name: string;
  /** What messages call it, if not that. */
  title?: string;
  /**
   * File endings, in lower case and without the dot, that belong to this format alone. Every command that reads trees
   * reads such files with `reader`, and looks for them in a folder that has no bracketed files.
   */
  endings?: string[];
  /** Endings that are looked for in the same way, but do not tell the format. */
  sharedEndings?: string[];
  /** Default: trees. */
  holds?: "trees" | "sentences" | "dependencies" | "pictures";
  /** Set if it is brackets by other means, so that the dialect of its trees has yet to be detected. */
  isSpelledAsBrackets?: boolean;
  /** Tells the format from the start of a text, for standard input and files with other endings. */
  recognises?(start: string): boolean;
  reader?(options: ReadingOptions): FormatReader;
  writer?(options: WritingOptions): FormatWriter;
  /** Set if the writer has a field for lemmas, so that those of an imported file are wanted. */
  writesLemmas?: boolean;
  /** Set if it can hold the comments between trees, and trees without words. */
  writesAsides?: boolean;
  /** Set if the writer can hold all that a `SentenceGraph` has. */
  writesGraphs?: boolean;
  /** Set if the writer needs `WritingOptions.corpus`. All the files are then read before any tree is written. */
  learnsFromCorpus?: boolean;
}

export interface ReadingOptions {
  /** How the model's treebank cuts words, for a format that has yet to be tokenised. */
  hyphens: Hyphens;
  /** Whether lemmas are wanted. They then stand in the leaves, as in `(NNS gulls gull)`. */
  keepsLemmas?: boolean;
  /** Is told of each thing in the file that no tree takes, by the name of its sort, such as "comments". */
  leavesOut?(sort: string): void;
}

/**
 * Reads one file. It is fed a line at a time, without the line end, so that input of any size streams, and gives out
 * each tree once it is complete. For what it cannot read it throws a `Refusal`. That is reported as a broken tree at the
 * line, and the reader is fed the next one.
 */
export interface FormatReader {
  read(line: string, lineNumber: number): ImportedTree[];
  /** Called at the end of the file. */
  finish?(): ImportedTree[];
}

export interface ImportedTree {
  /** Made by `readAsBuilt`, with `asAtom` for each word and label, or by `rawTree` for a sentence without phrases. */
  tree: Tree;
  /** The line on which it starts, counted from 1. */
  line: number;
  /** The sentence as it was written, if its format holds more than brackets do. */
  graph?: SentenceGraph;
  /** What the user must be told of how it was read. */
  remarks?: string[];
}

/** Holds the place of a sentence that could not be read. */
export function brokenTree(message: string, line: number): ImportedTree {
  const problem: Problem = { start: 0, end: 1, severity: "error", code: "unreadable", message };
  return { tree: { ...readTree("(())", dialectNamed("penn")), problems: [problem] }, line };
}

export interface WritingOptions {
  corpus: Sentence[];
  /** The project's overrides of head rules and of universal tags. */
  heads?: HeadTable;
  upos?: Record<string, Upos>;
}

/**
 * Writes the trees of one run, which may come from many files. It is given only trees that have words.
 * `tree.root` has everything; `sentenceOf(tree)` has only the overt words and their brackets.
 */
export interface FormatWriter {
  /** `warn` tells the user something about this tree, at its place. It may be kept and called from `finish`.
   * Borrowed lemmas stand in the leaves only because `writesLemmas` asked for them. */
  write(
    tree: Tree,
    warn: (message: string) => void,
    origin: { hasBorrowedLemmas: boolean; graph?: SentenceGraph },
  ): string;
  /** Whatever follows the last tree. */
  finish?(): string | Iterable<string>;
}
