// Sends a request for a change, and does what its reply leaves to the editor: moving the cursor, saving, previewing.
import { commands, Selection, window, workspace } from "vscode";
import type { Done, OfferId, Reply } from "../../../server/src/lsp/messages";
import { exists, findOpenDocument } from "../server/documents";
import type { Server } from "../server/server";
import { announceRewrite } from "./corpusChanges";
import { showOutcome } from "./notices";

/** Returns the reason if it is refused. */
export async function applyOffer(server: Server, offer: OfferId): Promise<string | undefined> {
  return followReply(await server.request("pltig/apply", { offer }));
}

/** Returns the reason if it is a refusal. */
export async function followReply(reply: Reply | undefined): Promise<string | undefined> {
  if (!reply || "question" in reply) return undefined;
  if ("refused" in reply) return reply.refused;
  if ("preview" in reply) await commands.executeCommand("pltig.showPreview", reply.preview);
  else if ("unshown" in reply) {
    await commands.executeCommand("pltig.showPanel", undefined, "tree", "without the focus");
    return "No suggestion was on the screen. The panel shows it now; press the key again to accept it.";
  } else {
    moveCursor(reply);
    if (reply.summary) showOutcome(reply.summary);
  }
  return undefined;
}

function moveCursor({ cursor }: Done): void {
  if (!cursor) return;
  const { line, character } = cursor.range.start;
  const document = findOpenDocument(cursor.uri);
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find((shown) => shown?.document === document);
  if (!editor) return;
  editor.selection = new Selection(line, character, line, character);
  editor.revealRange(editor.selection);
}

/** For a change to many files. Closed ones are written on disk, so open ones are saved too, unless they had unsaved text. */
export async function rewriting(send: () => Promise<Reply>): Promise<Reply> {
  const unsaved = new Set(workspace.textDocuments.filter(({ isDirty }) => isDirty));
  const reply = await send();
  if (!("edited" in reply)) return reply;
  const edited = (reply.edited ?? []).flatMap((uri) => findOpenDocument(uri) ?? []);
  // Saving a file that has been deleted would bring it back.
  for (const document of edited) if (!unsaved.has(document) && (await exists(document.uri))) await document.save();
  announceRewrite();
  const left = edited.filter(({ isDirty }) => isDirty).map(({ uri }) => workspace.asRelativePath(uri));
  return { summary: left.length > 0 ? `${reply.summary} Not saved yet: ${left.join(", ")}.` : reply.summary };
}
