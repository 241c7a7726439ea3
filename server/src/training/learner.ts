// A stored model that goes on learning, tree by tree, as the annotator saves. The stored model itself never changes.
//
// Every tree is a fair test before it is a lesson. So the stored model and the taught one both parse it first, and the
// taught one is set aside for as long as it has clearly done worse on the latest trees.
import { lessonKeyOf, type Lessons, MOST_LESSONS_KEPT, type Trial } from "../host/project/lessonFile";
import type { StoredModel } from "../host/project/modelStore";
import type { TreeText } from "../host/workers/jobs";
import { countErrors, teachModel } from "../host/workers/teaching";
import type { Workers } from "../models/training";
import { seeded, shuffled } from "../statistics/random";
import { batchesOf } from "../treebank/sequences";
import { hasClearlyMoreErrors } from "./judge";

/** A job is this short, so that it never keeps a worker from the editor for long. */
const TREES_IN_A_JOB = 24;
const EARLIER_TREES_IN_A_JOB = 40;
/** The models are compared on at most so many of the latest trees, and at least so many. */
const MOST_TRIALS = 40;
const LEAST_TRIALS = 10;
/**
 * Setting it aside brings back every error that the annotator has corrected. So the taught model is allowed this share more
 * errors on new trees, and this many more in each.
 */
const ALLOWANCE = { share: 0.1, inATree: 0.2 };
/** No more of one save's trees are parsed for that. */
const TRIALS_IN_A_LESSON = 4;

export class Learner {
  private taughtModel: StoredModel;
  /** By their words. */
  private readonly trees = new Map<string, TreeText>();
  private trials: Trial[] = [];
  private jobCount = 0;

  constructor(
    readonly stored: StoredModel,
    private readonly workers: Workers,
  ) {
    this.taughtModel = stored;
  }

  /** The model that should make suggestions now. It is a new object after each lesson. */
  get model(): StoredModel {
    return this.isSetAside ? this.stored : this.taughtModel;
  }

  get isSetAside(): boolean {
    const { trials } = this;
    const allowed = trials.map(([stored]) => stored * (1 + ALLOWANCE.share) + ALLOWANCE.inATree);
    const made = trials.map(([, taught]) => taught);
    return trials.length >= LEAST_TRIALS && hasClearlyMoreErrors(made, allowed);
  }

  get lessons(): Lessons {
    return { trees: [...this.trees.values()].slice(-MOST_LESSONS_KEPT), trials: this.trials };
  }

  hasLearned(tree: TreeText): boolean {
    return this.trees.has(lessonKeyOf(tree));
  }

  async restore({ trees, trials }: Lessons): Promise<void> {
    this.trials = trials;
    await this.teach(trees, []);
  }

  /** `others` are finished trees of the same corpus, which may be gone over too. One call must end before the next. */
  async learn(trees: TreeText[], others: TreeText[]): Promise<void> {
    const unseen = trees.filter((tree) => !this.trees.has(lessonKeyOf(tree))).slice(-TRIALS_IN_A_LESSON);
    const models = this.trees.size > 0 ? [this.stored, this.taughtModel] : [];
    await this.teach(trees, others);
    // The trial comes second, with the models as they were, so that it does not hold up the lesson.
    const errors: number[][] = [];
    for (const { file } of models) errors.push(await this.workers.run(countErrors, { model: file, trees: unseen }));
    const trials = (errors[0] ?? []).map((stored, index): Trial => [stored, errors[1][index]]);
    this.trials = [...this.trials, ...trials].slice(-MOST_TRIALS);
  }

  private async teach(allTrees: TreeText[], others: TreeText[]): Promise<void> {
    const latestVersions = new Map(allTrees.map((tree) => [lessonKeyOf(tree), tree]));
    for (const batch of batchesOf([...latestVersions], TREES_IN_A_JOB)) {
      const seed = ++this.jobCount;
      const withdrawn = batch.flatMap(([words]) => this.trees.get(words) ?? []);
      const known = [...this.trees.values(), ...others].filter((tree) => !withdrawn.includes(tree));
      const taught = await this.workers.run(teachModel, {
        model: this.taughtModel.file,
        kind: this.stored.about.kind,
        trees: batch.map(([, tree]) => tree),
        withdrawn,
        earlier: shuffled(known, seeded(seed)).slice(0, EARLIER_TREES_IN_A_JOB),
        seed,
      });
      this.taughtModel = { ...this.stored, file: { ...this.stored.file, taught } };
      for (const [words, tree] of batch) {
        this.trees.delete(words);
        this.trees.set(words, tree);
      }
    }
  }
}
