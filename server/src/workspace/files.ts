import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { glob, isDynamicPattern } from "tinyglobby";
import { Refusal } from "../grammar/model";
import { writeAtomically } from "./atomicWrite";
import { decode, detectEncoding, type Encoding } from "./encoding";

export const TREEBANK_ENDINGS = ["mrg", "ptb", "tree", "trees", "psd", "prd", "parse", "fid", "penn"];
export const MAX_FILE_BYTES = 200 * 2 ** 20;
export const STANDARD_INPUT = "-";

export interface Source {
  name: string;
  text: string;
}

export interface FileSource extends Source {
  encoding: Encoding;
  bytes: Buffer;
}

export class NotText extends Refusal {}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "part of its path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EROFS: "the disk is read-only",
};

/** Turns a failure of the file system into a message that names the file and the cause. */
export function failedTo(action: string, path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new Refusal(`Cannot ${action} ${path}: ${CAUSES[error.code ?? ""] ?? error.message}.`);
  };
}

/** The files that the arguments name, in order. A folder gives the files under it that have one of the endings. */
export async function findFiles(patterns: string[], endings = TREEBANK_ENDINGS): Promise<string[]> {
  const found: string[] = [];
  for (const pattern of patterns.length > 0 ? patterns : [STANDARD_INPUT]) {
    const status = pattern === STANDARD_INPUT ? undefined : await stat(pattern).catch(() => undefined);
    const asGlob = process.platform === "win32" ? pattern.replaceAll("\\", "/") : pattern;
    if (status?.isDirectory()) found.push(...(await filesUnder(pattern, endings)));
    else if (status || !isDynamicPattern(asGlob)) found.push(pattern);
    else {
      const matches = await glob(asGlob, { expandDirectories: false });
      if (matches.length === 0) throw new Refusal(`No file matches ${pattern}.`);
      found.push(...matches.sort());
    }
  }
  if (found.length === 0) throw new Refusal(`No file under ${patterns.join(", ")} ends in .${endings.join(", .")}.`);
  return [...new Set(found)];
}

export async function filesUnder(folder: string, endings = TREEBANK_ENDINGS): Promise<string[]> {
  return filesMatching(
    folder,
    endings.map((ending) => `**/*.${ending}`),
  );
}

export async function filesMatching(folder: string, patterns: string[]): Promise<string[]> {
  const matches = await glob(patterns, { cwd: folder, ignore: ["**/node_modules/**"], caseSensitiveMatch: false });
  return matches.sort().map((match) => join(folder, match));
}

export async function readSource(name: string, legacyEncoding?: string): Promise<FileSource> {
  const refuseSize = (size: number): void => {
    if (size > MAX_FILE_BYTES)
      throw new Refusal(`${name} is larger than 200 MB, the limit for one file. Split it into several.`);
  };
  if (name !== STANDARD_INPUT) refuseSize((await stat(name).catch(failedTo("read", name))).size);
  const bytes = await (name === STANDARD_INPUT ? buffer(process.stdin) : readFile(name)).catch(failedTo("read", name));
  refuseSize(bytes.length);
  const encoding = detectEncoding(bytes, legacyEncoding);
  if (!encoding) throw new NotText(`${name} is not a text file.`);
  return { name, text: decode(bytes, encoding), encoding, bytes };
}

/** Replaces the file in one step, or leaves it as it was. */
export async function replaceFile(path: string, content: string | Uint8Array): Promise<void> {
  await Promise.resolve()
    .then(() => writeAtomically(path, content, "flushed"))
    .catch(failedTo("write", path));
}
