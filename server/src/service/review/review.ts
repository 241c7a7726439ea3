// Review Corpus: the flags of the whole workspace in one list, the most doubtful first, and an account of what was judged.
import { basename } from "node:path";
import { plural } from "../../host/files/places";
import type { StoredModel } from "../../host/project/modelStore";
import { tally } from "../../treebank/counting";
import { isRefused, Refusal } from "../../treebank/refusal";
import { batchesOf } from "../../treebank/sequences";
import { type Entry, treesOf } from "../../treebank/syntax/treebank";
import { isBroken } from "../../treebank/tree";
import { shownFlagsIn } from "../diagnostics/problems";
import { stateOf } from "../queue/overview";
import { workspaceCorpusOf } from "../workspace/corpus";
import type { Document } from "../workspace/document";
import { stopIfCancelled } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";

const MOST_LISTED = 1000;
const TREES_IN_A_BATCH = 16;

/** A flag as a list remembers it, through edits and reloads. The last two rest on the whole corpus, so they are stored. */
export interface ListedFlag {
  uri: string;
  key: string;
  isHint: boolean;
  convention?: string;
}

export interface Review {
  flags: ListedFlag[];
  /** How many trees were judged, and why the others were not. */
  summary: string;
}

interface JudgedDocument {
  document: Document;
  model: StoredModel;
}

/** Each file is judged by the model of its own project. */
export async function review(workspace: Workspace, uri: string | undefined, signal: AbortSignal): Promise<Review> {
  const project = await workspace.projectOf(uri);
  const documents: Document[] = [];
  for await (const document of workspaceCorpusOf(workspace, project)) documents.push(document);
  const judged = documents.flatMap((document): JudgedDocument[] => {
    const model = workspace.modelOf(document);
    return model ? [{ document, model }] : [];
  });
  if (judged.length === 0)
    throw new Refusal(
      project.modelProblem ?? 'There is no model that fits the treebanks here. Run "PLTIG: Train" first.',
    );
  await checkAll(workspace, judged, signal);
  // Conventions are told from the whole corpus, so every file is counted before any is listed.
  const policies = judged.map(({ document, model }) => workspace.flags.policyFor(document, model));
  const found = judged.flatMap(({ document, model }, index) =>
    treesOf(document.treebank)
      .flatMap((entry) => shownFlagsIn(workspace.flags.verdictOn(model, entry), policies[index]))
      .map(({ key, doubt, convention }) => {
        const isHint = doubt <= workspace.warningThreshold(model);
        return { doubt, flag: { uri: document.uri, key, isHint, convention } };
      }),
  );
  found.sort((a, b) => b.doubt - a.doubt);
  const cut = found.length > MOST_LISTED ? ` Of ${plural(found.length, "flag")}, the most doubted are listed.` : "";
  return { flags: found.slice(0, MOST_LISTED).map(({ flag }) => flag), summary: accountOf(workspace, documents) + cut };
}

/** One worker is left free for the editor's other requests. */
async function checkAll(workspace: Workspace, judged: JudgedDocument[], signal: AbortSignal): Promise<void> {
  const batches = judged.flatMap(({ document, model }) =>
    batchesOf(treesOf(document.treebank), TREES_IN_A_BATCH).map((entries) => ({ model, entries })),
  );
  const rounds = batchesOf(batches, Math.max(1, workspace.pool.threads - 1));
  for (const [index, round] of rounds.entries()) {
    stopIfCancelled(signal);
    await Promise.all(round.map(({ model, entries }) => workspace.flags.check(model, entries)));
    const share = (index + 1) / rounds.length;
    workspace.editor.showProgress({ task: "Reviewing", share, message: `${Math.round(100 * share)}% of the trees` });
  }
}

const JUDGED = "judged";
const MOST_FILES_NAMED = 3;

function accountOf(workspace: Workspace, documents: Document[]): string {
  const unfit = documents.filter((document) => !workspace.modelOf(document) && document.treebank.entries.length > 0);
  const names = unfit.slice(0, MOST_FILES_NAMED).map(({ name }) => basename(name));
  const noModel = `in files that no model fits (${names.join(", ")}${unfit.length > names.length ? ", …" : ""})`;
  const fateOf = (model: StoredModel | undefined, entry: Entry): string | undefined => {
    if (entry.kind === "comment") return undefined;
    if (entry.kind === "text") return "still plain text";
    const state = stateOf(entry.content);
    if (!state) return isBroken(entry.content.tree) ? "with broken brackets" : undefined;
    if (!model) return noModel;
    const verdict = workspace.flags.verdictOn(model, entry);
    if (!verdict) return "edited meanwhile";
    if (isRefused(verdict)) return "on which the model failed";
    if (verdict.isTooLong) return "too long for the model";
    return state.isFinished ? JUDGED : "unfinished, where only the brackets so far are checked";
  };
  const fates = documents.flatMap((document) => {
    const model = workspace.modelOf(document);
    return document.treebank.entries.flatMap((entry) => fateOf(model, entry) ?? []);
  });
  const counts = tally(fates);
  const judged = `Judged ${(counts.get(JUDGED) ?? 0).toLocaleString("en-US")} of ${plural(fates.length, "tree")}.`;
  counts.delete(JUDGED);
  const others = Array.from(counts, ([fate, count]) => `${count.toLocaleString("en-US")} ${fate}`);
  return others.length === 0 ? judged : `${judged} Not judged: ${others.join("; ")}.`;
}
