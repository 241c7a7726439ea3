// The annotator's round: turning plain text into unfinished trees, and choosing the next one.
import type { StoredModel } from "../../host/project/modelStore";
import { importTrees } from "../../treebank/formats/importing";
import { runningText } from "../../treebank/formats/text/runningText";
import { isRefused } from "../../treebank/refusal";
import type { Sentence } from "../../treebank/sentence";
import { lineEndingOf } from "../../treebank/syntax/characters";
import type { Content } from "../../treebank/syntax/treebank";
import { corpusOf } from "../workspace/corpus";
import type { Document, DocumentSpan } from "../workspace/document";
import { stopIfCancelled } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";
import { teachingScoresOf, unfinishedIn } from "./ranking";

/** Plain text as a treebank of unfinished trees, a sentence each. */
export async function startAnnotating(
  workspace: Workspace,
  uri: string | undefined,
  text: string,
): Promise<{ text: string; sentences: number }> {
  const { model } = await workspace.projectOf(uri);
  const newline = lineEndingOf(text);
  const read = importTrees(runningText, text, { hyphens: model?.about.hyphens ?? "joined" });
  const trees = Array.from(read, ({ tree }) => `( ${tree.text})${newline}`);
  return { text: trees.join(newline), sentences: trees.length };
}

interface Candidate {
  document: Document;
  content: Content;
  sentence: Sentence;
}

const scores = new WeakMap<Content, { model: StoredModel; score: number }>();
/** Sentences that were offered and left, so that asking again moves on. */
const offered = new WeakSet<Content>();

/** The start of the unfinished sentence that would teach the model most; without a model, of the first. */
export async function nextSentence(
  workspace: Workspace,
  uri: string | undefined,
  signal: AbortSignal,
): Promise<DocumentSpan | undefined> {
  const project = await workspace.projectOf(uri);
  const candidates: Candidate[] = [];
  for await (const document of corpusOf(workspace, project)) {
    for (const { entry, sentence } of unfinishedIn(document.treebank, project.model?.about.hyphens ?? "joined"))
      candidates.push({ document, content: entry.content, sentence });
  }
  if (project.model) await scoreAll(workspace, project.model, candidates, signal);
  if (candidates.every(({ content }) => offered.has(content)))
    for (const { content } of candidates) offered.delete(content);
  const scoreOf = ({ content }: Candidate): number => scores.get(content)?.score ?? 0;
  const [best] = candidates.filter(({ content }) => !offered.has(content)).sort((a, b) => scoreOf(b) - scoreOf(a));
  if (!best) return undefined;
  offered.add(best.content);
  // The file may have been edited while the sentences were ranked.
  const entry = best.document.treebank.entries.find(({ content }) => content === best.content);
  if (!entry) return nextSentence(workspace, uri, signal);
  return { document: best.document, start: entry.start, end: entry.start };
}

async function scoreAll(
  workspace: Workspace,
  model: StoredModel,
  candidates: Candidate[],
  signal: AbortSignal,
): Promise<void> {
  const due = candidates.filter(
    ({ document, content }) => scores.get(content)?.model !== model && workspace.modelOf(document),
  );
  let done = 0;
  for await (const batch of teachingScoresOf(workspace.pool.inBackground(), model, due)) {
    stopIfCancelled(signal);
    for (const { item, score } of batch) scores.set(item.content, { model, score: isRefused(score) ? 0 : score });
    done += batch.length;
    const message = `${done} of ${due.length} sentences`;
    workspace.editor.showProgress({ task: "Ranking", share: done / due.length, message });
  }
}
