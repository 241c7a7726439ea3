import { liveSpansOf } from "../../grammar/spans";
import { type Bracket, contains, crosses, inTreeOrder, sameSpan, type Sentence } from "../../treebank/sentence";
import { type Span, UNDECIDED } from "../../treebank/tree";
import type { Guide } from "./chart";
import type { Chain } from "./states";

/** A model's own opinion of spans, which the user's brackets overrule. */
export interface SpanEvidence {
  /** Clears the spans that no item need cover. */
  prune(live: Uint8Array): void;
  weigh(start: number, end: number, chain: Chain, required: boolean): number;
}

/** The brackets that constrain a parse. A `?` around the whole sentence only says that it is unfinished. */
export function fixedBrackets({ tokens, brackets }: Sentence): Bracket[] {
  return brackets.filter(({ start, end, label }) => label !== UNDECIDED || end - start < tokens.length);
}

/** `labels` demands the brackets as they are. `spans` asks only for some phrase at each, and allows more inside closed ones. */
export function guideFor(sentence: Sentence, strictness: "labels" | "spans", evidence?: SpanEvidence): Guide {
  const row = sentence.tokens.length + 1;
  const given = new Map<number, Bracket[]>();
  for (const bracket of fixedBrackets(sentence))
    given.set(bracket.start * row + bracket.end, [bracket, ...(given.get(bracket.start * row + bracket.end) ?? [])]);
  const live = liveSpansOf({ ...sentence, forbidden: [] });
  evidence?.prune(live);
  for (const span of given.keys()) live[span] = 1;
  const forbidden = new Set(sentence.forbidden?.map(({ start, end }) => start * row + end));
  const anyClosed = strictness === "labels" && sentence.brackets.some(({ closed }) => closed);
  const isFree = (span: Span): boolean =>
    !anyClosed || !sentence.brackets.findLast((each) => contains(each, span) && !sameSpan(each, span))?.closed;
  return {
    live,
    weigh(start, end, chain) {
      if (chain.categories.length === 0) return 0;
      const own = given.get(start * row + end);
      if (!own && (forbidden.has(start * row + end) || !isFree({ start, end }))) return -Infinity;
      return evidence?.weigh(start, end, chain, own !== undefined) ?? 0;
    },
    requirement(start, end) {
      const own = given.get(start * row + end);
      if (!own || strictness === "spans") return own && (({ categories }) => categories.length > 0);
      const exact = own.every(({ closed }) => closed) && (end - start === row - 1 || !isFree({ start, end }));
      return ({ categories }) => {
        const found = categories.reduce(
          (next, category) => next + +(own[next]?.label === category || own[next]?.label === UNDECIDED),
          0,
        );
        return found === own.length && (!exact || categories.length === own.length);
      };
    },
  };
}

/** Puts the user's labels and brackets into a parse that was made without them, dropping whatever is in their way. */
export function overruled(parse: Sentence, sentence: Sentence): Sentence {
  const fixed = fixedBrackets(sentence);
  const free = parse.brackets.filter((bracket) => {
    const inClosed = sentence.brackets.findLast((each) => contains(each, bracket))?.closed;
    return (
      !inClosed &&
      !fixed.some((each) => crosses(each, bracket) || sameSpan(each, bracket)) &&
      !sentence.forbidden?.some((each) => sameSpan(each, bracket))
    );
  });
  const own = fixed.map((bracket) =>
    bracket.label === UNDECIDED ? (parse.brackets.find((each) => sameSpan(each, bracket)) ?? bracket) : bracket,
  );
  return {
    tokens: parse.tokens.map((token, at) => ({ ...token, tag: sentence.tokens[at].tag ?? token.tag })),
    brackets: inTreeOrder([...own, ...free]),
  };
}
