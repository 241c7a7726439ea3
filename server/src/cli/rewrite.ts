// `pltig rewrite`: takes files through CorpusSearch and Tsurgeon scripts, and prints the result, shows it or writes it.
import { editedParts, replacementOf } from "../host/files/editFile";
import { type Place, plural, printPlace } from "../host/files/places";
import { type FileSource, STANDARD_INPUT } from "../host/files/readFile";
import { refuseUnwritable, type Replacement, replaceUnchangedFiles } from "../host/files/writeFile";
import { openTreebank } from "../host/project/openTreebank";
import { CompiledScripts } from "../host/workers/rewriting";
import { printHits, shapesOutput } from "../search/corpussearch/printing";
import { QueryFile } from "../search/corpussearch/queryFile";
import { readFlatTree } from "../search/readFlatTree";
import { editOf, RewriteTally, rewriteTreebank, type RewrittenTree } from "../service/querying/rewriteFiles";
import { Refusal } from "../treebank/refusal";
import { hasLineBreak, lineEndingOf } from "../treebank/syntax/characters";
import type { TextEdit } from "../treebank/tree";
import { unifiedDiff } from "./diff";
import type { Invocation } from "./invocation";
import { asLines, COULD_NOT_RUN, findingLine, FINDINGS, print, tell } from "./output";

export interface RewriteOptions {
  script: string[];
  diff?: boolean;
  write?: boolean;
  changeWords?: boolean;
}

export async function rewrite(invocation: Invocation, files: string[], options: RewriteOptions): Promise<void> {
  const sources = [];
  for (const name of options.script) sources.push(await invocation.script(name));
  const scripts = new CompiledScripts({ sources, heads: invocation.project.settings.heads });
  const run = new RewriteRun(invocation, scripts, options);
  for await (const source of invocation.sources(files)) {
    await run.rewriteFile(source);
    if (run.tally.hasGivenUp) break;
  }
  run.finish();
}

class RewriteRun {
  readonly tally = new RewriteTally();
  /** Nothing is written until every file is known to be in order. */
  private readonly pendingWrites: Replacement[] = [];
  private firstWordChange?: Place;
  /** The queries without `copy_corpus`, which print only the trees in which they have a hit. */
  private readonly selecting: QueryFile[];

  constructor(
    private readonly invocation: Invocation,
    private readonly scripts: CompiledScripts,
    private readonly options: RewriteOptions,
  ) {
    const queries = scripts.scripts.flatMap(({ script }) => (script instanceof QueryFile ? [script] : []));
    for (const query of queries) invocation.takeEncodingOf(query);
    this.selecting = queries.filter(({ task, printsEveryTree }) => !printsEveryTree || task.kind === "printOnly");
  }

  async rewriteFile(source: FileSource): Promise<void> {
    const { diff, write } = this.options;
    const { treebank, placeOf, importedFrom } = openTreebank(this.invocation.project, source);
    if (write && source.name === STANDARD_INPUT)
      throw new Refusal("--write needs files. It cannot write standard input.");
    if (importedFrom && (write || diff))
      throw new Refusal(`${source.name} is in the format "${importedFrom}". Only bracketed files can be rewritten.`);
    const printsWholeFile = !diff && !write && this.selecting.length === 0;
    const edits: TextEdit[] = [];
    for await (const batch of rewriteTreebank(treebank, (trees) => this.scripts.rewrite(trees), this.tally)) {
      for (const tree of batch) {
        const { entry, problems, changesWords } = tree;
        if (changesWords) this.firstWordChange ??= placeOf(entry.start);
        for (const { start, severity, message } of problems.toSorted((a, b) => a.start - b.start))
          tell(findingLine(placeOf(entry.start + start), severity, message + idNoteOf(entry.content.text)));
        const edit = editOf(treebank, tree);
        if (edit) edits.push(edit);
      }
      if (!diff && !write && !printsWholeFile) await print(batch.map((tree) => this.printSelected(tree)).join(""));
    }
    if (diff) await print(unifiedDiff(source.name, treebank.text, edits));
    if (write) this.prepareWrite(source, edits);
    if (!printsWholeFile) return;
    for (const part of editedParts(treebank.text, edits)) await print(part);
    if (!/^[\r\n]?$/.test(treebank.text.slice(-1))) await print(lineEndingOf(treebank.text));
  }

  finish(): void {
    const { invocation, tally, firstWordChange, pendingWrites } = this;
    const { write, diff, changeWords } = this.options;
    if (tally.hasGivenUp || (write && tally.endless > 0)) {
      tell(
        `pltig: The scripts never end on some trees, so ${write ? "nothing is written" : "the rest were not tried"}.`,
      );
      return invocation.raiseStatus(COULD_NOT_RUN);
    }
    if (write && invocation.hasMetMerge) throw new Refusal("Nothing is written.");
    if (write && firstWordChange && !changeWords) {
      const where = `${plural(tally.withOtherWords, "tree")}, the first at ${printPlace(firstWordChange)}`;
      throw new Refusal(
        `Nothing is written, since the words would change in ${where}. If that is meant, add --change-words.`,
      );
    }
    replaceUnchangedFiles(pendingWrites);
    let outcome = diff && !write ? "would change" : "changed";
    if (write) outcome += `, in ${plural(pendingWrites.length, "file")}`;
    tell(tally.summary(outcome));
    if (!write && !diff && this.selecting.some(({ task }) => task.kind === "search"))
      tell("Only the trees with a hit are printed, since a query lacks copy_corpus: t.");
    if (tally.leftAlone > 0) invocation.raiseStatus(FINDINGS);
  }

  private prepareWrite(source: FileSource, edits: TextEdit[]): void {
    const replacement = replacementOf(source, edits);
    if (!replacement) return;
    refuseUnwritable(source.name);
    this.pendingWrites.push(replacement);
  }

  /** A last query that changes nothing may ask for parts of the trees, as `nodes_only` and `print_only` do. */
  private printSelected({ entry: { content }, text = content.text, isPrinted }: RewrittenTree): string {
    if (!isPrinted || text === "") return "";
    const last = this.scripts.scripts.at(-1)?.script;
    if (!(last instanceof QueryFile) || last.changesTrees || !shapesOutput(last.commands))
      return text + lineEndingOf(text).repeat(hasLineBreak(text) ? 2 : 1);
    const flat = readFlatTree({ text, dialect: content.dialect });
    const hits = last.hitsIn(flat).map(({ node }) => node);
    return asLines(printHits(flat, hits, last.commands));
  }
}

function idNoteOf(text: string): string {
  const id = /\(ID\s+([^\s()]+)\s*\)\s*\)$/.exec(text)?.[1];
  return id === undefined ? "" : ` (ID ${id})`;
}
