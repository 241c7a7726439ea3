// An open CorpusSearch file or Tsurgeon script: its faults as they are typed, and running it over the workspace.
import { basename } from "node:path";
import { placesIn } from "../../host/files/places";
import { pathOf } from "../../host/files/uris";
import { refusingFaults, withDefinitionFiles } from "../../host/project/scriptFiles";
import { readDefinitions } from "../../search/corpussearch/definitions";
import { QueryFile } from "../../search/corpussearch/queryFile";
import { orFault, QueryError, queryProblem } from "../../search/query";
import { compileScript, type ScriptLanguage, type ScriptSource } from "../../search/scripts";
import { Refusal } from "../../treebank/refusal";
import type { Problem } from "../../treebank/tree";
import type { Preview } from "../offers/previews";
import { workspaceCorpusOf } from "../workspace/corpus";
import { stopIfCancelled, TextFile } from "../workspace/editor";
import type { Workspace } from "../workspace/workspace";
import { CorpusEdit } from "./corpusEdits";
import { editOf, RewriteTally, rewriteTreebank } from "./rewriteFiles";

export type ScriptAction = "search" | "rewrite";

export interface WorkspaceRewrite {
  preview: Preview;
  changesWords: boolean;
  /** Each change that was skipped and each tree that was left alone, with its file and line. */
  remarks: string[];
}

const MOST_REMARKS = 1000;

export class ScriptDocument extends TextFile {
  private isOpen = true;

  constructor(
    private readonly workspace: Workspace,
    private readonly language: ScriptLanguage,
    { uri, version, text }: Pick<TextFile, "uri" | "version" | "text">,
  ) {
    super(uri, version, text);
    this.check();
  }

  get name(): string {
    return pathOf(this.uri) ?? this.uri;
  }

  private get isDefinitions(): boolean {
    return /\.def$/i.test(this.name);
  }

  override setVersion(version: number): void {
    super.setVersion(version);
    this.check();
  }

  close(): void {
    this.isOpen = false;
  }

  /** Also for when a definition file has changed on disk. */
  check(): void {
    const { workspace, version } = this;
    const shown = this.problems().then(async (problems) => {
      if (this.isOpen && this.version === version) await workspace.editor.showProblems(this, problems);
    });
    workspace.inBackground(shown);
  }

  /** The text as it is now, saved or not. */
  source(warn?: (message: string) => void): Promise<ScriptSource> {
    const { name, text, language } = this;
    const { root, settings } = this.workspace.projects.of(pathOf(this.uri));
    return withDefinitionFiles({ name, text, language }, { workingFolder: root, encoding: settings.encoding, warn });
  }

  /** What running it can mean. A query with a fault keeps its first action, so that the text does not jump while one types. */
  async actions(): Promise<ScriptAction[]> {
    if (this.isDefinitions) return [];
    if (this.language === "tsurgeon") return ["rewrite"];
    const source = await this.source();
    const script = orFault(() => compileScript(source));
    return script instanceof QueryFile && script.changesTrees ? ["search", "rewrite"] : ["search"];
  }

  /** Works out the changes to every treebank of the workspace, for a preview. */
  async rewrite(signal: AbortSignal): Promise<WorkspaceRewrite> {
    const { workspace } = this;
    const source = await this.source();
    refusingFaults(source, compileScript);
    const sources = [{ ...source, name: basename(source.name) }];
    const corpusEdit = new CorpusEdit();
    const tally = new RewriteTally();
    const remarks: string[] = [];
    for await (const document of workspaceCorpusOf(workspace, await workspace.projectOf(this.uri))) {
      const { treebank, version, project } = document;
      const chain = { sources, heads: project.settings.heads };
      const placeOf = placesIn(workspace.projects.shortNameOf(document.name), treebank.text);
      const batches = rewriteTreebank(treebank, (trees) => workspace.patternRunner.rewrite(chain, trees), tally);
      for await (const batch of batches) {
        stopIfCancelled(signal);
        if (document.version !== version)
          throw new Refusal(`${document.name} was edited while the script ran. Try again.`);
        for (const tree of batch) {
          const edit = editOf(treebank, tree);
          if (edit) corpusEdit.add(document, edit);
          for (const { start, code, message } of tree.problems) {
            const { file, line } = placeOf(tree.entry.start + start);
            if (code === "endless") throw new Refusal(`${file}:${line}: ${message} Nothing is changed.`);
            if (remarks.length < MOST_REMARKS) remarks.push(`${file}:${line}: ${message}`);
          }
        }
      }
    }
    const preview = corpusEdit.preview(workspace, `Run ${sources[0].name}`, () => tally.summary("to change"));
    return { preview, changesWords: tally.withOtherWords > 0, remarks };
  }

  private async problems(): Promise<Problem[]> {
    if (this.isDefinitions) return readDefinitions(this.text).problems;
    if (this.text.trim() === "") return [];
    const problems: Problem[] = [];
    const start = Math.max(0, this.text.indexOf("define:"));
    const warn = (message: string): void => {
      problems.push(queryProblem("warning", message, { start, end: start + "define".length }));
    };
    const source = await this.source(warn);
    const script = orFault(() => compileScript(source));
    if (script instanceof QueryError) problems.push(queryProblem("error", script.message, script));
    return problems;
  }
}
