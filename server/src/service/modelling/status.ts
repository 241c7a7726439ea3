// What the editor says about a project's model: what it is, and how well it scores.
import { MAX_WORDS } from "../../grammar/model";
import { plural } from "../../host/files/places";
import type { Source } from "../../host/files/readFile";
import { describeModel, type StoredModel } from "../../host/project/modelStore";
import { SETTINGS_FILE } from "../../host/project/project";
import { printEvaluation } from "../../score/report";
import { heldOutScoreOf } from "../../training/reports";
import { Refusal } from "../../treebank/refusal";
import { isFinished } from "../../treebank/sentence";
import { sentencesToScore } from "../scoring/scoreFiles";
import { caveatsOf, scoreModelOn } from "../scoring/scoreModel";
import { pathsOf, sourcesOf } from "../workspace/corpus";
import { stopIfCancelled } from "../workspace/editor";
import type { ProjectState } from "../workspace/projects";
import type { Workspace } from "../workspace/workspace";

export interface ModelStatus {
  /** Absent while there is no model. */
  model?: {
    kind: string;
    origin: StoredModel["origin"];
    trainedOn: string;
    score?: string;
    learnedSince?: string;
    encoder?: string;
    missingEncoder?: string;
  };
  /** Why the model cannot be used, at all or for the file asked about. */
  problem?: string;
  training: boolean;
}

export async function modelStatus(workspace: Workspace, uri?: string): Promise<ModelStatus> {
  const project = await workspace.projectOf(uri);
  const { model, modelProblem, training } = project;
  const learnedCount = workspace.learning.treeCountOf(project);
  const document = workspace.documents.get(uri ?? "");
  return {
    model: model && {
      kind: model.about.kind,
      origin: model.origin,
      trainedOn: plural(model.about.finished + model.about.unfinished, "sentence"),
      score: heldOutScoreOf(model.about),
      encoder: model.about.encoder?.name,
      missingEncoder: model.standsInFor?.encoder.name,
      learnedSince: learnedCount > 0 ? plural(learnedCount, "saved tree") : undefined,
    },
    problem: modelProblem ?? (document && workspace.misfitOf(document)),
    training: training !== undefined,
  };
}

/** A report of the model's scores on the project's held-out files or, without any, on the open file. */
export async function evaluateProject(
  workspace: Workspace,
  uri: string | undefined,
  signal: AbortSignal,
): Promise<string> {
  const project = await workspace.projectOf(uri);
  const { model } = project;
  if (!model) throw new Refusal(project.modelProblem ?? 'There is no model yet. Run "PLTIG: Train" first.');
  const sources = await goldSourcesOf(workspace, project, uri);
  const gold = sentencesToScore(project, sources, "interpreted").filter(
    ({ sentence, fault }) =>
      !fault && isFinished(sentence) && sentence.tokens.length > 0 && sentence.tokens.length <= MAX_WORDS,
  );
  if (gold.length === 0)
    throw new Refusal(
      `There is no finished tree to score against. Open a treebank, or name "heldOut" files in ${SETTINGS_FILE}.`,
    );
  const progress = (done: number): void => {
    stopIfCancelled(signal);
    const message = `${done} of ${gold.length} sentences`;
    workspace.editor.showProgress({ task: "Evaluating", message, share: done / gold.length });
  };
  const evaluation = await scoreModelOn(workspace.pool.inBackground(), model, gold, { progress });
  const heading = `Scores of ${describeModel(model)} on ${sources.map(({ name }) => name).join(", ")}`;
  return [heading, ...caveatsOf(model, gold, evaluation), "", printEvaluation(evaluation)].join("\n");
}

async function goldSourcesOf(workspace: Workspace, project: ProjectState, uri?: string): Promise<Source[]> {
  const { heldOut } = await pathsOf(workspace, project);
  if (heldOut.length > 0) return sourcesOf(workspace, project, heldOut);
  const document = workspace.documents.get(uri ?? "");
  return document ? [{ name: document.name, text: document.text }] : [];
}
