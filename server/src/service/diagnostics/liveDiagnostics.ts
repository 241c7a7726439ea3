// Keeps the problems of open documents up to date: faults as soon as the text changes, rules and flags as they come.
import pLimit from "p-limit";
import { join } from "node:path";
import { conventionsNotice } from "../../annotate/conventions";
import { faultsOf, FileFaults } from "../../annotate/fileFaults";
import { callAfter, nextTurn, now } from "../../host/clock";
import { MAX_FILE_BYTES } from "../../host/files/readFile";
import { uriOf } from "../../host/files/uris";
import { listedFiles, SETTINGS_FILE } from "../../host/project/project";
import { cached } from "../../treebank/multimap";
import { isRefused } from "../../treebank/refusal";
import { unresolvedMergeIn } from "../../treebank/syntax/mergeMarkers";
import { type Content, type Entry, entryIndexAt } from "../../treebank/syntax/treebank";
import type { Problem, Span } from "../../treebank/tree";
import type { Document } from "../workspace/document";
import { TextFile } from "../workspace/editor";
import type { ProjectState } from "../workspace/projects";
import type { Workspace } from "../workspace/workspace";
import { BackgroundFlagging } from "./backgroundFlagging";
import { carriedOver, type FoundProblems, nearestProblems } from "./foundProblems";
import {
  problemOfFlag,
  problemsOfGlobs,
  problemsOfSettings,
  type RankedProblem,
  refusalsIn,
  shownFlagsIn,
} from "./problems";
import type { RuleChecker } from "./rules";

/** Hints are listed nowhere and are many, so only those of the trees this near to the screen are shown. */
const HINT_REACH = 150;
/** Editors show no more than about this many for a file; those nearest the screen are chosen. */
const MOST_PROBLEMS = 2000;
/** Milliseconds for which the flags of trees off the screen are gathered before they are shown. */
const BACKGROUND_DELAY = 400;
const SCROLLING_DELAY = 200;
/** Milliseconds between two turns of the rules, left for other requests. */
const RULES_INTERVAL = 15;
/** While someone types, rules get only a moment for the nearest trees; the rest of the file waits for a pause this long. */
const TYPING_PAUSE = 200;
/** A pass over more entries than this takes several milliseconds. */
const LARGE_FILE_ENTRIES = 1000;

const TOO_LARGE: Problem = {
  start: 0,
  end: 1,
  severity: "error",
  code: "too-large",
  message: "This file is larger than 200 MB, the limit for one file. Split it into several.",
};

export class LiveDiagnostics {
  private readonly flagging: BackgroundFlagging;
  private readonly brokenRules = new WeakMap<RuleChecker, WeakMap<Content, Problem[]>>();
  private readonly beingRuled = new WeakSet<Document>();
  /** The documents whose lines on screen the editor reports. */
  private readonly withKnownScreen = new WeakSet<Document>();
  private readonly pending = new Map<Document, { delay: number; callOff(): void }>();
  private readonly settingsInTurn = pLimit(1);

  constructor(private readonly workspace: Workspace) {
    this.flagging = new BackgroundFlagging(workspace, (document, isUrgent) =>
      this.schedule(document, isUrgent ? 0 : BACKGROUND_DELAY),
    );
    workspace.changeListeners.push(() => {
      for (const document of workspace.documents.values()) this.schedule(document);
      this.showSettingsProblems();
      this.flagging.wake();
    });
  }

  opened(document: Document): void {
    this.workspace.inBackground(this.workspace.refresh(document.project).then(() => this.flagging.wake(document)));
    this.schedule(document);
  }

  edited(document: Document, offset = document.focus.start): void {
    if (!this.withKnownScreen.has(document)) document.focus = { start: offset, end: offset };
    this.schedule(document);
    this.workspace.inBackground(nextTurn().then(() => this.flagging.wake(document, offset)));
  }

  scrolled(document: Document, onScreen: Span): void {
    this.withKnownScreen.add(document);
    document.focus = onScreen;
    this.schedule(document, SCROLLING_DELAY);
    this.flagging.wake(document);
  }

  /** One round at a time, and only one waits. */
  showSettingsProblems(): void {
    if (this.settingsInTurn.pendingCount > 0) return;
    const shown = this.settingsInTurn(async () => {
      for (const project of this.workspace.projects.all.values())
        if (project.isOnDisk) await this.showSettingsProblemsOf(project);
    });
    this.workspace.inBackground(shown);
  }

  /** A burst of edits makes one showing. */
  private schedule(document: Document, delay = 0): void {
    const pending = this.pending.get(document);
    if (pending && pending.delay <= delay) return;
    pending?.callOff();
    const callOff = callAfter(delay, () => {
      this.pending.delete(document);
      this.workspace.inBackground(this.show(document));
    });
    this.pending.set(document, { delay, callOff });
  }

  private async show(document: Document): Promise<void> {
    const { workspace } = this;
    await document.project.ready;
    // Rules are mostly done by the next turn of the event loop. One that runs away is not waited for.
    const rulesApplied = this.applyRules(document);
    const isInTime = await Promise.race([rulesApplied.then(() => true), nextTurn().then(() => false)]);
    if (!isInTime) workspace.inBackground(rulesApplied.then(() => this.schedule(document)));
    if (!workspace.isOpen(document)) return;
    const { root, model } = document.project;
    const misfit = workspace.misfitOf(document);
    if (misfit) {
      const advice = 'It flags nothing there; "PLTIG: Train" makes a model of your own labels.';
      workspace.tellOnce(`${root} ${model?.file.checksum}`, `${misfit} ${advice}`);
    }
    const problems = this.problemsSoFar(document);
    if (document.shownProblems?.merge) problems.push(document.shownProblems.merge);
    if (document.text.length > MAX_FILE_BYTES) problems.push(TOO_LARGE);
    await workspace.editor.showProblems(document, problems);
  }

