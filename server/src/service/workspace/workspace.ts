// The state that the editor's features share: open documents, their projects and models, the flags so far, the workers.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Flag } from "../../annotate/flags";
import type { Wording } from "../../grammar/derivationFigures";
import { pathOf } from "../../host/files/uris";
import { misfitOf, type StoredModel } from "../../host/project/modelStore";
import type { ModelJob } from "../../host/workers/jobs";
import { YieldingRunner } from "../../host/workers/patternRunner";
import { DEFAULT_THREADS, Pool } from "../../host/workers/pool";
import { isRefused, Refusal } from "../../treebank/refusal";
import type { Entry } from "../../treebank/syntax/treebank";
import { FlagStore } from "../diagnostics/flagStore";
import { shownFlagsIn } from "../diagnostics/problems";
import { History } from "../offers/history";
import { Offers } from "../offers/offers";
import { Corrections } from "./corrections";
import type { Document } from "./document";
import type { Editor } from "./editor";
import { DEFAULT_EDITOR_SETTINGS } from "./editorSettings";
import { offerForModel } from "./encoderOffer";
import { Learning } from "./learning";
import { Projects, type ProjectState } from "./projects";

/** A tree or a line of text, with what is around it. */
export interface EntryContext {
  workspace: Workspace;
  document: Document;
  entry: Entry;
}

/** A judgement of whether a model fits a document, and what it was made on. */
interface Fit {
  model: StoredModel;
  sizeClass: number;
  version: number;
  misfit?: string;
}

export class Workspace {
  readonly documents = new Map<string, Document>();
  readonly projects = new Projects();
  /** Background work takes one worker at a time, so another is always free for what the user asks. */
  readonly pool = new Pool(Math.max(2, DEFAULT_THREADS), { yieldsToMainThread: true });
  readonly patternRunner = new YieldingRunner();
  readonly flags = new FlagStore(this.pool, (error) => this.editor.logFailure(error));
  readonly offers = new Offers();
  readonly history = new History();
  readonly corrections = new Corrections();
  readonly learning: Learning = new Learning(this);
  /** Called when settings, kept flags or a model have changed. */
  readonly changeListeners: (() => void)[] = [];
  settings = DEFAULT_EDITOR_SETTINGS;
  private readonly currentRequest = new AsyncLocalStorage<() => void>();
  private readonly toldKeys = new Set<string>();
  private readonly fits = new WeakMap<Document, Fit>();

  constructor(readonly editor: Editor) {}

  /** The project of a document or folder, as it is on disk now. */
  async projectOf(uri?: string): Promise<ProjectState> {
    const project =
      this.documents.get(uri ?? "")?.project ?? this.projects.of(uri === undefined ? undefined : pathOf(uri));
    await this.refresh(project);
    return project;
  }

  async refresh(project: ProjectState): Promise<void> {
    const changes = await project.refresh();
    if (changes.some(({ part }) => part === "settings"))
      for (const document of this.documents.values()) if (document.project === project) document.followSettings();
    for (const { problem } of changes) if (problem) this.editor.tell("error", problem);
    if (changes.some(({ part }) => part === "model") && project.model?.standsInFor)
      this.editor.offerEncoder(offerForModel(project, project.model.standsInFor.encoder));
    if (changes.length > 0) this.announceChange();
  }

  /** For when files or folders have come, gone or changed, so that a document may now belong to another project. */
  refreshAll(): void {
    for (const document of this.documents.values()) {
      const project = this.projects.of(pathOf(document.uri));
      if (project !== document.project) document.forgetTrees();
      document.project = project;
    }
    for (const project of this.projects.all.values()) this.inBackground(this.refresh(project));
  }

  announceChange(): void {
    for (const listener of this.changeListeners) listener();
    this.editor.refreshStatus();
  }

  get derivationWording(): Wording {
    return this.settings.derivationAddresses ? "with addresses" : "plain";
  }

  isOpen(document: Document): boolean {
    return this.documents.get(document.uri) === document;
  }

  /** Why the document's model does not fit its labels, if it does not. */
  misfitOf(document: Document): string | undefined {
    const { model } = document.project;
    if (!model) return undefined;
    // A fit is judged again when the file has grown or shrunk by a fifth, and a misfit after every edit.
    const sizeClass = Math.round(4 * Math.log2(document.text.length + 1));
    const { version } = document;
    const known = this.fits.get(document);
    if (known?.model === model && known.sizeClass === sizeClass && (!known.misfit || known.version === version))
      return known.misfit;
    const misfit = misfitOf(model, document.treebank);
    this.fits.set(document, { model, sizeClass, version, misfit });
    return misfit;
  }

  /** The project's model, if it fits the document. */
  modelOf(document: Document): StoredModel | undefined {
    return this.misfitOf(document) ? undefined : document.project.model;
  }

  /** As `modelOf`, for what the user has asked for by name. */
  requireModel(document: Document): StoredModel {
    const model = this.modelOf(document);
    if (model) return model;
    const reason = this.misfitOf(document) ?? document.project.modelProblem ?? "There is no model yet.";
    throw new Refusal(`${reason} Run "PLTIG: Train" first.`);
  }

  /** As `modelOf`, unless flags are switched off. */
  flaggingModelOf(document: Document): StoredModel | undefined {
    return this.settings.flags === "off" ? undefined : this.modelOf(document);
  }

  /** The doubt above which the editor shows a flag as a warning. */
  warningThreshold(model: StoredModel): number {
    return this.settings.flags === "all" ? -Infinity : model.about.threshold;
  }

  /** The tree's flags so far, less those that the annotator keeps; none while flags are switched off. */
  shownFlagsOf(document: Document, entry: Entry): Flag[] {
    const model = this.flaggingModelOf(document);
    return model ? shownFlagsIn(this.flags.verdictOn(model, entry), this.flags.policyFor(document, model)) : [];
  }

  /** Serves a request. `stopIfUnwanted` runs before each of its model jobs starts, and throws to call the job off. */
  serve<Result>(stopIfUnwanted: () => void, request: () => Result): Result {
    return this.currentRequest.run(stopIfUnwanted, request);
  }

  /** Runs a job on one item, in a worker, for the model as the saves in the document's project have taught it. */
  async ask<Item, Result, Options extends object>(
    job: ModelJob<Item, Result, Options>,
    { project }: Document,
    model: StoredModel,
    item: Item,
    options: Options,
  ): Promise<Result> {
    const input = { model: this.learning.modelFor(project, model).file, items: [item], ...options };
    const [result] = await this.pool.run(job, input, this.currentRequest.getStore());
    if (isRefused(result)) throw new Refusal(result.refused);
    return result;
  }

  tellOnce(key: string, message: string, severity: "info" | "warning" = "info"): void {
    if (this.toldKeys.has(key)) return;
    this.toldKeys.add(key);
    this.editor.tell(severity, message);
  }

  inBackground(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.editor.logFailure(error));
  }

  async close(): Promise<void> {
    for (const project of this.projects.all.values()) project.training?.abort();
    this.documents.clear();
    await Promise.all([this.pool.close(), this.patternRunner.close()]);
  }
}
