// The steps of a write that differ from system to system, or must come in a certain order.
import { spawnSync } from "node:child_process";
import { closeSync, fsyncSync, ftruncateSync, openSync, statSync, writeSync } from "node:fs";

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
export function blockFor(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)), 0, 0, milliseconds);
}

/**
 * Gives the copy the file's permissions, group, access lists and extended attributes, and says whether it could. Node has
 * no call for the last two, and only GNU's `cp` has an option.
 */
export function copyAttributes(file: string, copy: string): boolean {
  if (process.platform !== "linux") return false;
  const { status } = spawnSync("/bin/cp", ["--attributes-only", "--preserve=mode,ownership,xattr", "--", file, copy], {
    stdio: "ignore",
  });
  return status === 0 && statSync(copy).gid === statSync(file).gid;
}

/** Writes into the file itself. What makes it longer goes first, so that a full disk is met before any old byte is lost. */
export function overwrite(path: string, content: Buffer, oldSize: number): void {
  const file = retryWhileBusy(() => openSync(path, "r+"));
  const write = (start: number, end: number): void => {
    for (let at = start; at < end;) at += writeSync(file, content, at, end - at, at);
  };
  try {
    try {
      write(oldSize, content.length);
    } catch (error) {
      ftruncateSync(file, oldSize);
      throw error;
    }
    write(0, Math.min(oldSize, content.length));
    ftruncateSync(file, content.length);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}
