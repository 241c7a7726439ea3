import { batchesOf } from "../models/training";
import { checkFile, checkTree } from "../treebank/checks";
import type { Problem } from "../treebank/tree";
import { type Entry, treesOf } from "../treebank/treebank";
import { flagTrees, isRefused, treeText } from "../workspace/jobs";
import { readKeptFlags } from "../workspace/keptFlags";
import { misfitOf } from "../workspace/modelStore";
import { Rules } from "../workspace/searching";
import { type Place, placesIn } from "../workspace/places";
import { treebankOf } from "../workspace/project";
import { compileGrammar } from "../models/written/grammar";
import { isGrammarPath } from "../workspace/writtenGrammars";
import type { Context } from "./context";
import { findingLine, FINDINGS, FINE, print, progressBar, tell } from "./output";

export interface CheckOptions {
  all?: boolean;
  json?: boolean;
  /** False for `--no-model`. */
  model?: string | false;
}

type Finding = Problem & { doubt?: number };

export async function check(context: Context, files: string[], options: CheckOptions): Promise<number> {
  const { project } = context;
  const model = options.model === false ? undefined : await context.optionalModel();
  const kept = await readKeptFlags(project);
  const rules = new Rules(project.settings);
  let [status, toldMisfit] = [FINE, false];
  const report = (
    place: Place,
    tree: number | null,
    { severity, code, message, doubt }: Omit<Finding, "start" | "end">,
  ): Promise<void> => {
    if (severity !== "hint") status = FINDINGS;
    const { file, line, column } = place;
    return print(
      `${options.json ? JSON.stringify({ file, tree, line, column, severity, code, message, doubt }) : findingLine(place, severity, message)}\n`,
    );
  };
  for await (const source of context.sources(files)) {
    if (isGrammarPath(source.name)) {
      for (const problem of compileGrammar(source.text).problems.sort((a, b) => a.start - b.start))
        await report(placesIn(source.name, source.text)(problem.start), null, problem);
      continue;
    }
    const treebank = treebankOf(project, source);
    const trees = treesOf(treebank);
    if (trees.length === 0 && treebank.entries.some(({ kind }) => kind === "text")) {
      await report({ file: source.name, line: 1, column: 1 }, null, {
        severity: "warning",
        code: "no-trees",
        message: "There is no bracketed tree in this file.",
      });
    }
    const findings = new Map<Entry, Finding[]>(
      trees.map((entry) => [entry, [...checkTree(entry.content.tree, project.settings.labels)]]),
    );
    for (const { entry, problem } of checkFile(treebank)) findings.get(entry)?.push(problem);
    for (let next = 0; next < trees.length && !rules.isEmpty;)
      next = rules.check(
        trees,
        next,
        100,
        ({ content }) => content.tree,
        (entry, problems) => findings.get(entry)?.push(...problems),
      );
    const misfit = model && misfitOf(model, treebank);
    if (misfit && !toldMisfit) tell(`${source.name}: ${misfit} No conflicts are flagged in such files.`);
    toldMisfit ||= misfit !== undefined;
    if (model && !misfit) {
      const bar = progressBar();
      let done = 0;
      for await (const [, results] of context.pool.stream(
        flagTrees,
        batchesOf(trees, 16).map((batch) => ({
          model: model.file,
          items: batch.map(({ content }) => treeText(content)),
        })),
      )) {
        for (const flags of results) {
          const own = findings.get(trees[done++]);
          if (isRefused(flags))
            own?.push({ start: 0, end: 1, severity: "warning", code: "not-checked", message: flags.refused });
          else
            own?.push(
              ...flags
                .filter(({ key }) => !kept.has(key))
                .map(({ start, end, kind, message, doubt }): Finding => ({
                  start,
                  end,
                  code: kind,
                  message,
                  doubt,
                  severity: doubt > model.about.threshold ? "warning" : "hint",
                })),
            );
        }
        bar.show(done / trees.length, source.name);
      }
      bar.stop();
    }
    const place = placesIn(source.name, source.text);
    for (const [tree, entry] of trees.entries()) {
      for (const finding of findings.get(entry)?.sort((a, b) => a.start - b.start) ?? []) {
        if (options.all || finding.severity !== "hint") await report(place(entry.start + finding.start), tree, finding);
      }
    }
  }
  const stopped = [...rules.stopped].map(([index, message]) => ({
    ...context.rules.placeOf(index),
    message: `Rule ${index + 1}: ${message}`,
  }));
  for (const fault of [...context.rules.faults, ...stopped])
    await report(fault, null, { severity: "error", code: "rule", message: fault.message });
  return status;
}
