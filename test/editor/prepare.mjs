// The editor tests' set-up. Installing mostly waits for the network, so it goes on while the unit tests run.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { hasData } from "../realData";

/** Holds the editors that the test files share, one for each worker, once they have started. Empty if that has failed. */
export const EDITORS = "test/output/editors.json";

export default function prepare({ config }) {
  // code-server does not run on Windows, and on macOS the editor has other keys than those that the tests press.
  if (process.platform !== "linux")
    throw new Error('The editor tests need Linux, which on Windows means WSL. "npm run test:unit" runs the others.');
  if (!hasData) console.log("Skipping the editor tests on real files: PLTIG_DATA names no folder with corpora/ in it.");
  mkdirSync("test/output", { recursive: true });
  rmSync(EDITORS, { force: true });
  const host = spawn(process.execPath, ["test/editor/install.mjs", config.maxWorkers], {
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  host.on("message", (editors) => writeFileSync(EDITORS, JSON.stringify(editors)));
  const ended = once(host, "exit").then(() => writeFileSync(EDITORS, "[]"));
  return async () => {
    if (host.connected) host.disconnect();
    await ended;
  };
}
