// A training run from files to the bytes of a model: gather, hold out, train each stage, calibrate, keep the best.
import { basename } from "node:path";
import { splitDecision } from "../annotate/decisions/split";
import { indexFolds } from "../annotate/folds";
import { RANKING } from "../annotate/learning/ranking";
import { plural, printPlace } from "../host/files/places";
import type { Source } from "../host/files/readFile";
import { misfitOfSample } from "../host/project/modelStore";
import type { Project } from "../host/project/project";
import { addressSpaceLimit } from "../host/workers/addressSpace";
import type { Pool } from "../host/workers/pool";
import type { TraitParameters } from "../models/contextual/traits";
import { kindNamed } from "../models/index";
import { type About, type ModelBytes, parametersOf, type PartName, withAbout, withParts } from "../models/modelFile";
import { packHashes, treeHash, unpackHashes } from "../models/seenTrees";
import type { Trained, TrainingOptions, TrainingProgress, TrainingRun } from "../models/training";
import { hashOf } from "../statistics/hashing";
import { Refusal } from "../treebank/refusal";
import { isFinished, type Sentence, type Token } from "../treebank/sentence";
import { calibrate, type CalibrationData } from "./calibration";
import { Checkpoint } from "./checkpoint";
import { type Corpus, gatherCorpus, type Skipped } from "./corpus";
import { FoldTraining } from "./foldParsers";
import { shareToHoldOut } from "./heldOut";
import { failsBurden, Judge, type Judged } from "./judge";
import { learnDecisions, type LearnedDecisions, traitsFor, withDecisionsOfStart } from "./learnDecisions";
import { unknownTagsWarning, vectorsFor } from "./otherText";
import { storeVectorsFor } from "./overEncoder";
import { type Stage, stagesFor, withEnglishStage } from "./stages";

export interface TrainingRequest {
  project: Project;
  sources: Source[];
  heldOut: Source[];
  options: TrainingOptions;
  checkpoint?: { path: string; resume: boolean };
  /** Whether to go on from the English model, unasked, where that is better. */
  triesEnglish?: boolean;
}

export interface TrainingResult {
  bytes: Uint8Array;
  about: About;
  skipped: Skipped[];
  remarks: Skipped[];
  /** What the user should know of the run as a whole. */
  warnings: string[];
  curve: number[];
}

export interface TrainingEvents {
  progress(progress: TrainingProgress): void;
  /** A quick model that can serve while a better one trains. */
  interim?(bytes: Uint8Array): void;
}

/** The sentences of a run. `corpus` has those that train and those that were held out of it. */
interface TrainingData extends CalibrationData {
  corpus: Corpus;
  skipped: Skipped[];
}

interface SavedStage {
  /** Its index among the stages. */
  stage: number;
  state: unknown;
}

