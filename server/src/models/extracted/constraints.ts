// What the chart is told about spans: the brackets that the user has fixed or forbidden, and a model's scores for the
// rest. Chiang's parser has neither.
import { SpanIndex } from "../../grammar/spanIndex";
import { liveSpansOf } from "../../grammar/spans";
import { appendTo } from "../../treebank/multimap";
import { type Bracket, contains, crosses, inTreeOrder, sameSpan, type Sentence } from "../../treebank/sentence";
import { type Span, UNDECIDED } from "../../treebank/tree";
import type { SideOfHead } from "./template";
import type { UnaryChain } from "./unaryChain";

/** Whether these phrases will do for a span that the user has bracketed. */
export type ChainRequirement = (chain: Pick<UnaryChain, "categories">) => boolean;

/** A model's own scores for spans, which the user's brackets overrule. */
export interface SpanScorer {
  /** Clears the spans that no item need cover. */
  prune(live: Uint8Array): void;
  /** If not, every chain of phrases over the span has the weight -Infinity. */
  mayBePhrase(start: number, end: number): boolean;
  /** Whether an item over the span may go on to take words on that side. */
  mayGrow(start: number, end: number, side: SideOfHead): boolean;
  /** The log weight of having these phrases over the span, or -Infinity if they are not allowed there. */
  chainWeight(start: number, end: number, chain: UnaryChain): number;
}

export interface SpanConstraints extends Omit<SpanScorer, "prune"> {
  /** A byte for each span of a `SpanIndex`: whether any item may cover it. */
  live: Uint8Array;
  /** What an item over the span must meet to be used in a larger one, if the user has a bracket there. */
  requirement(start: number, end: number): ChainRequirement | undefined;
}

/**
 * `labels` demands the brackets as they are. `spans` asks only for some phrase at each, and allows more inside closed
 * ones.
 */
export type Strictness = "labels" | "spans";

/** The brackets that constrain a parse. A `?` around the whole sentence only says that it is unfinished. */
export function fixedBrackets({ tokens, brackets }: Sentence): Bracket[] {
  return brackets.filter(({ start, end, label }) => label !== UNDECIDED || end - start < tokens.length);
}

export function constraintsFor(sentence: Sentence, strictness: Strictness, scorer?: SpanScorer): SpanConstraints {
  const { length } = sentence.tokens;
  const spans = new SpanIndex(length);
  /** For each span, innermost first. */
  const fixedAt = new Map<number, Bracket[]>();
  for (const bracket of fixedBrackets(sentence).toReversed()) appendTo(fixedAt, spans.of(bracket), bracket);
  const forbidden = new Set(sentence.forbidden?.map((span) => spans.of(span)));

  // A forbidden span stays live, since an item that is part of a phrase may cover it.
  const live = liveSpansOf({ ...sentence, forbidden: [] });
  scorer?.prune(live);
  for (const span of fixedAt.keys()) live[span] = 1;

  const heedsClosed = strictness === "labels" && sentence.brackets.some(({ closed }) => closed);
  const hasClosedParent = (span: Span): boolean => {
    if (!heedsClosed) return false;
    const parent = sentence.brackets.findLast((bracket) => contains(bracket, span) && !sameSpan(bracket, span));
    return parent?.closed ?? false;
  };

  const mayBePhrase = (start: number, end: number): boolean => {
    const span = spans.at(start, end);
    if (fixedAt.has(span)) return true;
    return !forbidden.has(span) && !hasClosedParent({ start, end }) && (scorer?.mayBePhrase(start, end) ?? true);
  };

  return {
    live,
    mayBePhrase,
    mayGrow(start, end, side) {
      const hasWordsThere = side === "left" ? start > 0 : end < length;
      return hasWordsThere && (scorer?.mayGrow(start, end, side) ?? true);
    },
    chainWeight(start, end, chain) {
      if (chain.categories.length === 0) return 0;
      return mayBePhrase(start, end) ? (scorer?.chainWeight(start, end, chain) ?? 0) : -Infinity;
    },
    requirement(start, end) {
      const fixed = fixedAt.get(spans.at(start, end));
      if (!fixed) return undefined;
      if (strictness === "spans") return ({ categories }) => categories.length > 0;
      const allowsNoMore =
        fixed.every(({ closed }) => closed) && (end - start === length || hasClosedParent({ start, end }));
      return ({ categories }) =>
        includesInOrder(categories, fixed) && (!allowsNoMore || categories.length === fixed.length);
    },
  };
}

/** Whether the brackets' labels are a subsequence of the categories. An undecided label matches any. */
function includesInOrder(categories: string[], brackets: Bracket[]): boolean {
  let matched = 0;
  for (const category of categories) {
    const label = brackets[matched]?.label;
    if (label === category || label === UNDECIDED) matched++;
  }
  return matched === brackets.length;
}

/** Puts the user's tags and brackets into a parse that was made without them, dropping whatever is in their way. */
export function imposeAnnotation(parse: Sentence, annotated: Sentence): Sentence {
  const fixed = fixedBrackets(annotated);
  const isAllowed = (proposed: Bracket): boolean => {
    const enclosing = annotated.brackets.findLast((bracket) => contains(bracket, proposed));
    if (enclosing?.closed) return false;
    if (fixed.some((bracket) => crosses(bracket, proposed) || sameSpan(bracket, proposed))) return false;
    return !annotated.forbidden?.some((span) => sameSpan(span, proposed));
  };
  const withLabel = (bracket: Bracket): Bracket => {
    if (bracket.label !== UNDECIDED) return bracket;
    return parse.brackets.find((proposed) => sameSpan(proposed, bracket)) ?? bracket;
  };
  return {
    tokens: parse.tokens.map((token, position) => ({ ...token, tag: annotated.tokens[position].tag ?? token.tag })),
    brackets: inTreeOrder([...fixed.map(withLabel), ...parse.brackets.filter(isAllowed)]),
  };
}
