// A file's new bytes wait in a hidden folder beside it until they are whole. The folder is also the lock that keeps two
// writers apart, and after a crash it tells the next run what was under way.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { Refusal } from "../../treebank/refusal";
import { blockFor, overwrite, retryWhileBusy } from "./systemCalls";

const HOST = encodeURIComponent(hostname());
/** The file's bytes as they were. It is there only while the file itself is being written into. */
export const OLD_BYTES = "old";
/** In milliseconds: how long another writer is waited for, and how long one may take to put its name in its folder. */
const LONGEST_WAIT = 3000;
const TIME_TO_SIGN = 1000;
/** A writer on another machine cannot be asked whether it lives. It is taken for dead after an hour without a byte. */
const LONGEST_SILENCE = 3_600_000;

let tell: (message: string) => void = () => undefined;

export function onInterruptedWrite(listener: (message: string) => void): void {
  tell = listener;
}

/** Where the path leads, even through a symbolic link to a file that is yet to be written. */
export function targetOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return resolve(path);
  return targetOf(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function folderOf(target: string): string {
  return join(dirname(target), `.${basename(target)}.pltig`);
}

/** Takes the lock, and returns the path for the new bytes, which names this process. Removing its folder unlocks. */
export function claim(path: string): string {
  const folder = folderOf(targetOf(path));
  mkdirSync(dirname(folder), { recursive: true });
  for (const deadline = Date.now() + LONGEST_WAIT; Date.now() < deadline; blockFor(10)) {
    recover(path);
    try {
      mkdirSync(folder);
      return join(folder, `${process.pid}@${HOST}`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
  throw new Refusal(`Cannot write ${path}: another pltig is writing it. If none is running, delete ${folder}.`);
}

/** Clears up after a writer of this file that has died, finishes the file if that left it torn, and says so. */
export function recover(path: string): void {
  try {
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    const folder = folderOf(isLink ? targetOf(path) : path);
    if (!existsSync(folder)) return;
    const signed = readdirSync(folder).find((name) => name.includes("@"));
    if (!isAbandoned(folder, signed)) return;
    const outcome = signed ? finish(path, join(folder, signed)) : "It is whole.";
    retryWhileBusy(() => rmSync(folder, { recursive: true, force: true }));
    tell(`An earlier write of ${path} was interrupted. ${outcome}`);
  } catch (error) {
    // The folder may have gone meanwhile, or belong to a colleague. Reading or writing the file reports any other fault.
    if (error instanceof Refusal) throw error;
  }
}

function isAbandoned(folder: string, signed: string | undefined): boolean {
  const age = Date.now() - statSync(join(folder, signed ?? "")).mtimeMs;
  if (signed === undefined) return age > TIME_TO_SIGN;
  const [pid, host] = signed.split("@");
  if (host !== HOST) return age > LONGEST_SILENCE;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

function finish(path: string, staged: string): string {
  const oldPath = join(dirname(staged), OLD_BYTES);
  if (!existsSync(oldPath)) return "The file is whole, and may lack that change.";
  const [now, old, wanted] = [path, oldPath, staged].map((name) => readFileSync(name));
  if (now.equals(old)) return "The file is as it was before.";
  const isTorn =
    now.length >= Math.min(old.length, wanted.length) &&
    now.every((byte, at) => byte === old[at] || byte === wanted[at]);
  if (!isTorn)
    throw new Refusal(
      `A write of ${path} was interrupted, and the file has been edited since. Check it against ${oldPath} and ${staged}, which have it before and after that write, and delete their folder.`,
    );
  overwrite(path, wanted, now.length);
  return "It has now been finished.";
}