export async function trainModel(
  request: TrainingRequest,
  pool: Pool,
  events: TrainingEvents,
): Promise<TrainingResult> {
  const { options } = request;
  const data = gatherData(request);
  const { sentences, heldOut } = data;
  const finished = data.corpus.sentences.filter(isFinished);
  const report = (progress: TrainingProgress): void => events.progress(progress);
  const isMeasured = options.iterations === undefined;
  const judge = new Judge(isMeasured ? heldOut : [], pool, report);
  let stages = await stagesFor(options, finished);
  if (request.triesEnglish)
    stages = await withEnglishStage(stages, options, { finished, canCompare: judge.hasTrees }, pool);
  const vectors = await vectorsFor(request, sentences);
  const inputs = [options, stages.map(({ start, encoder }) => [start?.file.checksum, encoder]), vectors?.values.length];
  const corpusHash = hashOf(packHashes(data.corpus.sentences).join());
  const fingerprint = `${corpusHash} ${packHashes(heldOut).length} ${JSON.stringify(inputs)}`;
  const checkpoint = request.checkpoint && new Checkpoint<SavedStage>(request.checkpoint.path, fingerprint);
  const resumed = request.checkpoint?.resume ? checkpoint?.read() : undefined;
  const run: TrainingRun = { sentences, heldOut, options, workers: pool, report, checkpoint: () => undefined };
  const calibrated = (model: ModelBytes): ModelBytes | Promise<ModelBytes> =>
    isMeasured ? calibrate(model, data, pool, report) : model;

  let best: { result: TrainingResult; judged: Judged; start: unknown; folds?: FoldTraining } | undefined;
  let interim: TrainingResult | undefined;
  let decisions: LearnedDecisions | undefined;
  let traits: TraitParameters | undefined;
  const offerBest = async (): Promise<void> => {
    if (!events.interim || !best || best.result === interim) return;
    interim = best.result;
    events.interim((await calibrated(interim)).bytes);
  };
  for (const [index, stage] of stages.entries()) {
    await offerBest();
    const start = stage.start && parametersOf(stage.start.file);
    const { encoder } = stage;
    if (encoder) await storeVectorsFor(encoder, run, pool.threads);
    const startsFolds = options.folds !== false && index === stages.length - 1 && hasTimeForFolds(stage);
    const folds = startsFolds ? new FoldTraining(stage.kind, { ...run, start, encoder }, pool) : undefined;
    const { trained, warnings } = await trainStage(stage, judge, {
      ...run,
      start,
      vectors,
      encoder,
      resumed: resumed?.stage === index ? resumed.state : undefined,
      checkpoint: (state) => checkpoint?.save(() => ({ stage: index, state: state() })),
    });
    const judged = await judge.judged(stage.kind, trained);
    // An encoder that was asked for is used, however a model without it does.
    if (best && best.result.about.encoder === encoder && failsBurden(judged, best.judged)) {
      folds?.callOff();
      continue;
    }
    const result = { ...resultOf(stage, trained, judged, data), warnings };
    if (kindNamed(stage.kind).completesTrees) {
      // What is learned does not depend on the parser, so the stages share it.
      if (!decisions) {
        traits = await traitsFor({ ...run, encoder }, finished.length, stages.find(({ start }) => start)?.start?.file);
        decisions = await learnDecisions(data.corpus, run, traits);
      }
      const fittingStart = stage.start && !misfitOfSample(stage.start, finished) ? stage.start : undefined;
      const ofStage = fittingStart ? withDecisionsOfStart(decisions, fittingStart.file, finished.length) : decisions;
      Object.assign(result, withDecisions(result, ofStage, traits, run));
      warnings.push(...unknownTagsWarning(result.about, sentences));
    }
    best = { result, judged, start, folds };
  }
  const { result, start, folds } = best as NonNullable<typeof best>;
  let model: ModelBytes = result;
  if (options.folds !== false) {
    // The parsers for its folds may take long yet, and a model can serve without them.
    if (stages.length > 1) await offerBest();
    model = await (
      folds ?? new FoldTraining(result.about.kind, { ...run, start, encoder: result.about.encoder }, pool)
    ).addTo(result);
  }
  model = await calibrated(model);
  checkpoint?.remove();
  return { ...result, ...model };
}

/** Under a limit on addresses, there may not be room for them beside the model itself. */
function hasTimeForFolds({ kind }: Stage): boolean {
  return kindNamed(kind).leavesSpareTime === true && addressSpaceLimit() === Infinity;
}

/** Trains one kind, with the held-out trees to choose among its own rounds. */
async function trainStage(
  { kind }: Stage,
  judge: Judge,
  run: TrainingRun,
): Promise<{ trained: Trained<unknown>; warnings: string[] }> {
  let first: Trained<unknown> | undefined;
  const isLaterWorse: TrainingRun["isWorse"] = async (later, earlier, burden) => {
    first ??= earlier;
    const ofLater = await judge.judged(kind, later);
    const ofEarlier = await judge.judged(kind, earlier);
    return failsBurden(ofLater, ofEarlier, burden);
  };
  const trained = await kindNamed(kind).train({ ...run, isWorse: judge.hasTrees ? isLaterWorse : undefined });
  const extras = run.vectors ? "vectors and unfinished sentences" : "unfinished sentences";
  const warning = `The model did no better on the held-out trees with the ${extras}, so it has not learned from them.`;
  return { trained, warnings: trained === first ? [warning] : [] };
}

