// Parses the sentences of files, or finishes their trees, in order and as they are read.
import type { Notation } from "../../annotate/empties/notation";
import { type EncodingEvents, streamLines } from "../../host/files/lines";
import type { Place } from "../../host/files/places";
import type { Source } from "../../host/files/readFile";
import { refuseBundledMisfit, type StoredModel } from "../../host/project/modelStore";
import { openTreebank } from "../../host/project/openTreebank";
import type { Project } from "../../host/project/project";
import { type FinishOptions, finishTrees, type PrintedParses, treeText } from "../../host/workers/jobs";
import type { Pool } from "../../host/workers/pool";
import { kindNamed } from "../../models/index";
import type { JobInput } from "../../models/training";
import { SAMPLE_LENGTH } from "../../treebank/dialects/sample";
import type { FileFormat, ImportedTree } from "../../treebank/formats/format";
import { formatOf, Importer } from "../../treebank/formats/importing";
import { FILE_FORMATS } from "../../treebank/formats/index";
import { taggedFormat } from "../../treebank/formats/tagged";
import { tokensOfLine } from "../../treebank/formats/text/tokenizer";
import { whyRefused } from "../../treebank/formats/unreadable";
import { Refusal, type Refused } from "../../treebank/refusal";
import { batchesOf, inBatches } from "../../treebank/sequences";
import { rawTree } from "../../treebank/syntax/buildTree";
import { printAside } from "../../treebank/syntax/formatting";
import { readTree } from "../../treebank/syntax/reader";
import type { Entry } from "../../treebank/syntax/treebank";
import { isBroken, type Problem, standsForSentence, type Tree } from "../../treebank/tree";
import { wholeOptionsFor } from "./wholeOptions";

/** One sentence to parse, as an unfinished tree. One with a fault is not parsed. */
export interface InputSentence {
  tree: Tree;
  place: Place;
  fault?: Problem;
  /** Set for a comment or a tree without words, which is printed so and not parsed. */
  verbatim?: string;
  /** What its file shows of how whole trees are written. */
  notation?: Partial<Notation>;
}

export interface ParsedSentence extends InputSentence {
  result: PrintedParses | Refused;
}

