// A query over whole files, from first tree to last. It holds only a few trees at a time.
import { now } from "../../host/clock";
import type { Place } from "../../host/files/places";
import type { Source } from "../../host/files/readFile";
import { openTreebank } from "../../host/project/openTreebank";
import type { Project } from "../../host/project/project";
import { treeText } from "../../host/workers/jobs";
import type { Pool } from "../../host/workers/pool";
import { type CompiledQueries, matchAllTrees, type SliceMatches, TOO_SLOW } from "../../host/workers/queries";
import type { JobInput } from "../../models/training";
import { QueryFile } from "../../search/corpussearch/queryFile";
import type { Finder } from "../../search/query";
import type { Found } from "../../search/results/found";
import type { RowShape } from "../../search/results/tables";
import type { AbsentLabels } from "../../search/tregex/absentLabels";
import { Refusal } from "../../treebank/refusal";
import { inBatches } from "../../treebank/sequences";
import { type Content, eachTree, type Entry } from "../../treebank/syntax/treebank";

/** Enough that starting the watchdog costs little, and few enough that their nodes die young. */
const TREES_IN_A_BATCH = 256;
/** Workers take a few tenths of a second to start and warm up, so they join only once matching has taken so many milliseconds. */
const TIME_ALONE = 700;

export interface SearchedTree {
  content: Content;
  /** Counts the file's trees from 0. */
  index: number;
  hits: Found[];
  isSound: boolean;
  /** The place in the file of an offset in the tree. */
  placeOf(offset: number): Place;
}

export interface SearchSettings {
  keepsLemmas: boolean;
  pool: Pool;
  absentLabels?: AbsentLabels;
  /** Milliseconds of matching on this thread, before the pool takes over. */
  timeAlone?: number;
}

/** Some trees of one file. */
interface Batch {
  entries: Entry[];
  firstIndex: number;
  placeOf(offset: number): Place;
}

/** Every tree of the files, matching or not, in order and in batches. */
export async function* searchFiles(
  project: Project,
  sources: AsyncIterable<Source>,
  queries: CompiledQueries,
  settings: SearchSettings,
): AsyncGenerator<SearchedTree[]> {
  const { pool, timeAlone = TIME_ALONE } = settings;
  let timeTaken = 0;
  const batches = batchesIn(project, sources, settings);
  while (pool.threads === 1 || timeTaken < timeAlone) {
    const next = await batches.next();
    if (next.done) break;
    const began = now();
    const matched = queries.matchAll(next.value.entries.map(({ content }) => content));
    timeTaken += now() - began;
    yield* searchedTreesOf(next.value, matched);
  }
  const inputOf = ({ entries }: Batch): JobInput<typeof matchAllTrees> => ({
    queries: queries.queries,
    heads: queries.heads,
    trees: entries.map(({ content }) => treeText(content)),
  });
  for await (const [batch, matched] of pool.stream(matchAllTrees, batches, inputOf))
    yield* searchedTreesOf(batch, matched);
}

async function* batchesIn(
  project: Project,
  sources: AsyncIterable<Source>,
  { keepsLemmas, absentLabels }: SearchSettings,
): AsyncGenerator<Batch> {
  for await (const source of sources) {
    const { treebank, placeOf } = openTreebank(project, source, { keepsLemmas });
    absentLabels?.see(treebank.text);
    let firstIndex = 0;
    for (const entries of inBatches(eachTree(treebank), TREES_IN_A_BATCH)) {
      yield { entries, firstIndex, placeOf };
      firstIndex += entries.length;
    }
  }
}

/** The trees that were matched, and then the refusal if the next one took too long. */
function* searchedTreesOf(
  { entries, firstIndex, placeOf }: Batch,
  { matches, timedOutQuery }: SliceMatches,
): Generator<SearchedTree[]> {
  yield matches.map(({ hits, isSound }, index) => ({
    content: entries[index].content,
    index: firstIndex + index,
    hits: hits[0],
    isSound,
    placeOf: (offset) => placeOf(entries[index].start + offset),
  }));
  if (timedOutQuery === undefined) return;
  const { file, line } = placeOf(entries[matches.length].start);
  throw new Refusal(`${file}:${line}: ${TOO_SLOW}`);
}

/** The width of a coding that is already in the trees is known only from the hits. */
export function rowShapeOf(finder: Finder, hits: { columns?: string[] }[] = []): RowShape {
  const columns = finder instanceof QueryFile && finder.task.kind === "coding" ? finder.task.columns : [];
  const widths = [...columns.map(({ number }) => number), ...hits.map((hit) => hit.columns?.length ?? 0)];
  return { names: finder.names, columnCount: widths.reduce((widest, width) => Math.max(widest, width), 0) };
}
