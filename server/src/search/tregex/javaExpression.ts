// Translates a regular expression of Java's, as Tregex and Tsurgeon have them, into JavaScript's. What has no equivalent
// is refused by name, since JavaScript would read it as something else and silently find nothing.
import { plainForm } from "../../treebank/dialects/words";
import { QueryError, readPart } from "../query";
import { propertyNamed } from "./javaProperties";

/** A fault is placed by its offset in `source`. */
export function fromJavaExpression(source: string): RegExp {
  try {
    return new Translator(source).translate();
  } catch (error) {
    if (error instanceof UnclosedClass) return asJavaScript(source, error);
    if (error instanceof SyntaxError) throw new QueryError(`This regular expression is invalid: ${causeIn(error)}.`, 0);
    throw error;
  }
}

/** An expression that is written at an offset of a pattern or an operation. */
export function expressionAt(start: number, source: string): RegExp {
  const inText = (offset: number): number => start + offset;
  return readPart(inText, () => fromJavaExpression(plainForm(source)));
}

class UnclosedClass extends QueryError {}

/** Java nests classes, so it has no reading of `[[]`. JavaScript's is the only one that can be meant. */
function asJavaScript(source: string, error: QueryError): RegExp {
  try {
    return new RegExp(source);
  } catch {
    throw error;
  }
}

function causeIn({ message }: Error): string {
  return message.slice(message.lastIndexOf(": ") + 2).toLowerCase();
}

const UNSUPPORTED: [form: RegExp, name: string][] = [
  [/\(\?>/y, "An atomic group"],
  [/\\G/y, "The end of the previous match"],
  [/\\R/y, "Any line break"],
  [/\\X|\\b\{g\}/y, "A grapheme cluster"],
  [/\\N\{[^}]*\}/y, "A character by its Unicode name"],
];

const LETTER = "[\\p{L}\\p{M}\\p{N}_]";
const ANCHORS: Record<string, string> = {
  A: "^",
  z: "$",
  Z: "$",
  b: `(?:(?<=${LETTER})(?!${LETTER})|(?<!${LETTER})(?=${LETTER}))`,
  B: `(?:(?<=${LETTER})(?=${LETTER})|(?<!${LETTER})(?!${LETTER}))`,
};
const CONTROLS: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f", a: "\x07", e: "\x1b" };
/** The insides of the classes that have an escape, and what the flag U makes of two of them. */
const CLASSES: Record<string, string> = {
  d: "0-9",
  w: "A-Za-z0-9_",
  s: "\\s",
  h: "\\t\\p{Zs}",
  v: "\\n-\\r\\x85\\u2028\\u2029",
};
const UNICODE_CLASSES: Record<string, string> = { d: "\\p{Nd}", w: "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}" };

const CHARACTER_CODE = /\\(?:x\{([\da-f]{1,6})\}|u\{([\da-f]{1,6})\}|x([\da-f]{2})|u([\da-f]{4}))/iy;
const MAX_CODE_POINT = 0x10ffff;
const MAX_CLASS_DEPTH = 50;

class Translator {
  private at = 0;
  /** The flags in force in each group that is open, the outermost first. */
  private readonly flags = [""];
  /** Only the flag `v` allows a class inside a class. */
  private nestsClasses = false;

  constructor(private readonly source: string) {}

