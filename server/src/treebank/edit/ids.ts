// The IDs of a file's sentences: the pattern that they follow, and the next one in it.
import { cached } from "../multimap";
import { type Entry, entryIndexAt, type Treebank } from "../syntax/treebank";
import { hasWrapper, newLeaf, newPhrase, type Phrase, type Span, standsForSentence } from "../tree";

/** An ID cut around its counter, as `TOY,26.` `14` and nothing, or nothing, `2` and `_toy;JP`. Its span is in the file. */
export interface CountedId extends Span {
  /** The index of its entry in the file. */
  place: number;
  before: string;
  number: number;
  after: string;
  series: Series;
}

/** IDs that one counter runs through: a text, whose page numbers may change on the way. */
export interface Series {
  numbers: Set<number>;
  /** Counters are padded with zeros to this many digits. */
  width: number;
}

/** The unused ID for a tree or line of text at that place. A file without IDs has no pattern, and gives none. */
export function nextIdFor(treebank: Treebank, entry: Entry): string | undefined {
  const ids = countedIdsOf(treebank);
  if (ids.length === 0) return undefined;
  const place = entryIndexAt(treebank.entries, entry.start);
  const previous = ids.findLast((id) => id.place <= place);
  const next = ids.find((id) => id.place > place);
  const nearest = previous ?? ids[0];

  // Sentences on the way that have no ID yet are left their numbers.
  const countWaiting = (from: number, to: number): number => treebank.entries.slice(from, to).filter(needsId).length;
  const wanted = previous
    ? previous.number + 1 + countWaiting(previous.place + 1, place)
    : nearest.number - 1 - countWaiting(place + 1, nearest.place);
  const passesNext = next?.series === nearest.series && next.number > nearest.number && wanted > next.number;
  return printId(nearest, unusedNumber(nearest, passesNext ? nearest.number : wanted));
}

/** A line of text or a tree with words. One that is only a CODE or a header is no sentence. */
export function needsId({ kind, content }: Entry): boolean {
  return kind === "text" || (kind === "tree" && standsForSentence(content.tree));
}

/** The wanted number if it is free, or else the first free one after the ID's own. */
export function unusedNumber({ number, series }: CountedId, wanted: number): number {
  if (wanted >= 1 && !series.numbers.has(wanted)) return wanted;
  let unused = number + 1;
  while (series.numbers.has(unused)) unused++;
  return unused;
}

export function printId({ before, after, series }: CountedId, number: number): string {
  return before + `${number}`.padStart(series.width, "0") + after;
}

/** The file's IDs in order. They are found in the text, since reading every tree would make a suggestion wait. */
export function countedIdsOf({ entries, dialect }: Treebank): CountedId[] {
  const written: WrittenId[] = [];
  // In a Penn file, an ID deeper in the tree is a word's tag.
  const pattern = dialect.empties === "starred" ? ANY_ID : OUTER_ID;
  entries.forEach(({ kind, start, content }, place) => {
    if (kind !== "tree") return;
    for (const { index, 1: opening, 2: text } of content.text.matchAll(pattern)) {
      const idStart = start + index + opening.length;
      written.push({ place, text, start: idStart, end: idStart + text.length });
    }
  });
  return countIds(written);
}

const ANY_ID = /(\(ID[ \t\r\n]+)([^ \t\r\n()]+)[ \t\r\n]*\)/g;
const OUTER_ID = /(\(ID[ \t\r\n]+)([^ \t\r\n()]+)[ \t\r\n]*\)(?=(?:\s*\(ID [^()]*\))*\s*\)$|(?<=^\([^()]*\([^()]*\)))/g;

export interface WrittenId extends Span {
  place: number;
  text: string;
}

/** Cuts each ID at its counter, and sorts them into series. */
export function countIds(written: WrittenId[]): CountedId[] {
  const texts = withoutSplitSuffixes(written.map(({ text }) => text));
  const position = counterPositionIn(texts);
  const seriesByFrame = new Map<string, Series>();
  const ids: CountedId[] = [];
  texts.forEach((text, index) => {
    const { before, digits, after } = cutAtCounter(text, position);
    const number = Number(digits);
    const frame = `${before} ${after}`;
    // A new page goes on counting, and a new text starts again.
    const previous = ids.at(-1);
    const goesOn =
      previous && textNameOf(text) === textNameOf(texts[index - 1]) && number > Math.min(1, previous.number);
    const continued = goesOn ? previous.series : undefined;
    const series = cached(seriesByFrame, frame, () => continued ?? { numbers: new Set<number>(), width: 1 });
    series.numbers.add(number);
    if (digits.startsWith("0")) series.width = Math.max(series.width, digits.length);
    const { place, start, end } = written[index];
    ids.push({ place, start, end, before, number, after, series });
  });
  return ids;
}

/** The Penn historical corpora put the text's name before a comma. Elsewhere it is all but the numbers. */
function textNameOf(id: string): string {
  return id.includes(",") ? id.slice(0, id.indexOf(",")) : id.replace(/\d+/g, "");
}

/** Splitting a sentence derives `TOY,.4.2` from `TOY,.4`. Such an ID counts as the one that it came from. */
function withoutSplitSuffixes(texts: string[]): string[] {
  const all = new Set(texts);
  const originOf = (text: string): string => {
    const shorter = text.replace(/\.\d+(?=;|$)/, "");
    return shorter !== text && all.has(shorter) ? originOf(shorter) : text;
  };
  return texts.map(originOf);
}

/** Which of an ID's numbers may be its counter, as arguments of `Array.at`. */
const COUNTER_POSITIONS = [-1, 0, -2, 1, -3, 2];
/** The counter is told from this many IDs. */
const COUNTER_SAMPLE = 200;

/** The number that most often rises from one ID to the next. Failing that, the first in Keyaki's style, or the last. */
function counterPositionIn(texts: string[]): number {
  const numbers = texts.slice(0, COUNTER_SAMPLE).map((text) => numbersIn(text).map((match) => Number(match[0])));
  const risesAt = (position: number): number =>
    numbers.slice(1).filter((own, index) => (own.at(position) ?? NaN) > (numbers[index].at(position) ?? NaN)).length;
  let best = /^\d+_/.test(texts[0] ?? "") ? 0 : -1;
  for (const position of COUNTER_POSITIONS) if (risesAt(position) > risesAt(best)) best = position;
  return best;
}

/** A longer run of digits is no counter, and could not be counted on exactly. */
function numbersIn(text: string): RegExpExecArray[] {
  return [...text.matchAll(/(?<!\d)\d{1,15}(?!\d)/g)];
}

/** An ID without a number counts as the first of `ID.2`, `ID.3` and so on. */
function cutAtCounter(text: string, position: number): { before: string; digits: string; after: string } {
  const numbers = numbersIn(text);
  const counter = numbers.at(position) ?? numbers.at(-1);
  if (!counter) return { before: `${text}.`, digits: "1", after: "" };
  const [digits] = counter;
  return { before: text.slice(0, counter.index), digits, after: text.slice(counter.index + digits.length) };
}

/** A tree that has an ID keeps it. */
export function withId(root: Phrase, id: string): Phrase {
  if (root.children.some(({ label }) => label === "ID")) return root;
  const children = [...root.children, newLeaf("note", "ID", id)];
  return hasWrapper(root) ? { ...root, children } : newPhrase("", children);
}
