// Gives CorpusSearch files and Tsurgeon scripts their language as they are opened or typed. Their endings belong to other languages too, or they
// have none, so a `.c` file that is C or a `.q` file that is something else must be left alone.
import { Disposable, languages, type TextDocument, workspace } from "vscode";
import { LANGUAGES, SCHEMES } from "../server/documents";
import { languageOfScript } from "./scriptShapes";

/** No query is longer. */
const MOST_CHARACTERS = 500_000;

/** A document is switched once, so that the user can switch it back. */
const switched = new WeakSet<TextDocument>();

export function followScriptLanguages(): Disposable {
  for (const document of workspace.textDocuments) void recogniseScript(document);
  return Disposable.from(
    workspace.onDidOpenTextDocument(recogniseScript),
    workspace.onDidChangeTextDocument(({ document }) => recogniseScript(document)),
  );
}

export async function recogniseScript(document: TextDocument): Promise<void> {
  if (switched.has(document) || LANGUAGES.includes(document.languageId) || !SCHEMES.includes(document.uri.scheme))
    return;
  const language = languageOf(document);
  if (language === undefined) return;
  switched.add(document);
  await languages.setTextDocumentLanguage(document, language);
}

function languageOf(document: TextDocument): string | undefined {
  const ending = /\.(q|c|def)$/i.exec(document.fileName)?.[1].toLowerCase();
  if (ending === undefined && document.languageId !== "plaintext") return undefined;
  if (document.offsetAt(document.lineAt(document.lineCount - 1).range.end) > MOST_CHARACTERS) return undefined;
  return languageOfScript(document.getText(), ending);
}
