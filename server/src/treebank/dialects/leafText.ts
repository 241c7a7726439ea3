// Where the word and its lemma stand in the text of a leaf, in each dialect's way of writing them.
import type { Span } from "../tree";
import { type Dialect, LEMMA_ID } from "./dialect";

export interface LeafParts {
  form: Span;
  lemma?: Span;
}

const ORTHO_NODE = /\(ORTHO\s+([^()]*[^()\s])/d;
const LEMMA_NODE = /\((?:lemma|LEMMA(?:\s+\(HEADWORD)?)\s+([^()]*[^()\s])/d;
const BEFORE_ANY_NODE = /^([^(]*[^(\s])/d;
const OWN_BRACKET = /^\(\s*([^]*\S)\s*\)$/d;
const FIRST_TO_LAST_PART = /\s([^\s()](?:[^]*[^\s()])?)[\s)]*$/d;
const LEMMA_LABEL = new RegExp(String.raw`^\((${LEMMA_ID})\s`, "d");

export function leafPartsOf(text: string, dialect: Dialect): LeafParts {
  const whole = { start: 0, end: text.length };
  if (dialect.words === "bracketed") return { form: groupIn(text, OWN_BRACKET) ?? whole };
  if (dialect.words === "scripts")
    return { form: (text[0] === "(" && groupIn(text, FIRST_TO_LAST_PART)) || whole, lemma: groupIn(text, LEMMA_LABEL) };
  if (dialect.words === "deep" || dialect.lemmas === "node") {
    const masked = dialect.brackets === "backslash" ? text.replace(/\\[()]/g, "__") : text;
    const form = groupIn(masked, ORTHO_NODE) ?? groupIn(masked, BEFORE_ANY_NODE) ?? whole;
    return { form, lemma: groupIn(masked, LEMMA_NODE) };
  }
  const end = separatorIn(text, dialect);
  if (end === text.length) return { form: whole };
  return {
    form: { start: 0, end },
    lemma: { start: text.length - text.slice(end + 1).trimStart().length, end: text.length },
  };
}

function groupIn(text: string, pattern: RegExp): Span | undefined {
  const indices = pattern.exec(text)?.indices?.[1];
  return indices && { start: indices[0], end: indices[1] };
}

/** The offset of the character before a leaf's lemma, or the length of the text if it has none. */
function separatorIn(text: string, dialect: Dialect): number {
  switch (dialect.lemmas) {
    case "space":
      return /[ \t\r\n]|$/.exec(text)?.index ?? text.length;
    case "hash":
      return /(?<=.)#(?=.)|$/.exec(text)?.index ?? text.length;
    case "punctuation":
      return /[\p{L}\p{N}]/u.test(text) ? text.length : partingHyphenIn(text, dialect);
    case "dash":
      return partingHyphenIn(text, dialect);
    default:
      return text.length;
  }
}

// A number's lemma is that number, and most corpora have lemmas in lower case. So these are words without a lemma.
const NUMBER_RANGE = /^(\d+)-(?!\1$)\d+$/;
const HYPHENATED_NAME = /^(\p{Lu})[\p{Ll}\p{M}]+-(?!\1)\p{Lu}[\p{Ll}\p{M}]+$/u;

function partingHyphenIn(text: string, { lemmaCase }: Dialect): number {
  const hyphens: number[] = [];
  for (let at = text.indexOf("-"); at >= 0; at = text.indexOf("-", at + 1)) hyphens.push(at);
  // A hyphenated word has a hyphenated lemma, so the middle hyphen parts them.
  const middle = hyphens[hyphens.length >> 1] ?? 0;
  if (middle === 0 || middle === text.length - 1) return text.length;
  const isName = lemmaCase === "lower" && HYPHENATED_NAME.test(text);
  return isName || NUMBER_RANGE.test(text) || /^-[LR][RSC]B-$/.test(text) ? text.length : middle;
}

export const LEMMA_SEPARATORS = { dash: "-", punctuation: "-", hash: "#", space: " " };

/** The text with this lemma, which is spelled already, in place of any that it has. All else in it is kept. */
export function withLemma(text: string, lemma: string, dialect: Dialect): string {
  const old = leafPartsOf(text, dialect).lemma;
  if (old) return text.slice(0, old.start) + lemma + text.slice(old.end);
  if (dialect.lemmas === "none") return text;
  if (dialect.lemmas !== "node") return text + LEMMA_SEPARATORS[dialect.lemmas] + lemma;
  if (dialect.words === "scripts") return `(${lemma} ${text[0] === "(" ? text : enclosed(text, dialect)})`;
  if (dialect.words !== "deep") return `${text} (lemma ${lemma})`;
  const word = ORTHO_NODE.test(text) ? text : enclosed(text, dialect);
  const metadata = /\(META(?:DATA)?(?=\s)/;
  if (metadata.test(word)) return word.replace(metadata, (opening) => `${opening} (LEMMA ${lemma})`);
  return `${word} (META (LEMMA ${lemma}))`;
}

/** A form as it stands under its tag. */
export function enclosed(form: string, { words }: Dialect): string {
  if (words === "deep") return `(ORTHO ${form})`;
  if (words === "scripts") return `(PHON ${form})`;
  return words === "bracketed" ? `(${form})` : form;
}

/** What stands before and after the text of an empty element. */
export function enclosureOfEmpties({ words }: Dialect): [before: string, after: string] | undefined {
  if (words === "deep") return ["(META (ALT-ORTHO ", "))"];
  return words === "bracketed" ? ["(", ")"] : undefined;
}