/** Past any comments, and perhaps an ID: a labelled bracket inside another, or an undecided one. */
const TREE_AT_START =
  /^\s*(?:(?:[#<]|\/\/|\*x\*).*[\r\n]\s*|\/~?\*(?:[^*]|\*(?!~?\/))*\*~?\/\s*)*(?:[^\s()]+\t)?\((?:\? |[^\s()]*\s*\([^\s()\p{Ll}]+[^\s()]*\s[^]*?\)\s*\))/u;
const SENTENCES_IN_A_BATCH = 16;
const FEW_CHARACTERS = 500;
const ENTRIES_IN_A_RUN = 256;

/** `runs` are the sentences as they become available. */
export async function* parseSentences(
  pool: Pool,
  model: StoredModel,
  runs: AsyncIterable<InputSentence[]>,
  options: FinishOptions,
): AsyncGenerator<ParsedSentence[]> {
  async function* batches(): AsyncGenerator<InputSentence[]> {
    for await (const run of runs) yield* batchesOf(run, SENTENCES_IN_A_BATCH);
  }
  const inputOf = (batch: InputSentence[]): JobInput<typeof finishTrees> => ({
    ...options,
    whole: options.whole && { ...options.whole, notation: batch[0].notation ?? {} },
    model: model.file,
    items: batch.map(({ tree, fault, verbatim }) => treeText(fault || verbatim ? { ...tree, text: "" } : tree)),
  });
  const parsed = (batch: InputSentence[], results: ParsedSentence["result"][]): ParsedSentence[] =>
    batch.map((sentence, index) => ({ ...sentence, result: results[index] }));
  const waiting = batches();
  const first = await waiting.next();
  if (first.done) return;
  const isQuick = needsNoWorker(first.value, model);
  if (isQuick) yield parsed(first.value, finishTrees.run(inputOf(first.value)));
  async function* rest(): AsyncGenerator<InputSentence[]> {
    if (!isQuick) yield first.value as InputSentence[];
    yield* waiting;
  }
  for await (const [batch, results] of pool.stream(finishTrees, rest(), inputOf)) yield parsed(batch, results);
}

/**
 * A few short sentences take less time than a worker takes to start. Only the charts with a beam are sure to fit
 * here, and only a worker can wait for an encoder.
 */
function needsNoWorker(firstBatch: InputSentence[], { about }: StoredModel): boolean {
  const length = firstBatch.reduce((sum, { tree }) => sum + tree.text.length, 0);
  const isAllSoFar = firstBatch.length < SENTENCES_IN_A_BATCH;
  return isAllSoFar && length <= FEW_CHARACTERS && kindNamed(about.kind).completesTrees === true && !about.encoder;
}

export interface StreamEvents extends EncodingEvents {
  remark(place: Place, message: string): void;
  /** The file holds trees, where sentences were expected. This may throw. */
  misread(message: string): void;
}

/** The sentences of a file or of standard input, which is never held whole. */
export async function* streamedSentences(
  file: string,
  format: FileFormat,
  model: StoredModel,
  events: StreamEvents,
  legacyEncoding?: string,
): AsyncGenerator<InputSentence[]> {
  const sentenceAt = ({ tree, line, remarks = [] }: ImportedTree): InputSentence => {
    const place = { file, line, column: 1 };
    for (const message of remarks) events.remark(place, message);
    return { tree, place, fault: isBroken(tree) ? tree.problems[0] : undefined };
  };
  let importer: Importer | undefined;
  let hasContent = false;
  let count = 0;
  for await (const lines of streamLines(file, legacyEncoding, events)) {
    importer ??= new Importer(formatToRead(format, file, lines.join("\n"), events), { hyphens: model.about.hyphens });
    hasContent ||= lines.some((line) => line.trim() !== "");
    const sentences = importer.read(lines).map(sentenceAt);
    count += sentences.length;
    yield sentences;
  }
  const last = importer?.finish() ?? [];
  if (hasContent && count + last.length === 0)
    throw new Refusal(`${file} is read as ${format.title ?? format.name}, and has no sentence.`);
  yield last.map(sentenceAt);
}

/** The format that was asked for, unless the file's start shows that it is not sentences of that kind. */
function formatToRead(asked: FileFormat, file: string, start: string, events: StreamEvents): FileFormat {
  if (asked.holds !== "sentences") return asked;
  const found = formatOf(FILE_FORMATS, "", start);
  if (found === asked) return asked;
  if (found === taggedFormat) {
    events.remark(
      { file, line: 1, column: 1 },
      "These words look tagged. Give --from tagged, or the tags are parsed as parts of them.",
    );
    return asked;
  }
  if (found?.holds === "sentences") return found;
  const refusal = whyRefused(start);
  if (refusal) events.misread(`${file}: ${refusal}`);
  else if (found || TREE_AT_START.test(start.slice(0, SAMPLE_LENGTH)))
    events.misread(
      `${file} holds trees${found ? ` in ${found.title}` : ""}, not sentences. Give --from trees to finish them.`,
    );
  return asked;
}

/** A treebank's trees, and its lines of plain text, and what stands between them. */
export function* treebankSentences(project: Project, source: Source, model: StoredModel): Generator<InputSentence[]> {
  const { treebank, placeOf } = openTreebank(project, source, { takesText: true });
  refuseBundledMisfit(model, source.name, treebank);
  const { notation } = wholeOptionsFor(treebank);
  const sentenceIn = (entry: Entry): InputSentence => {
    const { kind, start, content } = entry;
    if (kind === "text")
      return {
        tree: rawTree(tokensOfLine(content.text, model.about.hyphens), treebank.dialect),
        place: placeOf(start),
      };
    if (kind === "comment" || !standsForSentence(content.tree))
      return { tree: readTree("", treebank.dialect), place: placeOf(start), verbatim: printAside(treebank, entry) };
    const fault = isBroken(content.tree) ? content.tree.problems[0] : undefined;
    return { tree: content.tree, place: placeOf(start + (fault?.start ?? 0)), fault };
  };
  for (const entries of inBatches(treebank.entries, ENTRIES_IN_A_RUN))
    yield entries.map((entry) => ({ ...sentenceIn(entry), notation }));
}
