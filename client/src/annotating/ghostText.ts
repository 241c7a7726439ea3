// VS Code asks for ghost text only after typing. This has it ask when the cursor arrives in a draft too.
import { commands, Disposable, window } from "vscode";
import type { Server } from "../server/server";
import { cursorOf, isTreebank } from "../window/editors";

/** A cursor that only passes through a draft asks for no parse. */
const REST_MS = 100;

export function showGhostTextOnArrival(server: Server): Disposable {
  let timer: NodeJS.Timeout | undefined;
  const trigger = async (): Promise<void> => {
    const editor = window.activeTextEditor;
    if (!isTreebank(editor) || !editor.selection.isEmpty || server.state.name !== "running") return;
    const { selection } = editor;
    // The command would wake every other source of ghost text too, so it is run only where there is some of ours.
    const hasGhostText = await server.request("pltig/hasGhostText", cursorOf(editor));
    if (hasGhostText && window.activeTextEditor === editor && editor.selection.isEqual(selection))
      await commands.executeCommand("editor.action.inlineSuggest.trigger");
  };
  const triggerSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => trigger().catch(() => undefined), REST_MS);
  };
  return Disposable.from(
    window.onDidChangeTextEditorSelection(triggerSoon),
    window.onDidChangeActiveTextEditor(triggerSoon),
    server.onDidChangeState(triggerSoon),
    server.listen("pltig/statusChanged", triggerSoon),
  );
}
