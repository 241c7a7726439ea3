// The files that a corpus-wide feature covers, as documents: open ones with their unsaved text, others from disk.
import { basename, dirname, isAbsolute } from "node:path";
import { LRUCache } from "lru-cache";
import { distinctFiles, filesExcept, identityOf, stampOf } from "../../host/files/fileIdentity";
import { filesUnder, isFolder } from "../../host/files/findFiles";
import { isInside } from "../../host/files/paths";
import { guessNotice, NotText, readSource, type Source, strayByteNotices } from "../../host/files/readFile";
import { pathOf, uriOf } from "../../host/files/uris";
import { HEAP_BYTES } from "../../host/heap";
import { type CorpusFiles, corpusFiles, findProjectRoot } from "../../host/project/project";
import type { Settings } from "../../host/project/settings";
import { cached } from "../../treebank/multimap";
import { Refusal } from "../../treebank/refusal";
import { unresolvedMergeIn } from "../../treebank/syntax/mergeMarkers";
import { Document } from "./document";
import type { ProjectState } from "./projects";
import type { Workspace } from "./workspace";

export interface Unread {
  place: string;
  reason: string;
}

/** A file, and the project under whose settings it is read. */
type OwnedFile = { path: string; project: ProjectState };

/** A character takes two bytes, and its share of the list of trees a few more: so the cache takes a tenth of the heap. */
const CACHED_CHARACTERS = Math.floor(HEAP_BYTES / 64);

const closedFiles = new LRUCache<string, { stamp: string; settings: Settings; document: Document }>({
  maxSize: CACHED_CHARACTERS,
  sizeCalculation: ({ document }) => document.text.length + 1,
});

/** A file that cannot be read is noted in `unread`. */
async function* documentsOf(workspace: Workspace, files: OwnedFile[], unread: Unread[]): AsyncGenerator<Document> {
  const otherDocuments = new Map(
    (await workspace.editor.otherDocuments()).map((uri) => [identityOf(pathOf(uri) ?? uri), uri]),
  );
  // Where a file is open under two names, the one last edited counts.
  const byAge = [...workspace.documents.values()].sort((a, b) => a.editedAt - b.editedAt);
  const open = new Map(byAge.map((document) => [identityOf(document.name), document]));
  for (const { path, project } of files) {
    const identity = identityOf(path);
    const otherUri = open.has(identity) ? undefined : otherDocuments.get(identity);
    try {
      const shared = otherUri && (await workspace.editor.textOfOtherDocument(otherUri));
      if (shared) yield new Document(otherUri, shared.version, shared.text, project);
      else yield open.get(identity) ?? (await closedDocument(workspace, path, project));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!(error instanceof NotText)) unread.push({ place: path, reason: error.message });
    }
  }
}

/** One file as it is now, or a `Refusal`. */
export async function documentAt(workspace: Workspace, uri: string, project: ProjectState): Promise<Document> {
  const open = workspace.documents.get(uri);
  if (open) return open;
  const path = pathOf(uri) ?? uri;
  const unread: Unread[] = [];
  for await (const document of documentsOf(workspace, [{ path, project }], unread)) return document;
  throw new Refusal(unread.at(0)?.reason ?? `${path} is not a text file.`);
}

async function closedDocument(workspace: Workspace, path: string, project: ProjectState): Promise<Document> {
  if (!project.hasBeenRead) await workspace.refresh(project);
  const stamp = stampOf(path);
  const { settings } = project;
  const cached = closedFiles.get(path);
  if (cached?.stamp === stamp && cached.settings === settings && cached.document.project === project)
    return cached.document;
  closedFiles.delete(path);
  const { text, encoding } = await readSource(path, settings.encoding);
  const [stray] = strayByteNotices(path, text, encoding);
  if (stray) workspace.editor.tell("warning", `${basename(path)}: ${stray.message}`);
  if (encoding.guessed) {
    const message = `${guessNotice(basename(path), encoding.name)} If that is wrong, set "encoding" in pltig.json.`;
    // A corpus tends to be all in one encoding, so each guess is named once for a project.
    workspace.tellOnce(`encoding ${project.root} ${encoding.name}`, message, "warning");
  }
  const document = new Document(uriOf(path), 0, text, project);
  document.diskEncoding = encoding.name;
  closedFiles.set(path, { stamp, settings, document });
  return document;
}

