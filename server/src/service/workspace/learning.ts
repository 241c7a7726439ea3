// Learning as the annotator works: each finished tree that is saved is taught to the project's model, for its suggestions and flags.
import pLimit, { type LimitFunction } from "p-limit";
import { identityOf } from "../../host/files/fileIdentity";
import { readSource } from "../../host/files/readFile";
import { readLessons, storeLessons } from "../../host/project/lessonFile";
import type { StoredModel } from "../../host/project/modelStore";
import { listedFiles } from "../../host/project/project";
import { type TreeText, treeText } from "../../host/workers/jobs";
import { kindNamed } from "../../models/index";
import type { Workers } from "../../models/training";
import { Learner } from "../../training/learner";
import { ignoreRefusal, Refusal } from "../../treebank/refusal";
import { isFinished, sentenceOf } from "../../treebank/sentence";
import { evenSample } from "../../treebank/sequences";
import { type Content, type Entry, rereadTreebank, treesOf } from "../../treebank/syntax/treebank";
import { isBroken } from "../../treebank/tree";
import type { Document } from "./document";
import type { Editor } from "./editor";
import type { EditorSettings } from "./editorSettings";
import type { Projects, ProjectState } from "./projects";

/** What learning needs of the workspace. */
export interface LearningHost {
  pool: Workers;
  editor: Editor;
  settings: EditorSettings;
  projects: Projects;
  modelOf(document: Document): StoredModel | undefined;
  announceChange(): void;
  tellOnce(key: string, message: string): void;
}

/** A project's learner, for as long as the project has that learner's model. */
interface Pupil {
  learner: Learner;
  inTurn: LimitFunction;
}

/** A save that changes more trees than this is a paste or a rewrite, and only its last ones are taught. */
const MOST_TREES_OF_A_SAVE = 48;
/** So many of the file's other trees may be gone over with them. */
const OTHER_TREES = 40;
const LONGEST_TAUGHT = 150;

export class Learning {
  private readonly pupils = new WeakMap<ProjectState, Pupil>();
  private readonly lastSaved = new WeakMap<Document, Entry[]>();
  /** A training has not read these, so its model is taught them. */
  private readonly savedDuringTraining = new WeakMap<ProjectState, TreeText[]>();

  constructor(private readonly host: LearningHost) {}

  async opened(document: Document): Promise<void> {
    const { treebank, name, project } = document;
    this.lastSaved.set(document, treebank.entries);
    await project.ready;
    // After a reload, a file opens with its unsaved text, which has yet to be learned.
    const onDisk = await readSource(name, project.settings.encoding).catch(ignoreRefusal);
    if (onDisk && this.lastSaved.get(document) === treebank.entries)
      this.lastSaved.set(document, rereadTreebank(treebank, onDisk.text).entries);
    // This brings the lessons back before the first suggestion is wanted.
    if (document.project.model) this.pupilOf(document.project, document.project.model);
  }

  async saved(document: Document): Promise<void> {
    const { project, treebank } = document;
    const before = this.lastSaved.get(document) ?? treebank.entries;
    this.lastSaved.set(document, treebank.entries);
    await project.ready;
    const model = this.host.modelOf(document);
    const pupil = model && this.pupilOf(project, model);
    if (!pupil) return;
    const changed = changedTrees(before, treesOf(treebank));
    const trees = changed
      .slice(-2 * MOST_TREES_OF_A_SAVE)
      .filter(canBeTaught)
      .slice(-MOST_TREES_OF_A_SAVE)
      .map(treeText);
    if (trees.length === 0 || !(await trainsOn(document))) return;
    if (project.training)
      this.savedDuringTraining.set(project, [...(this.savedDuringTraining.get(project) ?? []), ...trees]);
    const sample = evenSample(treesOf(treebank), OTHER_TREES).map(({ content }) => content);
    const others = sample.filter((content) => !changed.includes(content) && canBeTaught(content)).map(treeText);
    this.enqueue(project, pupil, () => this.teach(project, pupil.learner, trees, others));
  }

