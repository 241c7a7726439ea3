// How the labels of a file are used, counted before its dialect is known. Every bracket of every file comes by here, so
// the text is scanned once, and no string is made of a label that has been met before.
import { CLOSE, OPEN, SPACE, STAR } from "../syntax/characters";
import { isNoteLabel } from "./dialect";
import { categoryOf } from "./labels";
import { SAMPLE_LENGTH } from "./sample";

/** How often a category is over each sort of thing. Notes are not counted. */
export interface Uses {
  overBracket: number;
  overWords: number;
  overWord: number;
  /** Over `0`, or a text that starts with a star. */
  overEmpty: number;
}

export interface LabelCounts {
  /** The label and the words of brackets that hold only words: all those of a small file, an even sample of a large one. */
  leaves: string[][];
  uses: Map<string, Uses>;
}

const DIGIT_ZERO = 48;
const OPENING_BRACE = 123;
const RECENT_BITS = 12;
/** The golden section of 2³². Its multiples spread evenly, and never fall into step with trees that are all alike. */
const SPREAD = 0x9e3779b1;

export function countLabels(text: string): LabelCounts {
  const leaves: string[][] = [];
  const tally = new Tally(text);
  const bracket = new BracketStart(text);
  const sampledBelow = (2 ** 32 * SAMPLE_LENGTH) / text.length;
  let leafCount = 0;
  while (bracket.next()) {
    const { partCount, hasEmpty } = bracket;
    const uses = partCount > 0 ? tally.usesAt(bracket.labelStart, bracket.labelEnd) : undefined;
    if (!uses) continue;
    if (!bracket.isClosed) uses.overBracket++;
    else if (partCount === 2 && (hasEmpty || text.startsWith("RMV:", bracket.wordStart))) uses.overEmpty++;
    else if (partCount > 1) {
      if (partCount === 2) uses.overWord++;
      else if (hasEmpty) uses.overBracket++;
      else uses.overWords++;
      if (Math.imul(leafCount++, SPREAD) >>> 0 < sampledBelow) leaves.push(bracket.parts());
    }
  }
  return { leaves, uses: tally.byCategory };
}

/** A cursor over the opening brackets. The parts of one are what white space separates before the next bracket. */
class BracketStart {
  partCount = 0;
  labelStart = 0;
  labelEnd = 0;
  /** Of the last part. */
  wordStart = 0;
  /** Whether an empty element or a comment is among the words. */
  hasEmpty = false;
  /** Whether the next bracket closes this one. */
  isClosed = false;
  private end = 0;

  constructor(private readonly text: string) {}

  next(): boolean {
    const { text } = this;
    let at = this.end;
    while (at < text.length && text.charCodeAt(at) !== OPEN) at++;
    if (at === text.length) return false;
    this.partCount = 0;
    this.hasEmpty = false;
    let code = SPACE;
    for (at++; at < text.length; at = code <= SPACE ? at + 1 : this.takePart(at, code)) {
      code = text.charCodeAt(at);
      if (code === OPEN || code === CLOSE) break;
    }
    this.isClosed = code === CLOSE;
    this.end = at;
    return true;
  }

  parts(): string[] {
    return this.text.slice(this.labelStart, this.end).match(/[^\0- ]+/g) as string[];
  }

  private takePart(start: number, first: number): number {
    const { text } = this;
    let end = start + 1;
    while (end < text.length && isInPart(text.charCodeAt(end))) end++;
    if (++this.partCount === 1) {
      this.labelStart = start;
      this.labelEnd = end;
      return end;
    }
    this.wordStart = start;
    const isZero = first === DIGIT_ZERO && end === start + 1;
    this.hasEmpty ||= first === STAR || (this.partCount === 2 ? isZero : first === OPENING_BRACE);
    return end;
  }
}

function isInPart(code: number): boolean {
  return code > CLOSE || (code > SPACE && code < OPEN);
}

class Tally {
  readonly byCategory = new Map<string, Uses>();
  /** The label last seen with each hash. */
  private readonly recent = new Array<{ label: string; uses?: Uses } | undefined>(1 << RECENT_BITS).fill(undefined);

  constructor(private readonly text: string) {}

  /** None for a note. */
  usesAt(start: number, end: number): Uses | undefined {
    const { text, recent } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash + text.charCodeAt(at), SPREAD);
    const slot = hash >>> (32 - RECENT_BITS);
    const known = recent[slot];
    if (known?.label.length === end - start && text.startsWith(known.label, start)) return known.uses;
    const label = text.slice(start, end);
    const uses = isNoteLabel(label) ? undefined : this.usesOf(categoryOf(label));
    recent[slot] = { label, uses };
    return uses;
  }

  private usesOf(category: string): Uses {
    const uses = this.byCategory.get(category) ?? { overBracket: 0, overWords: 0, overWord: 0, overEmpty: 0 };
    this.byCategory.set(category, uses);
    return uses;
  }
}
