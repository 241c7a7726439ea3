// The formatter: lays out a file's trees, detects the layout that a file has, and indents a new line.
import { firstOf } from "../sequences";
import {
  isBroken,
  type Node,
  nodesOf,
  outermostOf,
  pathAt,
  type Phrase,
  type Span,
  standsForSentence,
  type TextEdit,
  type Tree,
} from "../tree";
import {
  balanceOf,
  columnAt,
  countOf,
  hasLineBreak,
  indentation,
  isLineEnd,
  lineEndingOf,
  lineStart,
  skipSpace,
  skipSpaceBack,
} from "./characters";
import { type Layout, openingWidthOf, printTree } from "./printer";
import { readTree } from "./reader";
import { applyEdits } from "./textEdits";
import { type Entry, entryIndexAt, type ScannedTreebank, type Treebank } from "./treebank";

/** A file's layout is judged by this many entries. */
const LAYOUT_SAMPLE = 60;
/** A tree with fewer brackets may be on one line in either layout. */
const MIN_BRACKETS_TO_SHOW_LAYOUT = 6;

/** `keep` is whichever layout the file mostly has, and changes only what strays from it. */
export type FormatStyle = Layout | "keep";

/** The edits that lay out the trees which touch the range. Comments, plain text and broken trees stay as they are. */
export function* formatTreebank(
  treebank: ScannedTreebank,
  style: FormatStyle,
  range: Span = { start: 0, end: Infinity },
  visit?: (entry: Entry) => void,
): Generator<TextEdit> {
  const { text, entries, dialect } = treebank;
  const layout = style === "keep" ? layoutOf(treebank) : style;
  const newline = lineEndingOf(text);
  let previous: { end: number; isFormatted: boolean; mayBePrefix: boolean } | undefined;
  /** Whatever comes before it, a formatted tree starts in the margin, unless it has an ID or a score there. */
  const formatGap = (gap: string): string => {
    if (style === "keep" && hasLineBreak(gap)) return gap.replace(/[^\r\n]*$/, "");
    if (previous?.isFormatted) return separatorOf(layout, newline);
    if (previous && !hasLineBreak(gap)) return previous.mayBePrefix ? gap : newline;
    return gap.replace(/[^\r\n]*$/, "");
  };
  for (const entry of entries) {
    const { kind, start, end, content } = entry;
    visit?.(entry);
    const isFormatted = kind === "tree" && start <= range.end && range.start <= end && isFormattable(entry);
    if (isFormatted) {
      const gapStart = previous?.end ?? 0;
      const gap = text.slice(gapStart, start);
      const newGap = formatGap(gap);
      if (newGap !== gap) yield { start: gapStart, end: start, text: newGap };
      const isInLayout = hasLineBreak(content.text)
        ? layout === "penn"
        : layout === "line" || !standsForSentence(content.tree);
      const keepsLines = style === "keep" && isInLayout;
      const indents = style === "keep" ? dialect.indents : "spaces";
      const printed = keepsLines ? reindented(content.tree) : printTree(content.tree.root, layout, newline, indents);
      if (printed !== content.text) yield { start, end, text: printed };
    }
    previous = { end, isFormatted, mayBePrefix: kind === "comment" && !content.text.startsWith("/") };
  }
}

/** Moves only the lines that mislead: one that is no deeper than its mother, or not under the sister before it. */
function reindented({ text, root, dialect }: Tree): string {
  if (!hasLineBreak(text)) return text;
  const edits: TextEdit[] = [];
  /** How far the line that has been reached has moved. */
  let shift = 0;
  const visit = (phrase: Phrase, column: number): void => {
    const shiftOfPhrase = shift;
    let sisterColumn: number | undefined;
    for (const child of phrase.children) {
      const gapStart = skipSpaceBack(text, child.start);
      const startsLine = hasLineBreak(text.slice(gapStart, child.start));
      const oldColumn = startsLine || child.kind === "phrase" ? columnAt(text, child.start) : 0;
      if (startsLine) {
        const isDeeper = oldColumn + shiftOfPhrase > column;
        sisterColumn ??= isDeeper ? oldColumn + shiftOfPhrase : column + openingWidthOf(phrase);
        shift = sisterColumn - oldColumn;
        const indent = indentation(sisterColumn, dialect.indents);
        if (shift !== 0) edits.push({ start: lineStart(text, child.start), end: child.start, text: indent });
      }
      if (child.kind === "phrase") visit(child, oldColumn + shift);
    }
  };
  const outermost = outermostOf(root);
  if (outermost.kind === "phrase") visit(outermost, 0);
  return applyEdits(text, edits);
}

/** A note that runs over lines or is a comment has a layout of its own. Printing would drop the numbers of nodes. */
function isFormattable({ content: { tree } }: Pick<Entry, "content">): boolean {
  const hasOwnLayout = (node: Node): boolean =>
    node.kind === "note" && ((node.label === "" && node.text.startsWith("/")) || hasLineBreak(node.text));
  return !isBroken(tree) && tree.dialect.trees !== "numbered hits" && !nodesOf(tree.root).some(hasOwnLayout);
}

/** A comment, or a tree without words, for a file that is printed anew. An ID before a tree stays on the tree's line. */
export function printAside({ text }: ScannedTreebank, { kind, end, content }: Entry): string {
  if (kind === "tree") return `${isFormattable({ content }) ? printTree(content.tree.root, "line") : content.text}\n`;
  const gap = text.slice(end, skipSpace(text, end));
  return content.text + (gap === "" || hasLineBreak(gap) ? "\n" : gap);
}

/** What stands between two trees. */
export function separatorOf(layout: Layout, newline: string): string {
  return layout === "penn" ? newline + newline : newline;
}

/** The layout that the file's trees have. Trees too short to show one, or still flat, count as Penn style. */
export function layoutOf({ entries }: ScannedTreebank): Layout {
  const sample = firstOf(entries, LAYOUT_SAMPLE)
    .filter(({ kind }) => kind === "tree")
    .map(({ content }) => content.text)
    .filter((text) => countOf("(", text) >= MIN_BRACKETS_TO_SHOW_LAYOUT && !text.includes("(? "));
  const onOneLine = sample.filter((text) => !hasLineBreak(text));
  return onOneLine.length > sample.length / 2 ? "line" : "penn";
}

/** The indentation for the line that starts at the offset: under the daughters of the phrase that is open there. */
export function indentAt({ text, entries, dialect }: Treebank, offset: number): string | undefined {
  const previousEnd = skipSpaceBack(text, offset);
  const entry: Entry | undefined = entries[entryIndexAt(entries, previousEnd - 1)];
  if (entry?.kind !== "tree") return undefined;

  // Two made-up words where the line starts show which phrase is open there, however the brackets after it stand.
  const probe = `${text.slice(entry.start, previousEnd)} x x`;
  const { root } = readTree(probe, { ...dialect, lines: "flush", lemmas: "none", words: "plain" });
  const phrase = pathAt(root, probe.length - 1).at(-2);
  if (phrase?.kind !== "phrase" || balanceOf(probe) <= 0) return "";
  const followsLineBreak = isLineEnd(text.charCodeAt(lineStart(text, offset) - 1));
  if (!followsLineBreak) return undefined;

  const hasRealDaughter = phrase.children.length > 2;
  const column = hasRealDaughter
    ? columnAt(text, entry.start + phrase.children[0].start)
    : columnAt(text, entry.start + phrase.start) + openingWidthOf(phrase);
  return indentation(column, dialect.indents);
}
