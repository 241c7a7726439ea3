// Reads the text of one tree into nodes, with a stack of open brackets. Where the brackets do not balance, a second
// pass uses the indentation to guess where one is missing or extra.
import { type Dialect, WRAPPER_LABELS } from "../dialects/dialect";
import { headingOf, isBareLeaf, type Node, NOWHERE, type Phrase, type Problem, type Tree } from "../tree";
import {
  atomEnd,
  bracketedWordEnd,
  CLOSE,
  columnAt,
  countOf,
  hasLineBreak,
  innerCommentEnd,
  isWordBracket,
  labelStartOf,
  matchesAt,
  MAX_NESTING,
  OPEN,
  skipSpace,
  skipSpaceBack,
  SLASH,
} from "./characters";
import { bareLeaf, bracketedLeaf, classifyBracket } from "./leaves";
import { extraClosings, missingClosings, nestedTooDeep, outsideBrackets, rawBracket } from "./readingProblems";
import { scanRegularTree } from "./regularTree";

const RAW_BRACKET = /(?<!\\)[()]/;
const BRACKETS_IN_WORD = /\([^\s()]+\)[^\s()]*(?=\))/y;

/** Reads the text of one tree. It never fails: faults become problems, and every word is kept. */
export function readTree(text: string, dialect: Dialect): Tree {
  return scanRegularTree(text, dialect)?.toTree() ?? readAnyTree(text, dialect);
}

type Reading = "interpreted" | "as written";

/** The same, without the quick way for regular trees. As written, a note or a word with brackets inside it is a phrase. */
export function readAnyTree(text: string, dialect: Dialect, reading: Reading = "interpreted"): Tree {
  const firstPass = new Reader(text, dialect, reading, 0);
  const tree = firstPass.read();
  // Only when the count is known to be off is indentation trusted to show where.
  return firstPass.imbalance === 0 ? tree : new Reader(text, dialect, reading, firstPass.imbalance).read();
}

class Reader {
  /** The opening brackets read so far, less the closing ones. */
  imbalance = 0;
  private readonly problems: Problem[] = [];
  /** Holds whatever is outside all brackets, and is the root of a tree that has no wrapper. */
  private readonly top: Phrase;
  /** `top`, then the open brackets from the outermost in. */
  private readonly stack: Phrase[];

