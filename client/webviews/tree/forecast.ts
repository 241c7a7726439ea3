// The state that the extension will send after an edit, worked out on the page with the server's own code. The way to the
// file and back takes longer than a hand waits, and far longer where the editor is remote.
import { TextDocument } from "vscode-languageserver-textdocument";
import { editedPane } from "../../../server/src/draw/editedPane";
import type { Command, PanelRequest, PanelState, Position, Range } from "../../../server/src/lsp/messages";

/** There is none for an edit that the server will refuse, or that changes nothing. */
export function forecastOf(
  content: PanelState,
  command: Command,
  selections: Range[],
  folded: PanelRequest["folded"],
): PanelState | undefined {
  const { source, sentence } = content;
  if (!source || !sentence) return undefined;
  const before = new PlacedText(source.text, sentence.range.start);
  const spans = selections.map(({ start, end }) => ({ start: before.offsetAt(start), end: before.offsetAt(end) }));
  const edited = editedPane(source, command, spans, folded);
  if (!edited) return undefined;
  const { text, pane, selected, finished } = edited;
  const after = new PlacedText(text, sentence.range.start);
  const nodes = pane.nodes.map(({ span, ...node }) => ({ ...node, range: span && after.rangeOf(span) }));
  const range = after.rangeOf({ start: 0, end: text.length });
  const next = sentence.next && moved(sentence.next, sentence.range.end, range.end);
  return {
    version: content.version + 1,
    sentence: { ...sentence, finished, range, next },
    source: { ...source, text },
    panes: [{ ...pane, nodes }],
    selected,
    alternatives: [],
    flags: [],
    cycles: content.cycles,
  };
}

const ORIGIN: Position = { line: 0, character: 0 };

/** A tree's text, which starts at some position of its file. */
class PlacedText {
  private readonly lines: TextDocument;

  constructor(
    text: string,
    private readonly start: Position,
  ) {
    this.lines = TextDocument.create("", "", 0, text);
  }

  offsetAt(position: Position): number {
    return this.lines.offsetAt(moved(position, this.start, ORIGIN));
  }

  rangeOf({ start, end }: { start: number; end: number }): Range {
    const positionAt = (offset: number): Position => moved(this.lines.positionAt(offset), ORIGIN, this.start);
    return { start: positionAt(start), end: positionAt(end) };
  }
}

/** Where a position goes when the text from `from` onwards is moved to `to`. */
function moved({ line, character }: Position, from: Position, to: Position): Position {
  const columnShift = line === from.line ? to.character - from.character : 0;
  return { line: line + to.line - from.line, character: character + columnShift };
}
