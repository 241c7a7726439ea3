import {
  type CancellationToken,
  type Position,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { clipped } from "../draw/figures";
import { Refusal } from "../grammar/model";
import { PatternError, readPattern } from "../search/pattern";
import { editEach, type LabelPart, labelPartAt, renameIn } from "../search/rewrite";
import { isLabel } from "../treebank/labels";
import { pathAt } from "../treebank/tree";
import { type Entry, treesOf } from "../treebank/treebank";
import { plural } from "../workspace/places";
import { findIn, forSlice, type Found, matcherFor, spanOfFound, wordsOfFound } from "../workspace/searching";
import { corpusOf } from "./corpus";
import type { Document } from "./document";
import type { Finding, Requests } from "./messages";
import type { Session } from "./session";

/** Milliseconds of searching between turns for other requests. */
const SLICE = 15;
const MOST_LISTED = 5000;

/** Goes through the project's trees a slice at a time, and yields the matches of each slice. */
async function* matchesOf(
  session: Session,
  { uri, pattern, node }: { uri?: string; pattern: string; node?: string },
  token: CancellationToken,
): AsyncGenerator<{ document: Document; version: number; matches: [Entry, Found[]][] }> {
  const project = await session.projectOf(uri);
  const matcher = matcherFor(pattern, project.settings);
  if (node !== undefined && !matcher.pattern.names.includes(node))
    throw new Refusal(`The pattern names no node ${node}.`);
  for await (const document of corpusOf(session, project)) {
    const [trees, { version }] = [treesOf(document.treebank), document];
    for (let next = 0; next < trees.length && !token.isCancellationRequested; await new Promise(setImmediate)) {
      const matches: [Entry, Found[]][] = [];
      next = forSlice(trees, next, SLICE, (entry) => matches.push([entry, findIn(entry.content.tree, matcher, node)]));
      yield { document, version, matches: matches.filter(([, found]) => found.length > 0) };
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

/** An edit that the editor shows for confirmation, where it can. Files that are not open have no version. */
function forPreview(session: Session, label: string, edits: Map<Document, TextEdit[]>): WorkspaceEdit {
  const support = session.capabilities.workspace?.workspaceEdit;
  const changed = [...edits].filter(([, own]) => own.length > 0);
  if (!support?.documentChanges) return { changes: Object.fromEntries(changed.map(([{ uri }, own]) => [uri, own])) };
  const annotation = support.changeAnnotationSupport ? { annotationId: "change" } : {};
  return {
    documentChanges: changed.map(([{ uri, version }, own]) => ({
      textDocument: { uri, version: session.documents.has(uri) ? version : null },
      edits: own.map((edit) => ({ ...edit, ...annotation })),
    })),
    changeAnnotations: support.changeAnnotationSupport && { change: { label, needsConfirmation: true } },
  };
}

export async function changeMatches(
  session: Session,
  params: Requests["pltig/change"][0],
  token: CancellationToken,
): Promise<Requests["pltig/change"][1]> {
  const [edits, versions] = [new Map<Document, TextEdit[]>(), new Map<Document, number>()];
  const refusals: string[] = [];
  for await (const { document, version, matches } of matchesOf(session, params, token)) {
    versions.set(document, version);
    for (const [entry, found] of matches) {
      const { text, refused } = editEach(
        entry.content.tree,
        found.map(({ node }) => node),
        params.edit,
      );
      refusals.push(...refused);
      if (text !== entry.content.text && !edits.get(document)?.push(document.replacing(entry, text)))
        edits.set(document, [document.replacing(entry, text)]);
    }
  }
  if ([...versions].some(([document, version]) => document.version !== version))
    throw new Refusal("A file was edited while the change was worked out. Try again.");
  const trees = [...edits.values()].flat().length;
  const summary = `${plural(trees, "tree")} to change.${refusals.length > 0 ? ` Left alone at ${plural(refusals.length, "node")}: ${refusals[0]}` : ""}`;
  return { edit: forPreview(session, `Change the matches of ${params.pattern}`, edits), trees, summary };
}

export function labelAt(document: Document, position: Position): (LabelPart & { range: Range }) | undefined {
  const { entry, offset = 0 } = document.locate(position) ?? {};
  const node = entry?.kind === "tree" ? pathAt(entry.content.tree.root, offset).slice(1).at(-1) : undefined;
  const part = entry && node && labelPartAt(node, offset, entry.content.tree);
  return (
    part && { ...part, range: document.rangeOf({ start: part.start, end: part.start + part.name.length }, entry.start) }
  );
}

/** Renames a category, a tag or a function tag in the whole project. */
export async function renameLabel(
  session: Session,
  document: Document,
  position: Position,
  to: string,
): Promise<WorkspaceEdit> {
  const part = labelAt(document, position);
  if (!part) throw new Refusal("Put the cursor on a label to rename it.");
  if (!isLabel(to))
    throw new Refusal(`"${to}" cannot be a label: a label is not empty, and has no spaces or round brackets.`);
  const edits = new Map<Document, TextEdit[]>();
  for await (const other of corpusOf(session, document.project, document)) {
    edits.set(
      other,
      treesOf(other.treebank).flatMap(({ start, content }) =>
        content.text.includes(part.name)
          ? renameIn(content.tree, part, to).map((edit) => other.editOf(edit, start))
          : [],
      ),
    );
  }
  return forPreview(session, `Rename ${part.name} to ${to}`, edits);
}
