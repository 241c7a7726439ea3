// Converts between the features' offsets and the protocol's lines and characters.
import {
  type Diagnostic,
  DiagnosticSeverity,
  type Location,
  type Position,
  type Range,
  type TextDocumentContentChangeEvent,
  type TextEdit as LspEdit,
} from "vscode-languageserver";
import type { DocumentSpan } from "../service/workspace/document";
import type { TextFile } from "../service/workspace/editor";
import { cached } from "../treebank/multimap";
import type { Problem, Span, TextEdit } from "../treebank/tree";
import { LineTable } from "./lineTable";

const lineTables = new WeakMap<TextFile, LineTable>();

function linesOf(file: TextFile): LineTable {
  return cached(lineTables, file, () => new LineTable(file.pieces));
}

/** The one way in which an open file's text changes, so that its table of lines keeps up. */
export function applyChanges(file: TextFile, changes: TextDocumentContentChangeEvent[], version: number): void {
  const lines = linesOf(file);
  for (const change of changes) {
    const { start, end } = "range" in change ? spanOf(file, change.range) : { start: 0, end: file.text.length };
    const edit = { start: Math.min(start, end), end: Math.max(start, end), text: change.text };
    file.applyEdit(edit);
    lines.follow(edit, file.pieces);
  }
  file.setVersion(version);
}

export function offsetOf(file: TextFile, position: Position): number {
  return linesOf(file).offsetAt(position);
}

export function spanOf(file: TextFile, { start, end }: Range): Span {
  return { start: offsetOf(file, start), end: offsetOf(file, end) };
}

export function positionOf(file: TextFile, offset: number): Position {
  return linesOf(file).positionAt(offset);
}

export function rangeOf(file: TextFile, { start, end }: Span): Range {
  const lines = linesOf(file);
  return { start: lines.positionAt(start), end: lines.positionAt(end) };
}

export function locationOf({ document, start, end }: DocumentSpan): Location {
  return { uri: document.uri, range: rangeOf(document, { start, end }) };
}

export function lspEditOf(file: TextFile, edit: TextEdit): LspEdit {
  return { range: rangeOf(file, edit), newText: edit.text };
}

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

export function diagnosticOf(file: TextFile, problem: Problem): Diagnostic {
  const { severity, code, message } = problem;
  return { range: rangeOf(file, problem), severity: SEVERITIES[severity], code, message, source: "pltig" };
}
