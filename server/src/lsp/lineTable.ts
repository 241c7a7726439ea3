// The protocol's lines and characters for the offsets of a text under edits. It answers as the protocol library's
// `TextDocument` does, but that copies the whole text at every keystroke.
import type { Position } from "vscode-languageserver";
import { lowerBound } from "../treebank/sequences";
import type { PiecedText } from "../treebank/syntax/piecedText";
import type { TextEdit } from "../treebank/tree";

const LINE_END = /\r\n?|\n/g;

export class LineTable {
  private starts: number[];

  constructor(private text: PiecedText) {
    this.starts = [0].concat(lineStartsIn(text.whole, 0));
  }

  /** `text` is what the edit has made. */
  follow({ start, end, text: inserted }: TextEdit, text: PiecedText): void {
    this.text = text;
    const { starts } = this;
    const shift = inserted.length - (end - start);
    // The edit may part a CRLF or make one, so the characters on both sides of it are looked at again.
    const from = Math.max(0, start - 1);
    const insertedEnd = end + shift;
    const added = lineStartsIn(text.slice(from, insertedEnd + 1), from).filter((offset) => offset <= insertedEnd);
    const firstReplaced = this.lineAt(from) + 1;
    const firstKept = this.lineAt(end) + 1;
    for (let line = firstKept; line < starts.length; line++) starts[line] += shift;
    if (added.length === firstKept - firstReplaced)
      for (const [index, offset] of added.entries()) starts[firstReplaced + index] = offset;
    else this.starts = starts.slice(0, firstReplaced).concat(added, starts.slice(firstKept));
  }

  /** A position beyond its line, or beyond the text, is taken as the end of that. */
  offsetAt({ line, character }: Position): number {
    if (line < 0) return 0;
    if (line >= this.starts.length) return this.text.whole.length;
    return this.withinLine(this.starts[line] + Math.max(0, character), line);
  }

  positionAt(offset: number): Position {
    const line = this.lineAt(offset);
    return { line, character: this.withinLine(Math.max(0, offset), line) - this.starts[line] };
  }

  private lineAt(offset: number): number {
    return Math.max(0, lowerBound(this.starts, offset + 1) - 1);
  }

  /** The offset, unless it is past the line's last character. */
  private withinLine(offset: number, line: number): number {
    const next = this.starts.at(line + 1);
    if (next === undefined) return Math.min(offset, this.text.whole.length);
    if (offset <= next - 2) return offset;
    return this.text.slice(Math.max(0, next - 2), next) === "\r\n" ? next - 2 : next - 1;
  }
}

/** Where a line starts after each line end of a stretch that is itself at `offset`. */
function lineStartsIn(stretch: string, offset: number): number[] {
  const starts: number[] = [];
  LINE_END.lastIndex = 0;
  while (LINE_END.test(stretch)) starts.push(offset + LINE_END.lastIndex);
  return starts;
}
