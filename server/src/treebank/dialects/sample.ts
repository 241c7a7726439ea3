// The part of a file that its dialect is told from: its first finished trees, however many drafts and notes come before.

/** No more characters are looked at, so that detection is cheap enough to repeat on a keystroke. */
export const SAMPLE_LENGTH = 60_000;

/** Trees have a bracket in every twenty characters or so, and prose far fewer. */
const MANY_BRACKETS = /^(?:[^(]*\(){1000}/;
const NEXT_IN_MARGIN = /[\r\n](?=\()/g;
const UNDECIDED_BRACKET = /\(\?\s(?![?!]+\))/;
/** Enough for the preface by which CorpusSearch's output is known. */
const LONGEST_HEADER = 2000;

/** Whether the start alone is the sample, so that no edit past it changes the dialect. `start` is the first `SAMPLE_LENGTH` characters. */
export function isSampleEnough(start: string): boolean {
  return !UNDECIDED_BRACKET.test(start) && MANY_BRACKETS.test(start);
}

export function sampleOf(text: string): string {
  const start = text.slice(0, SAMPLE_LENGTH);
  if (start.length === text.length || isSampleEnough(start)) return start;
  let finished = "";
  let header: string | undefined;
  let from = 0;
  const take = (end: number): void => {
    const stretch = text.slice(from, end);
    from = end;
    header ??= stretch.startsWith("(") ? "" : `${stretch.slice(0, LONGEST_HEADER).replace(/[^\r\n]*\([^]*/, "")}\n`;
    if (stretch.startsWith("(") && !UNDECIDED_BRACKET.test(stretch))
      finished += `${stretch.slice(0, stretch.lastIndexOf(")") + 1)}\n`;
  };
  for (const { index } of text.matchAll(NEXT_IN_MARGIN)) {
    take(index + 1);
    if (finished.length >= SAMPLE_LENGTH) break;
  }
  if (finished.length < SAMPLE_LENGTH) take(text.length);
  // Without a finished tree, the drafts have to tell.
  return finished === "" ? start : (header + finished).slice(0, SAMPLE_LENGTH);
}
