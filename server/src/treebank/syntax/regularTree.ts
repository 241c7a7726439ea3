// The quick way to read a regular tree, which nearly all are: its brackets balance, and each holds either other brackets
// or one word. Such a tree is scanned into a flat array, and nodes are made only for whoever asks. reader.ts reads any
// tree, and is the plain twin of this.
import { enlarged } from "../counting";
import { type Dialect, WRAPPER_LABELS } from "../dialects/dialect";
import { type Leaf, type Node, nodesOf, NOWHERE, type Phrase, type Tree } from "../tree";
import { BACKSLASH, BYTE_ORDER_MARK, CLOSE, isSpace, MAX_NESTING, OPEN, SLASH, STAR } from "./characters";
import { type Label, labelTableOf } from "./labelTable";
import { bareLeaf, classifyBracket } from "./leaves";

/** Each bracket has these fields side by side. Brackets are numbered in the order in which they open. */
export const enum Field {
  Start,
  End,
  LabelStart,
  WordStart,
  /** 0 in a bracket that holds others. */
  WordEnd,
  /** -1 for the outermost. */
  Parent,
  /** The number of the first bracket that opens after this one has closed. */
  After,
  Count,
}

const END_OF_TEXT = 0;
const DIGIT_ZERO = 48;
const CAPITAL_R = 82;
const OPENING_BRACE = 123;

/** One tree is scanned at a time, so all share these. */
let sharedFields = new Int32Array(Field.Count * 1024);
const sharedLabels: Label[] = [];
let sharedCodes = new Uint16Array(0);
let sharedCodeBytes: Buffer;

/** Nothing, if the tree is not regular. The result is valid until the next call. */
export function scanRegularTree(text: string, dialect: Dialect): RegularTree | undefined {
  // The tree panel reads its one tree in a browser, which has no `Buffer`.
  if (typeof Buffer === "undefined") return undefined;
  const hasBracketsInLeaves = dialect.lemmas === "node" || dialect.words === "deep" || dialect.words === "bracketed";
  if (hasBracketsInLeaves || dialect.trees === "numbered hits" || text.charCodeAt(0) !== OPEN) return undefined;
  const labelTable = labelTableOf(dialect);
  const codes = codesOf(text);
  let fields = sharedFields;
  let count = 0;
  let innermost = -1;
  let depth = 0;
  let at = 0;
  let code: number;
  do {
    // Here a bracket opens at `at`.
    if (depth === MAX_NESTING) return undefined;
    if (Field.Count * count === fields.length) fields = enlargeSharedFields();
    const row = Field.Count * count;
    fields[row + Field.Start] = at;
    fields[row + Field.LabelStart] = at + 1;
    fields[row + Field.Parent] = innermost;
    do code = codes[++at];
    while (isSpace(code));
    const labelStart = at;
    while (isInAtom(code)) code = codes[++at];
    if (at > labelStart) fields[row + Field.LabelStart] = labelStart;
    else if (depth > 0) return undefined;
    // After a label that ends in a slash, a word might open a comment.
    if (codes[at - 1] === SLASH || codes[at - 1] === BACKSLASH) return undefined;
    const label = labelTable.labelAt(text, codes, labelStart, at);
    sharedLabels[count] = label;
    innermost = count++;
    depth++;

    while (isSpace(code)) code = codes[++at];
    if (code === OPEN) {
      if (label.isNote) return undefined;
      fields[row + Field.WordEnd] = 0;
      continue;
    }
    if (!isInAtom(code)) return undefined;
    fields[row + Field.WordStart] = at;
    while (isInAtom(code)) code = codes[++at];
    fields[row + Field.WordEnd] = at;
    // A backslash may make the bracket a part of the word.
    if (codes[at - 1] === BACKSLASH) return undefined;

    while (isSpace(code)) code = codes[++at];
    if (code !== CLOSE) return undefined;
    do {
      fields[Field.Count * innermost + Field.End] = at + 1;
      fields[Field.Count * innermost + Field.After] = count;
      innermost = fields[Field.Count * innermost + Field.Parent];
      depth--;
      do code = codes[++at];
      while (isSpace(code));
    } while (depth > 0 && code === CLOSE);
  } while (depth > 0 && code === OPEN);
  return depth === 0 && at === text.length ? new RegularTree(text, dialect, fields, sharedLabels, count) : undefined;
}

/** The text's code units and then END_OF_TEXT. An array is read twice as fast as a string. */
function codesOf(text: string): Uint16Array {
  if (text.length >= sharedCodes.length) {
    sharedCodes = new Uint16Array(2 * text.length + 1);
    sharedCodeBytes = Buffer.from(sharedCodes.buffer);
  }
  sharedCodeBytes.write(text, "utf16le");
  sharedCodes[text.length] = END_OF_TEXT;
  return sharedCodes;
}

