// The usage of a project's files, counted when first wanted and kept up to date a tree at a time.
import { nextTurn, now } from "../../host/clock";
import { type CorpusUsage, Usage } from "../../treebank/edit/usage";
import { cached } from "../../treebank/multimap";
import { type Content, treesOf } from "../../treebank/syntax/treebank";
import { corpusOf } from "../workspace/corpus";
import type { Document } from "../workspace/document";
import type { Workspace } from "../workspace/workspace";

/** Counting gives other requests a turn after this many milliseconds. */
const SLICE = 15;

const countedByDocument = new WeakMap<Document, { usage: Usage; trees: Set<Content> }>();

export async function corpusUsageFor(workspace: Workspace, document: Document): Promise<CorpusUsage> {
  const own = await usageOf(document);
  const corpus = [own];
  for await (const other of corpusOf(workspace, document.project)) {
    // Penn and historical files do not follow one another. A draft without tags does not yet show which it is.
    const isAlike = own.taggedWords === 0 || other.treebank.dialect.empties === document.treebank.dialect.empties;
    if (other !== document && isAlike) corpus.push(await usageOf(other));
  }
  return corpus;
}

async function usageOf(document: Document): Promise<Usage> {
  const { usage, trees } = cached(countedByDocument, document, () => ({
    usage: new Usage(),
    trees: new Set<Content>(),
  }));
  const present = new Set(treesOf(document.treebank).map(({ content }) => content));
  const gone = [...trees].filter((content) => !present.has(content));
  let sliceStart = now();
  for (const content of [...gone, ...present]) {
    // Another request may have come to this tree first.
    if (trees.has(content) === present.has(content)) continue;
    usage.count(content.tree, present.has(content) ? 1 : -1);
    if (!trees.delete(content)) trees.add(content);
    if (now() - sliceStart < SLICE) continue;
    await nextTurn();
    sliceStart = now();
  }
  return usage;
}
