// Every write to a user's disk. A file is replaced whole or left as it was, and keeps its owner, permissions and links.
// The usual library for this does not notice a write that a full disk cuts short, and would keep the stump.
import { randomUUID } from "node:crypto";
import {
  accessSync,
  appendFileSync,
  constants,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { Refusal } from "../../treebank/refusal";
import { failedTo, readStartSync } from "./readFile";
import { claim, OLD_BYTES, targetOf } from "./staging";
import { copyAttributes, overwrite, retryWhileBusy } from "./systemCalls";

const ANY_WRITE_PERMISSION = 0o222;

type Content = string | Uint8Array;

/** `cached` does not wait for the disk nor keep access lists. It is for the program's own files that are cheap to lose. */
type Durability = "flushed" | "cached";

export function replaceFile(path: string, content: Content, durability?: Durability): void {
  updateFile(path, () => content, durability);
}

/** No other pltig writes the file while `contentOf` runs, so that may read it. */
export function updateFile(path: string, contentOf: () => Content, durability?: Durability): void {
  const write = new PendingWrite(path, durability);
  try {
    write.append(contentOf());
    write.commit();
  } finally {
    write.close();
  }
}

export interface Replacement {
  path: string;
  /** The bytes that the new ones were made from. */
  read: Buffer;
  content: Buffer;
}

/** No file is replaced until all have their new bytes on the disk, and all still hold the bytes that were read. */
export function replaceUnchangedFiles(replacements: Replacement[]): void {
  const writes: PendingWrite[] = [];
  const written: string[] = [];
  try {
    for (const { path, content } of replacements) {
      writes.push(new PendingWrite(path));
      writes[writes.length - 1].append(content);
    }
    for (const write of writes) write.flush();
    for (const { path, read } of replacements)
      if (!refusingFailures(path, () => readFileSync(path).equals(read)))
        throw new Refusal(`${path} has changed since it was read, so it is left alone.`);
    for (const write of writes) {
      write.commit();
      written.push(write.path);
    }
  } catch (error) {
    if (!(error instanceof Refusal) || replacements.length === 1) throw error;
    const outcome = written.length > 0 ? `Only these were written: ${written.join(", ")}.` : "No file was written.";
    throw new Refusal(`${error.message} ${outcome}`);
  } finally {
    for (const write of writes) write.close();
  }
}

/** New bytes for a file, which takes them only at `commit`. It holds the file's lock until it is closed. */
export class PendingWrite {
  /** Absent for a device such as /dev/null, which must not be replaced. */
  private readonly staged?: string;
  /** Renaming is the safer way, but would part hard links, and lose whatever the new file cannot be given. */
  private isInPlace = false;
  private isFlushed = false;
  /** Set while the file is neither old nor new. Its folder must then stay, for the next run to finish it. */
  private isTorn = false;

  constructor(
    readonly path: string,
    private readonly durability: Durability = "flushed",
  ) {
    refuseUnwritable(path);
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return;
    const staged = refusingFailures(path, () => claim(path));
    this.staged = staged;
    try {
      // Until it has the file's own permissions, nobody else may open it.
      refusingFailures(path, () =>
        writeFileSync(staged, "", { mode: old && (durability === "flushed" ? 0o600 : old.mode) }),
      );
      if (old && durability === "flushed") this.isInPlace = old.nlink > 1 || !copyAttributes(targetOf(path), staged);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  append(content: Content): void {
    refusingFailures(this.path, () => appendFileSync(this.staged ?? this.path, content));
  }

  /** The first of the new bytes. */
  start(length: number): Buffer {
    return readStartSync(this.staged ?? this.path, length);
  }

  flush(): void {
    const { staged, path } = this;
    if (!staged || this.isFlushed || this.durability === "cached") return;
    refusingFailures(path, () => {
      appendFileSync(staged, "", { flush: true });
      if (!this.isInPlace) return;
      const copy = join(dirname(staged), "copy");
      writeFileSync(copy, readFileSync(path), { flush: true, mode: 0o600 });
      retryWhileBusy(() => renameSync(copy, join(dirname(staged), OLD_BYTES)));
    });
    this.isFlushed = true;
  }

  commit(): void {
    const { staged, path } = this;
    if (!staged) return;
    this.flush();
    refusingFailures(path, () => {
      if (!this.isInPlace) return retryWhileBusy(() => renameSync(staged, targetOf(path)));
      try {
        overwrite(path, readFileSync(staged), statSync(path).size);
      } catch (error) {
        this.isTorn = !readFileSync(path).equals(readFileSync(join(dirname(staged), OLD_BYTES)));
        if (!this.isTorn) throw error;
        throw new Refusal(`Writing ${path} failed halfway (${(error as Error).message}). The next run finishes it.`);
      }
    });
  }

  close(): void {
    const { staged } = this;
    if (!staged || this.isTorn) return;
    // Without the old bytes, what is left of the folder asks for no repair.
    for (const path of [join(dirname(staged), OLD_BYTES), dirname(staged)])
      retryWhileBusy(() => rmSync(path, { recursive: true, force: true }));
  }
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

function refusingFailures<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    return failedTo("write", path)(error as Error);
  }
}