  translate(): RegExp {
    // Where `(?i)` covers everything, JavaScript's own flag does the work, for back-references too.
    const ignoresCase = /^\(\?iu?\)(?!.*\(\?[a-zA-Z]*-)/s.test(this.source);
    if (ignoresCase) this.take(/\(\?iu?\)/y);
    let translated = "";
    while (this.at < this.source.length) translated += this.term();
    return new RegExp(translated, `${ignoresCase ? "i" : ""}s${this.nestsClasses ? "v" : "u"}`);
  }

  private term(): string {
    if (this.hasFlag("x") && this.take(/\s+|#.*/y)) return "";
    for (const [form, name] of UNSUPPORTED) this.refuse(form, name);
    const flagGroup = this.take(/\(\?([idmsuxU]*)(?:-([idmsuxU]*))?([:)])/y);
    if (flagGroup) return this.setFlags(flagGroup);
    const opening = this.take(/\((?:\?(?:<?[=!]|<\w+>))?/y);
    if (opening) this.flags.push(this.flags[this.flags.length - 1]);
    const closing = opening ? undefined : this.take(/\)/y);
    if (closing && this.flags.length > 1) this.flags.pop();
    const bracket = opening ?? closing;
    if (bracket) return bracket[0];

    this.refuse(/(?:[*+?]|\{\d+(?:,\d*)?\})\+/y, "A possessive quantifier");
    const asItIs = this.take(/(?:[*+?]|\{\d+(?:,\d*)?\})\??|[.^$|]|\\[1-9]\d?|\\k<\w+>/y);
    if (asItIs) return asItIs[0];
    const anchor = this.take(/\\([AzZbB])/y);
    if (anchor) return ANCHORS[anchor[1]];
    if (this.source[this.at] === "[") return this.characterClass(0);
    const named = this.namedClass();
    if (named) return `[${named.isNegated ? "^" : ""}${named.inside}]`;
    const literals = (this.quoted() ?? [this.character()]).map((character) => this.casesOf(character));
    return literals.map((cases) => (cases.length > 1 ? `[${cases.join("")}]` : cases[0])).join("");
  }

  private setFlags([, added, removed = "", end]: RegExpExecArray): string {
    const inForce = [...this.flags[this.flags.length - 1], ...added].filter((flag) => !removed.includes(flag));
    if (end === ")") this.flags.pop();
    this.flags.push([...new Set(inForce)].join(""));
    return end === ")" ? "" : "(?:";
  }

  private characterClass(depth: number): string {
    const start = this.at;
    if (depth > MAX_CLASS_DEPTH) throw new QueryError(`Classes are nested more than ${MAX_CLASS_DEPTH} deep.`, start);
    const posix = this.take(/\[:([a-z])([a-z]{3,}):\]/y);
    if (posix) {
      const advice = `Write \\p{${posix[1].toUpperCase()}${posix[2]}}.`;
      throw new QueryError(`The POSIX class ${posix[0]} is not part of Java's expressions. ${advice}`, start, this.at);
    }
    const opening = this.take(/\[\^?/y)?.[0];
    const operands = [this.take(/\]/y) ? literally("]") : ""];
    while (!this.take(/\]/y)) {
      if (this.at >= this.source.length) throw new UnclosedClass("This [ is never closed.", start);
      if (this.take(/&&/y)) operands.push("");
      else operands[operands.length - 1] += this.classMember(depth);
    }
    const intersected = operands.filter((operand) => operand !== "");
    if (intersected.length < 2) return `${opening}${intersected.join("")}]`;
    this.nestsClasses = true;
    return `${opening}${intersected.map((operand) => `[${operand}]`).join("&&")}]`;
  }

  private classMember(depth: number): string {
    const named = this.namedClass();
    if (named && !named.isNegated) return named.inside;
    if (named || this.source[this.at] === "[") {
      this.nestsClasses = true;
      return named ? `[^${named.inside}]` : this.characterClass(depth + 1);
    }
    const quoted = this.quoted();
    if (quoted) return quoted.flatMap((character) => this.casesOf(character)).join("");
    const lowest = this.casesOf(this.character());
    if (!this.take(/-(?![\][]|\\[dDwWsSpP]|$)/y)) return lowest.join("");
    const highest = this.casesOf(this.character());
    const ranges = lowest.length === highest.length ? lowest : lowest.slice(0, 1);
    return ranges.map((low, index) => `${low}-${highest[index]}`).join("");
  }

  private namedClass(): { inside: string; isNegated: boolean } | undefined {
    const start = this.at;
    const written = this.take(/\\([dwshv])|\\(p)(?:\{([^}]*)\}|([a-z]))/iy);
    if (!written) return undefined;
    const letter = written[1] ?? written[2];
    const name = letter.toLowerCase();
    const isUnicode = this.hasFlag("U");
    const ofLetter = (isUnicode ? UNICODE_CLASSES[name] : undefined) ?? CLASSES[name];
    const inside = ofLetter ?? propertyNamed(written[3] ?? written[4], isUnicode);
    if (inside !== undefined) return { inside, isNegated: letter !== name };
    const advice = "Name a script, as in \\p{IsGreek}, or give a range of characters.";
    throw new QueryError(`The class ${written[0]} is not supported. ${advice}`, start, this.at);
  }

  /** The characters between `\Q` and `\E`. */
  private quoted(): string[] | undefined {
    const written = this.take(/\\Q(.*?)(?:\\E|$)/sy);
    return written && [...written[1]];
  }

  private character(): string {
    const start = this.at;
    const code = this.take(CHARACTER_CODE)?.slice(1).join("");
    if (code && parseInt(code, 16) <= MAX_CODE_POINT) return String.fromCodePoint(parseInt(code, 16));
    const octal = this.take(/\\0([0-3]?[0-7]{1,2})/y);
    if (octal) return String.fromCharCode(parseInt(octal[1], 8));
    const control = this.take(/\\c([A-Za-z])/y);
    if (control) return String.fromCharCode(control[1].charCodeAt(0) % 32);
    const [written, backslash, character] = this.take(/(\\?)(.?)/suy) as RegExpExecArray;
    if (code || character === "") throw new QueryError("This escape stands for no character.", start, this.at);
    if (!backslash || !/[A-Za-z0-9]/.test(character)) return character;
    if (Object.hasOwn(CONTROLS, character)) return CONTROLS[character];
    throw new QueryError(`${written} is no escape of a regular expression.`, start, this.at);
  }

  /** The character as JavaScript writes it, and under `(?i)` also in its other case. */
  private casesOf(character: string): string[] {
    const cases = this.hasFlag("i") ? [character, character.toLowerCase(), character.toUpperCase()] : [character];
    return [...new Set(cases)].filter((form) => form.length === character.length).map(literally);
  }

  private hasFlag(flag: string): boolean {
    return this.flags[this.flags.length - 1].includes(flag);
  }

  private refuse(form: RegExp, name: string): void {
    const start = this.at;
    const written = this.take(form);
    if (written) throw new QueryError(`${name}, ${written[0]}, is not supported.`, start, this.at);
  }

  private take(form: RegExp): RegExpExecArray | undefined {
    form.lastIndex = this.at;
    const match = form.exec(this.source) ?? undefined;
    if (match) this.at = form.lastIndex;
    return match;
  }
}

/** An expression for just this text. By its code, a sign means itself both inside a class and outside. */
export function literally(text: string): string {
  return text.replace(/[^A-Za-z\u0080-\uffff]/g, (sign) => `\\u{${sign.charCodeAt(0).toString(16)}}`);
}
