// CorpusSearch's patterns for labels and words, such as `NP-SBJ*|VB[DP].`. They match whole labels, and mind case.
import { plainForm } from "../../treebank/dialects/words";
import { remembering } from "../backtracking";
import { fail } from "../query";
import type { Run } from "../scanner";
import { literally } from "../tregex/javaExpression";

export interface LabelPattern {
  fits(label: string): boolean;
  /** False only if no label in the text of a tree can fit. It spares most trees from being read at all. */
  mayBeIn(text: string): boolean;
  /** Whether `$ROOT`, or `$METAROOT`, is among the alternatives. */
  hasRoot: boolean;
  hasWrapper: boolean;
}

export function alternativesIn(pattern: string): string[] {
  return pattern.match(/(?:\\.?|[^|\\])+/gs) ?? [];
}

/** An escaped character, a set or a full stop with what repeats it, or any other character. */
const TERM = /\\(.?)|(?:\[(\^?)([^\]]*)(\]?)|\.)([*+?]?)|\*+|./gsu;
const ASCII_CODES = 128;
/** With more alternatives than this, a table of the labels met so far is quicker than the expression. */
const FEW_ALTERNATIVES = 3;

/** A fault is placed at the whole run, whose text may have come from a definition. */
export function compileLabelPattern(run: Run): LabelPattern {
  const alternatives = alternativesIn(plainForm(run.text)).map((alternative) =>
    alternative.replace(/^\[\d+\](?=.)/, ""),
  );
  const ofLabels = alternatives.filter((alternative) => !/^\$(?:META)?ROOT$/.test(alternative));
  const sources = ofLabels.map((alternative) => expressionOf(alternative, run));
  const expression = new RegExp(`^(?:${sources.join("|")})$(?<=.)`, "su");
  const isAscii = /^[ -~]*$/.test(run.text);
  const test = (label: string): boolean => expression.test(isAscii ? label : plainForm(label));
  const fits = ofLabels.length > FEW_ALTERNATIVES || !isAscii ? remembering(test) : test;

  // Most labels are told apart by their first character, which spares them the expression.
  const mayStart = new Uint8Array(ASCII_CODES);
  for (const alternative of ofLabels) {
    if (/^[*.[]|^\\?[^ -~]/.test(alternative)) mayStart.fill(1);
    else mayStart[alternative.replace(/^\\/, "").charCodeAt(0)] = 1;
  }
  // An accent may follow the first character, and make another of it.
  const isFiltered = isAscii || ofLabels.length === 0;
  const clues = alternatives.map(clueOf);
  const anyClue = clues.includes("") ? undefined : new RegExp(clues.join("|"));
  return {
    mayBeIn: (text) => anyClue?.test(text) ?? true,
    fits: isFiltered
      ? (label) => label !== "" && mayStart[label.charCodeAt(0) % ASCII_CODES] === 1 && fits(label)
      : fits,
    hasRoot: alternatives.includes("$ROOT"),
    hasWrapper: alternatives.includes("$METAROOT"),
  };
}

/** The longest run of plain letters, digits and hyphens that every fitting label has. */
function clueOf(alternative: string): string {
  const runs = alternative.replace(/^\$(?:META)?ROOT$|\\.|\[[^\]]*\]/gs, " ").match(/[\w-]+/g) ?? [];
  return runs.reduce((longest, run) => (run.length > longest.length ? run : longest), "");
}

function expressionOf(alternative: string, run: Run): string {
  return alternative.replace(TERM, (term, escaped, negation, members, closer, repeat, offset: number) => {
    if (escaped === "") fail(`The pattern ${alternative} ends in a backslash. For a backslash itself, write two.`, run);
    if (closer === "") fail(`The [ in ${alternative} is never closed. For the bracket itself, write \\[.`, run);
    if (term.startsWith("*")) return ".*";
    if (repeat === undefined) return literally(escaped ?? term);
    const one = members === undefined ? "." : `[${negation}${literally(members)}]`;
    // CorpusSearch takes a question mark here and does nothing with it. Its final star needs one character at least.
    if (repeat === "?") return one;
    return repeat === "*" && offset + term.length === alternative.length ? `${one}+` : one + repeat;
  });
}
