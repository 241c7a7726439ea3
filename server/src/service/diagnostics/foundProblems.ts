// The problems of a document's entries, kept from one showing to the next so that an edit need not find them all again.
import type { Flag } from "../../annotate/flags";
import { type Entry, inDocument } from "../../treebank/syntax/treebank";
import type { Problem } from "../../treebank/tree";
import type { RankedProblem } from "./problems";

export interface FoundProblems {
  entries: Entry[];
  /** In the order of their entries. Offsets count from the entry's start. */
  problems: { index: number; problem: RankedProblem }[];
  /** With its offsets in the document. It is looked for only when the whole file is. */
  merge?: Problem;
  /** The entries that the last edit made, from `start` up to `end`. Their flags may have yet to come. */
  edited?: { start: number; end: number };
}

/** The earlier problems of the entries that have not been edited since, and `problemsOf` the others. */
export function carriedOver(
  earlier: FoundProblems,
  entries: Entry[],
  problemsOf: (entry: Entry) => Problem[],
): FoundProblems {
  const edited = (entries === earlier.entries && earlier.edited) || editedEntries(earlier.entries, entries);
  const shift = entries.length - earlier.entries.length;
  const problems = earlier.problems.filter(({ index }) => index < edited.start);
  for (let index = edited.start; index < edited.end; index++)
    for (const problem of problemsOf(entries[index])) problems.push({ index, problem });
  for (const { index, problem } of earlier.problems)
    if (index + shift >= edited.end) problems.push({ index: index + shift, problem });
  return { entries, problems, edited };
}

function editedEntries(before: Entry[], after: Entry[]): { start: number; end: number } {
  const shift = after.length - before.length;
  let start = 0;
  while (start < after.length && before[start]?.content === after[start].content) start++;
  let end = after.length;
  while (end > start && end - shift > start && before[end - 1 - shift].content === after[end - 1].content) end--;
  return { start, end };
}

/** At most `count` of them, with their offsets in the document. */
export function nearestProblems({ entries, problems }: FoundProblems, offset: number, count: number): Problem[] {
  const distanceOf = (index: number): number => Math.abs(entries[index].start - offset);
  const nearestFirst =
    problems.length > count ? problems.toSorted((a, b) => distanceOf(a.index) - distanceOf(b.index)) : problems;
  return nearestFirst.slice(0, count).map(({ index, problem }) => inDocument(entries[index], problem));
}

/** The flags that are marked in this entry, as it is now. */
export function flagsMarkedIn(found: FoundProblems | undefined, { content }: Entry): Flag[] {
  const ofEntry = found?.problems.filter(({ index }) => found.entries[index].content === content) ?? [];
  return ofEntry.flatMap(({ problem }) => problem.flag ?? []);
}
