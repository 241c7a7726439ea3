// Finds where the same words are bracketed differently elsewhere, which often shows an inconsistency.
import { sameSpan, type Sentence, sourcedSentenceOf } from "../treebank/sentence";
import { headingOf, type Span, type Tree } from "../treebank/tree";
import { bracketingOf } from "./decisions/variation";

/** The places in `tree` that have the same words as the span of `annotated`, bracketed otherwise. */
export function otherBracketings(annotated: Sentence, span: Span, tree: Tree): Span[] {
  const words = annotated.tokens.slice(span.start, span.end).map(({ word }) => word);
  const { sentence, leaves, phrases } = sourcedSentenceOf(tree);
  const places: Span[] = [];
  sentence.tokens.forEach((firstToken, start) => {
    const hasSameWords = words.every((word, index) => sentence.tokens[start + index]?.word === word);
    if (!hasSameWords || firstToken.tag === undefined) return;
    const occurrence = { start, end: start + words.length };
    if (bracketingOf(sentence, occurrence) === bracketingOf(annotated, span)) return;
    const bracketIndex = sentence.brackets.findIndex((bracket) => sameSpan(bracket, occurrence));
    places.push(headingOf(bracketIndex >= 0 ? phrases[bracketIndex] : leaves[start]));
  });
  return places;
}
