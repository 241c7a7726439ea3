// Prints edits to a file as a unified diff, which `patch` can apply. Only the lines that an edit touches are compared:
// the library's own hunks come of comparing whole files, which takes the square of the time when most trees change.
import { diffArrays, FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from "diff";
import { applyEdits } from "../treebank/syntax/textEdits";
import type { TextEdit } from "../treebank/tree";

const CONTEXT_LINES = 3;

interface DiffLine {
  mark: " " | "-" | "+";
  /** With its line end, which only the last line of a file can lack. */
  text: string;
}

/** The edits are in the order of the text. */
export function unifiedDiff(name: string, text: string, edits: TextEdit[]): string {
  if (edits.length === 0) return "";
  const lines = diffLinesOf(text, edits);
  const isChanged = (line?: DiffLine): boolean => line !== undefined && line.mark !== " ";
  const hunks: StructuredPatchHunk[] = [];
  let hunk: StructuredPatchHunk | undefined;
  let oldStart = 1;
  let newStart = 1;
  for (const [index, { mark, text: line }] of lines.entries()) {
    const isShown = lines.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some(isChanged);
    if (isShown && !hunk) hunks.push({ oldStart, newStart, oldLines: 0, newLines: 0, lines: [] });
    hunk = isShown ? hunks.at(-1) : undefined;
    if (mark !== "+") oldStart++;
    if (mark !== "-") newStart++;
    if (!hunk) continue;
    hunk.lines.push(mark + (line.endsWith("\n") ? line.slice(0, -1) : `${line}\n\\ No newline at end of file`));
    hunk.oldLines = oldStart - hunk.oldStart;
    hunk.newLines = newStart - hunk.newStart;
  }
  const names = { oldFileName: name, newFileName: name, oldHeader: "(before)", newHeader: "(after)" };
  return formatPatch({ ...names, hunks }, FILE_HEADERS_ONLY);
}

function diffLinesOf(text: string, edits: TextEdit[]): DiffLine[] {
  const lines: DiffLine[] = [];
  const add = (mark: DiffLine["mark"], texts: string[]): void =>
    texts.forEach((line) => lines.push({ mark, text: line }));
  const endOfLineAt = (offset: number): number => text.indexOf("\n", offset) + 1 || text.length;
  let doneUpTo = 0;
  for (let next = 0; next < edits.length;) {
    const start = text.slice(0, edits[next].start).lastIndexOf("\n") + 1;
    const onTheseLines: TextEdit[] = [];
    let end = start;
    for (; next < edits.length && (onTheseLines.length === 0 || edits[next].start < end); next++) {
      onTheseLines.push({ start: edits[next].start - start, end: edits[next].end - start, text: edits[next].text });
      end = endOfLineAt(edits[next].end);
    }
    add(" ", linesIn(text.slice(doneUpTo, start)));
    const before = text.slice(start, end);
    for (const { added, removed, value } of diffArrays(linesIn(before), linesIn(applyEdits(before, onTheseLines))))
      add((added && "+") || (removed && "-") || " ", value);
    doneUpTo = end;
  }
  add(" ", linesIn(text.slice(doneUpTo)));
  return lines;
}

function linesIn(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
