// What every command starts from: the project around its files, those files, a model, and workers if it asks for them.
import { requireStored } from "../host/encoders/store";
import { filesExcept } from "../host/files/fileIdentity";
import { findFiles, folderOfArgument, importedFilesUnder, isFolder, TREEBANK_ENDINGS } from "../host/files/findFiles";
import { type Place, plural, printPlace } from "../host/files/places";
import {
  type FileSource,
  guessNotice,
  isOfLoss,
  type Notice,
  NotText,
  readSource,
  severityOf,
  strayByteNotices,
} from "../host/files/readFile";
import { defaultModel, readModel, type StoredModel } from "../host/project/modelStore";
import {
  type CorpusFiles,
  findProjectRoot,
  listedFiles,
  type OpenedProject,
  openProject,
  placesInSettings,
} from "../host/project/project";
import { readScript } from "../host/project/scriptFiles";
import { blockingProblemIn } from "../host/project/settings";
import { Pool } from "../host/workers/pool";
import type { QueryFile } from "../search/corpussearch/queryFile";
import type { ScriptLanguage, ScriptSource } from "../search/scripts";
import { problemsOfGlobs } from "../service/diagnostics/problems";
import { Refusal } from "../treebank/refusal";
import type { Severity } from "../treebank/tree";
import { COULD_NOT_RUN, findingLine, FINDINGS, FINE, tell } from "./output";

export interface CommonOptions {
  threads?: number;
  seed?: number;
  encoding?: string;
  model?: string;
  outputFile?: string;
}

type ModelUse = "to parse" | "to read";

/** Of each sort of notice about one file, so many are shown unless the command asks for all. */
const NOTICES_SHOWN = 20;

export class Invocation {
  /** The exit status, which is the worst that anything so far has called for. */
  status = FINE;
  /** Set once a file has been refused for an unresolved merge. */
  hasMetMerge = false;
  showsAllNotices = false;
  private workers?: Pool;
  private corpusEncoding?: string;

  private constructor(
    readonly project: OpenedProject,
    readonly options: CommonOptions,
  ) {}

  static async open(patterns: string[], options: CommonOptions): Promise<Invocation> {
    const folder = patterns.length > 0 ? folderOfArgument(patterns[0]) : undefined;
    const rootOfFiles = folder === undefined ? undefined : findProjectRoot(folder);
    const project = await openProject(rootOfFiles ?? findProjectRoot(".") ?? process.cwd());
    if (blockingProblemIn(project.settingsProblems)) {
      const placeOf = placesInSettings(project);
      const lines = project.settingsProblems.map(({ start, message }) => `${printPlace(placeOf(start))}: ${message}`);
      throw new Refusal(lines.join("\n"));
    }
    return new Invocation(project, options);
  }

  get pool(): Pool {
    this.workers ??= new Pool(this.options.threads);
    return this.workers;
  }

  get encoding(): string | undefined {
    return this.options.encoding ?? this.corpusEncoding ?? this.project.settings.encoding;
  }

  raiseStatus(status: number): void {
    this.status = Math.max(this.status, status);
  }

  /** Tells of something wrong in a file, after which the command does not exit with 0. */
  report(place: Place, severity: Severity, message: string): void {
    tell(findingLine(place, severity, message));
    this.raiseStatus(FINDINGS);
  }

  /** A query's `corpus_encoding` names that of the files which are not Unicode. */
  takeEncodingOf({ commands: { encoding } }: QueryFile): void {
    if (encoding && !/^(?:utf-?8|(?:us-)?ascii)$/i.test(encoding.text)) this.corpusEncoding ??= encoding.text;
  }

  script(name: string, language?: ScriptLanguage): Promise<ScriptSource> {
    const visit = (_: string, source?: FileSource): void => source && this.tellOfEncoding(source);
    return readScript(name, { workingFolder: ".", encoding: this.encoding, visit, warn: tell }, language);
  }

  /** The files, one at a time. A binary file that was found in a folder, such as a Photoshop `.psd`, is passed over. */
  async *sources(patterns: string[], endings?: string[]): AsyncGenerator<FileSource> {
    const names = await findFiles(patterns, endings);
    if (endings?.includes(TREEBANK_ENDINGS[0]) ?? true) await this.tellOfPassedOver(patterns, names);
    for (const name of names) {
      try {
        const source = await readSource(name, this.encoding);
        this.tellOfEncoding(source);
        yield { ...source, listener: this.listenerForOneFile() };
      } catch (error) {
        if (!(error instanceof NotText) || patterns.includes(name)) throw error;
        tell(`${error.message} It is left alone.`);
      }
    }
  }

  tellNotices(notices: Notice[]): void {
    const shown = this.showsAllNotices ? notices : notices.slice(0, NOTICES_SHOWN);
    for (const notice of shown) tell(findingLine(notice.place, severityOf(notice), notice.message));
    this.hasMetMerge ||= notices.some(({ code }) => code === "merge");
    if (shown.length < notices.length)
      tell(
        `${notices[0].place.file}: ${notices.length - shown.length} more such warnings. "pltig convert" shows them all.`,
      );
    if (notices.some(isOfLoss)) this.raiseStatus(FINDINGS);
    if (this.hasMetMerge) this.raiseStatus(COULD_NOT_RUN);
  }

  tellOfGuess(name: string, encoding: string): void {
    tell(`${guessNotice(name, encoding)} If that is wrong, give --encoding.`);
  }

  private async tellOfPassedOver(patterns: string[], found: string[]): Promise<void> {
    for (const folder of patterns.filter(isFolder)) {
      const others = filesExcept(await importedFilesUnder(folder), found);
      if (others.length === 0) continue;
      const count = plural(others.length, "file");
      tell(
        `${folder} also has ${count} of trees in other formats, such as ${others[0]}. To read those too, name them.`,
      );
    }
  }

  private tellOfEncoding({ name, text, encoding }: FileSource): void {
    if (encoding.guessed) this.tellOfGuess(name, encoding.name);
    this.tellNotices(strayByteNotices(name, text, encoding));
  }

  /** A command may open a file more than once. */
  private listenerForOneFile(): (notices: Notice[]) => void {
    let hasTold = false;
    return (notices) => {
      if (!hasTold) this.tellNotices(notices);
      hasTold ||= notices.length > 0;
    };
  }

  async allSources(patterns: string[], endings?: string[]): Promise<FileSource[]> {
    const all: FileSource[] = [];
    for await (const source of this.sources(patterns, endings)) all.push(source);
    return all;
  }

  /** The files that `pltig.json` lists. The user is told of each of its globs that matches none. */
  async listedFiles(): Promise<CorpusFiles> {
    const files = await listedFiles(this.project);
    const placeOf = placesInSettings(this.project);
    for (const { start, severity, message } of problemsOfGlobs(this.project, files.unmatched))
      tell(findingLine(placeOf(start), severity, message));
    return files;
  }

  /** One that is to parse is refused at once if its encoder is missing. */
  async optionalModel(use: ModelUse = "to parse"): Promise<StoredModel | undefined> {
    const { model: path } = this.options;
    const model = await (path === undefined ? defaultModel(this.project) : readModel(path));
    if (model?.about.encoder && use === "to parse") await requireStored(model.about.encoder);
    return model;
  }

  async model(use?: ModelUse): Promise<StoredModel> {
    const model = await this.optionalModel(use);
    if (!model) throw new Refusal('There is no model. Name one with -m, or make one with "pltig train".');
    return model;
  }

  async close(): Promise<void> {
    await this.workers?.close();
  }
}
