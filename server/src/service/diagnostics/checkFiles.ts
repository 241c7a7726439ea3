// Checks whole files from first tree to last, waiting for the model. It holds only a few trees at a time.
import { UsageTally } from "../../annotate/conventions";
import { FileFaults } from "../../annotate/fileFaults";
import { type Place, placesIn } from "../../host/files/places";
import { type FileSource, type Notice, severityOf, whyNotUnicode } from "../../host/files/readFile";
import type { KeptFlags } from "../../host/project/keptFlags";
import { misfitOf, type StoredModel } from "../../host/project/modelStore";
import { openTreebank } from "../../host/project/openTreebank";
import { type OpenedProject, placesInSettings } from "../../host/project/project";
import { isGrammarPath } from "../../host/project/writtenGrammars";
import { flagTrees, treeText } from "../../host/workers/jobs";
import { onThisThread } from "../../host/workers/patternRunner";
import type { Pool } from "../../host/workers/pool";
import type { JobInput } from "../../models/training";
import { compileGrammar } from "../../models/written/grammar";
import { isRefused } from "../../treebank/refusal";
import { inBatches } from "../../treebank/sequences";
import { eachTree, type Entry, type ScannedTreebank } from "../../treebank/syntax/treebank";
import type { Problem } from "../../treebank/tree";
import {
  type FlagPolicy,
  problemOfFlag,
  problemsOfSettings,
  type RankedProblem,
  refusalsIn,
  shownFlagsIn,
  type Verdict,
} from "./problems";
import { RuleChecker } from "./rules";

export interface FileProblem {
  place: Place;
  /** Counts the file's trees from 0; null for a problem outside any tree. */
  tree: number | null;
  problem: RankedProblem;
}

export interface CheckEvents {
  /** The model does not fit the file, so it flags nothing there. */
  misfit(file: string, reason: string): void;
  progress(file: string, share: number): void;
}

const TREES_IN_A_BATCH = 16;
/** Flags wait until this many trees have been checked, since conventions are told from the trees around them. */
const TREES_AHEAD = 1000;

export class FileChecker {
  private readonly rules: RuleChecker;
  private readonly corpusUsage = new UsageTally();

  constructor(
    private readonly project: OpenedProject,
    private readonly pool: Pool,
    private readonly model: StoredModel | undefined,
    private readonly keptFlags: KeptFlags,
  ) {
    this.rules = new RuleChecker(project);
  }

  /** The problems of treebanks and written grammars, in the order of their text. */
  async *problemsIn(sources: AsyncIterable<FileSource>, events: CheckEvents): AsyncGenerator<FileProblem> {
    const waiting: (() => FileProblem[])[] = [];
    const mostWaiting = this.model ? TREES_AHEAD : 0;
    try {
      for await (const source of sources) {
        for await (const report of this.reportsOn(source, events)) {
          waiting.push(report);
          if (waiting.length > mostWaiting) yield* waiting.shift()?.() ?? [];
        }
      }
    } finally {
      // A file that cannot be read must not take the findings in earlier files with it.
      for (const report of waiting) yield* report();
    }
  }

  /** For each tree in turn, a function that gives its problems by what is known when it is called. */
  private async *reportsOn(source: FileSource, events: CheckEvents): AsyncGenerator<() => FileProblem[]> {
    if (isGrammarPath(source.name)) return yield () => grammarProblemsIn(source);
    // What reading brings to light is among the findings here. Plain lines are only sentences that wait their turn.
    const notices: Notice[] = [];
    const listener = (told: Notice[]): void => {
      for (const notice of told) if (notice.code !== "plain-text") notices.push(notice);
      source.listener?.(told.filter(({ code }) => code === "plain-text"));
    };
    const { treebank, placeOf } = openTreebank(this.project, { ...source, listener });
    yield reportOf(notices.splice(0));
    const misfit = this.model && misfitOf(this.model, treebank);
    if (misfit) events.misfit(source.name, misfit);
    const faults = new FileFaults(treebank, this.project.settings.labels);
    const conventions = { file: new UsageTally(), corpus: this.corpusUsage };
    const isKept: FlagPolicy["isKept"] = ({ key }) => this.keptFlags.has({ key, file: source.name });
    const policy: FlagPolicy = { isKept, threshold: this.model?.about.threshold ?? 0, conventions };
    let treeCount = 0;
    for await (const { entries, verdicts } of this.flaggedBatches(treebank, misfit ? undefined : this.model)) {
      const brokenRules = await this.brokenRulesOf(entries);
      for (const [index, entry] of entries.entries()) {
        const verdict = verdicts?.[index];
        if (verdict && !isRefused(verdict)) for (const tally of Object.values(conventions)) tally.count(verdict);
        const certain = [...faults.next(entry), ...brokenRules[index], ...refusalsIn(verdict, "warning")];
        const tree = treeCount;
        treeCount++;
        if (!verdict && certain.length === 0) continue;
        yield () => {
          const flags = shownFlagsIn(verdict, policy).map((flag) => problemOfFlag(flag, policy.threshold));
          const problems = [...certain, ...flags].sort((a, b) => a.start - b.start);
          return problems.map((problem) => ({ place: placeOf(entry.start + problem.start), tree, problem }));
        };
      }
      if (verdicts) events.progress(source.name, entries[0].start / treebank.text.length);
    }
    yield reportOf(notices);
  }

  /** To be asked last, since a rule is stopped only when it meets a tree that is too much for it. */
  settingsProblems(): FileProblem[] {
    const placeOf = placesInSettings(this.project);
    const problems = problemsOfSettings(this.project, this.rules);
    return problems.map((problem) => ({ place: placeOf(problem.start), tree: null, problem }));
  }

  private async brokenRulesOf(entries: Entry[]): Promise<Problem[][]> {
    const trees = entries.map(({ content }) => content);
    const problems: Problem[][] = [];
    while (problems.length < trees.length)
      problems.push(...(await this.rules.check(trees.slice(problems.length), onThisThread)));
    return problems;
  }

  /** The file's trees in batches, with each tree's verdict if there is a model. */
  private async *flaggedBatches(
    treebank: ScannedTreebank,
    model: StoredModel | undefined,
  ): AsyncGenerator<{ entries: Entry[]; verdicts?: Verdict[] }> {
    const batches = inBatches(eachTree(treebank), TREES_IN_A_BATCH);
    if (!model) {
      for (const entries of batches) yield { entries };
      return;
    }
    const inputOf = (entries: Entry[]): JobInput<typeof flagTrees> => ({
      model: model.file,
      items: entries.map(({ content }) => treeText(content)),
    });
    for await (const [entries, verdicts] of this.pool.stream(flagTrees, batches, inputOf)) yield { entries, verdicts };
  }
}

function reportOf(notices: Notice[]): () => FileProblem[] {
  return () =>
    notices.map((notice) => {
      const { place, code, message } = notice;
      return { place, tree: null, problem: { start: 0, end: 0, severity: severityOf(notice), code, message } };
    });
}

function grammarProblemsIn(source: FileSource): FileProblem[] {
  const placeOf = placesIn(source.name, source.text);
  const message = whyNotUnicode(source);
  const problems: Problem[] = message
    ? [{ start: 0, end: 0, severity: "error", code: "encoding", message }]
    : compileGrammar(source.text).problems.sort((a, b) => a.start - b.start);
  return problems.map((problem) => ({ place: placeOf(problem.start), tree: null, problem }));
}
