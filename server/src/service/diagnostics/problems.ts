// What is wrong with a tree or with `pltig.json`. The editor's diagnostics and `pltig check` are both made of these.
import { type Conventions, type FlaggedTree, underConventions } from "../../annotate/conventions";
import type { Flag } from "../../annotate/flags";
import type { OpenedProject, UnmatchedGlob } from "../../host/project/project";
import { isRefused, type Refused } from "../../treebank/refusal";
import type { Problem, Severity, Span } from "../../treebank/tree";
import type { RuleChecker } from "./rules";

/** What a model made of a tree: its flags, or why it could not check it. */
export type Verdict = FlaggedTree | Refused;

/** A problem that has a doubt is a flag. */
export interface RankedProblem extends Problem {
  doubt?: number;
  flag?: Flag;
  /** The words that a flag is about. */
  words?: Span;
  /** Set on a flag that would be a warning, but for this convention. */
  convention?: string;
}

/** How verdicts are shown. */
export interface FlagPolicy {
  isKept(flag: Flag): boolean;
  /** A flag whose doubt is above this is a warning, and any other a hint. */
  threshold: number;
  conventions: Conventions;
}

/** The flags that the annotator has not kept, as the file's conventions leave them. */
export function shownFlagsIn(verdict: Verdict | undefined, { isKept, threshold, conventions }: FlagPolicy): Flag[] {
  if (!verdict || isRefused(verdict) || verdict.flags.length === 0) return [];
  const unkept = verdict.flags.filter((flag) => !isKept(flag));
  return underConventions(unkept, conventions, threshold);
}

/** The news that a tree could not be checked, if it could not. */
export function refusalsIn(verdict: Verdict | undefined, severity: Severity): Problem[] {
  const tooLong = "This sentence has more words than the model takes, so only its form is checked.";
  const message = isRefused(verdict) ? verdict.refused : verdict?.isTooLong && tooLong;
  return message ? [{ start: 0, end: 1, severity, code: "not-checked", message }] : [];
}

export function problemOfFlag(flag: Flag, threshold: number): RankedProblem {
  const { start, end, kind, message, doubt, words } = flag;
  const severity = doubt > threshold ? "warning" : "hint";
  const convention = doubt === threshold ? flag.convention : undefined;
  return { start, end, code: kind, message, doubt, flag, words, severity, convention };
}

/** The faults of `pltig.json`, and the rules that had to be stopped. */
export function problemsOfSettings({ settingsProblems, spanOf }: OpenedProject, rules: RuleChecker): Problem[] {
  const problems = [...settingsProblems];
  for (const [index, reason] of rules.stopped) {
    const message = `Rule ${index + 1}: ${reason}`;
    problems.push({ ...spanOf(["rules", index, "pattern"]), severity: "error", code: "rule", message });
  }
  return problems;
}

export function problemsOfGlobs({ spanOf }: OpenedProject, unmatched: UnmatchedGlob[]): Problem[] {
  return unmatched.map(({ path, message }) => ({ ...spanOf(path), severity: "warning", code: "no-files", message }));
}
