// Between a word and the text of its leaf, which may have escapes such as -LRB-, and a lemma.
import type { Leaf, Span } from "../tree";
import type { Dialect } from "./dialect";
import { enclosed, leafPartsOf } from "./leafText";

const NAMED_BRACKETS: Record<string, string> = { LRB: "(", RRB: ")", LSB: "[", RSB: "]", LCB: "{", RCB: "}" };

/** Stands for a space inside a word, so that the word is still one token where tokens are parted by spaces. */
export const NO_BREAK_SPACE = "\u00a0";

/** The word that a leaf's text stands for: without its lemma, and with its escapes undone. */
export function wordOf(text: string, dialect: Dialect): string {
  const word = unescaped(formIn(text, dialect));
  return dialect.entities ? word.replace(/&(#x?)?(\w+);/g, characterOfEntity) : word;
}

const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

function characterOfEntity(entity: string, numberSign: string | undefined, name: string): string {
  if (!numberSign) return ENTITIES.get(name) ?? entity;
  const code = Number(numberSign === "#" ? name : `0x${name}`);
  return code > 0x20 && code <= 0x10ffff ? String.fromCodePoint(code) : entity;
}

/** The word without its lemma, and still with its escapes. */
export function formIn(text: string, dialect: Dialect): string {
  if (dialect.lemmas === "none" && dialect.words === "plain") return text;
  const { form } = leafPartsOf(text, dialect);
  if (dialect.words === "scripts") return text.slice(form.start, form.end).replace(/\s*\)\s*\([^\s()]+\s+/g, "");
  return asOneToken(text, form);
}

/** The lemma that a leaf's text has, with its escapes undone. */
export function lemmaIn(text: string, dialect: Dialect): string | undefined {
  const span = dialect.lemmas === "none" ? undefined : leafPartsOf(text, dialect).lemma;
  return span && unescaped(asOneToken(text, span));
}

/** As `lemmaIn`, or else the lemma that an SPMRL tag has. The PCEEC's `#NA` is none. */
export function lemmaOf({ label, text }: Leaf, dialect: Dialect): string | undefined {
  if (dialect.lemmas === "hash" && text.endsWith("#NA")) return undefined;
  return lemmaIn(text, dialect) ?? /##(?:.*\|)?lem=([^|#]+)/.exec(label)?.[1];
}

function asOneToken(text: string, { start, end }: Span): string {
  return text.slice(start, end).replace(/[ \t\r\n]+/g, NO_BREAK_SPACE);
}

export function unescaped(form: string): string {
  if (!form.includes("-") && !form.includes("\\")) return form;
  return form.replace(/-([LR][RSC]B)-/g, (_, name: string) => NAMED_BRACKETS[name]).replace(/\\([/*()])/g, "$1");
}

/** The text with its round brackets written so that they are no structure. */
export function withNamedBrackets(text: string): string {
  return text.replaceAll("(", "-LRB-").replaceAll(")", "-RRB-");
}

/** A tag for a format that can hold its brackets, such as the German `$(`. Penn's tag `-LRB-` stays. */
export function tagOutsideBrackets(tag: string): string {
  return /^-[LR]RB-$/.test(tag) ? tag : tag.replaceAll("-LRB-", "(").replaceAll("-RRB-", ")");
}

/** The text of a leaf for a word as someone typed it. */
export function spell(word: string, dialect: Dialect): string {
  const escaped = withNamedBrackets(word);
  const form = dialect.empties === "starred" && escaped.startsWith("*") ? `\\${escaped}` : escaped;
  if (dialect.words === "bracketed") return enclosed(form, dialect);
  if (form !== escaped) return form;
  // A hyphen would be taken for the start of a lemma, so such a word is given itself as one.
  return dialect.lemmas === "dash" && escaped.includes("-") ? `${escaped}-${escaped}` : escaped;
}

const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;

/** The spelling by which texts that look alike are compared: accents composed, and no-break spaces as plain ones. */
export function plainForm(text: string): string {
  return /[^ -~]/.test(text) ? text.normalize("NFC").replace(NO_BREAK_SPACES, " ") : text;
}

/** Only what has a combining mark is touched: composing also changes such signs as the ohm and the Greek question mark. */
export function withComposedAccents(text: string): string {
  return /[\u0300-\uffff]/.test(text) && /[\p{M}\u1160-\u11ff]/u.test(text) ? text.normalize("NFC") : text;
}

/** Those that steer a terminal, break a line, or turn the direction of all that follows. */
const CONTROLS = /[^\P{Cc}\t\n\r]|[\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export function withVisibleControls(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => `<U+${control.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`,
  );
}

/** Splits at ASCII white space only: a no-break or hair space is part of a word. */
export function splitAtSpaces(line: string): string[] {
  return line.match(/[^ \t\r\n\f\v]+/g) ?? [];
}
