// The user's cache folder, and files in it that can be made again. Such a file ends with its checksum, so one that a crash
// or a second writer has spoilt counts as missing, and none needs a lock.
import envPaths from "env-paths";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import type { EncoderIdentity } from "../../neural/pretrained/vectorSource";

const CHECKSUM_BYTES = 4;

export function cacheFolder(room: "encoders" | "downloads" | "vectors"): string {
  return join(resolve(process.env.PLTIG_CACHE || envPaths("pltig", { suffix: "" }).cache), room);
}

/** A folder name for an encoder's content, whatever it is called. */
export function contentIdOf({ sha256, settingsSha256 }: EncoderIdentity): string {
  return sha256.slice(0, 16) + settingsSha256.slice(0, 8);
}

export function readChecked(path: string): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const content = file.subarray(0, -CHECKSUM_BYTES);
    return content.length > 0 && file.readUInt32LE(content.length) === crc32(content) ? content : undefined;
  } catch {
    return undefined;
  }
}

export function writeChecked(path: string, content: Uint8Array | Int8Array): void {
  const file = Buffer.alloc(content.length + CHECKSUM_BYTES);
  file.set(content);
  file.writeUInt32LE(crc32(file.subarray(0, content.length)), content.length);
  writeFileSync(path, file);
}

export function cachedFilesUnder(folder: string): { path: string; size: number; time: number }[] {
  if (!statSync(folder, { throwIfNoEntry: false })) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).flatMap((name) => {
    const path = join(folder, name);
    const status = statSync(path, { throwIfNoEntry: false });
    return status?.isFile() ? [{ path, size: status.size, time: status.mtimeMs }] : [];
  });
}

export function bytesUnder(folder: string): number {
  return cachedFilesUnder(folder).reduce((sum, { size }) => sum + size, 0);
}
