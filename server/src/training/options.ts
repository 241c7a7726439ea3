// The options of a training run, from `pltig.json` and from the command line.
import { resolve } from "node:path";
import { isHubName } from "../host/encoders/store";
import { isFolder } from "../host/files/findFiles";
import { readUnicodeSource, type Source } from "../host/files/readFile";
import type { Project } from "../host/project/project";
import { refuseFaultyGrammar } from "../host/project/writtenGrammars";
import { kindNamed } from "../models/index";
import type { TrainingOptions } from "../models/training";
import { NO_ENCODER } from "./overEncoder";
import { ENGLISH } from "./stages";

/** The project's options, overridden by those that are given. */
export async function trainingOptionsOf(
  { root, settings }: Project,
  given: TrainingOptions = {},
  grammar?: Source,
): Promise<TrainingOptions> {
  const path = settings.model?.grammar;
  const source =
    grammar ?? (path === undefined ? undefined : await readUnicodeSource(resolve(root, path), settings.encoding));
  if (source) refuseFaultyGrammar(source);
  const overrides = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const { startFrom, vectors, encoder } = settings.model ?? {};
  const paths: TrainingOptions = {};
  if (startFrom && startFrom !== ENGLISH) paths.startFrom = resolve(root, startFrom);
  if (vectors) paths.vectors = resolve(root, vectors);
  // A name on the hub looks like a relative path.
  if (encoder && encoder !== NO_ENCODER && (isFolder(resolve(root, encoder)) || !isHubName(encoder)))
    paths.encoder = resolve(root, encoder);
  if (given.kind && given.kind !== "auto" && !kindNamed(given.kind).takesVectors) paths.encoder = undefined;
  return { ...settings.model, ...paths, heads: settings.heads, ...overrides, grammar: source?.text };
}
