// `pltig check`: prints faults, broken rules and the model's flags.
import { conventionsNotice } from "../annotate/conventions";
import { readKeptFlags } from "../host/project/keptFlags";
import { FileChecker, type FileProblem } from "../service/diagnostics/checkFiles";
import type { Invocation } from "./invocation";
import { findingLine, FINDINGS, print, progressBar, tell } from "./output";

export interface CheckOptions {
  /** A path, or false for `--no-model`. */
  model?: string | false;
  all?: boolean;
  json?: boolean;
}

export async function check(invocation: Invocation, files: string[], options: CheckOptions): Promise<void> {
  const { project } = invocation;
  const model = options.model === false ? undefined : await invocation.optionalModel();
  const kept = await readKeptFlags(project);
  if (kept.problem) tell(kept.problem);
  const checker = new FileChecker(project, invocation.pool, model, kept);
  await invocation.listedFiles();
  const bar = progressBar();
  let hasToldMisfit = false;

  const report = async (finding: FileProblem): Promise<void> => {
    const isHint = finding.problem.severity === "hint";
    // A written grammar has few hints, so they are always shown.
    if (isHint && !options.all && finding.tree !== null) return;
    if (!isHint) invocation.raiseStatus(FINDINGS);
    bar.stop();
    await print(`${printFinding(finding, options)}\n`);
  };

  const findings = checker.problemsIn(invocation.sources(files), {
    misfit(file, reason) {
      bar.stop();
      if (!hasToldMisfit) tell(`${file}: ${reason} No conflicts are flagged in such files.`);
      hasToldMisfit = true;
    },
    progress: (file, share) => bar.show(share, file),
  });
  const conventions: string[] = [];
  for await (const finding of findings) {
    if (finding.problem.convention !== undefined) conventions.push(finding.problem.convention);
    await report(finding);
  }
  bar.stop();
  const notice = conventionsNotice(conventions);
  if (notice) tell(notice);
  for (const finding of checker.settingsProblems()) await report(finding);
}

function printFinding({ place, tree, problem }: FileProblem, { json }: CheckOptions): string {
  const { severity, code, message, doubt, words } = problem;
  const { file, line, column } = place;
  if (!json) return findingLine(place, severity, message);
  const ofFlag = words && { kind: code, words: [words.start + 1, words.end] };
  return JSON.stringify({ file, tree, line, column, severity, code, message, doubt, ...ofFlag });
}