function isInAtom(code: number): boolean {
  if (code > CLOSE) return code !== BYTE_ORDER_MARK;
  return code < OPEN && code !== END_OF_TEXT && !isSpace(code);
}

function enlargeSharedFields(): typeof sharedFields {
  sharedFields = enlarged(sharedFields);
  return sharedFields;
}

export class RegularTree {
  constructor(
    readonly text: string,
    readonly dialect: Dialect,
    private readonly fields: Int32Array,
    readonly labels: Label[],
    /** Of brackets. */
    readonly count: number,
  ) {}

  field(bracket: number, field: Field): number {
    return this.fields[Field.Count * bracket + field];
  }

  holdsWord(bracket: number): boolean {
    return this.field(bracket, Field.WordEnd) > 0;
  }

  wordOf(bracket: number): string {
    return this.text.slice(this.field(bracket, Field.WordStart), this.field(bracket, Field.WordEnd));
  }

  toTree(): Tree {
    const { text, dialect } = this;
    const outermost = this.nodeOf(0);
    const root: Phrase =
      outermost.kind === "phrase" && this.hasWrapper()
        ? outermost
        : { kind: "phrase", label: "", start: 0, end: text.length, labelStart: NOWHERE, children: [outermost] };
    return { text, dialect, root, problems: [] };
  }

  /**
   * In their order, the nodes under the wrapper that are not simply a phrase or a tagged word with a plain label. With
   * them come the first word, and the node before each that is not a word. Phrases are given without their children.
   */
  notableNodes(): Node[] {
    const nodes: Node[] = [];
    let hasFirstWord = false;
    let precedesOddLeaf = this.isOddLeaf(0);
    for (let bracket = 0; bracket < this.count; bracket++) {
      const isOddLeaf = precedesOddLeaf;
      precedesOddLeaf = bracket + 1 < this.count && this.isOddLeaf(bracket + 1);
      const isNotable = precedesOddLeaf || this.labels[bracket].isNotable;
      if (isOddLeaf) {
        nodesOf(this.leafOf(bracket), nodes);
      } else if (!this.holdsWord(bracket)) {
        if (isNotable) nodes.push(this.phraseOf(bracket, []));
      } else if (isNotable || !hasFirstWord) {
        nodes.push(this.leafOf(bracket));
        hasFirstWord = true;
      }
    }
    return this.hasWrapper() && nodes[0]?.start === 0 ? nodes.slice(1) : nodes;
  }

  private hasWrapper(): boolean {
    return WRAPPER_LABELS.has(this.labels[0].text);
  }

  private nodeOf(bracket: number): Node {
    if (this.holdsWord(bracket)) return this.leafOf(bracket);
    const after = this.field(bracket, Field.After);
    let childCount = 0;
    for (let child = bracket + 1; child < after; child = this.field(child, Field.After)) childCount++;
    // An array that grows by pushes takes room for 17.
    const children = new Array<Node>(childCount);
    for (let index = 0, child = bracket + 1; child < after; child = this.field(child, Field.After))
      children[index++] = this.nodeOf(child);
    return this.phraseOf(bracket, children);
  }

  /** Whether the bracket holds one word, and may yet be an empty element, a note or an open phrase. */
  private isOddLeaf(bracket: number): boolean {
    if (!this.holdsWord(bracket)) return false;
    const start = this.field(bracket, Field.WordStart);
    const first = sharedCodes[start];
    const mayBeNote = first === OPENING_BRACE || (first === CAPITAL_R && this.text.startsWith("RMV:", start));
    return !this.labels[bracket].isTag || first === STAR || first === DIGIT_ZERO || mayBeNote;
  }

  private leafOf(bracket: number): Node {
    const { text, dialect } = this;
    const textStart = this.field(bracket, Field.WordStart);
    if (this.isOddLeaf(bracket)) {
      const phrase = this.phraseOf(bracket, [bareLeaf(this.wordOf(bracket), textStart, dialect)]);
      return classifyBracket(phrase, this.depthOf(bracket), text, dialect, []);
    }
    return {
      kind: "word",
      label: this.labels[bracket].text,
      start: this.field(bracket, Field.Start),
      end: this.field(bracket, Field.End),
      labelStart: this.field(bracket, Field.LabelStart),
      text: this.wordOf(bracket),
      textStart,
    } satisfies Leaf;
  }

  private phraseOf(bracket: number, children: Node[]): Phrase {
    return {
      kind: "phrase",
      label: this.labels[bracket].text,
      start: this.field(bracket, Field.Start),
      end: this.field(bracket, Field.End),
      labelStart: this.field(bracket, Field.LabelStart),
      children,
    };
  }

  private depthOf(bracket: number): number {
    let depth = 0;
    for (let around = bracket; around >= 0; around = this.field(around, Field.Parent)) depth++;
    return depth;
  }
}