  /** `closingsToSupply` is how many closing brackets are still missing or, if negative, too many. */
  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
    private readonly reading: Reading,
    private closingsToSupply: number,
  ) {
    this.top = { kind: "phrase", label: "", start: 0, end: text.length, labelStart: NOWHERE, children: [] };
    this.stack = [this.top];
  }

  /** Each of the `read…` methods takes the offset of its item, and returns the offset after it. */
  read(): Tree {
    const { text, dialect, stack, problems } = this;
    for (let at = skipSpace(text, 0); at < text.length; at = skipSpace(text, at)) {
      const code = text.charCodeAt(at);
      if ((code !== OPEN && code !== CLOSE) || isWordBracket(text, at, dialect)) at = this.readLeaf(at);
      else if (code === CLOSE) at = this.readClosing(at);
      else if (stack.length > 1 && bracketedWordEnd(text, at, dialect) >= 0) at = this.readBracketedWord(at);
      else if (stack.length <= MAX_NESTING) at = this.readOpening(at);
      else return this.refuseAsTooDeep(at);
    }
    if (stack.length > 1) this.supplyClosings(stack.length - 1, text.length, "at the end of the tree");
    if (problems.length === 0 && text.charCodeAt(0) !== OPEN)
      problems.push(outsideBrackets({ start: 0, end: atomEnd(text, 0, dialect) }));
    return { text, dialect, root: this.root(), problems };
  }

  private readOpening(start: number): number {
    if (this.closingsToSupply > 0) this.closeByIndentation(start);
    const labelStart = labelStartOf(this.text, start, this.dialect);
    const labelEnd = atomEnd(this.text, labelStart, this.dialect);
    const label = this.text.slice(labelStart, labelEnd);
    this.stack.push({
      kind: "phrase",
      label,
      start,
      end: start,
      labelStart: label ? labelStart : start + 1,
      children: [],
    });
    this.imbalance++;
    return labelEnd;
  }

  private readLeaf(start: number): number {
    const { text, dialect } = this;
    const commentEnd = text.charCodeAt(start) === SLASH ? innerCommentEnd(text, start, dialect) : -1;
    const end = commentEnd >= 0 ? commentEnd : this.wordEnd(start);
    const leaf = bareLeaf(text.slice(start, end), start, dialect);
    if (commentEnd >= 0) leaf.kind = "note";
    else if (RAW_BRACKET.test(leaf.text)) this.problems.push(rawBracket(leaf));
    this.innermost().children.push(leaf);
    return end;
  }

  /** Takes in the brackets that a program left unescaped in a word, as in `(NN file(s))` and `(SYM :-))`. */
  private wordEnd(start: number): number {
    const { text } = this;
    const end = atomEnd(text, start, this.dialect);
    if (end === text.length || this.innermost().children.length > 0) return end;
    if (text.charCodeAt(end) === OPEN) return matchesAt(BRACKETS_IN_WORD, text, end) ? BRACKETS_IN_WORD.lastIndex : end;
    if (this.closingsToSupply >= 0 || !text.startsWith("))", end) || !/^[:;=]-$/.test(text.slice(start, end)))
      return end;
    this.closingsToSupply++;
    return end + 1;
  }

  private readBracketedWord(start: number): number {
    const end = bracketedWordEnd(this.text, start, this.dialect);
    this.innermost().children.push(bracketedLeaf(this.text.slice(start, end), start, this.dialect));
    return end;
  }

  private readClosing(at: number): number {
    this.imbalance--;
    const isExtra = this.stack.length === 1 || (this.closingsToSupply < 0 && this.closesTooEarly(at));
    if (isExtra) this.skipExtraClosing(at);
    else this.close(at + 1);
    return at + 1;
  }

  /** A run of extra brackets is one problem. */
  private skipExtraClosing(at: number): void {
    this.closingsToSupply++;
    const span = { start: at, end: at + 1 };
    const previous = this.problems.at(-1);
    if (previous?.code === "extra-bracket" && previous.end === skipSpaceBack(this.text, at)) {
      span.start = previous.start;
      this.problems.pop();
    }
    this.problems.push(extraClosings(span, countOf(")", this.text.slice(span.start, span.end))));
  }

  private close(end: number): void {
    const phrase = this.stack.pop() as Phrase;
    phrase.end = end;
    if (hasStrayBlanks(phrase)) phrase.children = phrase.children.filter((child) => !isBlank(child));
    const classified = classifyBracket(phrase, this.stack.length, this.text, this.dialect, this.problems);
    const node = this.reading === "as written" && !phrase.children.every(isBareLeaf) ? phrase : classified;
    // An array that grew by pushes has room for 17; a copy has none to spare, which saves a fifth of a tree's memory.
    if (node === phrase) phrase.children = phrase.children.slice();
    this.innermost().children.push(node);
  }

  /** The next line is indented as a daughter of the phrase that this bracket would close. */
  private closesTooEarly(at: number): boolean {
    const upToNextOpening = /^[) \t]*[\r\n][ \t\r\n]*(?=\()/.exec(this.text.slice(at))?.[0];
    if (upToNextOpening === undefined) return false;
    const column = columnAt(this.text, at + upToNextOpening.length);
    const { children } = this.innermost();
    const holdsBrackets = children.some((child) => child.label !== "");
    return holdsBrackets && children.some((child) => columnAt(this.text, child.start) === column);
  }

  /** A line that is indented no further than an open bracket shows that the bracket should have been closed. */
  private closeByIndentation(start: number): void {
    const { text, stack } = this;
    const previousEnd = skipSpaceBack(text, start);
    if (this.dialect.lines !== "indented" || !hasLineBreak(text.slice(previousEnd, start))) return;
    const column = columnAt(text, start);
    // `top` and the outermost bracket stay open.
    const limit = Math.min(this.closingsToSupply, stack.length - 2);
    let count = 0;
    while (count < limit && columnAt(text, stack[stack.length - 1 - count].start) >= column) count++;
    if (count > 0) this.supplyClosings(count, previousEnd, "at the end of this line");
  }

  private supplyClosings(count: number, at: number, where: string): void {
    const phrase = this.stack[this.stack.length - count];
    const mark = at === this.text.length ? headingOf(phrase) : { start: at - 1, end: at };
    this.problems.push(missingClosings(mark, { phrase, count, at, where }));
    this.closingsToSupply -= count;
    for (let closed = 0; closed < count; closed++) this.close(at);
  }

  private innermost(): Phrase {
    return this.stack[this.stack.length - 1];
  }

  /** The wrapper, if the text has one. Fragments that an extra bracket cut off go back into it. */
  private root(): Phrase {
    const first: Node | undefined = this.top.children[0];
    if (first?.kind !== "phrase" || !WRAPPER_LABELS.has(first.label)) return this.top;
    if (this.top.children.length === 1) return first;
    const fragments = this.top.children.slice(1);
    return { ...first, end: this.text.length, children: [...first.children, ...fragments] };
  }

  private refuseAsTooDeep(at: number): Tree {
    // A second pass would do no better.
    this.imbalance = 0;
    const problems = [nestedTooDeep(at, MAX_NESTING)];
    return { text: this.text, dialect: this.dialect, root: { ...this.top, children: [] }, problems };
  }
}

/** No-break spaces that stand alone between brackets are indentation that an editor left, not words. */
function hasStrayBlanks({ children }: Phrase): boolean {
  return children.length > 1 && children.some(isBlank) && children.filter(isBareLeaf).every(isBlank);
}

function isBlank(node: Node): boolean {
  return node.label === "" && node.kind === "word" && node.text.trim() === "";
}
