// For tests of the built product: scratch folders, running the `pltig` command, and waiting for something to happen.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { isOnWindowsNode, runOnWindowsNode } from "./windows/wine.mjs";

export const PLTIG = resolve("dist/pltig.js");

const folders = [];

export function removeFolders() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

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

/** The commands that have ended with a status other than 0, at which their test has yet to look. */
const unchecked = new Set();

export function expectNoUnnoticedFailure() {
  const commands = [...unchecked];
  unchecked.clear();
  expect(commands, "commands that failed unnoticed").toEqual([]);
}

/**
 * Runs the built command. Arguments are one string, or a list if any has a space. The test fails if the status is not 0,
 * unless it looks at that.
 */
export function pltig(cwd, args, input = "") {
  const argumentList = Array.isArray(args) ? args : args.split(" ");
  const options = { cwd, input, encoding: "utf8", maxBuffer: 2 ** 28 };
  const command = [PLTIG, ...argumentList];
  const { status, stdout, stderr } = isOnWindowsNode
    ? runOnWindowsNode(command, options)
    : spawnSync(process.execPath, command, options);
  const ending = { args, status, stderr };
  if (status !== 0) unchecked.add(ending);
  return {
    get status() {
      unchecked.delete(ending);
      return status;
    },
    withStatus(expected) {
      expect(this.status, stderr).toBe(expected);
      return this;
    },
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

/** The first true value of the condition, which is tried again and again. */
export async function until(condition, what = "the condition", timeout = 60_000) {
  const deadline = Date.now() + timeout;
  while (Date.now() < deadline) {
    const value = await condition();
    if (value) return value;
    await sleep(20);
  }
  throw new Error(`Waited in vain for ${what}.`);
}
