// What counts in a PARSEVAL score: our defaults, EVALB's parameter files, and EVALB's view of a tree.
import type { Bracket, Sentence, Token } from "../treebank/sentence";
import { hasWrapper, type Node, type Tree } from "../treebank/tree";

/** What counts in a score: the content of an EVALB parameter file. */
export interface Conventions {
  labelled: boolean;
  /** Sentences of up to this many words are also scored on their own. */
  cutoff: number;
  /** Tags whose words, and labels whose brackets, are left out. */
  deleted: string[];
  /** Tags whose words do not count towards the cut-off length. */
  deletedForLength: string[];
  /** The tags of quotes and possessives, which are put back where only one side has deleted them. */
  quoteLabels: string[];
  equalLabels: string[][];
  equalWords: string[][];
  /** EVALB drops a word by its own side's tag, and leaves out the sentences in which the sides then differ. */
  deleteBy: "gold tags" | "own tags";
}

/** Collins's deletions and other treebanks' punctuation, taken from the gold tags, with a failed parse counted against recall. */
export const DEFAULT_CONVENTIONS: Conventions = {
  labelled: true,
  cutoff: 40,
  deleted: [",", ":", "``", "''", "."],
  deletedForLength: [],
  quoteLabels: [],
  equalLabels: [["ADVP", "PRT"]],
  equalWords: [],
  deleteBy: "gold tags",
};

/** Reads an EVALB parameter file, or says which line, from 1, is wrong. As in EVALB, an unknown keyword is only warned of. */
export function readConventions(
  text: string,
  warn?: (line: number, message: string) => void,
): Conventions | { line: number; message: string } {
  const conventions: Conventions = {
    ...DEFAULT_CONVENTIONS,
    deleted: [],
    deletedForLength: [],
    quoteLabels: [],
    equalLabels: [],
    equalWords: [],
    deleteBy: "own tags",
  };
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [key, ...values] = line.trim().split(/[ \t]+/);
    if (key === "" || key.startsWith("#")) continue;
    const message = setParameter(conventions, key, values);
    if (message === UNKNOWN) warn?.(index + 1, `${key} is not an EVALB parameter, and is ignored.`);
    else if (message !== undefined) return { line: index + 1, message };
  }
  return conventions;
}

const UNKNOWN = "unknown";

/** Returns what is wrong with the parameter, if anything is. */
function setParameter(conventions: Conventions, key: string, values: string[]): string | undefined {
  switch (key) {
    case "DEBUG":
    case "MAX_ERROR":
      // Accepted, and without effect here.
      return undefined;
    case "LABELED":
    case "CUTOFF_LEN":
      if (!/^\d+$/.test(values[0] ?? "")) return `${key} needs a whole number.`;
      if (key === "LABELED") conventions.labelled = Number(values[0]) !== 0;
      else conventions.cutoff = Number(values[0]);
      return undefined;
    case "QUOTE_LABEL":
    case "DELETE_LABEL":
    case "DELETE_LABEL_FOR_LENGTH":
      if (values.length === 0) return `${key} needs a label.`;
      if (key === "DELETE_LABEL") conventions.deleted.push(values[0]);
      else if (key === "QUOTE_LABEL") conventions.quoteLabels.push(values[0]);
      else conventions.deletedForLength.push(values[0]);
      return undefined;
    case "EQ_LABEL":
    case "EQ_WORD":
      if (values.length !== 2) return `${key} needs two values.`;
      if (key === "EQ_LABEL") conventions.equalLabels.push(values);
      else conventions.equalWords.push(values);
      return undefined;
    default:
      return UNKNOWN;
  }
}

/**
 * A tree as EVALB reads it: every leaf is a word as written, the wrapper is a bracket, and labels end at `-` or `=`.
 */
export function literalSentenceOf({ root }: Tree): Sentence {
  const tokens: Token[] = [];
  const brackets: Bracket[] = [];
  const visit = (node: Node): void => {
    if (node.kind !== "phrase") {
      tokens.push({ word: node.text, tag: node.label });
      return;
    }
    const bracket = { start: tokens.length, end: 0, label: node.label.split(/[-=]/)[0] };
    brackets.push(bracket);
    node.children.forEach(visit);
    bracket.end = tokens.length;
  };
  if (hasWrapper(root)) visit(root);
  else root.children.forEach(visit);
  return { tokens, brackets };
}
