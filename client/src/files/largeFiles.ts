// Says so when VS Code keeps a treebank from the extension for its size. Otherwise the features would just be missing.
import picomatch from "picomatch";
import { posix } from "node:path";
import { type Disposable, TabInputText, type Uri, window, workspace } from "vscode";
import { TREEBANK } from "../server/documents";
import { withoutLinks } from "../window/notices";

/** VS Code's limit, which no setting changes. */
const EDITOR_LIMIT_MB = 50;
const COMMAND_LINE_LIMIT_MB = 200;
const MB = 2 ** 20;

export function reportLargeFiles(endings: string[]): Disposable {
  /** Each file is looked at once for as long as it has a tab. */
  const checked = new Set<string>();

  const checkTabs = (): void => {
    const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
    const openUris = new Set<string>();
    for (const { input, isActive } of tabs) {
      if (!(input instanceof TabInputText) || input.uri.scheme !== "file") continue;
      const key = input.uri.toString();
      openUris.add(key);
      if (!isActive || checked.has(key)) continue;
      checked.add(key);
      if (hasTreebankName(input.uri, endings)) void reportIfWithheld(input.uri);
    }
    for (const key of checked) if (!openUris.has(key)) checked.delete(key);
  };
  checkTabs();
  return window.tabGroups.onDidChangeTabs(checkTabs);
}

/** A tab does not tell its language, so it is worked out from the name, as VS Code does. */
function hasTreebankName({ path }: Uri, endings: string[]): boolean {
  const associations = workspace.getConfiguration("files").get<Record<string, string>>("associations", {});
  for (const [pattern, language] of Object.entries(associations)) {
    const subject = pattern.includes("/") ? path : posix.basename(path);
    if (pattern && picomatch.isMatch(subject, pattern, { dot: true, nocase: true })) return language === TREEBANK;
  }
  return endings.includes(posix.extname(path).toLowerCase());
}

async function reportIfWithheld(uri: Uri): Promise<void> {
  if (!(await isWithheld(uri))) return;
  const message =
    `${workspace.asRelativePath(uri)} is over ${EDITOR_LIMIT_MB} MB, and VS Code keeps such files from extensions, ` +
    "so PLTIG cannot check or edit it here. Split it into smaller files, or use the pltig command line, " +
    `which takes files of up to ${COMMAND_LINE_LIMIT_MB} MB.`;
  // A notification with a button is shown whole; one without is cut to a line.
  await window.showWarningMessage(withoutLinks(message), "OK");
}

/** The size on disk does not settle it: VS Code counts characters, and a large .psd file may be a picture. */
async function isWithheld(uri: Uri): Promise<boolean> {
  try {
    const { size } = await workspace.fs.stat(uri);
    if (size > EDITOR_LIMIT_MB * MB) await workspace.openTextDocument(uri);
    return false;
  } catch (error) {
    return (error as Error).message.includes("cannot be synchronized");
  }
}
