// The pretrained encoder of a training run: which one it is, and its vectors for the sentences. Nothing here downloads.
import { withAdding } from "../host/encoders/bundle";
import { EncoderProcesses } from "../host/encoders/encoderProcesses";
import { RECOMMENDED } from "../host/encoders/recommended";
import {
  forNewModel,
  howToAdd,
  isHubName,
  requireStored,
  storedEncoderNamed,
  whyMissing,
} from "../host/encoders/store";
import { isFolder } from "../host/files/findFiles";
import type { StoredModel } from "../host/project/modelStore";
import { spacedWords } from "../models/contextual/spacing";
import { isAnnotated } from "../models/extracted/unfinished";
import type { TrainingOptions, TrainingRun } from "../models/training";
import { type Encoder, isSameEncoder } from "../neural/pretrained/vectorSource";
import { Refusal } from "../treebank/refusal";
import { isFinished } from "../treebank/sentence";

/** What `--encoder` and `pltig.json` say for no encoder. */
export const NO_ENCODER = "none";

/** A model that goes on from one over an encoder keeps that encoder. */
export async function encoderFor(
  { encoder: asked }: TrainingOptions,
  start?: StoredModel,
): Promise<Encoder | undefined> {
  const named = asked === undefined || asked === NO_ENCODER ? undefined : await encoderNamed(asked);
  const ofStart = start?.about.encoder;
  if (!ofStart) return named;
  if (asked !== undefined && !(named && isSameEncoder(named, ofStart)))
    throw new Refusal(
      `${start.name} parses over the encoder ${ofStart.name}, so a model that starts from it must too.`,
    );
  await requireStored(ofStart);
  return ofStart;
}

async function encoderNamed(name: string): Promise<Encoder> {
  if (isFolder(name)) return forNewModel(await withAdding(({ addFromFolder }) => addFromFolder(name)));
  const stored = storedEncoderNamed(name);
  if (stored) return forNewModel(await requireStored(stored.identity));
  if (!isHubName(name)) throw new Refusal(`There is no folder ${name}, which should hold the encoder.`);
  throw new Refusal(
    `${whyMissing({ name })} ${howToAdd({ name, revision: RECOMMENDED.find((pinned) => pinned.name === name)?.revision ?? "main" })}`,
  );
}

/**
 * Encodes the sentences that every epoch reads. Of raw text only a part is ever used, and that is encoded as it is parsed.
 * The processes then end, since training needs their memory.
 */
export async function storeVectorsFor(
  encoder: Encoder,
  { sentences, heldOut, report }: TrainingRun,
  threads: number,
): Promise<void> {
  const annotated = [...sentences, ...heldOut].filter((sentence) => isFinished(sentence) || isAnnotated(sentence));
  const texts = annotated.map(({ tokens }) => spacedWords(tokens));
  const processes = new EncoderProcesses(threads, "many sentences");
  await processes
    .store(encoder, texts, (iteration, of) => report({ stage: "Encoding the sentences", iteration, of }))
    .finally(() => processes.close());
}
