// The user's store of encoders: a folder for each, with its three files and a record of what they are.
import * as z from "zod";
import { createHash } from "node:crypto";
import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import {
  type Encoder,
  type EncoderIdentity,
  identitySchema,
  isSameEncoder,
} from "../../neural/pretrained/vectorSource";
import { parseJson } from "../../treebank/json";
import { Refusal } from "../../treebank/refusal";
import { cacheFolder } from "./cache";
import { RECOMMENDED } from "./recommended";

export const CONFIG = "config.json";
export const TOKENIZER = "tokenizer.json";
export const WEIGHTS = "model.safetensors";
export const FILES = [CONFIG, TOKENIZER, WEIGHTS];
export const RECORD = "record.json";

const recordSchema = z.object({
  identity: identitySchema,
  /** How a new model reads it. */
  reading: z.object({ layers: z.array(z.int()), width: z.int() }),
  /** The files' sizes and times when they were hashed. */
  stamp: z.string(),
});

export type EncoderRecord = z.infer<typeof recordSchema>;
export type StoredEncoder = EncoderRecord & { folder: string };

/** The one that was added last comes first. */
export function storedEncoders(): StoredEncoder[] {
  const store = cacheFolder("encoders");
  const folders = existsSync(store) ? readdirSync(store).map((name) => join(store, name)) : [];
  const whole = folders.filter((folder) => [RECORD, ...FILES].every((file) => existsSync(join(folder, file))));
  const timeOf = (folder: string): number => statSync(join(folder, RECORD)).mtimeMs;
  return whole
    .sort((a, b) => timeOf(b) - timeOf(a))
    .flatMap((folder) => {
      const record = recordSchema.safeParse(parseJson(readFileSync(join(folder, RECORD), "utf8"))).data;
      return record ? [{ ...record, folder }] : [];
    });
}

export function storedEncoderNamed(name: string): StoredEncoder | undefined {
  return storedEncoders().find(({ identity }) => identity.name === name);
}

/** Under any name. Files that have been touched since they were added must still have the same hashes. */
export async function findStored(wanted: EncoderIdentity): Promise<StoredEncoder | undefined> {
  for (const stored of storedEncoders().filter(({ identity }) => isSameEncoder(identity, wanted))) {
    if (stored.stamp === stampOf(stored.folder)) return stored;
    if (isSameEncoder({ ...wanted, ...(await hashesOf(stored.folder)) }, wanted)) return stored;
  }
  return undefined;
}

export async function requireStored(wanted: EncoderIdentity): Promise<StoredEncoder> {
  const stored = await findStored(wanted);
  if (stored) return stored;
  throw new Refusal(`${whyMissing(wanted)} ${howToAdd(wanted)}`);
}

export function whyMissing({ name }: Pick<EncoderIdentity, "name">): string {
  if (!storedEncoderNamed(name)) return `The encoder ${name} is needed, and is not on this machine.`;
  return `The encoder ${name} is needed, and the one of that name on this machine has other weights or settings.`;
}

export function howToAdd({ name, revision }: Pick<EncoderIdentity, "name" | "revision">): string {
  if (revision === undefined)
    return `It came from a folder. Get a copy of that, and run: pltig encoder add ${shellWord(`path/to/${name}`)}`;
  const usual = RECOMMENDED.find((recommended) => recommended.name === name)?.revision ?? "main";
  const option = revision === usual ? "" : ` --revision ${shellWord(revision)}`;
  return `To download it, run: pltig encoder add ${shellWord(name)}${option}`;
}

/** The name may come from a stranger's model, and the user is invited to paste the line. */
function shellWord(text: string): string {
  return text.replace(/[^\p{L}\p{N}_./-]|^-/gu, "_");
}

export function isHubName(name: string): boolean {
  return /^\w[\w.-]*(?:\/\w[\w.-]*)?$/.test(name);
}

export function forNewModel({ identity, reading }: EncoderRecord): Encoder {
  return { ...identity, ...reading };
}

export async function hashesOf(folder: string): Promise<Pick<EncoderIdentity, "sha256" | "settingsSha256">> {
  const [ofConfig, ofTokenizer, sha256] = await Promise.all(FILES.map((file) => sha256Of(join(folder, file))));
  const settings = createHash("sha256").update(ofConfig + ofTokenizer);
  return { sha256, settingsSha256: settings.digest("hex") };
}

export async function sha256Of(path: string): Promise<string> {
  const hash = createHash("sha256");
  await pipeline(createReadStream(path, { highWaterMark: 2 ** 20 }), hash);
  return hash.digest("hex");
}

export function stampOf(folder: string): string {
  const statuses = FILES.map((file) => statSync(join(folder, file)));
  return statuses.map(({ size, mtimeMs }) => `${size}@${mtimeMs}`).join(" ");
}
