// Search, from the editor: a query over every tree of the workspace, in slices that let other requests in.
import { nextTurn } from "../../host/clock";
import { placesIn } from "../../host/files/places";
import { CompiledQueries, type Query, TOO_SLOW } from "../../host/workers/queries";
import { orFault, QueryError } from "../../search/query";
import { type Found, markOf, type Row, rowsOf } from "../../search/results/found";
import { Frequencies } from "../../search/results/frequencies";
import { cellsOf, headingsOf, printTableFile, type RowShape, type TableForm } from "../../search/results/tables";
import { AbsentLabels } from "../../search/tregex/absentLabels";
import { describeFault, readPattern } from "../../search/tregex/pattern";
import type { HeadTable } from "../../treebank/dialects/labels";
import { cached } from "../../treebank/multimap";
import { Refusal } from "../../treebank/refusal";
import { type Content, type Entry, inDocument, treesOf } from "../../treebank/syntax/treebank";
import { workspaceCorpusOf } from "../workspace/corpus";
import type { Document, DocumentSpan } from "../workspace/document";
import { stopIfCancelled } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";
import { rowShapeOf } from "./searchFiles";

const MOST_LISTED = 5000;
/** More trees than one slice has time for. */
const TREES_IN_A_SLICE = 4000;

export type WorkspaceQuery = Query & {
  /** A document or folder that tells which project is meant. */
  uri?: string;
};

export interface TreeMatches {
  entry: Entry;
  hits: Found[];
}

/** Every tree, matching or not, a slice at a time. */
export async function* matchesInWorkspace(
  workspace: Workspace,
  query: WorkspaceQuery,
  signal: AbortSignal,
): AsyncGenerator<{ document: Document; matches: TreeMatches[] }> {
  const project = await workspace.projectOf(query.uri);
  let queries = new CompiledQueries([query], project.settings.heads);
  for await (const document of workspaceCorpusOf(workspace, project)) {
    const { heads } = document.project.settings;
    if (heads !== queries.heads) queries = new CompiledQueries(queries.queries, heads);
    const known = knownHitsOf(query, heads);
    const { version } = document;
    const entries = treesOf(document.treebank);
    for (let done = 0; done < entries.length; await nextTurn()) {
      stopIfCancelled(signal);
      const due = entries.slice(done, done + TREES_IN_A_SLICE);
      const trees = due.map(({ content }) => content).filter((content) => !known.has(content));
      const slice = trees.length > 0 ? await workspace.patternRunner.match(queries, trees) : { matches: [] };
      if (slice.timedOutQuery !== undefined) throw new Refusal(TOO_SLOW);
      if (document.version !== version) throw new Refusal(`${document.name} was edited during the search. Try again.`);
      slice.matches.forEach(({ hits: [hits] }, index) => known.set(trees[index], hits));
      const firstUnknown = due.findIndex(({ content }) => !known.has(content));
      const matched = firstUnknown < 0 ? due : due.slice(0, firstUnknown);
      done += matched.length;
      yield { document, matches: matched.map((entry) => ({ entry, hits: known.get(entry.content) ?? [] })) };
    }
  }
}

/** The listed matches follow edits by running their query again, which then matches only the trees that are new. */
let latest: { query: string; hitsByHeads: Map<HeadTable | undefined, WeakMap<Content, Found[]>> } | undefined;

function knownHitsOf(query: Query, heads: HeadTable | undefined): WeakMap<Content, Found[]> {
  const key = JSON.stringify(query);
  if (latest?.query !== key) latest = { query: key, hitsByHeads: new Map() };
  return cached(latest.hitsByHeads, heads, () => new WeakMap<Content, Found[]>());
}

export interface ListedMatch extends DocumentSpan {
  row: Row;
}

/** Lists the first matches as they are found, and returns the number of them all and of the files searched, with any notes. */
export async function searchWorkspace(
  workspace: Workspace,
  query: WorkspaceQuery,
  list: (matches: ListedMatch[], names: string[]) => void,
  signal: AbortSignal,
): Promise<{ count: number; files: number; notes: string[] }> {
  const { names } = shapeOf(query);
  let count = 0;
  const files = new Set<string>();
  const absentLabels = "pattern" in query ? new AbsentLabels(query.pattern) : undefined;
  for await (const { document, matches } of matchesInWorkspace(workspace, query, signal)) {
    if (!files.has(document.uri)) absentLabels?.see(document.text);
    files.add(document.uri);
    const listed: ListedMatch[] = [];
    for (const { entry, hits } of matches) {
      listed.push(...listedMatchesOf(document, entry, hits.slice(0, Math.max(0, MOST_LISTED - count)), names));
      count += hits.length;
    }
    if (listed.length > 0) list(listed, names);
  }
  return { count, files: files.size, notes: absentLabels?.notes ?? [] };
}

/** All the matches as a table, or with `by` their frequencies. */
export async function exportMatches(
  workspace: Workspace,
  query: WorkspaceQuery,
  { by, form = "csv" }: { by?: string; form?: TableForm },
  signal: AbortSignal,
): Promise<string> {
  const shape = shapeOf(query);
  const frequencies = by === undefined ? undefined : new Frequencies(by, shape);
  const placed: { row: Row; file: string; line: number }[] = [];
  for await (const { document, matches } of matchesInWorkspace(workspace, query, signal)) {
    const file = workspace.projects.shortNameOf(document.name);
    const placeOf = placesIn(file, document.text);
    for (const { entry, hits } of matches) {
      const listed = listedMatchesOf(document, entry, hits, shape.names);
      const rows = listed.map(({ row }) => row);
      if (frequencies) frequencies.count(file, entry.content.tree, rows);
      else for (const { row, start } of listed) placed.push({ row, ...placeOf(start) });
    }
  }
  if (frequencies?.note) workspace.editor.tell("info", frequencies.note);
  if (frequencies) return printTableFile(form, frequencies.table());
  const rows = placed.map(({ row }) => row);
  const fullShape = shapeOf(query, rows);
  return printTableFile(form, [headingsOf(fullShape), ...placed.map((match) => cellsOf(match.row, match, fullShape))]);
}

function shapeOf(query: Query, rows?: Row[]): RowShape {
  return rowShapeOf(new CompiledQueries([query]).finders[0], rows);
}

function listedMatchesOf(document: Document, entry: Entry, hits: Found[], names: string[]): ListedMatch[] {
  const rows = hits.length > 0 ? rowsOf(entry.content.tree, hits, names) : [];
  return rows.map((row, index) => ({ document, ...inDocument(entry, markOf(hits[index].node, entry.content)), row }));
}

/** The pattern's named nodes, or why it cannot be read. */
export function describePattern(pattern: string): { names: string[]; problem?: string } {
  const read = orFault(() => readPattern(pattern));
  return read instanceof QueryError ? { names: [], problem: describeFault(read) } : { names: read.names };
}
