import { existsSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import picomatch from "picomatch";
import type { DialectHints } from "../treebank/detect";
import { readTreebank, type Treebank } from "../treebank/treebank";
import { filesMatching, filesUnder, readSource, type Source } from "./files";
import { type ReadSettings, readSettings, type Settings } from "./settings";

export const SETTINGS_FILE = "pltig.json";
export const STATE_FOLDER = ".pltig";

/** A folder with its `pltig.json`. It is plain data, so that it can be sent to another process. */
export interface Project {
  root: string;
  settings: Settings;
}

export async function openProject(root: string): Promise<Project & ReadSettings & { settingsText: string }> {
  const path = join(root, SETTINGS_FILE);
  const settingsText = existsSync(path) ? (await readSource(path)).text : "";
  return { root, settingsText, ...readSettings(settingsText) };
}

/** The nearest folder, from this one upwards, that has settings or a trained model. */
export function findProjectRoot(folder: string): string | undefined {
  for (let at = resolve(folder); ; at = dirname(at)) {
    if (existsSync(join(at, SETTINGS_FILE)) || existsSync(join(at, STATE_FOLDER))) return at;
    if (at === dirname(at)) return undefined;
  }
}

export function modelPathOf({ root }: Project): string {
  return join(root, STATE_FOLDER, "model");
}

export function hintsFor({ root, settings }: Project, path: string): DialectHints {
  const own = relative(root, resolve(path)).split(sep).join("/");
  const overrides = [settings.dialect ?? []]
    .flat()
    .filter(
      ({ files }) => files === undefined || picomatch.isMatch(own, files) || picomatch.isMatch(basename(own), files),
    );
  return {
    fileName: path,
    phraseLabels: settings.labels?.phrases?.filter((label) => !settings.labels?.tags?.includes(label)),
    overrides: Object.assign({}, ...overrides),
  };
}

export function treebankOf(project: Project, { name, text }: Source): Treebank {
  return readTreebank(text, hintsFor(project, name));
}

/** The files that train the project's model, and those that are held out. */
export async function corpusFiles({ root, settings }: Project): Promise<{ train: string[]; heldOut: string[] }> {
  const heldOut = settings.heldOut ? await filesMatching(root, settings.heldOut) : [];
  const all = settings.train ? await filesMatching(root, settings.train) : await filesUnder(root);
  return { train: all.filter((file) => !heldOut.includes(file)), heldOut };
}
