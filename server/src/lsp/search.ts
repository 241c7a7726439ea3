import type { CancellationToken } from "vscode-languageserver";
import { clipped } from "../draw/figures";
import { Refusal } from "../grammar/model";
import { PatternError, readPattern } from "../search/pattern";
import { type Entry, treesOf } from "../treebank/treebank";
import { findIn, forSlice, type Found, matcherFor, spanOfFound, wordsOfFound } from "../workspace/searching";
import { corpusOf } from "./corpus";
import type { Document } from "./document";
import type { Finding, Requests } from "./messages";
import type { Session } from "./session";

/** Milliseconds of searching between turns for other requests. */
const SLICE = 15;
const MOST_LISTED = 5000;

/** Goes through the project's trees a slice at a time, and yields the matches of each slice. */
export async function* matchesOf(
  session: Session,
  { uri, pattern, node }: { uri?: string; pattern: string; node?: string },
  token: CancellationToken,
): AsyncGenerator<{ document: Document; matches: [Entry, Found[]][] }> {
  const project = await session.projectOf(uri);
  const matcher = matcherFor(pattern, project.settings);
  if (node !== undefined && !matcher.pattern.names.includes(node))
    throw new Refusal(`The pattern names no node ${node}.`);
  for await (const document of corpusOf(session, project)) {
    const [trees, { version }] = [treesOf(document.treebank), document];
    for (let next = 0; next < trees.length && !token.isCancellationRequested; await new Promise(setImmediate)) {
      if (document.version !== version) throw new Refusal(`${document.name} was edited during the search. Try again.`);
      const matches: [Entry, Found[]][] = [];
      next = forSlice(trees, next, SLICE, (entry) => matches.push([entry, findIn(entry.content.tree, matcher, node)]));
      yield { document, matches: matches.filter(([, found]) => found.length > 0) };
    }
    if (token.isCancellationRequested) return;
  }
}

export async function search(
  session: Session,
  params: Requests["pltig/search"][0],
  token: CancellationToken,
): Promise<{ count: number }> {
  let count = 0;
  for await (const { document, matches } of matchesOf(session, params, token)) {
    const findings: Finding[] = [];
    for (const [entry, all] of matches) {
      for (const found of all) {
        if (count++ < MOST_LISTED)
          findings.push({
            uri: document.uri,
            range: document.rangeOf(spanOfFound(found), entry.start),
            text: clipped(wordsOfFound(found, entry.content.tree), 160),
          });
      }
    }
    if (findings.length > 0) session.notify("pltig/found", { id: params.id, findings });
  }
  return { count };
}

export function describePattern(pattern: string): Requests["pltig/pattern"][1] {
  try {
    return { names: readPattern(pattern).names };
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    return { names: [], problem: error.message };
  }
}
