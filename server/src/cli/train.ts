// `pltig train`: from files to a model file.
import { storedEncoderNamed } from "../host/encoders/store";
import { identityOf } from "../host/files/fileIdentity";
import { TREEBANK_ENDINGS } from "../host/files/findFiles";
import { fileExists, readUnicodeSource, reserveForOutput, type Source } from "../host/files/readFile";
import { refuseUnwritable, replaceFile } from "../host/files/writeFile";
import { grammarTextOf } from "../host/project/modelStore";
import { refuseOtherSort } from "../host/project/outputs";
import { restorePreviousModel, storeModel } from "../host/project/previousModel";
import { corpusFiles, modelPathOf } from "../host/project/project";
import { isGrammarPath } from "../host/project/writtenGrammars";
import { openModelFile } from "../models/modelFile";
import type { TrainingOptions } from "../models/training";
import { encoderToRecommend } from "../training/encoderAdvice";
import { trainingOptionsOf } from "../training/options";
import { accountOf, comparisonWith, progressDescriber, trainingSummaryOf } from "../training/reports";
import { trainModel } from "../training/trainModel";
import { Refusal } from "../treebank/refusal";
import { UNRESOLVED_MERGE, unresolvedMergeIn } from "../treebank/syntax/mergeMarkers";
import { downloadIfMissing } from "./encoder";
import type { Invocation } from "./invocation";
import { progressBar, tell, warnAt } from "./output";

export interface TrainOptions extends TrainingOptions {
  output?: string;
  heldOut?: string[];
  tagged?: string[];
  resume?: boolean;
}

const MOST_SKIPS_SHOWN = 20;
const TAGGED_ENDINGS = ["txt", "pos", "tagged", "conllu"];

export async function train(invocation: Invocation, files: string[], flags: TrainOptions): Promise<void> {
  const { project } = invocation;
  const output = flags.output ?? modelPathOf(project);
  refuseUnwritable(output);
  if (flags.output !== undefined && !isGrammarPath(output)) refuseOtherSort(output, "PLTIG-MODEL");
  if (isGrammarPath(output)) reserveForOutput(output);
  const options = await optionsOf(invocation, flags, output);
  const { sources, heldOut } = await sourcesFor(invocation, files, flags);
  if ([...sources, ...heldOut].some(({ name }) => identityOf(name) === identityOf(output)))
    throw new Refusal(`${output} is one of the training files, and would be overwritten. Name another file with -o.`);

  const checkpoint = { path: `${output}.checkpoint`, resume: flags.resume ?? false };
  if (checkpoint.resume && fileExists(checkpoint.path)) tell(`Resuming from ${checkpoint.path}.`);
  else if (checkpoint.resume)
    tell(`There is no checkpoint at ${checkpoint.path}, so training starts from the beginning.`);
  const unmerged = [...sources, ...heldOut].find(({ text }) => unresolvedMergeIn(text));
  if (unmerged) throw new Refusal(`${unmerged.name}: ${UNRESOLVED_MERGE}`);
  if (flags.encoder !== undefined) await downloadIfMissing(flags.encoder);
  const bar = progressBar();
  const describe = progressDescriber();
  const request = { project, sources, heldOut, options, checkpoint };
  const { bytes, about, skipped, warnings } = await trainModel(request, invocation.pool, {
    progress: (progress) => bar.show(progress.iteration / progress.of, describe(progress)),
  }).finally(() => bar.stop());

  if (isGrammarPath(output)) replaceFile(output, grammarTextOf({ ...openModelFile(bytes, output), name: output }));
  const previous = isGrammarPath(output) ? undefined : storeModel(output, bytes);
  for (const skip of skipped.slice(0, MOST_SKIPS_SHOWN)) warnAt(skip, `Skipped. ${skip.reason}`);
  if (skipped.length > MOST_SKIPS_SHOWN) tell(`… and ${skipped.length - MOST_SKIPS_SHOWN} more skipped.`);
  for (const warning of warnings) tell(warning);
  tell(`${trainingSummaryOf(about, skipped.length)} Wrote ${output}.`);
  const named = flags.output === undefined ? "" : ` ${output}`;
  if (previous) tell(`${comparisonWith(previous, about)} To go back to it: pltig restore${named}`);
  const better = about.encoder ? undefined : (previous?.encoder ?? encoderToRecommend(project, sources, options));
  if (better) tell(adviceOn(better));
}

function adviceOn({ name, megabytes }: { name: string; megabytes?: number }): string {
  const cost = megabytes && !storedEncoderNamed(name) ? ` (a download of ${megabytes} MB)` : "";
  return `A pretrained encoder parses better${cost}. Name it under "model" in pltig.json, or give --encoder ${name}`;
}

/** `pltig restore`. */
export async function restore({ project, options }: Invocation): Promise<void> {
  const path = options.model ?? modelPathOf(project);
  refuseOtherSort(path, "PLTIG-MODEL");
  tell(`${path} is again the ${accountOf(restorePreviousModel(path))}`);
}

async function optionsOf(invocation: Invocation, flags: TrainOptions, output: string): Promise<TrainingOptions> {
  const { kind, seed, iterations, maxLength, shape, anchors, states, order, smoothing } = flags;
  const { startFrom, vectors, encoder } = flags;
  const given = {
    kind,
    seed,
    iterations,
    maxLength,
    shape,
    anchors,
    states,
    order,
    smoothing,
    startFrom,
    vectors,
    encoder,
  };
  // Commander makes this true unless it is switched off, which must not override the project.
  if (flags.folds === false) Object.assign(given, { folds: false });
  const grammar = flags.grammar === undefined ? undefined : await readUnicodeSource(flags.grammar, invocation.encoding);
  const options = await trainingOptionsOf(invocation.project, given, grammar);
  const trainsWrittenGrammar = options.grammar !== undefined && ["auto", "written"].includes(options.kind ?? "auto");
  if (isGrammarPath(output) && !trainsWrittenGrammar)
    throw new Refusal(
      `Only a written grammar can be trained into ${output}. Give --grammar, or train a model and use "pltig export".`,
    );
  return options;
}

/** Without arguments at a terminal, the project's files train. A file that is held out never does. */
async function sourcesFor(
  invocation: Invocation,
  files: string[],
  flags: TrainOptions,
): Promise<{ sources: Source[]; heldOut: Source[] }> {
  const endings = [...TREEBANK_ENDINGS, "txt"];
  const listed = await invocation.listedFiles();
  const heldOutFiles = flags.heldOut ?? listed.heldOut;
  const heldOut = heldOutFiles.length > 0 ? await invocation.allSources(heldOutFiles, endings) : [];
  const tagged = flags.tagged ? await invocation.allSources(flags.tagged, TAGGED_ENDINGS) : [];
  const trainingFiles =
    files.length === 0 && process.stdin.isTTY ? (await corpusFiles(invocation.project)).train : files;
  const named = await invocation.allSources(trainingFiles, endings);
  const except = (sources: Source[], others: Source[]): Source[] => {
    const identities = new Set(others.map(({ name }) => identityOf(name)));
    return sources.filter(({ name }) => !identities.has(identityOf(name)));
  };
  const sources = [...except(named, tagged), ...tagged.map((source) => ({ ...source, isTagged: true }))];
  return { sources: except(sources, heldOut), heldOut };
}
