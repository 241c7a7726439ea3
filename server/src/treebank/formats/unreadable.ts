// Says why a file that has content gives no trees, or would give nonsense.
import { SAMPLE_LENGTH } from "../dialects/sample";
import { isPlainText, type ScannedTreebank } from "../syntax/treebank";

/**
 * Bracketed formats that would be read without a fault, but with their annotation as words. Every file is tried, so the
 * sign is looked for only where its clue is.
 */
const LOOKALIKES: [name: string, clue: string, sign: RegExp][] = [
  ["CGELBank", ':t "', /\([^\s()]+\s+:[A-Z][\w-]* \([^]*? :t "/],
  ["Starlang", "}{", /\([^\s()]+ \{\w+=[^{}]*\}\{\w+=/],
  ["CCGbank", "<T ", /^\(<T \S+ \d \d> \(</m],
  ["AMR", "/ ", /^\(\w+ \/ [\w-]+\s+:\w/m],
];

/** Sentences may stand between tags or after numbers, so the signs of some formats do not rule out plain text. */
const OTHER_FORMATS: [name: string, sign: RegExp, mayBeText?: true][] = [
  ["Rich Text (RTF). Save it as plain text", /^\{\\rtf/],
  ["PDF", /^%PDF-/],
  ["a web page (HTML). Download the file itself", /^\s*<(?:!DOCTYPE html|html)/i],
  ["a Git LFS pointer. Fetch the file with git lfs pull", /^version https:\/\/git-lfs/],
  ["XML, but neither TIGER-XML nor Alpino XML", /^<\?xml/],
  ["markup, but neither TIGER-XML nor Alpino XML", /^<[\w:]+[\s>]/, true],
  ["JSON of a shape that pltig does not read", /^\s*(?:\[\s*)?\{\s*"/],
  ["a table, but not CoNLL-U with its ten columns", /^(?:#.*[\r\n]\s*)*[^\t\r\n]+\t.*[\r\n]+[^\t\r\n]+\t/, true],
];

/** Set if the text is in a bracketed format that is not read. */
export function whyRefused(text: string): string | undefined {
  const start = text.slice(0, SAMPLE_LENGTH);
  const name = LOOKALIKES.find(([, clue, sign]) => start.includes(clue) && sign.test(start))?.[0];
  return name && `This file is in the ${name} format, which pltig does not read.`;
}

export interface Treeless {
  message: string;
  /** It is sentences, which some commands can use. */
  isPlainText: boolean;
}

/** Set if the file has content and no tree. */
export function whyTreeless(treebank: ScannedTreebank): Treeless | undefined {
  for (const { kind } of treebank.entries) if (kind === "tree") return undefined;
  const start = treebank.text.trimStart().slice(0, SAMPLE_LENGTH);
  if (start === "") return undefined;
  const [other, , mayBeText] = OTHER_FORMATS.find(([, sign]) => sign.test(start)) ?? [];
  const isText = (other === undefined || mayBeText === true) && isPlainText(treebank);
  let cause = "It has only comments.";
  if (other) cause = `It looks like ${other}.`;
  else if (isText) cause = '"pltig parse" makes trees of plain text.';
  return { message: `There is no bracketed tree in this file. ${cause}`, isPlainText: isText };
}
