// Remembers each tree's flags under each model, and the conventions that they show. The key is the tree's `Content`,
// which outlives edits elsewhere.
import { type Conventions, type FlaggedTree, UsageTally } from "../../annotate/conventions";
import type { StoredModel } from "../../host/project/modelStore";
import { flagTrees, treeText } from "../../host/workers/jobs";
import type { Pool } from "../../host/workers/pool";
import { cached } from "../../treebank/multimap";
import { isRefused } from "../../treebank/refusal";
import type { Content, Entry } from "../../treebank/syntax/treebank";
import type { Document } from "../workspace/document";
import type { ProjectState } from "../workspace/projects";
import type { FlagPolicy, Verdict } from "./problems";

/** A tree on which workers have died this often is not tried again. */
const MOST_FAILURES = 2;

/** What the checked trees of a project use, under one model. */
interface ProjectUsage {
  model: StoredModel;
  corpus: UsageTally;
  files: Map<string, { tally: UsageTally; counted: Set<FlaggedTree> }>;
}

export class FlagStore {
  private readonly verdicts = new WeakMap<StoredModel, WeakMap<Content, Verdict>>();
  /** For a verdict that was given after some lessons, their id. */
  private readonly lessonIds = new WeakMap<Verdict, string | undefined>();
  private readonly failures = new WeakMap<Content, number>();
  private readonly usages = new WeakMap<ProjectState, ProjectUsage>();

  constructor(
    private readonly pool: Pool,
    private readonly logFailure: (error: unknown) => void,
  ) {}

  /** Absent until the tree has been checked. */
  verdictOn(model: StoredModel, { content }: Entry): Verdict | undefined {
    return this.verdicts.get(model)?.get(content);
  }

  /** How the document's verdicts are to be shown, by what is known now. It takes a pass over the document's trees. */
  policyFor(document: Document, model: StoredModel): FlagPolicy {
    const { project, name: file } = document;
    const isKept: FlagPolicy["isKept"] = ({ key }) => project.keptFlags.has({ key, file });
    return { isKept, threshold: model.about.threshold, conventions: this.conventionsOf(document, model) };
  }

  /** `judge` is the model itself, or the same after some lessons. */
  isJudgedBy(judge: StoredModel, model: StoredModel, entry: Entry): boolean {
    const verdict = this.verdictOn(model, entry);
    return verdict !== undefined && (isRefused(verdict) || this.lessonIds.get(verdict) === judge.file.taught?.id);
  }

  /** Makes sure that the entries have been checked, and if a judge is named, by that. An old verdict stands meanwhile. */
  async check(model: StoredModel, entries: Entry[], judge?: StoredModel): Promise<void> {
    const verdicts = cached(this.verdicts, model, () => new WeakMap());
    const isChecked = (entry: Entry): boolean =>
      judge ? this.isJudgedBy(judge, model, entry) : verdicts.has(entry.content);
    const unchecked = entries
      .filter((entry) => entry.kind === "tree" && !isChecked(entry))
      .map(({ content }) => content);
    if (unchecked.length === 0) return;
    try {
      const { file } = judge ?? model;
      const results = await this.pool.run(flagTrees, { model: file, items: unchecked.map(treeText) });
      unchecked.forEach((content, index) => verdicts.set(content, results[index]));
      for (const verdict of results) this.lessonIds.set(verdict, file.taught?.id);
    } catch (error) {
      this.logFailure(error);
      for (const content of unchecked) {
        const failures = (this.failures.get(content) ?? 0) + 1;
        this.failures.set(content, failures);
        if (failures >= MOST_FAILURES)
          verdicts.set(content, { refused: `The model failed on this tree: ${(error as Error).message}` });
      }
    }
  }

  /** Counts the trees that have been checked since the last call, and takes out those that have been edited away. */
  private conventionsOf({ project, uri, treebank }: Document, model: StoredModel): Conventions {
    let usage = this.usages.get(project);
    if (usage?.model !== model) usage = { model, corpus: new UsageTally(), files: new Map() };
    this.usages.set(project, usage);
    const { corpus, files } = usage;
    const { tally, counted } = cached(files, uri, () => ({ tally: new UsageTally(), counted: new Set<FlaggedTree>() }));
    const count = (tree: FlaggedTree, change: number): void => {
      if (change > 0) counted.add(tree);
      else counted.delete(tree);
      tally.count(tree, change);
      corpus.count(tree, change);
    };
    const present: FlaggedTree[] = [];
    const verdicts = this.verdicts.get(model);
    for (const { content } of treebank.entries) {
      const verdict = verdicts?.get(content);
      if (!verdict || isRefused(verdict)) continue;
      present.push(verdict);
      if (!counted.has(verdict)) count(verdict, 1);
    }
    if (counted.size > present.length) {
      const remaining = new Set(present);
      for (const tree of counted) if (!remaining.has(tree)) count(tree, -1);
    }
    return { file: tally, corpus };
  }
}
