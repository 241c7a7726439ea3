import { contains, sameSpan, type Sentence, sourcedSentenceOf } from "../treebank/sentence";
import { headingOf, type Span, type Tree } from "../treebank/tree";

/** The words of a span with the brackets that lie within it, in a form that two places can be compared by. */
function bracketingOf({ brackets }: Sentence, span: Span): string {
  return brackets
    .filter((bracket) => contains(span, bracket))
    .map(({ start, end, label }) => `${start - span.start} ${end - span.start} ${label}`)
    .join();
}

/** Where the other tree has the same words as the span of mine, bracketed otherwise. */
export function otherBracketings(mine: Sentence, span: Span, other: Tree): Span[] {
  const words = mine.tokens.slice(span.start, span.end).map(({ word }) => word);
  const { sentence, leaves, phrases } = sourcedSentenceOf(other);
  return sentence.tokens.flatMap((_, start) => {
    const there = { start, end: start + words.length };
    if (
      !words.every((word, at) => sentence.tokens[start + at]?.word === word) ||
      sentence.tokens[start].tag === undefined
    )
      return [];
    const node = phrases[sentence.brackets.findIndex((bracket) => sameSpan(bracket, there))] ?? leaves[start];
    return bracketingOf(sentence, there) === bracketingOf(mine, span) ? [] : [headingOf(node)];
  });
}
