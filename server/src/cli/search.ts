// `pltig search`: prints, counts or tabulates the hits of a Tregex pattern or a CorpusSearch query.
import { CompiledQueries, type Query } from "../host/workers/queries";
import { QueryFile } from "../search/corpussearch/queryFile";
import { AbsentLabels } from "../search/tregex/absentLabels";
import { type SearchedTree, searchFiles } from "../service/querying/searchFiles";
import { Refusal } from "../treebank/refusal";
import type { Invocation } from "./invocation";
import { print, tell, warnAt } from "./output";
import { type PrintOptions, reporterFor } from "./searchResults";

export interface SearchOptions extends PrintOptions {
  pattern?: string;
  query?: string;
}

export async function search(invocation: Invocation, files: string[], options: SearchOptions): Promise<void> {
  const queries = new CompiledQueries([await queryOf(invocation, options)], invocation.project.settings.heads);
  const [finder] = queries.finders;
  if (finder instanceof QueryFile) {
    invocation.takeEncodingOf(finder);
    const asksForResults = options.count || options.print !== undefined || options.by !== undefined;
    if (finder.changesTrees && !asksForResults)
      tell(`These are the hits of ${options.query}. For its changes, run pltig rewrite --script ${options.query}.`);
  }
  const needsLemmas =
    options.print === "csv" || options.print === "tsv" || /lemma/.test(`${options.pattern} ${options.by}`);
  const reporter = await reporterFor(finder, options);
  const [query] = queries.queries;
  const absentLabels = "pattern" in query ? new AbsentLabels(query.pattern) : undefined;
  const settings = { keepsLemmas: needsLemmas, pool: invocation.pool, absentLabels };
  for await (const batch of searchFiles(invocation.project, invocation.sources(files), queries, settings)) {
    for (const searched of batch) if (!searched.isSound) tellOfFault(searched);
    const output = batch.map((searched) => reporter.report(searched)).join("");
    if (output !== "") await print(output);
  }
  await print(reporter.finish?.() ?? "");
  for (const note of absentLabels?.notes ?? []) tell(`pltig: ${note}`);
}

async function queryOf(invocation: Invocation, { pattern, query, node }: SearchOptions): Promise<Query> {
  if (query !== undefined) return { file: await invocation.script(query, "corpussearch"), node };
  if (pattern === undefined) throw new Refusal("Give a Tregex pattern, or a CorpusSearch file with --query.");
  if (/^[^\s/]\S*\.[qc]$/.test(pattern))
    tell(`${pattern} is taken for a Tregex pattern. A file needs --query before it.`);
  return { pattern, node };
}

function tellOfFault({ content, placeOf }: SearchedTree): void {
  const fault = content.tree.problems.at(0);
  if (fault) warnAt(placeOf(fault.start), `${fault.message} The tree is searched as it could be read.`);
}
