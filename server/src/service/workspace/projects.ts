// The projects that an editor has open, each with its settings, kept flags and model as they last were on disk.
import { dirname, join, relative, resolve } from "node:path";
import { cacheFolder } from "../../host/encoders/cache";
import { findStored } from "../../host/encoders/store";
import { stampOf } from "../../host/files/fileIdentity";
import { comparablePath, isInside } from "../../host/files/paths";
import { KeptFlags, keptFlagsPathOf, readKeptFlags } from "../../host/project/keptFlags";
import { defaultModel, readModel, type StoredModel, usableFormOf } from "../../host/project/modelStore";
import {
  findProjectRoot,
  modelPathOf,
  type OpenedProject,
  openProject,
  SETTINGS_FILE,
} from "../../host/project/project";
import { stampOfRuleQueries } from "../../host/project/ruleQueries";
import { blockingProblemIn, type Settings } from "../../host/project/settings";
import { cached } from "../../treebank/multimap";
import { Refusal } from "../../treebank/refusal";
import type { Problem } from "../../treebank/tree";
import { RuleChecker } from "../diagnostics/rules";

type Part = "settings" | "kept" | "model";

export interface ProjectChange {
  part: Part;
  /** Why it could not be read. The other parts are read all the same. */
  problem?: string;
}

export class ProjectState implements OpenedProject {
  settings: Settings = {};
  settingsText = "";
  settingsProblems: Problem[] = [];
  spanOf: OpenedProject["spanOf"] = () => ({ start: 0, end: 0 });
  ruleQueries: OpenedProject["ruleQueries"] = new Map();
  dependencies: string[] = [];
  rules = new RuleChecker(this);
  keptFlags: KeptFlags;
  model?: StoredModel;
  modelProblem?: string;
  /** Set while a model is being trained. */
  training?: AbortController;
  /** Settles once the last `refresh` has. */
  ready: Promise<unknown> = Promise.resolve();
  hasBeenRead = false;
  private ruleQueriesStamp = "";
  private encodersStamp = "";
  private readonly stamps = new Map<string, string>();

  /** `isOnDisk` is false for untitled documents outside any folder, whose model lives in memory. */
  constructor(
    readonly root: string,
    readonly isOnDisk: boolean,
    readonly namedModel?: string,
  ) {
    this.keptFlags = new KeptFlags(root);
  }

  /** Reads again whatever has changed on disk, and says what that was. */
  refresh(): Promise<ProjectChange[]> {
    const refreshed = this.ready.then(() => this.readChangedParts());
    this.ready = refreshed.catch(() => undefined);
    return refreshed;
  }

  refuseBadSettings(): void {
    const problem = blockingProblemIn(this.settingsProblems);
    if (problem) throw new Refusal(`Mend ${SETTINGS_FILE} first: ${problem.message}`);
  }

  private async readChangedParts(): Promise<ProjectChange[]> {
    const changes: ProjectChange[] = [];
    const readIfChanged = async (part: Part, path: string, read: () => Promise<void>): Promise<void> => {
      const stamp = stampOf(path);
      if (this.stamps.get(path) === stamp) return;
      this.stamps.set(path, stamp);
      try {
        await read();
        changes.push({ part });
      } catch (error) {
        changes.push({ part, problem: (error as Error).message });
      }
    };
    if (this.isOnDisk) {
      const settingsPath = join(this.root, SETTINGS_FILE);
      if (this.ruleQueriesStamp !== (await this.stampOfRuleQueries())) this.stamps.delete(settingsPath);
      await readIfChanged("settings", settingsPath, () => this.readSettings());
      await readIfChanged("kept", keptFlagsPathOf(this), () => this.readKeptFlags());
    }
    const modelPath = this.namedModel ?? modelPathOf(this);
    if (await this.hasEncoderComeOrGone()) this.stamps.delete(modelPath);
    await readIfChanged("model", modelPath, () => this.readModel());
    this.hasBeenRead = true;
    return changes;
  }

  private async readSettings(): Promise<void> {
    Object.assign(this, await openProject(this.root));
    this.rules = new RuleChecker(this);
    this.ruleQueriesStamp = await this.stampOfRuleQueries();
  }

  private stampOfRuleQueries(): Promise<string> {
    return stampOfRuleQueries(this.root, this.settings, this.dependencies);
  }

  private async readKeptFlags(): Promise<void> {
    this.keptFlags = await readKeptFlags(this);
    if (this.keptFlags.problem) throw new Refusal(this.keptFlags.problem);
  }

  private async hasEncoderComeOrGone(): Promise<boolean> {
    const { about, standsInFor } = this.model ?? {};
    const encoder = standsInFor?.encoder ?? about?.encoder;
    if (!encoder) return false;
    const stamp = stampOf(cacheFolder("encoders"));
    if (stamp === this.encodersStamp) return false;
    this.encodersStamp = stamp;
    return (await findStored(encoder)) ? standsInFor !== undefined : standsInFor === undefined;
  }

  private async readModel(): Promise<void> {
    try {
      const { namedModel, isOnDisk } = this;
      const model = await (namedModel === undefined
        ? defaultModel(isOnDisk ? this : undefined)
        : readModel(namedModel));
      this.model = model && (await usableFormOf(model));
      this.modelProblem = undefined;
    } catch (error) {
      this.model = undefined;
      this.modelProblem = (error as Error).message;
      throw error;
    }
  }
}

/** The projects of the workspace's folders, and of files opened outside them. */
export class Projects {
  folders: string[] = [];
  /** The path of a model or grammar that takes the place of every project's. */
  namedModel?: string;
  readonly all = new Map<string, ProjectState>();

  /** The project of a file or folder; without a path, the first folder's. */
  of(path?: string): ProjectState {
    const root = path === undefined ? this.folders.at(0) : this.rootOf(path);
    const key = root === undefined ? "" : comparablePath(root);
    return cached(this.all, key, () => {
      const namedModel = this.namedModel ? resolve(this.folders[0] ?? ".", this.namedModel) : undefined;
      return new ProjectState(root ?? resolve("."), root !== undefined, namedModel);
    });
  }

  /** The innermost folder of the workspace that holds the path. */
  folderOf(path: string): string | undefined {
    return this.folders.filter((folder) => isInside(folder, path)).sort((a, b) => b.length - a.length)[0];
  }

  /** A file that is opened by itself does not get a project folder made beside it. */
  mayStoreIn({ isOnDisk, root }: ProjectState): boolean {
    return isOnDisk && (this.folderOf(root) !== undefined || findProjectRoot(root) === root);
  }

  /** A file's path from its folder of the workspace, which has that folder's name first if there are several. */
  shortNameOf(path: string): string {
    const folder = this.folderOf(path);
    if (folder === undefined) return path;
    return relative(this.folders.length > 1 ? dirname(folder) : folder, path);
  }

  /** The nearest folder with settings or a model, unless that lies above the workspace's folder. */
  private rootOf(path: string): string {
    const folder = this.folderOf(path);
    const marked = findProjectRoot(path);
    if (marked !== undefined && (folder === undefined || isInside(folder, marked))) return marked;
    return folder ?? dirname(path);
  }
}
