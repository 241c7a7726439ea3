// The model's suggestions, as ghost text and inlay hints, and the queue of sentences to annotate.
import { InlayHintKind } from "vscode-languageserver";
import { pathOf } from "../host/files/uris";
import { importFile } from "../service/converting/importFile";
import { nextSentence, startAnnotating } from "../service/queue/nextSentence";
import { draftAtCursor, ghostTextsAt } from "../service/suggesting/ghostText";
import { labelHintsIn } from "../service/suggesting/labelHints";
import { APPLY_OFFER } from "./offers";
import { locationOf, positionOf, rangeOf, spanOf } from "./positions";
import type { Session } from "./session";

export function serveSuggestions(session: Session): void {
  const { connection, workspace } = session;

  connection.languages.inlineCompletion.on(
    session.atCursor(async (document, cursor) => {
      // Without this, the draft could not be removed afterwards.
      if (!session.capabilities.workspace?.applyEdit) return [];
      return (await ghostTextsAt(workspace, document, cursor)).map(({ edit, offer }) => ({
        insertText: edit.text,
        range: rangeOf(document, edit),
        command: { title: "Remove the draft", command: APPLY_OFFER, arguments: [offer] },
      }));
    }),
  );
  session.handleAtCursor("pltig/hasGhostText", (document, cursor) => !!draftAtCursor(workspace, document, cursor));

  connection.languages.inlayHint.on(
    session.onDocument(async (document, { range }) => {
      const hints = await labelHintsIn(workspace, document, spanOf(document, range));
      return hints.map(({ offset, text, explanation, offer }) => ({
        position: positionOf(document, offset),
        label: offer
          ? [{ value: text, command: { title: "Take it", command: APPLY_OFFER, arguments: [offer] } }]
          : text,
        kind: InlayHintKind.Type,
        tooltip: explanation,
      }));
    }),
  );
  workspace.changeListeners.push(() => {
    if (session.capabilities.workspace?.inlayHint?.refreshSupport)
      workspace.inBackground(connection.languages.inlayHint.refresh());
  });

  session.handle("pltig/startAnnotating", ({ uri, text }) => startAnnotating(workspace, uri, text));
  session.handle("pltig/import", async ({ uri }) => importFile(await workspace.projectOf(uri), pathOf(uri) ?? uri));
  session.handle("pltig/next", async ({ uri }, signal) => {
    const next = await nextSentence(workspace, uri, signal);
    return next ? locationOf(next) : null;
  });
}
