// The treebank that a command acts on, where its cursor is, and bringing a place in a file into view.
import { Range, Selection, TabInputText, type TextEditor, TextEditorRevealType, Uri, ViewColumn, window } from "vscode";
import type { DocumentPosition, Location } from "../../../server/src/lsp/messages";
import { SCHEMES, TREEBANK } from "../server/documents";

const LINES_ABOVE = 8;

export function isTreebank(editor?: TextEditor): editor is TextEditor {
  return editor?.document.languageId === TREEBANK && SCHEMES.includes(editor.document.uri.scheme);
}

let lastActive: TextEditor | undefined;

/** The active editor if it has a treebank. While the focus is elsewhere, as in the tree panel, the one in view that last had it. */
export function activeTreebank(): TextEditor | undefined {
  const { activeTextEditor: active, visibleTextEditors } = window;
  if (active?.document.languageId === TREEBANK && !isTreebank(active)) return undefined;
  // A file that VS Code withholds has a tab and no editor. A key pressed there must not edit the treebank beside it.
  if (!active && window.tabGroups.activeTabGroup.activeTab?.input instanceof TabInputText) return undefined;
  if (isTreebank(active)) lastActive = active;
  return [visibleTextEditors.find((editor) => editor === lastActive), ...visibleTextEditors].find(isTreebank);
}

/** A request about a whole project tells by this which project is meant. */
export function activeTreebankUri(): string | undefined {
  return activeTreebank()?.document.uri.toString();
}

export function cursorOf({ document, selection: { start } }: TextEditor): DocumentPosition {
  return { uri: document.uri.toString(), position: { line: start.line, character: start.character } };
}

/** Puts the cursor at the start of the place. Without a column, an editor that shows the file already is used. */
export async function reveal(
  { uri, range: { start, end } }: Location,
  { viewColumn, preserveFocus = false }: { viewColumn?: ViewColumn; preserveFocus?: boolean } = {},
): Promise<void> {
  const file = Uri.parse(uri);
  const visibleEditor = window.visibleTextEditors.find(({ document }) => document.uri.toString() === file.toString());
  const editor = await window.showTextDocument(file, {
    viewColumn: viewColumn ?? visibleEditor?.viewColumn ?? ViewColumn.One,
    preserveFocus,
  });
  editor.selection = new Selection(start.line, start.character, start.line, start.character);
  const range = new Range(start.line, start.character, end.line, end.character);
  // In a file that has just opened, the lenses are still to come, and would push the middle line out of sight.
  const above = Math.max(0, start.line - LINES_ABOVE);
  if (!visibleEditor) editor.revealRange(new Range(above, 0, above, 0), TextEditorRevealType.AtTop);
  editor.revealRange(range, TextEditorRevealType.InCenterIfOutsideViewport);
}
