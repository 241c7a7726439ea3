// Makes trees from words and labels that come from outside brackets, spelling whatever would be misread there.
import { type Dialect, dialectNamed } from "../dialects/dialect";
import { NO_BREAK_SPACE, spell, withNamedBrackets } from "../dialects/words";
import { Refusal } from "../refusal";
import type { Token } from "../sentence";
import { type Tree, UNDECIDED } from "../tree";
import { MAX_NESTING } from "./characters";
import { readTree } from "./reader";

/** The unfinished tree that holds the tokens in one undecided bracket. */
export function rawTree(tokens: Token[], dialect: Dialect = dialectNamed("penn")): Tree {
  return readAsBuilt(`(${UNDECIDED} ${tokens.map((token) => leafOf(token, dialect)).join(" ")})`, dialect);
}

/** Whatever stands over one word was given as its tag, even `NP`. */
export function readAsBuilt(text: string, dialect: Dialect): Tree {
  return readTree(text, { ...dialect, phraseLabels: [], tags: "present" });
}

/** `depth` is how many phrases are open already, and `things` is what the format calls them. */
export function refuseIfTooDeep(depth: number, things: "Phrases" | "Nodes"): void {
  if (depth >= MAX_NESTING)
    throw new Refusal(`${things} are nested more than ${MAX_NESTING} deep, which is the limit.`);
}

function leafOf({ word, tag }: Token, dialect: Dialect): string {
  const spelled = spellWord(word, dialect);
  return tag === undefined ? spelled : `(${withNamedBrackets(tag)} ${spelled})`;
}

/** A word that looks like a trace gets a backslash. */
function spellWord(word: string, dialect: Dialect): string {
  const spelled = spell(word, dialect);
  return dialect.empties === "tagged" ? spelled.replace(/^\*(?=[A-Z?]+\*|-\d)/, "\\*") : spelled;
}

/** A word or label from another format, as one item between brackets. */
export function asAtom(text: string): string {
  return withNamedBrackets(text.replace(/^[ \t-\r]+|[ \t-\r]+$/g, "")).replace(/[ \t-\r\ufeff]+/g, NO_BREAK_SPACE);
}
