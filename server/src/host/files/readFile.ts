// Reads a user's file, or standard input, as text, and words the failures of the file system.
import { closeSync, createReadStream, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { open, readFile } from "node:fs/promises";
import { basename } from "node:path";
import type { FileFormat } from "../../treebank/formats/format";
import { Refusal } from "../../treebank/refusal";
import type { Severity } from "../../treebank/tree";
import { refuseFullHeap } from "../heap";
import { decode, detectEncoding, type TextEncoding, UNREADABLE } from "./encoding";
import { identityOf } from "./fileIdentity";
import type { Place } from "./places";
import { recover } from "./staging";

export const MAX_FILE_BYTES = 200 * 2 ** 20;
const SMALL_FILE_BYTES = 2 ** 20;
const BYTES_IN_A_CHARACTER = 2;
export const STANDARD_INPUT = "-";

export interface Source {
  name: string;
  text: string;
  /** Set if the user has named it. */
  format?: FileFormat | "brackets";
  /** Set if the user has said that it holds tagged sentences, however its tags look. */
  isTagged?: boolean;
  /** Is told what reading the text as trees brings to light. */
  listener?(notices: Notice[]): void;
}

/** What reading a file brings to light. */
export interface Notice {
  place: Place;
  code: "no-trees" | "import" | "bad-bytes" | "merge" | "unread" | "plain-text";
  message: string;
}

export function severityOf({ code }: Notice): Severity {
  return code === "merge" || code === "unread" ? "error" : "warning";
}

/** Whether some of the file has not reached the command, which must then not exit with 0. */
export function isOfLoss({ code }: Notice): boolean {
  return code !== "import" && code !== "plain-text";
}

export interface FileSource extends Source {
  encoding: TextEncoding;
  bytes: Buffer;
}

export class NotText extends Refusal {}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program is using it",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "part of its path is not a folder",
  ELOOP: "its symbolic links run in a circle",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  EROFS: "the disk is read-only",
  ERR_UNC_HOST_NOT_ALLOWED: 'its network host is not in the VS Code setting "security.allowedUNCHosts"',
};

/** Turns a failure of the file system into a message that names the file and the cause. */
export function failedTo(action: string, path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`Cannot ${action} ${path}: ${CAUSES[error.code ?? ""] ?? error.message}.`);
  };
}

export async function readSource(name: string, legacyEncoding?: string): Promise<FileSource> {
  return sourceOf(name, await readBytes(name).catch(failedTo("read", name)), legacyEncoding);
}

export function sourceOf(name: string, bytes: Buffer, legacyEncoding?: string): FileSource {
  const encoding = detectEncoding(bytes, legacyEncoding);
  if (!encoding) throw new NotText(`${name} is not a text file.`);
  refuseFullHeap(BYTES_IN_A_CHARACTER * bytes.length);
  return { name, text: decode(bytes, encoding), encoding, bytes };
}

export function strayByteNotices(
  file: string,
  text: string,
  { hasStrayBytes }: TextEncoding,
  linesBefore = 0,
): Notice[] {
  if (!hasStrayBytes) return [];
  return text.split(/\r\n?|\n/).flatMap((lineText, index): Notice[] => {
    const line = linesBefore + index + 1;
    const column = lineText.indexOf(UNREADABLE) + 1;
    const message = `Line ${line} has a byte that is not UTF-8, as the rest of the file is. It is read as ${UNREADABLE}.`;
    return column > 0 ? [{ place: { file, line, column }, code: "bad-bytes", message }] : [];
  });
}

export function guessNotice(name: string, encoding: string): string {
  return `${name} is not UTF-8, and is read as ${encoding}.`;
}

/** For the files in which a wrong guess would silently change a rule or a word. */
export function whyNotUnicode({ name, encoding }: FileSource): string | undefined {
  if (!encoding.guessed && !encoding.hasStrayBytes) return undefined;
  return `${basename(name)} is not UTF-8. Save it as UTF-8.`;
}

export async function readUnicodeSource(name: string, legacyEncoding?: string): Promise<FileSource> {
  const source = await readSource(name, legacyEncoding);
  if (whyNotUnicode(source)) throw new Refusal(`${name} is not UTF-8. Save it as UTF-8.`);
  return source;
}

/** `readBytesSync` is for the program's own files, which have no size limit and no encoding. */
export { existsSync as fileExists, readFileSync as readBytesSync };

/** The first bytes, or none if it is no file. */
export function readStartSync(path: string, length: number): Buffer {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return Buffer.alloc(0);
  const file = openSync(path, "r");
  try {
    const start = Buffer.alloc(length);
    return start.subarray(0, readSync(file, start));
  } finally {
    closeSync(file);
  }
}

/** In bytes. Node aborts if it is asked for more at once. */
const LONGEST_READ = 2 ** 31 - 1;

/** Into memory that threads share, unless the file is a pipe or is read in parts. */
export async function readShared(path: string): Promise<Uint8Array> {
  prepareToRead(path);
  const file = await open(path);
  try {
    const { size } = await file.stat();
    if (size === 0 || size > LONGEST_READ) return await file.readFile();
    const bytes = new Uint8Array(new SharedArrayBuffer(size));
    const isWhole = (await file.read(bytes, 0, size, 0)).bytesRead === size;
    return isWhole ? bytes : await file.readFile();
  } finally {
    await file.close();
  }
}

export function openStream(name: string): AsyncIterable<Buffer> {
  prepareToRead(name);
  return name === STANDARD_INPUT ? process.stdin : createReadStream(name);
}

const outputs: { path: string; identity: string; advice: string }[] = [];

/** From now on, this file is refused as input, since the results will take its place. */
export function reserveForOutput(path: string, advice = "Name another file with -o."): void {
  outputs.push({ path, identity: identityOf(path), advice });
}

function prepareToRead(name: string): void {
  const output = outputs.find(({ identity }) => identity === identityOf(name === STANDARD_INPUT ? "/dev/stdin" : name));
  if (output) throw new Refusal(`${output.path} is one of the inputs, and would be overwritten. ${output.advice}`);
  if (name !== STANDARD_INPUT) recover(name);
}

async function readBytes(name: string): Promise<Buffer> {
  const status = name === STANDARD_INPUT ? undefined : statSync(name);
  if (status?.isFile()) {
    prepareToRead(name);
    refuseIfTooLarge(name, status.size);
    // Handing a small file to another thread takes many times as long as reading it.
    return status.size < SMALL_FILE_BYTES ? readFileSync(name) : readFile(name);
  }
  // A pipe does not tell its size, and may never end.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of openStream(name)) {
    size += chunk.length;
    refuseIfTooLarge(name, size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function refuseIfTooLarge(name: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  const subject = name === STANDARD_INPUT ? "Standard input" : name;
  throw new Refusal(`${subject} is larger than 200 MB, the limit for one file. Split it into several.`);
}
