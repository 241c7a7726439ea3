// Adds encoders to the store, from a folder or from the hub, and removes them. An encoder's files gather in a folder among
// the downloads, which becomes part of the store only once they have all been checked.
import { createHash, randomUUID } from "node:crypto";
import { constants, existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { chmod, copyFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { usualLayersOf } from "../../neural/pretrained/architecture";
import { vectorWidthOf } from "../../neural/pretrained/encoding";
import { type EncoderIdentity, isSameEncoder } from "../../neural/pretrained/vectorSource";
import { Refusal } from "../../treebank/refusal";
import { failedTo } from "../files/readFile";
import { retryWhileBusy } from "../files/systemCalls";
import { cacheFolder, contentIdOf } from "./cache";
import { architectureIn, openFolder } from "./folder";
import { download, type Transfer } from "./hub";
import { RECOMMENDED } from "./recommended";
import {
  CONFIG,
  type EncoderRecord,
  FILES,
  findStored,
  hashesOf,
  RECORD,
  stampOf,
  type StoredEncoder,
  storedEncoders,
  TOKENIZER,
  WEIGHTS,
} from "./store";
import { removeVectors } from "./storedVectors";

/** With hashes, the files must have them. */
export type WantedEncoder = Pick<EncoderIdentity, "name"> & Partial<EncoderIdentity>;

export async function addFromFolder(folder: string): Promise<StoredEncoder> {
  const name = basename(resolve(folder));
  openFolder(folder, folder).close();
  const stored = await findStored({ name, ...(await hashesOf(folder).catch(failedTo("read", folder))) });
  if (stored) return stored;
  const staging = join(cacheFolder("downloads"), `${keyOf(name)}-${randomUUID()}`);
  try {
    mkdirSync(staging, { recursive: true });
    for (const file of FILES) {
      await copyFile(join(folder, file), join(staging, file), constants.COPYFILE_FICLONE);
      await chmod(join(staging, file), 0o644);
    }
    return await admit(staging, { name });
  } catch (error) {
    return failedTo("copy the encoder to", staging)(error as Error);
  } finally {
    remove(staging);
  }
}

/** What has arrived stays if this fails or is cancelled, and the next call goes on from there. */
export async function addFromHub(asked: WantedEncoder, transfer: Transfer): Promise<StoredEncoder> {
  const pinned = RECOMMENDED.find(
    ({ name, revision }) => name === asked.name && revision === (asked.revision ?? revision),
  );
  const { name, revision = "main", sha256, settingsSha256 } = { ...asked, ...pinned };
  const stored = sha256 && settingsSha256 && (await findStored({ name, sha256, settingsSha256 }));
  if (stored && stored.identity.name === name) return stored;
  const staging = join(cacheFolder("downloads"), `${keyOf(name)}-${keyOf(revision)}`);
  try {
    // A branch may move meanwhile, so the other files are asked for by its commit.
    const commit = await download({ name, revision, file: CONFIG }, staging, transfer);
    // The weights of another sort of model are never downloaded.
    architectureIn(staging, name);
    for (const file of [TOKENIZER, WEIGHTS]) await download({ name, revision: commit, file }, staging, transfer);
    return await admit(staging, { name, revision: commit, sha256, settingsSha256 }).finally(() => remove(staging));
  } catch (error) {
    transfer.signal?.throwIfAborted();
    return failedTo("write", staging)(error as Error);
  }
}

async function admit(
  staging: string,
  { name, revision, sha256, settingsSha256 }: WantedEncoder,
): Promise<StoredEncoder> {
  const identity = { name, revision, ...(await hashesOf(staging)) };
  if (sha256 && settingsSha256 && !isSameEncoder(identity, { name, sha256, settingsSha256 }))
    throw new Refusal(`What was downloaded for ${name} has another SHA-256 than it should, so it has been deleted.`);
  // Opening takes seconds, and files that were asked for by their hashes have been used before.
  if (!sha256) openFolder(staging, name).close();
  const architecture = architectureIn(staging, name);
  const layers = RECOMMENDED.find((other) => isSameEncoder(other, identity))?.layers ?? usualLayersOf(architecture);
  const reading = { layers, width: vectorWidthOf(architecture, layers) };
  const record: EncoderRecord = { identity, reading, stamp: stampOf(staging) };
  for (const file of readdirSync(staging)) if (!FILES.includes(file)) remove(join(staging, file));
  writeFileSync(join(staging, RECORD), JSON.stringify(record), { flush: true });
  const folder = join(cacheFolder("encoders"), `${keyOf(name)}-${contentIdOf(identity)}`);
  mkdirSync(cacheFolder("encoders"), { recursive: true });
  remove(folder);
  retryWhileBusy(() => renameSync(staging, folder));
  return { ...record, folder };
}

/** With its vectors, and any unfinished download. Says whether there was anything of that name. */
export function removeEncoder(name: string): boolean {
  const foldersIn = (room: string): string[] =>
    (existsSync(room) ? readdirSync(room) : [])
      .filter((entry) => entry.startsWith(`${keyOf(name)}-`))
      .map((entry) => join(room, entry));
  const folders = [cacheFolder("encoders"), cacheFolder("downloads")].flatMap(foldersIn);
  try {
    for (const { identity } of storedEncoders()) if (identity.name === name) removeVectors(identity);
    folders.forEach(remove);
  } catch (error) {
    failedTo("remove", name)(error as Error);
  }
  return folders.length > 0;
}

/** Safe in a path on every system, and still readable. */
function keyOf(name: string): string {
  const hash = createHash("sha256").update(name).digest("hex");
  return `${name.replace(/[^\w-]+/g, "_").slice(-40)}.${hash.slice(0, 8)}`;
}

function remove(path: string): void {
  retryWhileBusy(() => rmSync(path, { recursive: true, force: true }));
}
