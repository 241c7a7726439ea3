// Lends the tree panel's focus and takes it back. Undo and redo act on whatever has the focus, and pickers take it.
import { commands, type Disposable, type TextEditor, type WebviewPanel, window } from "vscode";
import type { ToPanel } from "../../server/src/lsp/messages";

/** The focus takes about this long to get back into the panel's page, and on a busy machine several times as long. */
const FOCUS_RETURN_MS = 120;
const MOST_WAITS = 10;

/** Now and then VS Code leaves the focus on the frame around the page, where keys are lost. So the page takes it itself. */
export async function takeFocusBack(panel: WebviewPanel): Promise<void> {
  let isOpen = true;
  const watching = panel.onDidDispose(() => {
    isOpen = false;
  });
  panel.reveal();
  for (let waits = 0; waits < MOST_WAITS; waits++) {
    await new Promise((resolve) => setTimeout(resolve, FOCUS_RETURN_MS));
    if (!isOpen || panel.active) break;
  }
  watching.dispose();
  if (isOpen && panel.active) void panel.webview.postMessage({ type: "focus" } satisfies ToPanel);
}

/** What the user types meanwhile goes to `onKey`, and not into the text. */
export async function runWithBorrowedFocus(
  command: "undo" | "redo",
  { document, viewColumn }: TextEditor,
  panel: WebviewPanel,
  onKey: (key: string) => void,
): Promise<void> {
  const diversion = divertTyping(onKey);
  try {
    await window.showTextDocument(document, viewColumn);
    await commands.executeCommand(command);
    await takeFocusBack(panel);
  } finally {
    diversion?.dispose();
  }
}

function divertTyping(onKey: (key: string) => void): Disposable | undefined {
  try {
    return commands.registerCommand("type", ({ text }: { text: string }) => onKey(text === "\n" ? "Enter" : text));
  } catch {
    // Another extension has taken typing over, as those that imitate Vim do.
    return undefined;
  }
}