  /** The model with the lessons that it has finished. This never waits. */
  modelFor(project: ProjectState, stored: StoredModel): StoredModel {
    return this.pupilOf(project, stored)?.learner.model ?? stored;
  }

  /** The same for flags, unless the tree is among those lessons: that model would only agree with it. */
  judgeOf(project: ProjectState, stored: StoredModel, tree: TreeText): StoredModel {
    const learner = this.pupilOf(project, stored)?.learner;
    return learner && learner.model !== stored && !learner.hasLearned(tree) ? learner.model : stored;
  }

  /** How many trees the suggestions now reflect beyond the stored model's. */
  treeCountOf(project: ProjectState): number {
    const learner = project.model && this.pupilOf(project, project.model)?.learner;
    return learner && !learner.isSetAside ? learner.lessons.trees.length : 0;
  }

  private pupilOf(project: ProjectState, stored: StoredModel): Pupil | undefined {
    if (!this.host.settings.learnOnSave || !kindNamed(stored.about.kind).teach) return undefined;
    const known = this.pupils.get(project);
    if (known?.learner.stored.file.checksum === stored.file.checksum) return known;
    // A request that began before the model was replaced gets no learner.
    if (stored !== project.model) return undefined;
    const learner = new Learner(stored, this.host.pool);
    const pupil = { learner, inTurn: pLimit(1) };
    this.pupils.set(project, pupil);
    const unread = this.savedDuringTraining.get(project) ?? [];
    if (!project.training) this.savedDuringTraining.delete(project);
    this.enqueue(project, pupil, async () => {
      const lessons = project.isOnDisk ? readLessons(project, stored) : undefined;
      if (lessons) await learner.restore(lessons);
    });
    if (unread.length > 0) this.enqueue(project, pupil, () => this.teach(project, learner, unread, []));
    return pupil;
  }

  private async teach(project: ProjectState, learner: Learner, trees: TreeText[], others: TreeText[]): Promise<void> {
    await learner.learn(trees, others);
    if (learner.isSetAside)
      this.host.tellOnce(
        `set aside ${learner.stored.file.checksum}`,
        "On the latest trees, learning from each save did worse than the stored model, which makes the suggestions until that changes.",
      );
    // A training's interim model must not take the place of the stored one's lessons.
    const isStoredModel = this.pupils.get(project)?.learner === learner && !project.training;
    if (isStoredModel && this.host.projects.mayStoreIn(project))
      storeLessons(project, learner.stored, { ...learner.lessons, trees });
  }

  private enqueue(project: ProjectState, pupil: Pupil, work: () => Promise<void>): void {
    void pupil.inTurn(async () => {
      if (this.pupils.get(project) !== pupil) return;
      try {
        await work();
      } catch (error) {
        if (error instanceof Refusal) this.host.tellOnce(error.message, error.message);
        else this.host.editor.logFailure(error);
      }
      if (pupil.learner.lessons.trees.length > 0) this.host.announceChange();
    });
  }
}

/** The trees that are new, or differ from before by more than their layout. */
function changedTrees(before: Entry[], trees: Entry[]): Content[] {
  const old = new Set(before.map(({ content }) => content));
  const added = trees.map(({ content }) => content).filter((content) => !old.delete(content));
  const withoutSpace = ({ text }: Content): string => text.replace(/\s+/g, "");
  const replaced = new Set(Array.from(old, withoutSpace));
  return added.filter((content) => !replaced.has(withoutSpace(content)));
}

function canBeTaught({ tree }: Content): boolean {
  const sentence = sentenceOf(tree);
  const { length } = sentence.tokens;
  return !isBroken(tree) && isFinished(sentence) && length > 0 && length <= LONGEST_TAUGHT;
}

/** A held-out file teaches nothing, and neither does one that the project's list of training files leaves out. */
async function trainsOn({ project, name }: Document): Promise<boolean> {
  const { train, heldOut } = await listedFiles(project);
  const isAmong = (paths: string[]): boolean => paths.some((path) => identityOf(path) === identityOf(name));
  return project.settings.train ? isAmong(train) : !isAmong(heldOut);
}
