// Imitates the Node of desktop VS Code, which is Electron's, for the editor tests and the protocol tests.
import { spawn } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const EDITOR = beside("editor.sh");
const PRELOAD = beside("asNode.cjs");
const VARIABLES = { IMITATION_NODE: process.execPath, IMITATION_PRELOAD: PRELOAD, IMITATION_EDITOR: EDITOR };

/** Runs a script as an extension of desktop VS Code would. */
export function spawnUnderElectron(args, options) {
  const env = { ...process.env, ...VARIABLES, ELECTRON_RUN_AS_NODE: "1" };
  if (process.platform !== "win32") return spawn(EDITOR, args, { ...options, env });
  // Windows cannot run the shell script, so there only the version is imitated.
  env.IMITATION_EDITOR = process.execPath;
  env.NODE_OPTIONS = `--require ${JSON.stringify(PRELOAD)}`;
  return spawn(process.execPath, args, { ...options, env });
}

/** The flags and variables that put code-server's extensions under the imitation. Its files go into `folder`. */
export function imitateElectron(folder) {
  const program = join(folder, "editor");
  const record = join(folder, "scripts.txt");
  symlinkSync(EDITOR, program);
  writeFileSync(record, "");
  return {
    program,
    nodeFlags: [`--require=${beside("extensionHost.cjs")}`],
    env: { ...VARIABLES, IMITATION_EDITOR: program, IMITATION_RECORD: record },
    /** A line names each script that runs under it, once for each process or thread. */
    record,
  };
}
