// Which models a run trains, in turn. This is what `--kind auto` and `--start-from` mean.
import { bundledModel, misfitOfSample, readModel, type StoredModel } from "../host/project/modelStore";
import type { Pool } from "../host/workers/pool";
import { kindNamed } from "../models/index";
import type { TrainingOptions } from "../models/training";
import type { Encoder } from "../neural/pretrained/vectorSource";
import { Refusal } from "../treebank/refusal";
import type { Sentence } from "../treebank/sentence";
import { evenSample } from "../treebank/sequences";
import { isUsable } from "./calibration";
import { evaluateModel } from "./evaluate";
import { LEAST_TO_HOLD_OUT_FROM } from "./heldOut";
import { encoderFor, NO_ENCODER } from "./overEncoder";

/** What `--start-from` calls the bundled model. */
export const ENGLISH = "english";

export interface Stage {
  kind: string;
  /** The model that it goes on from. */
  start?: StoredModel;
  encoder?: Encoder;
}

/** With fewer finished trees than this, a labelled model knows too few constructions to be of use. */
const LEAST_FOR_LABELS = 20;
/** Whether the English model suits a corpus is judged by so many of its trees, on which it must reach this F1. */
const TREES_SAMPLED = 100;
const LEAST_ENGLISH_F1 = 60;

export async function stagesFor(options: TrainingOptions, finished: Sentence[]): Promise<Stage[]> {
  const continued = options.startFrom ? await continuing(options.startFrom, options) : undefined;
  const asksForEncoder = (options.encoder ?? NO_ENCODER) !== NO_ENCODER;
  const stages = continued ? [continued] : kindsFor(options, finished.length, asksForEncoder).map((kind) => ({ kind }));
  const takesVectors = ({ kind }: Stage): boolean => kindNamed(kind).takesVectors === true;
  if ((asksForEncoder || options.vectors !== undefined) && !stages.some(takesVectors)) {
    const [some, the] = asksForEncoder ? ["an encoder", "the encoder"] : ["vectors", "the vectors"];
    throw new Refusal(
      `Only the contextual kind uses ${some}, and this would train the ${stages[0].kind} kind. Ask for the contextual kind, or leave ${the} out.`,
    );
  }
  const encoder = await encoderFor(options, continued?.start);
  return stages.map((stage) => (takesVectors(stage) ? { ...stage, encoder } : stage));
}

function kindsFor(
  { kind = "auto", grammar, shape, anchors, states }: TrainingOptions,
  finishedCount: number,
  hasEncoder: boolean,
): string[] {
  if (kind !== "auto") return [kind];
  if (grammar !== undefined) return ["written"];
  if (hasEncoder) return ["contextual"];
  if (finishedCount < LEAST_FOR_LABELS || (shape ?? anchors ?? states) !== undefined) return ["induced"];
  // The network takes over only if held-out trees do not show it to be worse.
  return finishedCount < LEAST_TO_HOLD_OUT_FROM ? ["extracted"] : ["extracted", "contextual"];
}

async function continuing(name: string, { kind: wantedKind = "auto" }: TrainingOptions): Promise<Stage> {
  const start = name === ENGLISH ? await bundledModel() : await readModel(name);
  if (!start) throw new Refusal("The bundled English model is missing from this installation. Install pltig again.");
  const { kind } = start.about;
  if (!kindNamed(kind).teach)
    throw new Refusal(
      `${name} is of the ${kind} kind. Training can start only from an extracted or a contextual model.`,
    );
  if (wantedKind !== "auto" && wantedKind !== kind)
    throw new Refusal(`${name} is of the ${kind} kind, so a model that starts from it cannot be ${wantedKind}.`);
  return { kind, start };
}

/**
 * The stages with one that goes on from the English model, if the options leave that open and it suits the trees. It comes
 * before the slow network from nothing. Without held-out trees to compare on, it takes the place of the rest.
 */
export async function withEnglishStage(
  stages: Stage[],
  { kind = "auto", startFrom, grammar, shape, anchors, states, iterations }: TrainingOptions,
  { finished, canCompare }: { finished: Sentence[]; canCompare: boolean },
  pool: Pool,
): Promise<Stage[]> {
  const isOpen = kind === "auto" && (startFrom ?? grammar ?? shape ?? anchors ?? states ?? iterations) === undefined;
  const sample = evenSample(finished.filter(isUsable), TREES_SAMPLED);
  const start = isOpen && sample.length > 0 ? await bundledModel() : undefined;
  if (!start || misfitOfSample(start, sample) !== undefined) return stages;
  const { evaluation } = await evaluateModel(pool, start, sample);
  if ((evaluation.f1 ?? 0) < LEAST_ENGLISH_F1) return stages;
  const english = { kind: start.about.kind, start, encoder: stages.at(-1)?.encoder };
  return canCompare ? stages.toSpliced(Math.min(1, stages.length - 1), 0, english) : [english];
}
