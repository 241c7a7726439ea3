// Formatting, and completion of labels and lemmas.
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type Range,
  type TextEdit as LspEdit,
} from "vscode-languageserver";
import type { LabelSet } from "../annotate/faults";
import { completionsAt } from "../annotate/labelCompletion";
import { formattingEdits, indentNewLine } from "../service/editing/formatting";
import { knownLabels } from "../service/editing/labels";
import { completeLemma } from "../service/editing/lemmaCompletion";
import type { Document } from "../service/workspace/document";
import type { Span } from "../treebank/tree";
import { lspEditOf, spanOf } from "./positions";
import type { Session } from "./session";

export function serveEditing(session: Session): void {
  const { connection } = session;
  connection.onDocumentFormatting(session.onDocument((document) => formatting(session, document)));
  connection.onDocumentRangeFormatting(
    session.onDocument((document, { range }) => formatting(session, document, range)),
  );
  connection.onDocumentOnTypeFormatting(
    session.atCursor((document, cursor) => {
      const edit = indentNewLine(document, cursor);
      return edit ? [lspEditOf(document, edit)] : [];
    }),
  );
  connection.onCompletion(session.atCursor((document, cursor) => completions(session, document, cursor)));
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

async function completions(session: Session, document: Document, cursor: number): Promise<CompletionList | null> {
  const itemOf = (label: string, detail: string | undefined, rank: number, replace: Span): CompletionItem => ({
    label,
    detail,
    sortText: `${rank}`.padStart(5, "0"),
    textEdit: lspEditOf(document, { ...replace, text: label }),
  });
  const labels = completionsAt(document.treebank, cursor, knownLabels(session.workspace, document));
  if (labels) {
    const items = labels.choices.map(({ name, list, meaning }, rank) => ({
      ...itemOf(name, meaning, rank, labels.replace),
      kind: COMPLETION_KINDS[list].find((kind) => knowsKind(session, kind)),
    }));
    return { isIncomplete: false, items };
  }
  const lemmas = await completeLemma(session.workspace, document, cursor);
  if (!lemmas) return null;
  const items = lemmas.choices.map(({ lemma, description }, rank) => itemOf(lemma, description, rank, lemmas.replace));
  return { isIncomplete: true, items };
}

/** A client that lists no kinds knows those of the protocol's first version. */
function knowsKind({ capabilities }: Session, kind: CompletionItemKind): boolean {
  const declared = capabilities.textDocument?.completion?.completionItemKind?.valueSet;
  return declared ? declared.includes(kind) : kind <= CompletionItemKind.Reference;
}
