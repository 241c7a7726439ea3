// Train, from the editor: the project's files as they are now, unsaved text included, become its model.
import { plural, printPlace } from "../../host/files/places";
import type { StoredModel } from "../../host/project/modelStore";
import { restorePreviousModel, storeModel } from "../../host/project/previousModel";
import { modelPathOf, SETTINGS_FILE } from "../../host/project/project";
import { type ModelBytes, openModelFile } from "../../models/modelFile";
import { trainInBackground } from "../../training/inBackground";
import { trainingOptionsOf } from "../../training/options";
import { accountOf, comparisonWith, progressDescriber, trainingSummaryOf } from "../../training/reports";
import type { TrainingEvents, TrainingRequest } from "../../training/trainModel";
import { Refusal } from "../../treebank/refusal";
import { pathsOf, sourcesOf, type Unread } from "../workspace/corpus";
import { Cancellation } from "../workspace/editor";
import type { ProjectState } from "../workspace/projects";
import type { Workspace } from "../workspace/workspace";

export interface TrainingReport {
  summary: string;
  skipped: Unread[];
}

/** `scope` is a file or folder to train on in place of the whole project. A run that fails leaves the old model. */
export async function trainProject(
  workspace: Workspace,
  { uri, scope }: { uri?: string; scope?: string },
  signal: AbortSignal,
): Promise<TrainingReport> {
  const { editor } = workspace;
  const project = await workspace.projectOf(scope ?? uri);
  if (project.training) throw new Refusal("A training is already running here. Wait for it, or cancel it.");
  project.refuseBadSettings();
  project.training = new AbortController();
  const stopSignal = AbortSignal.any([signal, project.training.signal]);
  const oldModel = project.model;
  let interimModel: StoredModel | undefined;
  try {
    editor.refreshStatus();
    const unread: Unread[] = [];
    const request = await requestFor(workspace, project, scope, unread);
    const describe = progressDescriber("briefly");
    const events: Required<TrainingEvents> = {
      progress(progress) {
        const { stage, iteration, of, crossEntropy } = progress;
        const message = describe(progress);
        editor.showProgress({ task: "Training", stage, message, share: iteration / of, crossEntropy });
      },
      interim(bytes) {
        interimModel = putToUse(workspace, project, bytes);
      },
    };
    const result = await trainInBackground(request, events, stopSignal);
    if (!result) {
      if (interimModel) editor.tell("info", keepFinishedStage(project, interimModel, oldModel));
      if (interimModel && !isBetter(oldModel, interimModel)) interimModel = undefined;
      throw new Cancellation("Training was cancelled.");
    }
    putToUse(workspace, project, result.bytes);
    const ofStoring = project.isOnDisk ? store(project, result) : "";
    const skipped = [...unread, ...result.skipped.map((skip) => ({ place: printPlace(skip), reason: skip.reason }))];
    for (const first of result.remarks.slice(0, 1)) {
      const count = plural(result.remarks.length, "imported sentence");
      workspace.editor.tell("warning", `${count} had a warning, first at ${printPlace(first)}: ${first.reason}`);
    }
    for (const warning of result.warnings) editor.tell("warning", warning);
    return { summary: trainingSummaryOf(result.about, skipped.length) + ofStoring, skipped };
  } finally {
    if (interimModel && project.model === interimModel) project.model = oldModel;
    project.training = undefined;
    workspace.announceChange();
  }
}

/** The scores are of different trees once the corpus has grown, but a stage is seldom close to a finished model. */
function isBetter(old: StoredModel | undefined, stage: StoredModel): boolean {
  const oldScore = old?.origin === "workspace" ? old.about.heldOut?.f1 : undefined;
  return (oldScore ?? 0) > (stage.about.heldOut?.f1 ?? Infinity);
}

/** Stores the best stage that a cancelled run had finished, unless the old model is better. Returns what to tell the user. */
function keepFinishedStage(project: ProjectState, stage: StoredModel, old: StoredModel | undefined): string {
  if (isBetter(old, stage))
    return "Training was cancelled. The old model stays, since it scores better than the stage that was finished.";
  const ofStoring = project.isOnDisk ? store(project, { ...stage, bytes: stage.file.bytes }) : "";
  return `Training was cancelled, and its best finished stage is kept. ${trainingSummaryOf(stage.about, 0)}${ofStoring}`;
}

async function requestFor(
  workspace: Workspace,
  project: ProjectState,
  scope: string | undefined,
  unread: Unread[],
): Promise<TrainingRequest> {
  const paths = await pathsOf(workspace, project, scope);
  const sources = await sourcesOf(workspace, project, paths.train, unread);
  const heldOut = await sourcesOf(workspace, project, paths.heldOut, unread);
  for (const { message } of paths.unmatched) workspace.editor.tell("warning", `${SETTINGS_FILE}: ${message}`);
  const { root, settings } = project;
  const options = await trainingOptionsOf(project);
  return { project: { root, settings }, sources, heldOut, options, triesEnglish: true };
}

function putToUse(workspace: Workspace, project: ProjectState, bytes: Uint8Array): StoredModel {
  const model: StoredModel = {
    ...openModelFile(bytes, "The new model"),
    name: modelPathOf(project),
    origin: "workspace",
  };
  project.model = model;
  project.modelProblem = undefined;
  workspace.announceChange();
  return model;
}

/** Returns a sentence about the model that is back in use. */
export async function restoreModel(workspace: Workspace, uri?: string): Promise<string> {
  const project = await workspace.projectOf(uri);
  if (project.training) throw new Refusal("A training is running here. Wait for it, or cancel it.");
  const about = restorePreviousModel(modelPathOf(project));
  await workspace.refresh(project);
  return `The model is again the ${accountOf(about)}`;
}

/** Returns what to add to the summary. */
function store(project: ProjectState, { bytes, about }: ModelBytes): string {
  try {
    const previous = storeModel(modelPathOf(project), bytes);
    return previous ? ` ${comparisonWith(previous, about)} "PLTIG: Go Back to the Previous Model" restores it.` : "";
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return ` ${error.message} The new model is in use until this window closes; mend that and train again to keep it.`;
  }
}
