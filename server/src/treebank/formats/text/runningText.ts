// Running text: wrapped lines are joined, and cut into sentences and tokens.
import { rawTree } from "../../syntax/buildTree";
import type { FileFormat, FormatReader, ImportedTree } from "../format";
import { type Hyphens, splitAtAnySpace, splitSentences } from "./tokenizer";

export const runningText: FileFormat = {
  name: "text",
  holds: "sentences",
  reader: ({ hyphens }) => new ParagraphReader(hyphens),
};

/** A paragraph is cut here at the latest, so that text without blank lines still streams. */
const LONGEST_PARAGRAPH = 20_000;
const LONGEST_HEADING = 45;

/** How a heading does not end: in a comma or the like, a function word, or a word with a stop. */
const NO_HEADING_END = /[,;-] *$|\b(?:the|a|an|of|to|in|and|by|with|[\p{L}\p{M}]+\.) *$/u;
const STOP_AT_LINE_END = /[.!?。]["”’)]?\s*$/;
const FINAL_TOKEN = /^[.!?。"”’)]$/;

/** Joins wrapped lines, and gives out sentences once they are sure to be complete. */
class ParagraphReader implements FormatReader {
  /** The lines whose sentences have not been given out yet, and the number of the first. */
  private pending = "";
  private firstLine = 0;

  constructor(private readonly hyphens: Hyphens) {}

  read(line: string, lineNumber: number): ImportedTree[] {
    if (this.isHeadingBefore(line)) return [...this.finish(), ...this.read(line, lineNumber)];
    if (this.pending === "") this.firstLine = lineNumber;
    const isBlank = splitAtAnySpace(line).length === 0;
    if (!isBlank) this.pending += `${line} `;
    const mayContinue = !isBlank && this.pending.length < LONGEST_PARAGRAPH;
    if (mayContinue && !STOP_AT_LINE_END.test(line)) return [];

    // Only the tokens show whether the stop ends a sentence, or belongs to an abbreviation.
    const sentences = splitSentences(this.pending, this.hyphens);
    const lastToken = sentences.at(-1)?.at(-1) ?? "";
    if (mayContinue && !FINAL_TOKEN.test(lastToken)) return [];
    this.pending = "";
    return sentences.map((words) => ({ tree: rawTree(words.map((word) => ({ word }))), line: this.firstLine }));
  }

  /** A blank line ends the paragraph. */
  finish(): ImportedTree[] {
    return this.read("", 0);
  }

  /** A short line without a stop, before one that starts with a capital, is a heading and not a wrapped sentence. */
  private isHeadingBefore(line: string): boolean {
    const isShort =
      this.pending !== "" &&
      this.pending.length < 2 * LONGEST_HEADING &&
      this.pending.normalize().length < LONGEST_HEADING;
    return isShort && /^[ \t]*\p{Lu}/u.test(line) && !NO_HEADING_END.test(this.pending);
  }
}
