import { stat } from "node:fs/promises";
import { Refusal } from "../grammar/model";
import { filesUnder, NotText, readSource } from "../workspace/files";
import { corpusFiles } from "../workspace/project";
import { Document, pathOf, uriOf } from "./document";
import { isInside, type ProjectState, stampOf } from "./projects";
import type { Session } from "./session";

export interface Unread {
  place: string;
  reason: string;
}

const fromDisk = new WeakMap<ProjectState, Map<string, { stamp: string; settings: object; document: Document }>>();

/** The files as documents: open ones with their unsaved text, others from disk. A file that cannot be read is noted. */
export async function* documentsOf(
  session: Session,
  project: ProjectState,
  paths: string[],
  unread: Unread[] = [],
): AsyncGenerator<Document> {
  const cache = fromDisk.get(project) ?? new Map<string, { stamp: string; settings: object; document: Document }>();
  fromDisk.set(project, cache);
  for (const path of cache.keys()) if (stampOf(path) === "absent") cache.delete(path);
  for (const path of paths) {
    const open = [...session.documents.values()].find((document) => document.name === path);
    const [known, stamp, { settings }] = [cache.get(path), stampOf(path), project];
    try {
      if (!open && (known?.stamp !== stamp || known.settings !== settings)) {
        const { text, encoding } = await readSource(path, settings.encoding);
        const document = Object.assign(new Document(uriOf(path), 0, text, project), {
          isUnicode: encoding.name.startsWith("utf"),
        });
        cache.set(path, { stamp, settings, document });
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!(error instanceof NotText)) unread.push({ place: path, reason: error.message });
      continue;
    }
    yield open ?? (cache.get(path)?.document as Document);
  }
}

/** The project's training and held-out files, or those of them in a scope. Open treebanks count whatever their ending. */
export async function pathsOf(
  session: Session,
  project: ProjectState,
  scope?: string,
): Promise<{ train: string[]; heldOut: string[] }> {
  const inWorkspace =
    session.projects.folders.some((folder) => isInside(folder, project.root)) || project.settingsText !== "";
  const files = inWorkspace ? await corpusFiles(project) : { train: [], heldOut: [] };
  const open = [...session.documents.values()]
    .filter((document) => document.project === project)
    .map(({ name }) => name);
  const path = scope === undefined ? undefined : (pathOf(scope) ?? scope);
  const isFolder = path !== undefined && (await stat(path).catch(() => undefined))?.isDirectory();
  if (path !== undefined && !isFolder) return { train: [path], heldOut: files.heldOut.filter((each) => each !== path) };
  const train =
    path === undefined
      ? [...files.train, ...(project.settings.train ? [] : open)]
      : [...(await filesUnder(path)), ...[...files.train, ...open].filter((each) => isInside(path, each))];
  return { train: [...new Set(train)].filter((each) => !files.heldOut.includes(each)), heldOut: files.heldOut };
}

/** Every treebank of the project. The user is told, once, of each that cannot be read. */
export async function* corpusOf(
  session: Session,
  project: ProjectState,
  alsoOpen?: Document,
): AsyncGenerator<Document> {
  const unread: Unread[] = [];
  const { train, heldOut } = await pathsOf(session, project);
  const rest = project.settings.train ? await filesUnder(project.root) : [];
  yield* documentsOf(
    session,
    project,
    [...new Set([...train, ...heldOut, ...rest, ...(alsoOpen ? [alsoOpen.name] : [])])]
      .filter((path) => !/\.txt$/i.test(path))
      .sort(),
    unread,
  );
  for (const { reason } of unread) session.tellOnce(reason, `${reason} It is left out.`);
}
