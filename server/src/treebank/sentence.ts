// A tree as models and scores see it: tokens, and brackets over word positions, without empty elements or notes.
import { parseLabel, tagOf } from "./dialects/labels";
import { withComposedAccents, wordOf } from "./dialects/words";
import { type Leaf, type Node, type Phrase, type Span, type Tree, UNDECIDED, wordsOf } from "./tree";

export interface Token {
  /** In a sentence made from a tree its accents are composed, however they were typed. */
  word: string;
  tag?: string;
}

/** A phrase over word positions. */
export interface Bracket extends Span {
  /** The category alone, or UNDECIDED. */
  label: string;
  functions?: string[];
  /** No bracket may be added directly inside it. */
  closed?: boolean;
}

/** What models and scores see of a tree: overt words, and the phrases over them with parents before daughters. */
export interface Sentence {
  tokens: Token[];
  brackets: Bracket[];
  /** Spans that must not be phrases. */
  forbidden?: Span[];
}

/** A sentence with the node that each of its tokens and brackets came from. */
export interface SourcedSentence {
  sentence: Sentence;
  leaves: Leaf[];
  phrases: Phrase[];
}

export function sentenceOf(tree: Tree): Sentence {
  return sourcedSentenceOf(tree).sentence;
}

export function sourcedSentenceOf({ root, dialect }: Pick<Tree, "root" | "dialect">): SourcedSentence {
  const tokens: Token[] = [];
  const brackets: Bracket[] = [];
  const leaves: Leaf[] = [];
  const phrases: Phrase[] = [];
  const visit = (node: Node): void => {
    if (node.kind === "word") {
      const word = withComposedAccents(wordOf(node.text, dialect));
      tokens.push(node.label === "" ? { word } : { word, tag: tagOf(node.label, dialect) });
      leaves.push(node);
    } else if (node.kind === "phrase") {
      const { category, functions } = parseLabel(node.label || UNDECIDED, dialect);
      const bracket: Bracket = { start: tokens.length, end: 0, label: category, functions, closed: !isOpen(node) };
      const index = brackets.length;
      brackets.push(bracket);
      phrases.push(node);
      node.children.forEach(visit);
      bracket.end = tokens.length;
      // A phrase without overt words is no bracket.
      if (bracket.end === bracket.start) {
        brackets.length = index;
        phrases.length = index;
      }
    }
  };
  root.children.forEach(visit);
  return { sentence: { tokens, brackets }, leaves, phrases };
}

/** Brackets may still be added inside a phrase that is undecided or holds a bare word. */
export function isOpen(phrase: Phrase): boolean {
  return (
    phrase.label.startsWith(UNDECIDED) || phrase.children.some((child) => child.kind === "word" && child.label === "")
  );
}

export function isFinished({ tokens, brackets }: Sentence): boolean {
  return tokens.every((token) => token.tag !== undefined) && brackets.every((bracket) => bracket.label !== UNDECIDED);
}

/** A sentence about which nothing is decided. */
export function rawSentence(tokens: Token[]): Sentence {
  return { tokens, brackets: [{ start: 0, end: tokens.length, label: UNDECIDED }] };
}

export function untagged(tokens: Token[]): Token[] {
  return tokens.map(({ word }) => ({ word }));
}

export function crosses(a: Span, b: Span): boolean {
  return (
    (a.start < b.start && b.start < a.end && a.end < b.end) || (b.start < a.start && a.start < b.end && b.end < a.end)
  );
}

export function crossesAny(span: Span, spans: Span[]): boolean {
  return spans.some((candidate) => crosses(span, candidate));
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}

export function spanOfWord(position: number): Span {
  return { start: position, end: position + 1 };
}

export function wordCountOf({ start, end }: Span): number {
  return end - start;
}

export function totalWordsOf(sentences: Pick<Sentence, "tokens">[]): number {
  return sentences.reduce((sum, { tokens }) => sum + tokens.length, 0);
}

/** Whether two brackets have one category over the same words. Function tags do not count. */
export function sameBracket(a: Bracket, b: Bracket): boolean {
  return sameSpan(a, b) && a.label === b.label;
}

/** Parents before daughters. The sort is stable, so brackets over the same words keep their order. */
export function inTreeOrder<T extends Span>(brackets: T[]): T[] {
  return brackets.toSorted((a, b) => a.start - b.start || b.end - a.end);
}

/** A sentence as nested nodes. A word has no children, and its tag as its label. */
export interface Constituent extends Bracket {
  children: Constituent[];
}

/** The top constituent, which has the label "" and stands for the wrapper. */
export function nest({ tokens, brackets }: Sentence): Constituent {
  const top: Constituent = { start: 0, end: tokens.length, label: "", children: [] };
  const stack = [top];
  let nextBracket = 0;
  tokens.forEach((token, position) => {
    while (stack[stack.length - 1].end <= position) stack.pop();
    for (; brackets[nextBracket]?.start === position; nextBracket++) {
      const { start, end, label, functions, closed } = brackets[nextBracket];
      const phrase: Constituent = { start, end, label, functions, closed, children: [] };
      stack[stack.length - 1].children.push(phrase);
      stack.push(phrase);
    }
    const word: Constituent = { start: position, end: position + 1, label: token.tag ?? "", children: [] };
    stack[stack.length - 1].children.push(word);
  });
  return top;
}

/** The words of a span, with the middle of a long one left out. The ellipsis counts as one of `maxWords`. */
export function excerpt(tokens: Token[], { start, end }: Span, maxWords = 6): string {
  const words = tokens.slice(start, end).map((token) => token.word);
  if (words.length <= maxWords) return words.join(" ");
  return [...words.slice(0, maxWords - 3), "…", ...words.slice(-2)].join(" ");
}

/** Some words of a sentence, with those before and after them, as a concordance shows them. */
export interface WordsInContext {
  before: string;
  words: string;
  after: string;
}

export function wordsAround(tokens: Token[], { start, end }: Span, reach = 6, maxWords = 12): WordsInContext {
  const wordsIn = (from: number, to: number): string =>
    excerpt(tokens, { start: Math.max(0, from), end: to }, Infinity);
  return {
    before: (start > reach ? "… " : "") + wordsIn(start - reach, start),
    words: excerpt(tokens, { start, end }, maxWords),
    after: wordsIn(end, end + reach) + (end + reach < tokens.length ? " …" : ""),
  };
}

/** The positions of a node's words, given the sentence's leaves. A node without overt words has none. */
export function wordSpanOf(node: Node, leaves: Leaf[]): Span | undefined {
  const words = wordsOf(node);
  if (words.length === 0) return undefined;
  const start = leaves.indexOf(words[0]);
  return { start, end: start + words.length };
}
