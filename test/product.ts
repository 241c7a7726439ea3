import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";

export const PLTIG = resolve("dist/pltig.js");

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true, maxRetries: 5 })));

/** A scratch folder with these files. Its name has a space and an accent, as users' folders do. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "pltig tré "));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command. Arguments are one string, or a list if any has a space. */
export function pltig(cwd, args, input = "") {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [PLTIG, ...(Array.isArray(args) ? args : args.split(" "))],
    { cwd, input, encoding: "utf8", maxBuffer: 2 ** 28 },
  );
  return {
    status,
    stdout,
    stderr,
    get lines() {
      return stdout.split("\n").slice(0, -1);
    },
    get records() {
      return this.lines.map((line) => JSON.parse(line));
    },
  };
}

export async function until(condition, what = "the condition", patience = 60_000) {
  for (const began = Date.now(); Date.now() - began < patience; await new Promise((done) => setTimeout(done, 20))) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${what}.`);
}
