// The commands around annotating: making a treebank from text or from another format, going to the next sentence, and exporting a tree.
import {
  commands,
  type Disposable,
  ProgressLocation,
  type TextDocument,
  type Uri,
  ViewColumn,
  window,
  workspace,
} from "vscode";
import { readAsNamed } from "../files/encodings";
import { exists, TREEBANK } from "../server/documents";
import type { Server } from "../server/server";
import { tickStep } from "../welcome/walkthroughSteps";
import { registerCommands, withProgress } from "../window/commands";
import { activeTreebank, activeTreebankUri, cursorOf, reveal } from "../window/editors";

export function registerAnnotating(server: Server): Disposable {
  return registerCommands({
    startAnnotating: (uri?: Uri) => startAnnotating(server, uri),
    import: (uri?: Uri) => importFile(server, uri),
    // The tree panel passes true, so as not to lose the focus.
    nextSentence: (preserveFocus?: unknown) => goToNextSentence(server, preserveFocus === true),
    exportSvg: () => exportSvg(server),
    exportForest: () => exportForest(server),
  });
}

/** Makes a treebank beside the text file, and leaves that file as it is. */
async function startAnnotating(server: Server, uri?: Uri): Promise<void> {
  const source = uri?.scheme ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document;
  if (!source || source.languageId === TREEBANK) throw new Error("Open a file of plain text first.");
  await readAsNamed(server, source);
  const { text, sentences } = await server.request("pltig/startAnnotating", {
    uri: source.uri.toString(),
    text: source.getText(),
  });
  if (sentences === 0) throw new Error(`${workspace.asRelativePath(source.uri)} has no sentence.`);
  const treebank = source.isUntitled
    ? await workspace.openTextDocument({ content: text, language: TREEBANK })
    : await createTreebankBeside(source.uri, text);
  await window.showTextDocument(treebank, { viewColumn: ViewColumn.One, preview: false });
  tickStep("startedAnnotating");
  await commands.executeCommand("pltig.showPanel");
}

const LEMMA_CHOICES = [
  { label: "Keep the lemmas", description: "(NNS gulls (lemma gull))" },
  { label: "Leave the lemmas out", description: "(NNS gulls)" },
];

/** The file is read from disk, since it may be larger than the editor shares, or in an encoding that it misreads. */
async function importFile(server: Server, clicked?: Uri): Promise<void> {
  const active = window.activeTextEditor?.document;
  const isCandidate = active?.uri.scheme === "file" && active.languageId !== TREEBANK;
  const dialog = { title: "The file to import", openLabel: "Import", defaultUri: isCandidate ? active.uri : undefined };
  const source = clicked?.scheme ? clicked : (await window.showOpenDialog(dialog))?.[0];
  if (!source) return;
  if (workspace.textDocuments.some(({ uri, isDirty }) => isDirty && uri.toString() === source.toString()))
    throw new Error(`Save ${workspace.asRelativePath(source)} first.`);
  const { text, textWithLemmas, summary, hasWarnings } = await window.withProgress(
    { location: ProgressLocation.Window, title: "Importing" },
    () => server.request("pltig/import", { uri: source.toString() }),
  );
  const choice = textWithLemmas === undefined ? LEMMA_CHOICES[1] : await window.showQuickPick(LEMMA_CHOICES);
  if (!choice) return;
  const treebank = await createTreebankBeside(source, (choice === LEMMA_CHOICES[0] && textWithLemmas) || text);
  await window.showTextDocument(treebank, { preview: false });
  void (hasWarnings ? window.showWarningMessage(summary) : window.showInformationMessage(summary));
}

async function createTreebankBeside(source: Uri, content: string): Promise<TextDocument> {
  const target = withEnding(source, "mrg");
  if (await exists(target))
    throw new Error(
      `${workspace.asRelativePath(target)} already exists. Open it to go on, or rename it to start again.`,
    );
  await workspace.fs.writeFile(target, new TextEncoder().encode(content));
  return workspace.openTextDocument(target);
}

/** Goes to the unfinished sentence that would teach the model most. */
async function goToNextSentence(server: Server, preserveFocus: boolean): Promise<void> {
  const params = { uri: activeTreebankUri() };
  const next = await withProgress(
    server,
    "Ranking",
    (token) => server.request("pltig/next", params, token),
    ProgressLocation.Window,
  );
  if (next) await reveal(next, { preserveFocus });
  else void window.showInformationMessage("Every sentence is finished.");
}

/** Saves the picture where the user says, and shows it as a picture. */
async function exportSvg(server: Server): Promise<void> {
  const editor = activeTreebank();
  if (!editor) return;
  const { uri, isUntitled } = editor.document;
  const { text } = await server.request("pltig/export", { ...cursorOf(editor), format: "svg" });
  const defaultUri = isUntitled ? undefined : withEnding(uri, "svg");
  const file = await window.showSaveDialog({ title: "Export the tree", defaultUri, filters: { SVG: ["svg"] } });
  if (!file) return;
  await workspace.fs.writeFile(file, Buffer.from(text));
  await commands.executeCommand("vscode.openWith", file, "imagePreview.previewEditor", editor.viewColumn);
}

async function exportForest(server: Server): Promise<void> {
  const editor = activeTreebank();
  if (!editor) return;
  const { text } = await server.request("pltig/export", { ...cursorOf(editor), format: "forest" });
  const exported = await workspace.openTextDocument({ content: text, language: "latex" });
  await window.showTextDocument(exported, editor.viewColumn);
}

function withEnding(uri: Uri, ending: string): Uri {
  return uri.with({ path: `${uri.path.replace(/\.[^./]*$/, "")}.${ending}` });
}
