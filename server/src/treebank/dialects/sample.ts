// The parts of a file that its dialect is told from. What its labels and leaves are like is told from all its finished
// trees, and how its brackets are shaped and laid out from the first of those.

export const SAMPLE_LENGTH = 60_000;

/** Trees have a bracket in every twenty characters or so, and prose far fewer. */
const MANY_BRACKETS = /^(?:[^(]*\(){1000}/;
/** A line in the margin, with the indented lines after it. */
const STRETCH = /[^\r\n]+(?:[\r\n]+[ \t][^\r\n]*)*/g;
const UNDECIDED_BRACKET = /\(\?\s(?![?!]+\))/;
const PLAIN_LINE = /^[^()\s/*<#][^()\r\n]*$/;

const LONGEST_KEYSTROKE = 16;
const LONG_EDIT = SAMPLE_LENGTH / 10;

/**
 * Whether the dialect must be told again after an edit that removes or adds so many characters. A short one does not
 * outweigh a long file of finished trees, and telling takes too long for a keystroke, so there it waits for the next save.
 */
export function mayChangeDialect(
  text: { length: number; slice(start: number, end: number): string },
  editLength: number,
): boolean {
  if (text.length <= SAMPLE_LENGTH || editLength > LONG_EDIT) return true;
  return editLength > LONGEST_KEYSTROKE && !isSampleEnough(text.slice(0, SAMPLE_LENGTH));
}

/** Whether the first `SAMPLE_LENGTH` characters of a file, which are given, are all finished trees. */
function isSampleEnough(start: string): boolean {
  return !UNDECIDED_BRACKET.test(start) && MANY_BRACKETS.test(start);
}

/** The text without its drafts. Without a finished tree, the drafts have to tell. */
export function withoutDrafts(text: string): string {
  if (text.length <= SAMPLE_LENGTH) return text;
  if (!text.includes("(?") && isSampleEnough(text.slice(0, SAMPLE_LENGTH))) return text;
  const isDraft = (stretch: string): boolean => UNDECIDED_BRACKET.test(stretch) || PLAIN_LINE.test(stretch);
  const finished = (text.match(STRETCH) ?? []).filter((stretch) => !isDraft(stretch)).join("\n");
  return finished.includes("(") ? finished : text.slice(0, SAMPLE_LENGTH);
}
