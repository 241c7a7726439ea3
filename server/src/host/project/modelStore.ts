// Reads models from disk: one that the user names, the project's, or the bundled one. Also tells if one fits a file.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { foreignFunctionWords } from "../../annotate/english";
import { DEFAULT_THRESHOLD } from "../../annotate/flags";
import { misfitLabels } from "../../annotate/misfit";
import { kindNamed } from "../../models/index";
import { type About, hasPart, type ModelFile, openModelFile, parametersOf, withAbout } from "../../models/modelFile";
import type { EncoderIdentity } from "../../neural/pretrained/vectorSource";
import { Refusal } from "../../treebank/refusal";
import { type Sentence, sentenceOf } from "../../treebank/sentence";
import { firstOf } from "../../treebank/sequences";
import { eachTree, type ScannedTreebank } from "../../treebank/syntax/treebank";
import { findStored } from "../encoders/store";
import { failedTo, readShared, readUnicodeSource } from "../files/readFile";
import { modelPathOf, type Project } from "./project";
import { grammarAsModel, isGrammarPath } from "./writtenGrammars";

export interface StoredModel {
  file: ModelFile;
  about: About;
  /** Its path, for messages. */
  name: string;
  origin: "named" | "workspace" | "bundled";
  /** Set where this is only the grammar of a model whose encoder is missing. */
  standsInFor?: { checksum: string; encoder: EncoderIdentity };
}

/** Bundles run from `dist/`. */
const BUNDLED_MODEL = join(__dirname, "..", "server", "english.model");

/** Whether a model fits a file is judged by this many of its first trees. */
export const TREES_SAMPLED = 100;
const UNKNOWN_LABELS_NAMED = 4;

export async function readModel(path: string, origin: StoredModel["origin"] = "named"): Promise<StoredModel> {
  const content = isGrammarPath(path)
    ? grammarAsModel(await readUnicodeSource(path))
    : await readShared(path).catch(failedTo("read the model", path));
  return { ...openModelFile(content, path), name: path, origin };
}

let bundled: Promise<StoredModel> | undefined;

/** The project's own model, or else the bundled English one. */
export async function defaultModel(project: Project | undefined): Promise<StoredModel | undefined> {
  if (project && existsSync(modelPathOf(project))) return readModel(modelPathOf(project), "workspace");
  return bundledModel();
}

export async function bundledModel(): Promise<StoredModel | undefined> {
  if (!existsSync(BUNDLED_MODEL)) return undefined;
  bundled ??= readModel(BUNDLED_MODEL, "bundled");
  return bundled;
}

/** Where its encoder is missing, the model's grammar serves as an extracted model. What was measured of the network is left out. */
export async function usableFormOf(model: StoredModel): Promise<StoredModel> {
  const { encoder, parts = [] } = model.about;
  if (!encoder || (await findStored(encoder))) return model;
  const about: About = {
    ...model.about,
    kind: "extracted",
    threshold: DEFAULT_THRESHOLD,
    encoder: undefined,
    heldOut: undefined,
    calibration: undefined,
    parts: parts.map(([name, length]) => [name.startsWith("fold parser") ? "unused" : name, length]),
  };
  const standsInFor = { checksum: model.file.checksum, encoder };
  return { ...model, ...openModelFile(withAbout(model.file, about), model.name), standsInFor };
}

export function describeModel({ about, origin }: StoredModel): string {
  return origin === "bundled" ? "the bundled English model" : `the ${about.kind} model`;
}

/** Says why the model does not fit the file, if it does not. */
export function misfitOf(model: StoredModel, treebank: ScannedTreebank): string | undefined {
  const sample = firstOf(eachTree(treebank), TREES_SAMPLED).map((entry) => sentenceOf(entry.content.tree));
  return misfitOfSample(model, sample);
}

export function misfitOfSample(model: StoredModel, sample: Sentence[]): string | undefined {
  const unknownLabels = misfitLabels(model.about, sample);
  if (unknownLabels.length === 0) {
    const foreign = model.origin === "bundled" ? foreignFunctionWords(sample).slice(0, UNKNOWN_LABELS_NAMED) : [];
    if (foreign.length === 0) return undefined;
    return `This file is in another language, with words such as ${foreign.join(", ")}, so ${describeModel(model)} does not fit it.`;
  }
  const examples = unknownLabels.slice(0, UNKNOWN_LABELS_NAMED).join(", ");
  return `This file has labels that ${describeModel(model)} does not know, such as ${examples}.`;
}

/** A model that the user has not chosen must not parse a file whose labels it does not know. */
export function refuseBundledMisfit(model: StoredModel, fileName: string, treebank: ScannedTreebank): void {
  const misfit = model.origin === "bundled" ? misfitOf(model, treebank) : undefined;
  if (misfit) throw new Refusal(`${fileName}: ${misfit} Train a model on such trees, and name it with -m.`);
}

export function grammarTextOf({ file, about, name }: Omit<StoredModel, "origin">): string {
  const text = kindNamed(about.kind).exportGrammar?.(parametersOf(file));
  if (text === undefined)
    throw new Refusal(`${name} is of the kind ${about.kind}, which has no elementary trees to export.`);
  return text;
}

export function completesTrees({ about }: Pick<StoredModel, "about">): boolean {
  return hasPart(about, "decision spelling") || hasPart(about, "whole trees");
}

export const NO_WHOLE_TREES =
  "This model has not learned empty elements, indices or lemmas: it is unlabelled, written, or from an earlier version.";
