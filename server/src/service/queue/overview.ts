// How far the annotation has got: in the whole corpus, and file by file.
import { relative } from "node:path";
import { nextTurn } from "../../host/clock";
import { pathOf } from "../../host/files/uris";
import { treeHash, unpackHashes } from "../../models/seenTrees";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { batchesOf } from "../../treebank/sequences";
import { type Content, inDocument, treesOf } from "../../treebank/syntax/treebank";
import { isBroken, type Span } from "../../treebank/tree";
import { warningThreshold } from "../diagnostics/liveDiagnostics";
import { shownFlagsIn } from "../diagnostics/problems";
import { corpusOf, documentsOf } from "../workspace/corpus";
import type { Document } from "../workspace/document";
import { stopIfCancelled } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";

export interface CorpusStatus {
  finished: number;
  unfinished: number;
  /** The trees that the workspace's model has not seen as they are now. */
  changed?: number;
}

export async function corpusStatus(workspace: Workspace, uri?: string): Promise<CorpusStatus> {
  const project = await workspace.projectOf(uri);
  const trainedHashes = project.model?.origin === "workspace" ? unpackHashes(project.model.about.trees) : undefined;
  const counts = { finished: 0, unfinished: 0, changed: 0 };
  for await (const document of corpusOf(workspace, project)) {
    for (const { kind, content } of document.treebank.entries) {
      if (kind === "text") counts.unfinished++;
      const state = kind === "tree" && stateOf(content);
      if (!state) continue;
      counts[state.isFinished ? "finished" : "unfinished"]++;
      if (!trainedHashes?.has(state.hash)) counts.changed++;
    }
    await nextTurn();
  }
  return { ...counts, changed: trainedHashes ? counts.changed : undefined };
}

export interface FileCounts {
  document: Document;
  name: string;
  trees: number;
  words: number;
  finished: number;
  /** The offset of the first tree that is not. */
  firstUnfinished?: number;
}

export async function countFiles(workspace: Workspace, uri?: string): Promise<FileCounts[]> {
  const files: FileCounts[] = [];
  for await (const document of corpusOf(workspace, await workspace.projectOf(uri))) {
    const name = relative(document.project.root, document.name) || document.name;
    const counts: FileCounts = { document, name, trees: 0, words: 0, finished: 0 };
    for (const { kind, start, content } of document.treebank.entries) {
      // A line of plain text is a tree that is still to be made.
      const state = kind === "text" ? { wordCount: 0, isFinished: false } : kind === "tree" && stateOf(content);
      if (!state) continue;
      counts.trees++;
      counts.words += state.wordCount;
      if (state.isFinished) counts.finished++;
      else counts.firstUnfinished ??= start;
    }
    files.push(counts);
    await nextTurn();
  }
  return files;
}

const TREES_IN_A_BATCH = 16;

/** The places of a file's flags that are warnings. It checks one batch at a time, which leaves the other workers free. */
export async function warningsOfFile(
  workspace: Workspace,
  uri: string,
  signal: AbortSignal,
): Promise<{ document: Document; places: Span[] } | undefined> {
  const files = [{ path: pathOf(uri) ?? uri, project: await workspace.projectOf(uri) }];
  for await (const document of documentsOf(workspace, files)) {
    const model = workspace.settings.flags === "off" ? undefined : workspace.modelOf(document);
    if (!model) return undefined;
    for (const entries of batchesOf(treesOf(document.treebank), TREES_IN_A_BATCH)) {
      stopIfCancelled(signal);
      await workspace.flags.check(model, entries);
    }
    const policy = workspace.flags.policyFor(document, model);
    const places = treesOf(document.treebank).flatMap((entry) =>
      shownFlagsIn(workspace.flags.verdictOn(model, entry), policy)
        .filter(({ doubt }) => doubt > warningThreshold(workspace.settings, model))
        .map(({ start, end }) => inDocument(entry, { start, end })),
    );
    return { document, places };
  }
  return undefined;
}

interface TreeState {
  isFinished: boolean;
  hash: number;
  wordCount: number;
}

const treeStates = new WeakMap<Content, TreeState | undefined>();

/** A broken tree, or one without words, has none. */
export function stateOf(content: Content): TreeState | undefined {
  if (treeStates.has(content)) return treeStates.get(content);
  const sentence = sentenceOf(content.tree);
  const counts = sentence.tokens.length > 0 && !isBroken(content.tree);
  const state = counts
    ? { isFinished: isFinished(sentence), hash: treeHash(sentence), wordCount: sentence.tokens.length }
    : undefined;
  treeStates.set(content, state);
  return state;
}
