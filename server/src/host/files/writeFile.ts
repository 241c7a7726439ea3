// Every write to a user's disk. A file is replaced whole or left as it was, and keeps its owner, permissions and links.
// The usual library for this does not notice a write that a full disk cuts short, and would keep the stump.
import { randomUUID } from "node:crypto";
import {
  accessSync,
  appendFileSync,
  chmodSync,
  chownSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Refusal } from "../../treebank/refusal";
import { failedTo } from "./readFile";

const ANY_WRITE_PERMISSION = 0o222;

/** `cached` does not wait for the disk, for what is cheap to lose. */
export function replaceFile(
  path: string,
  content: string | Uint8Array,
  durability: "flushed" | "cached" = "flushed",
): void {
  refuseUnwritable(path);
  refusingFailures(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    // A device such as /dev/null must not be replaced.
    if (old && !old.isFile()) return writeFileSync(path, content);
    const target = targetOf(path);
    const copy = `${target}.${randomUUID()}`;
    mkdirSync(dirname(target), { recursive: true });
    try {
      writeFileSync(copy, content, { flush: durability === "flushed", mode: old?.mode });
      if (!old || prepareToReplace(old, copy)) retryWhileBusy(() => renameSync(copy, target));
      else overwrite(target, Buffer.from(content), old.size, copy);
    } finally {
      retryWhileBusy(() => rmSync(copy, { force: true }));
    }
  });
}

/** As `replaceFile`, but only if the file still holds the bytes that were read. */
export function replaceIfUnchanged(path: string, read: Buffer, content: Buffer): void {
  refusingFailures(path, () => {
    if (!readFileSync(path).equals(read))
      throw new Refusal(`${path} has changed since it was read, so it is left alone.`);
  });
  replaceFile(path, content);
}

export function appendToFile(path: string, text: string): void {
  refuseUnwritable(path);
  refusingFailures(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    retryWhileBusy(() => appendFileSync(path, text));
  });
}

export function removeFile(path: string): void {
  retryWhileBusy(() => rmSync(path, { force: true }));
}

/** Every write starts with this. Long work calls it first too, so as not to fail at its end. */
export function refuseUnwritable(path: string): void {
  refusingFailures(path, () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory()) throw new Refusal(`Cannot write ${path}: it is a folder.`);
    if (old && !old.isFile()) return;
    let folder = dirname(targetOf(path));
    while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    if (!statSync(folder).isDirectory()) throw new Refusal(`Cannot write ${path}: part of its path is not a folder.`);
    if (old && belongsToAnotherUser(old, folder))
      throw new Refusal(`Cannot write ${path}: it belongs to another user. Ask its owner, or work on a copy.`);
    refuseReadOnly(path);
    accessSync(folder, constants.W_OK);
  });
}

/** The permission bits are read here, since the system lets root write whatever they say. */
export function refuseReadOnly(path: string): void {
  if (!existsSync(path)) return;
  if ((statSync(path).mode & ANY_WRITE_PERMISSION) === 0) throw new Refusal(`Cannot write ${path}: it is read-only.`);
  refusingFailures(path, () => accessSync(path, constants.W_OK));
}

/** The pauses between tries, in milliseconds: about two and a half seconds in all. */
const RETRY_PAUSES = [10, 20, 40, 80, 160, 320, 640, 1280];

/** On Windows a virus scanner or an indexer holds a new file for a moment, and the system refuses to touch it meanwhile. */
export function retryWhileBusy<Result>(action: () => Result, platform = process.platform): Result {
  const transientCodes = platform === "win32" ? ["EPERM", "EACCES", "EBUSY"] : ["EBUSY"];
  for (const pause of RETRY_PAUSES) {
    try {
      return action();
    } catch (error) {
      if (!transientCodes.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      blockFor(pause);
    }
  }
  return action();
}

/** Sleeps without giving up the thread, by waiting on a value that nothing changes. */
function blockFor(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, milliseconds);
}

/** Where the path leads, even through a symbolic link to a file that is yet to be written. */
function targetOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return resolve(path);
  return targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

/** A memory stick or a Windows share gives all files one owner, so a new file shows which owner counts as this user. */
function belongsToAnotherUser(file: Stats, folder: string): boolean {
  if (process.geteuid === undefined || file.uid === process.geteuid()) return false;
  const probe = join(folder, `.pltig-${randomUUID()}`);
  try {
    writeFileSync(probe, "");
    const { uid } = statSync(probe);
    rmSync(probe);
    return uid !== file.uid;
  } catch {
    return true;
  }
}

/**
 * Gives the copy the file's group and permissions, and says whether it may then be renamed over the file. It may not
 * where that would part hard links, or lose a group that cannot be given.
 */
function prepareToReplace(old: Stats, copy: string): boolean {
  if (old.nlink > 1) return false;
  try {
    const { gid, mode } = statSync(copy);
    if (gid !== old.gid) chownSync(copy, old.uid, old.gid);
    if (mode !== old.mode) chmodSync(copy, old.mode);
    return true;
  } catch {
    return false;
  }
}

/** Writes into the file itself. What makes it longer goes first, so that a full disk is met before any old byte is lost. */
function overwrite(target: string, content: Buffer, oldSize: number, copy: string): void {
  const file = retryWhileBusy(() => openSync(target, "r+"));
  const write = (start: number, end: number): void => {
    for (let at = start; at < end;) at += writeSync(file, content, at, end - at, at);
  };
  let isOldContentWhole = true;
  try {
    write(oldSize, content.length);
    isOldContentWhole = false;
    write(0, Math.min(oldSize, content.length));
    ftruncateSync(file, content.length);
    fsyncSync(file);
  } catch (error) {
    if (isOldContentWhole) {
      ftruncateSync(file, oldSize);
      throw error;
    }
    renameSync(copy, `${copy}.rescued`);
    throw new Refusal(
      `Writing ${target} failed halfway (${(error as Error).message}). It is whole in ${copy}.rescued.`,
    );
  } finally {
    closeSync(file);
  }
}

function refusingFailures(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    failedTo("write", path)(error as Error);
  }
}