  /** While someone types in a large file, only the trees at the edit are looked at anew. The rest wait for a pause. */
  private problemsSoFar(document: Document): Problem[] {
    const { entries } = document.treebank;
    const earlier = document.shownProblems;
    const isPartial = earlier && isTyping(document) && entries.length > LARGE_FILE_ENTRIES;
    const found = isPartial ? this.problemsAfterEdit(document, earlier) : this.problemsOfAll(document);
    if (isPartial) this.schedule(document, TYPING_PAUSE);
    document.shownProblems = found;
    return nearestProblems(found, document.focus.start, MOST_PROBLEMS);
  }

  private problemsOfAll(document: Document): FoundProblems {
    const { treebank, focus, project } = document;
    const firstWithHints = entryIndexAt(treebank.entries, focus.start) - HINT_REACH;
    const lastWithHints = entryIndexAt(treebank.entries, focus.end) + HINT_REACH;
    const faults = new FileFaults(treebank, project.settings.labels);
    const brokenRules = this.brokenRulesUnder(project.rules);
    const flagsOf = this.flagFinderFor(document);
    const problems: FoundProblems["problems"] = [];
    const conventions: string[] = [];
    treebank.entries.forEach((entry, index) => {
      const showsHints = index >= firstWithHints && index <= lastWithHints;
      const add = (ofTree: RankedProblem[] = []): void => {
        for (const problem of ofTree) {
          if (problem.convention !== undefined) conventions.push(problem.convention);
          if (showsHints || problem.severity !== "hint") problems.push({ index, problem });
        }
      };
      if (entry.kind !== "tree") return add(faultsOf(entry));
      add(faults.next(entry));
      add(brokenRules.get(entry.content));
      add(flagsOf(entry, showsHints));
    });
    this.tellOfConventions(document, conventions);
    return { entries: treebank.entries, problems, merge: unresolvedMergeIn(document.text) };
  }

  private problemsAfterEdit(document: Document, earlier: FoundProblems): FoundProblems {
    const { treebank, project } = document;
    const brokenRules = this.brokenRulesUnder(project.rules);
    const flagsOf = this.flagFinderFor(document);
    return carriedOver(earlier, treebank.entries, (entry) => [
      ...faultsOf(entry, project.settings.labels),
      ...(brokenRules.get(entry.content) ?? []),
      ...flagsOf(entry, true),
    ]);
  }

  /** Hints are many, so those that will not be shown are not worked out. */
  private flagFinderFor(document: Document): (entry: Entry, showsHints: boolean) => RankedProblem[] {
    const { flags } = this.workspace;
    const model = this.workspace.flaggingModelOf(document);
    if (!model) return () => [];
    const policy = flags.policyFor(document, model);
    const threshold = this.workspace.warningThreshold(model);
    return (entry, showsHints) => {
      const verdict = flags.verdictOn(model, entry);
      if (!verdict || isRefused(verdict) || verdict.isTooLong) return refusalsIn(verdict, "hint");
      if (!showsHints && verdict.flags.every(({ doubt }) => doubt <= threshold)) return [];
      return shownFlagsIn(verdict, policy).map((flag) => problemOfFlag(flag, threshold));
    };
  }

  private tellOfConventions({ project }: Document, conventions: string[]): void {
    const notice = conventionsNotice(conventions);
    if (!notice) return;
    const advice = '"PLTIG: Train" makes a model of your own conventions.';
    const key = `conventions ${project.root} ${project.model?.file.checksum}`;
    this.workspace.tellOnce(key, `${notice} ${advice}`);
  }

  private brokenRulesUnder(rules: RuleChecker): WeakMap<Content, Problem[]> {
    return cached(this.brokenRules, rules, () => new WeakMap());
  }

  /** Spends a moment on the trees that the rules have not seen, the nearest first, and comes back for the rest. */
  private async applyRules(document: Document): Promise<void> {
    const { rules } = document.project;
    if (rules.isEmpty || this.beingRuled.has(document) || !this.workspace.isOpen(document)) return;
    const known = this.brokenRulesUnder(rules);
    const due = document.treebank.entries.filter(({ kind, content }) => kind === "tree" && !known.has(content));
    if (due.length === 0) return;
    const nearest = Math.max(0, entryIndexAt(due, document.focus.start));
    const trees = [...due.slice(nearest), ...due.slice(0, nearest)].map(({ content }) => content);
    const stoppedBefore = rules.stopped.size;
    this.beingRuled.add(document);
    const problems = await rules
      .check(trees, this.workspace.patternRunner, isTyping(document) ? 1 : undefined)
      .finally(() => this.beingRuled.delete(document));
    problems.forEach((ofTree, index) => known.set(trees[index], ofTree));
    if (problems.length < due.length) this.schedule(document, isTyping(document) ? TYPING_PAUSE : RULES_INTERVAL);
    if (rules.stopped.size > stoppedBefore) this.showSettingsProblems();
  }

  private async showSettingsProblemsOf(project: ProjectState): Promise<void> {
    await project.ready;
    const { unmatched } = await listedFiles(project);
    const file = new TextFile(uriOf(join(project.root, SETTINGS_FILE)), 0, project.settingsText);
    const problems = [...problemsOfSettings(project, project.rules), ...problemsOfGlobs(project, unmatched)];
    await this.workspace.editor.showProblems(file, problems);
  }
}

function isTyping({ editedAt }: Document): boolean {
  return now() - editedAt < TYPING_PAUSE;
}