/** The project's training and held-out files, or those of them in a scope. Open treebanks count whatever their ending. */
export async function pathsOf(workspace: Workspace, project: ProjectState, scope?: string): Promise<CorpusFiles> {
  const hasFiles = workspace.projects.folderOf(project.root) !== undefined || project.settingsText !== "";
  const files = hasFiles ? await corpusFiles(project) : { train: [], heldOut: [], unmatched: [] };
  const open = [...workspace.documents.values()]
    .filter((document) => document.project === project)
    .map(({ name }) => name);
  const trainingOn = (paths: string[]): CorpusFiles => ({
    ...files,
    train: filesExcept(distinctFiles(paths), files.heldOut),
  });
  if (scope === undefined) return trainingOn(project.settings.train ? files.train : [...files.train, ...open]);
  const path = pathOf(scope) ?? scope;
  if (!isFolder(path)) return { ...files, train: [path], heldOut: filesExcept(files.heldOut, [path]) };
  return trainingOn([...(await filesUnder(path)), ...[...files.train, ...open].filter((file) => isInside(path, file))]);
}

/** Every treebank of one project. */
export async function* corpusOf(
  workspace: Workspace,
  project: ProjectState,
  alsoOpen?: Document,
): AsyncGenerator<Document> {
  const paths = distinctFiles(await treebankPathsOf(workspace, project, alsoOpen));
  yield* readableDocuments(workspace, withOwners(workspace, project, paths));
}

/** Every treebank of every folder of the workspace, each under its own project. Outside those, of this project alone. */
export async function* workspaceCorpusOf(
  workspace: Workspace,
  project: ProjectState,
  alsoOpen?: Document,
): AsyncGenerator<Document> {
  const { projects } = workspace;
  const isInWorkspace = projects.folderOf(project.root) !== undefined;
  const owners = new Map<string, ProjectState>();
  // The loop also visits the projects that it finds inside others, whose settings may name further files.
  const listing = new Set([project, ...(isInWorkspace ? projects.folders.map((folder) => projects.of(folder)) : [])]);
  for (const lister of listing) {
    await workspace.refresh(lister);
    const paths = await treebankPathsOf(workspace, lister, lister === project ? alsoOpen : undefined);
    for (const { path, project: owner } of withOwners(workspace, lister, paths)) {
      if (!owners.has(path) || isInside(owner.root, path)) owners.set(path, owner);
      listing.add(owner);
    }
  }
  const files = distinctFiles([...owners.keys()].sort()).map((path) => ({
    path,
    project: owners.get(path) ?? project,
  }));
  yield* readableDocuments(workspace, files);
}

/** A file under a project that lies inside this one is read with that project's encoding and dialect. */
function withOwners({ projects }: Workspace, project: ProjectState, paths: string[]): OwnedFile[] {
  const ownerOf = (folder: string): ProjectState => {
    if (!isAbsolute(folder) || !isInside(project.root, folder)) return project;
    const roots = [projects.folderOf(folder), findProjectRoot(folder)];
    const isNested = roots.some((root) => root !== undefined && isInside(project.root, root));
    return isNested ? projects.of(folder) : project;
  };
  const ownerByFolder = new Map<string, ProjectState>();
  return paths.map((path) => {
    const folder = dirname(path);
    return { path, project: cached(ownerByFolder, folder, () => ownerOf(folder)) };
  });
}

async function treebankPathsOf(workspace: Workspace, project: ProjectState, alsoOpen?: Document): Promise<string[]> {
  const { train, heldOut } = await pathsOf(workspace, project);
  const untrained = project.settings.train ? await filesUnder(project.root) : [];
  const paths = [...train, ...heldOut, ...untrained];
  if (alsoOpen) paths.push(alsoOpen.name);
  return paths.filter((path) => !/\.txt$/i.test(path)).sort();
}

/** The user is told, once, of each file that cannot be read. */
async function* readableDocuments(workspace: Workspace, files: OwnedFile[]): AsyncGenerator<Document> {
  const unread: Unread[] = [];
  for await (const document of documentsOf(workspace, files, unread)) {
    const { name, text } = document;
    if (unresolvedMergeIn(text)) unread.push({ place: name, reason: `${basename(name)} has an unresolved merge.` });
    else yield document;
  }
  for (const { reason } of unread) workspace.tellOnce(reason, `${reason} It is left out.`);
}

/** The files' names and present texts. A file that cannot be read is noted in `unread`. */
export async function sourcesOf(
  workspace: Workspace,
  project: ProjectState,
  paths: string[],
  unread: Unread[] = [],
): Promise<Source[]> {
  const sources: Source[] = [];
  const files = withOwners(workspace, project, paths);
  for await (const { name, text } of documentsOf(workspace, files, unread)) sources.push({ name, text });
  return sources;
}
