// Formatting, and completion of labels and lemmas.
import {
  CompletionItemKind,
  type CompletionList,
  type Position,
  type Range,
  type TextEdit as LspEdit,
} from "vscode-languageserver";
import type { LabelSet } from "../annotate/faults";
import { formattingEdits, indentNewLine } from "../service/editing/formatting";
import { completeLabel } from "../service/editing/labels";
import { completeLemma } from "../service/editing/lemmaCompletion";
import type { Document } from "../service/workspace/document";
import { lspEditOf, offsetOf, spanOf } from "./positions";
import type { Session } from "./session";

export function serveEditing(session: Session): void {
  const { connection } = session;
  const on = session.onDocument.bind(session);
  connection.onDocumentFormatting(on((document) => formatting(session, document)));
  connection.onDocumentRangeFormatting(on((document, { range }) => formatting(session, document, range)));
  connection.onDocumentOnTypeFormatting(
    on((document, { position }) => {
      const edit = indentNewLine(document, offsetOf(document, position));
      return edit ? [lspEditOf(document, edit)] : [];
    }),
  );
  connection.onCompletion(
    on(
      (document, { position }) =>
        labelCompletion(session, document, position) ?? lemmaCompletion(session, document, position),
    ),
  );
}

function formatting({ workspace }: Session, document: Document, range?: Range): LspEdit[] {
  const edits = formattingEdits(document.treebank, workspace.settings.formatStyle, range && spanOf(document, range));
  return Array.from(edits, (edit) => lspEditOf(document, edit));
}

/** For each list of labels, the kinds that suit it, the best first. */
const COMPLETION_KINDS: Record<keyof LabelSet, CompletionItemKind[]> = {
  phrases: [CompletionItemKind.Class, CompletionItemKind.Text],
  tags: [CompletionItemKind.EnumMember, CompletionItemKind.Value, CompletionItemKind.Text],
  functions: [CompletionItemKind.Property, CompletionItemKind.Text],
};

function labelCompletion(
  { workspace, capabilities }: Session,
  document: Document,
  position: Position,
): CompletionList | null {
  const completions = completeLabel(workspace, document, offsetOf(document, position));
  if (!completions) return null;
  const declared = capabilities.textDocument?.completion?.completionItemKind?.valueSet;
  // A client that lists no kinds knows those of the protocol's first version.
  const isDeclared = (kind: CompletionItemKind): boolean =>
    declared ? declared.includes(kind) : kind <= CompletionItemKind.Reference;
  const items = completions.choices.map(({ name, list, meaning }, rank) => ({
    label: name,
    kind: COMPLETION_KINDS[list].find(isDeclared),
    detail: meaning,
    sortText: `${rank}`.padStart(5, "0"),
    textEdit: lspEditOf(document, { ...completions.replace, text: name }),
  }));
  return { isIncomplete: false, items };
}

async function lemmaCompletion(
  { workspace }: Session,
  document: Document,
  position: Position,
): Promise<CompletionList | null> {
  const completions = await completeLemma(workspace, document, offsetOf(document, position));
  if (!completions) return null;
  const items = completions.choices.map(({ lemma, description }, rank) => ({
    label: lemma,
    detail: description,
    sortText: `${rank}`.padStart(5, "0"),
    textEdit: lspEditOf(document, { ...completions.replace, text: lemma }),
  }));
  return { isIncomplete: true, items };
}