function withDecisions(
  parser: ModelBytes,
  decisions: LearnedDecisions,
  traits: TraitParameters | undefined,
  run: TrainingRun,
): ModelBytes {
  const about = { ...parser.about, splitsWords: decisions.has(splitDecision.name), ranking: RANKING };
  const parts = Array.from(decisions, ([name, stored]): [PartName, unknown] => [`decision ${name}`, stored]);
  if (traits) parts.push(["traits", traits]);
  const wordsOf = (sentences: Sentence[]): Token[][] => sentences.map(({ tokens }) => tokens);
  if (run.options.folds !== false) parts.push(["fold index", indexFolds(wordsOf(run.sentences), wordsOf(run.heldOut))]);
  return withParts({ ...parser, about }, parts);
}

function gatherData({ project, sources, heldOut: heldOutSources, options }: TrainingRequest): TrainingData {
  const corpus = gatherCorpus(project, sources, options.maxLength);
  if (sources.length === 0 && heldOutSources.length > 0)
    throw new Refusal(`There is nothing to train on: every file is held out (${namesOf(heldOutSources)}).`);
  if (corpus.sentences.length === 0) throw new Refusal(nothingToTrainOn(sources, corpus));
  const heldOutCorpus = gatherCorpus(project, heldOutSources, options.maxLength);
  if (heldOutSources.length > 0 && heldOutCorpus.sentences.length === 0)
    throw new Refusal(`The held-out files have no sentence: ${namesOf(heldOutSources)}.`);
  const holdsOutItself = heldOutSources.length === 0 && options.iterations === undefined;
  const heldOut = holdsOutItself ? shareToHoldOut(corpus.sentences) : heldOutCorpus.sentences;
  const heldOutSet = new Set(heldOut);
  return {
    corpus,
    sentences: corpus.sentences.filter((sentence) => !heldOutSet.has(sentence)),
    heldOut,
    texts: new Map([...corpus.texts, ...heldOutCorpus.texts]),
    skipped: [...corpus.skipped, ...heldOutCorpus.skipped],
  };
}

function resultOf(
  { kind, start, encoder }: Stage,
  trained: Trained<unknown>,
  judged: Judged,
  { corpus, sentences, heldOut, skipped }: TrainingData,
): Omit<TrainingResult, "warnings"> {
  const underivable = trained.underivable.map((index) => sentences[index]);
  const underivableSet = new Set(underivable);
  const used = corpus.sentences.filter((sentence) => !underivableSet.has(sentence));
  const finished = used.filter(isFinished).length;
  const ofStart = unpackHashes(start?.about.trees ?? []);
  const learnedBefore = heldOut.filter((sentence) => ofStart.has(treeHash(sentence))).length || undefined;
  const about: About = {
    ...judged.about,
    heldOut: judged.about.heldOut && { ...judged.about.heldOut, learnedBefore },
    finished,
    unfinished: used.length - finished,
    hyphens: corpus.hyphens,
    trees: packHashes(corpus.sentences, start?.about.trees),
    encoder,
    startedFrom: start && (start.origin === "bundled" ? "the English model" : basename(start.name)),
  };
  const reason = kindNamed(kind).whyUnderivable ?? "The grammar has no derivation for this sentence, or too many.";
  const lost = underivable.map((sentence) => ({ ...corpus.placeOf(corpus.sentences.indexOf(sentence)), reason }));
  return {
    bytes: withAbout(judged, about),
    about,
    skipped: [...skipped, ...lost],
    remarks: corpus.remarks,
    curve: trained.curve,
  };
}

function namesOf(sources: Source[]): string {
  const first = sources.slice(0, 3).map(({ name }) => name);
  return first.join(", ") + (sources.length > first.length ? ` and ${sources.length - first.length} more` : "");
}

function nothingToTrainOn(sources: Source[], { skipped }: Corpus): string {
  const message = `There is nothing to train on: no usable sentence in ${namesOf(sources) || "any treebank file"}.`;
  if (skipped.length === 0) return message;
  return `${message} ${plural(skipped.length, "item")} had to be skipped, the first at ${printPlace(skipped[0])}: ${skipped[0].reason}`;
}
