// What the readers of Tregex, Tsurgeon and CorpusSearch share: a place in the text, and a limit on their recursion.
import { closest } from "fastest-levenshtein";
import type { Span } from "../treebank/tree";
import { fail } from "./query";

export interface Run extends Span {
  text: string;
}

export const MAX_DEPTH = 200;

export abstract class Scanner {
  at = 0;
  /** Where the last run that was taken starts. */
  protected lastStart = 0;
  private depth = 0;
  /** What messages call the text. */
  protected abstract readonly noun: string;

  constructor(readonly text: string) {}

  /** The literal, or what the sticky expression matches, after any blanks. It is not moved past. */
  peek(form: string | RegExp): Run | undefined {
    this.skipBlanks();
    const { text, at: start } = this;
    if (typeof form === "string")
      return text.startsWith(form, start) ? { text: form, start, end: start + form.length } : undefined;
    form.lastIndex = start;
    return form.test(text) ? { text: text.slice(start, form.lastIndex), start, end: form.lastIndex } : undefined;
  }

  take(form: string | RegExp): Run | undefined {
    const run = this.peek(form);
    if (!run) return undefined;
    this.lastStart = run.start;
    this.at = run.end;
    return run;
  }

  /** Reads a part one level deeper, within the limit that keeps the recursion safe. */
  nested<Result>(read: () => Result): Result {
    this.depth++;
    if (this.depth > MAX_DEPTH) this.fail(`The ${this.noun} is nested more than ${MAX_DEPTH} deep.`);
    const result = read();
    this.depth--;
    return result;
  }

  /** The fault is in the last run that was taken. */
  protected fail(problem: string): never {
    return fail(problem, { start: this.lastStart, end: Math.max(this.at, this.lastStart + 1) });
  }

  protected skipBlanks(): void {
    while (/\s/.test(this.text[this.at] ?? "")) this.at++;
  }
}

/** The message for a name that is none of the known ones. */
export function noSuch(sort: string, name: string, known: string[]): string {
  return `There is no ${sort} ${name}. The nearest is ${closest(name.slice(0, 40), known)}.`;
}
