// The places in the corpus where the words of a flagged span are bracketed otherwise.
import { otherBracketings } from "../../annotate/precedents";
import type { Sentence } from "../../treebank/sentence";
import { inDocument, treesOf } from "../../treebank/syntax/treebank";
import type { Span } from "../../treebank/tree";
import { corpusOf } from "../workspace/corpus";
import type { DocumentSpan } from "../workspace/document";
import type { EntryContext } from "../workspace/workspace";

const MOST_PRECEDENTS = 5;

export async function precedentsOf(
  { workspace, document, entry: flagged }: EntryContext,
  sentence: Sentence,
  span: Span,
): Promise<DocumentSpan[]> {
  // Words of letters and digits alone stand in a file as they are, so they rule out most trees without reading them.
  const plainWords = sentence.tokens
    .slice(span.start, span.end)
    .map(({ word }) => word)
    .filter((word) => /^[\p{L}\p{N}]+$/u.test(word));
  if (span.end - span.start < 2 || plainWords.length === 0) return [];
  const hasTheWords = (text: string): boolean => plainWords.every((word) => text.includes(word));
  const precedents: DocumentSpan[] = [];
  for await (const other of corpusOf(workspace, document.project, document)) {
    if (!hasTheWords(other.text)) continue;
    for (const entry of treesOf(other.treebank)) {
      if (entry.content === flagged.content || !hasTheWords(entry.content.text)) continue;
      for (const { start, end } of otherBracketings(sentence, span, entry.content.tree)) {
        precedents.push({ document: other, ...inDocument(entry, { start, end }) });
        if (precedents.length === MOST_PRECEDENTS) return precedents;
      }
    }
  }
  return precedents;
}
