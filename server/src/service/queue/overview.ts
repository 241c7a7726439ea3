// How far the annotation has got, file by file.
import { relative } from "node:path";
import { nextTurn } from "../../host/clock";
import { treeHash, unpackHashes } from "../../models/seenTrees";
import { cached } from "../../treebank/multimap";
import { ignoreRefusal } from "../../treebank/refusal";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { batchesOf } from "../../treebank/sequences";
import { type Content, inDocument, treesOf } from "../../treebank/syntax/treebank";
import { isBroken, type Span } from "../../treebank/tree";
import { shownFlagsIn } from "../diagnostics/problems";
import { corpusOf, documentAt } from "../workspace/corpus";
import type { Document } from "../workspace/document";
import { stopIfCancelled } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";

export interface FileCounts {
  document: Document;
  name: string;
  trees: number;
  words: number;
  finished: number;
  /** The offset of the first tree that is not. */
  firstUnfinished?: number;
  /** The trees that the workspace's model has not seen as they are now. Without such a model, 0. */
  changed: number;
}

export async function countFiles(workspace: Workspace, uri?: string): Promise<FileCounts[]> {
  const project = await workspace.projectOf(uri);
  const trainedHashes = project.model?.origin === "workspace" ? unpackHashes(project.model.about.trees) : undefined;
  const files: FileCounts[] = [];
  for await (const document of corpusOf(workspace, project)) {
    const name = relative(document.project.root, document.name) || document.name;
    const counts: FileCounts = { document, name, trees: 0, words: 0, finished: 0, changed: 0 };
    for (const { kind, start, content } of document.treebank.entries) {
      // A line of plain text is a tree that is still to be made.
      const state =
        kind === "text" ? { wordCount: 0, isFinished: false, hash: undefined } : kind === "tree" && stateOf(content);
      if (!state) continue;
      counts.trees++;
      counts.words += state.wordCount;
      if (state.isFinished) counts.finished++;
      else counts.firstUnfinished ??= start;
      if (trainedHashes && state.hash !== undefined && !trainedHashes.has(state.hash)) counts.changed++;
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
  const document = await documentAt(workspace, uri, await workspace.projectOf(uri)).catch(ignoreRefusal);
  const model = document && workspace.flaggingModelOf(document);
  if (!document || !model) return undefined;
  for (const entries of batchesOf(treesOf(document.treebank), TREES_IN_A_BATCH)) {
    stopIfCancelled(signal);
    await workspace.flags.check(model, entries);
  }
  const policy = workspace.flags.policyFor(document, model);
  const places = treesOf(document.treebank).flatMap((entry) =>
    shownFlagsIn(workspace.flags.verdictOn(model, entry), policy)
      .filter(({ doubt }) => doubt > workspace.warningThreshold(model))
      .map(({ start, end }) => inDocument(entry, { start, end })),
  );
  return { document, places };
}

interface TreeState {
  isFinished: boolean;
  hash: number;
  wordCount: number;
}

const treeStates = new WeakMap<Content, TreeState | undefined>();

/** A broken tree, or one without words, has none. */
export function stateOf(content: Content): TreeState | undefined {
  return cached(treeStates, content, () => {
    const sentence = sentenceOf(content.tree);
    if (sentence.tokens.length === 0 || isBroken(content.tree)) return undefined;
    return { isFinished: isFinished(sentence), hash: treeHash(sentence), wordCount: sentence.tokens.length };
  });
}
