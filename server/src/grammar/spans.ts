// What a sentence's brackets mean to a chart: which spans it may use, and when two parses are the same.
import type { Sentence } from "../treebank/sentence";
import type { Span } from "../treebank/tree";
import { SpanIndex } from "./spanIndex";

/**
 * Which spans cross no bracket (Pereira and Schabes 1992). A span may run from position i as far as `furthestEnd[i]`,
 * and back from j as far as `earliestStart[j]`: the edges of the smallest bracket that has that position inside it.
 */
export interface SpanLimits {
  furthestEnd: Int32Array;
  earliestStart: Int32Array;
}

export function spanLimits(length: number, brackets: Span[]): SpanLimits {
  const furthestEnd = new Int32Array(length + 1).fill(length);
  const earliestStart = new Int32Array(length + 1);
  for (const { start, end } of brackets) {
    for (let gap = start + 1; gap < end; gap++) {
      if (end < furthestEnd[gap]) furthestEnd[gap] = end;
      if (start > earliestStart[gap]) earliestStart[gap] = start;
    }
  }
  return { furthestEnd, earliestStart };
}

/** A chart with more live spans than this keeps its wide spans only where they reach the edge of a bracket. */
const MAX_LIVE_SPANS = 8000;
const WIDE_SPAN = 40;

/** One byte for each span, by `SpanIndex`: 1 if a chart may use it. A word or the whole sentence cannot be forbidden. */
export function liveSpans(length: number, limits: SpanLimits, forbidden: Span[] = []): Uint8Array {
  const spanIndex = new SpanIndex(length);
  const live = new Uint8Array(spanIndex.size);
  const liveCount = markLiveSpans(live, spanIndex, limits, length);
  if (liveCount > MAX_LIVE_SPANS) markLiveSpans(live, spanIndex, limits, WIDE_SPAN);
  for (const span of forbidden) {
    const width = span.end - span.start;
    if (width > 1 && width < length) live[spanIndex.of(span)] = 0;
  }
  return live;
}

/** Returns how many are live. A span wider than `maxWidth` is live only at the edge of a bracket or of the sentence. */
function markLiveSpans(live: Uint8Array, spanIndex: SpanIndex, limits: SpanLimits, maxWidth: number): number {
  const { furthestEnd, earliestStart } = limits;
  let count = 0;
  for (let start = 0; start < spanIndex.length; start++) {
    for (let end = start + 1; end <= furthestEnd[start]; end++) {
      const isAtEdge =
        start === earliestStart[end] || start === 0 || end === furthestEnd[start] || start === earliestStart[start + 1];
      const isLive = start >= earliestStart[end] && (end - start <= maxWidth || isAtEdge);
      live[spanIndex.at(start, end)] = isLive ? 1 : 0;
      if (isLive) count++;
    }
  }
  return count;
}

export function liveSpansOf({ tokens, brackets, forbidden }: Sentence): Uint8Array {
  return liveSpans(tokens.length, spanLimits(tokens.length, brackets), forbidden);
}

/** Equal for two parses of a sentence exactly when their tags and labelled brackets are. */
export function parseKey({ tokens, brackets }: Sentence): string {
  return [
    ...tokens.map((token) => token.tag),
    ...brackets.map(({ start, end, label }) => `${start} ${end} ${label}`),
  ].join("\n");
}

/** Tells apart trees whose words may differ too, as a lattice's parses do. Model files hold hashes of it. */
export function wordsAndTreeKey(tree: Sentence): string {
  const words = tree.tokens.map(({ word }) => word).join(" ");
  return `${words}\n${parseKey(tree)}`;
}
