import type { Bracket, Sentence, Token } from "../treebank/sentence";
import { hasWrapper, type Node, type Tree } from "../treebank/tree";

/** What counts in a score: the content of an EVALB parameter file. */
export interface Conventions {
  labelled: boolean;
  cutoff: number;
  deleted: string[];
  /** Tags whose words do not count towards the cut-off length. */
  unmeasured: string[];
  equalLabels: string[][];
  equalWords: string[][];
  /** EVALB drops a word by its own side's tag, and leaves out the sentences in which the sides then differ. */
  deleteBy: "gold tags" | "own tags";
}

/** Collins's deletions, taken from the gold tags, with a failed parse counted against recall. */
export const DEFAULT_CONVENTIONS: Conventions = {
  labelled: true,
  cutoff: 40,
  deleted: [",", ":", "``", "''", "."],
  unmeasured: [],
  equalLabels: [["ADVP", "PRT"]],
  equalWords: [],
  deleteBy: "gold tags",
};

/** Reads an EVALB parameter file, or says which line, from 1, is wrong. */
export function readConventions(text: string): Conventions | { line: number; message: string } {
  const rules: Conventions = {
    ...DEFAULT_CONVENTIONS,
    deleted: [],
    unmeasured: [],
    equalLabels: [],
    equalWords: [],
    deleteBy: "own tags",
  };
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [key, ...values] = line.trim().split(/[ \t]+/);
    const wrong = (message: string): { line: number; message: string } => ({ line: index + 1, message });
    if (key === "" || key.startsWith("#") || key === "DEBUG" || key === "MAX_ERROR" || key === "QUOTE_LABEL") continue;
    if (key === "CUTOFF_LEN" || key === "LABELED") {
      if (!/^\d+$/.test(values[0] ?? "")) return wrong(`${key} needs a whole number.`);
      if (key === "LABELED") rules.labelled = Number(values[0]) !== 0;
      else rules.cutoff = Number(values[0]);
    } else if (key === "DELETE_LABEL" || key === "DELETE_LABEL_FOR_LENGTH") {
      if (values.length === 0) return wrong(`${key} needs a label.`);
      rules[key === "DELETE_LABEL" ? "deleted" : "unmeasured"].push(values[0]);
    } else if (key === "EQ_LABEL" || key === "EQ_WORD") {
      if (values.length !== 2) return wrong(`${key} needs two values.`);
      rules[key === "EQ_LABEL" ? "equalLabels" : "equalWords"].push(values);
    } else return wrong(`${key} is not an EVALB parameter.`);
  }
  return rules;
}

/** A tree as EVALB reads it: every leaf is a word as written, the wrapper is a bracket, and labels end at `-` or `=`. */
export function literalSentenceOf({ root }: Tree): Sentence {
  const tokens: Token[] = [];
  const brackets: Bracket[] = [];
  const visit = (node: Node): void => {
    if (node.kind !== "phrase") return void tokens.push({ word: node.text, tag: node.label });
    const bracket = { start: tokens.length, end: 0, label: node.label.split(/[-=]/)[0] };
    brackets.push(bracket);
    node.children.forEach(visit);
    bracket.end = tokens.length;
  };
  (hasWrapper(root) ? [root] : root.children).forEach(visit);
  return { tokens, brackets };
}
