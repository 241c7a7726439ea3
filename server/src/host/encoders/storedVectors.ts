// The vectors of sentences that have been encoded, a file for each. Training reads them from here in every epoch, so they
// take no memory of ours. Past a bound, those that were written or trained on longest ago are deleted.
import { createHash } from "node:crypto";
import { mkdirSync, rmSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { GRAPH_VERSION } from "../../neural/pretrained/graph";
import type { Encoder, EncoderIdentity } from "../../neural/pretrained/vectorSource";
import { Refusal } from "../../treebank/refusal";
import { failedTo } from "../files/readFile";
import { cachedFilesUnder, cacheFolder, contentIdOf, readChecked, writeChecked } from "./cache";

const DEFAULT_MEGABYTES = 4000;
/** The files are measured about each time that this share of the bound has been written, and cut back to the next share. */
const SHARE_BETWEEN_CHECKS = 0.01;
const SHARE_KEPT = 0.9;

export function readVectors(encoder: Encoder, words: string[]): Int8Array | undefined {
  const content = readChecked(pathOf(encoder, words));
  if (content?.length !== words.length * encoder.width) return undefined;
  return new Int8Array(content.buffer, content.byteOffset, content.length);
}

export function storeVectors(encoder: Encoder, words: string[], vectors: Int8Array): void {
  const path = pathOf(encoder, words);
  try {
    // Vectors give away something of their words.
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeChecked(path, vectors);
    // Left to chance, this needs no count that every process would have to share.
    if (Math.random() * SHARE_BETWEEN_CHECKS * bound() < vectors.length) deleteOldest();
  } catch (error) {
    failedTo("store the encoder's vectors in", dirname(path))(error as Error);
  }
}

/** Whether they are stored. If so, they now count as the newest. */
export function renewVectors(encoder: Encoder, words: string[]): boolean {
  if (!readVectors(encoder, words)) return false;
  const now = new Date();
  try {
    utimesSync(pathOf(encoder, words), now, now);
  } catch {
    // In a cache that may only be read, nothing is deleted either.
  }
  return true;
}

/** A training whose vectors did not fit would encode them again in every epoch. */
export function refuseBeyondBound({ width }: Encoder, wordCount: number): void {
  const needed = (width * wordCount) / SHARE_KEPT;
  if (needed > bound())
    throw new Refusal(
      `The encoder's vectors for these ${wordCount} words need ${Math.ceil(needed / 1e6)} MB, and the limit is ${bound() / 1e6} MB. Raise it with PLTIG_VECTORS_MB.`,
    );
}

export function removeVectors(encoder: EncoderIdentity): void {
  rmSync(join(cacheFolder("vectors"), contentIdOf(encoder)), { recursive: true, force: true });
}

function pathOf(encoder: Encoder, words: string[]): string {
  const key = createHash("sha256").update(JSON.stringify([GRAPH_VERSION, encoder.layers, words]));
  return join(cacheFolder("vectors"), contentIdOf(encoder), key.digest("hex").slice(0, 32));
}

function bound(): number {
  const megabytes = Number(process.env.PLTIG_VECTORS_MB);
  return 1e6 * (megabytes > 0 ? megabytes : DEFAULT_MEGABYTES);
}

function deleteOldest(): void {
  let total = 0;
  for (const { path, size } of cachedFilesUnder(cacheFolder("vectors")).sort((a, b) => b.time - a.time)) {
    total += size;
    if (total > SHARE_KEPT * bound()) rmSync(path, { force: true });
  }
}
