// Brackets without any labels, as SNLI and unsupervised parsers have them: `( ( The boat ) ( left . ) )`.
import { dialectNamed } from "../dialects/dialect";
import { readTree } from "../syntax/reader";
import { UNDECIDED } from "../tree";
import { balancedLines } from "./balancedLines";
import type { FileFormat } from "./format";

const ITEM = /[()]|[^\s()]+/g;
const LOOKS_LIKE_LABEL = /^(?:[A-Z][A-Z\d$_=-]+|[SX?]|\d+)$/;

export const unlabelledFormat: FileFormat = {
  name: "unlabelled",
  title: "brackets without labels",
  isSpelledAsBrackets: true,
  recognises,
  reader: () =>
    balancedLines(
      (line) => line.replace(/(?<=[()])\s|\s(?=[()])/g, " "),
      (text, line) => {
        // A sentence of one word has no brackets.
        const bracketed = /^[^\s()]+$/.test(text) ? `(${text})` : text;
        return { tree: readTree(bracketed.replaceAll("(", `(${UNDECIDED} `), dialectNamed("penn")), line };
      },
    ),
};

/** What comes first in a bracket is no label, and many brackets start with another, or else all hold two things. */
function recognises(start: string): boolean {
  if (!/^\s*\(/.test(start)) return false;
  const items = start.slice(0, 4000).match(ITEM) ?? [];
  const sizes: number[] = [];
  const count = { inner: 0, startingWithBracket: 0, startingWithAtom: 0, labels: 0, notPairs: 0 };
  for (const [index, item] of items.entries()) {
    if (item === ")") {
      if (sizes.pop() !== 2) count.notPairs++;
      continue;
    }
    if (sizes.length > 0) sizes[sizes.length - 1]++;
    if (item !== "(") continue;
    const first = items[index + 1] ?? ")";
    if (sizes.length > 0) count.inner++;
    if (first === "(" && sizes.length > 0) count.startingWithBracket++;
    else if (first !== "(" && first !== ")") count.startingWithAtom++;
    if (LOOKS_LIKE_LABEL.test(first)) count.labels++;
    sizes.push(0);
  }
  const hasShape = count.notPairs === 0 || count.startingWithBracket > count.inner / 10;
  return count.inner > 0 && hasShape && count.labels < count.startingWithAtom / 3;
}
