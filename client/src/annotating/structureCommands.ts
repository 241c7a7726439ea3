// The commands at the cursor in the text. The server asks whatever they need to know, and makes the change.
import {
  type CancellationToken,
  CancellationTokenSource,
  type Disposable,
  type Position,
  Range,
  type TextDocument,
} from "vscode";
import type { Command, CommandName, Reply } from "../../../server/src/lsp/messages";
import type { Server } from "../server/server";
import { followReply } from "../window/applying";
import { registerCommands, withProgress } from "../window/commands";
import { activeTreebank } from "../window/editors";
import { showRefusal } from "../window/notices";
import { converse } from "../window/questions";

/** These start with a question, whose answer the user may begin to type at once. */
const ASKING: CommandName[] = [
  "wrap",
  "relabel",
  "toggleFunctionTag",
  "insertEmpty",
  "setLemma",
  "setCase",
  "addTrace",
  "addComment",
  "renumberIndices",
];

const OTHERS: CommandName[] = [
  "accept",
  "keep",
  "completeTree",
  "unwrap",
  "attachHigher",
  "attachLower",
  "leftEdgeOut",
  "leftEdgeIn",
  "rightEdgeOut",
  "rightEdgeIn",
  "coindex",
  "splitSentence",
  "joinSentences",
  "splitWord",
  "rejoinWord",
  "addIds",
  "renumberIds",
];

/** A key binding may give the first answer, or a list of answers. */
export function registerStructureCommands(server: Server): Disposable {
  const run = async (name: CommandName, argument: unknown): Promise<void> => {
    const editor = activeTreebank();
    if (!editor) return;
    const given = [argument].flat().filter((answer) => typeof answer === "string");
    const opening = ASKING.includes(name) && given.length === 0 ? "at once" : undefined;
    // These are taken first, since the text may change while a question is open.
    const { document, selections } = editor;
    const { version } = document;
    const send = (answers: string[]): Promise<Reply> =>
      requestEdit(server, { document, version, selections }, { name, answers });
    showRefusal(await followReply(await converse(send, given, opening)));
  };
  const handlers = [...ASKING, ...OTHERS].map((name) => [name, (argument: unknown) => run(name, argument)]);
  const previewRename = async (
    document: TextDocument,
    position: Position,
    newName: string,
    token: CancellationToken,
  ): Promise<void> => {
    const place = { document, version: document.version, selections: [new Range(position, position)] };
    // Going through every file can take a while, and VS Code's own box for the name has closed by now.
    const reply = await withProgress(server, "Renaming", (ofButton) => {
      const either = new CancellationTokenSource();
      for (const one of [token, ofButton]) one.onCancellationRequested(() => either.cancel());
      return requestEdit(server, place, { name: "renameLabel", answers: [newName] }, either.token);
    });
    const refusal = await followReply(reply);
    if (refusal) throw new Error(refusal);
  };
  return registerCommands({ ...Object.fromEntries(handlers), previewRename });
}

/** `version` is that of the text in which the selections were made. */
export function requestEdit(
  server: Server,
  { document, version, selections }: { document: TextDocument; version: number; selections: readonly Range[] },
  { name, answers }: Command,
  token?: CancellationToken,
): Promise<Reply> {
  const uri = document.uri.toString();
  const ranges = selections.map((selection) => server.client.code2ProtocolConverter.asRange(selection));
  return server.request("pltig/edit", { uri, version, selections: ranges, name, answers }, token);
}
