// The editor tests' set-up. Installing mostly waits for the network, so it goes on while the unit tests run.
import { spawn } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { hasData } from "../realData";

/** Holds the exit status of install.mjs, once that has ended. */
export const INSTALLED = "test/output/installed";

export default function prepare() {
  // code-server does not run on Windows, and on macOS the editor has other keys than those that the tests press.
  if (process.platform !== "linux")
    throw new Error('The editor tests need Linux, which on Windows means WSL. "npm run test:unit" runs the others.');
  if (!hasData) console.log("Skipping the editor tests on real files: PLTIG_DATA names no folder with corpora/ in it.");
  mkdirSync("test/output", { recursive: true });
  rmSync(INSTALLED, { force: true });
  const installing = spawn(process.execPath, ["test/editor/install.mjs"], { stdio: "inherit" });
  installing.on("exit", (status, signal) => writeFileSync(INSTALLED, `${status ?? signal}`));
}
