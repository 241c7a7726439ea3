import { randomUUID } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/**
 * Writes a copy beside the file and renames it into place, keeping links and permissions. The usual library for this
 * does not notice a write that a full disk cuts short, and would put the stump in the file's place.
 */
export function writeAtomically(path: string, content: string | Uint8Array, durability: "flushed" | "cached"): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  const old = statSync(target, { throwIfNoEntry: false });
  // A device such as /dev/null must not be replaced.
  if (old && !old.isFile()) return writeFileSync(target, content);
  const copy = `${target}.${randomUUID()}`;
  mkdirSync(dirname(target), { recursive: true });
  try {
    writeFileSync(copy, content, { flush: durability === "flushed" });
    if (old) chmodSync(copy, old.mode);
    renameSync(copy, target);
  } finally {
    rmSync(copy, { force: true });
  }
}
