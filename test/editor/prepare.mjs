// The editor tests' set-up: installs the programs that they drive, and packages the extension.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import manifest from "../../package.json";
import { hasData } from "../realData";
import { installCodeServer, installPrograms } from "./codeServer.mjs";

const VSCE = "node_modules/@vscode/vsce/vsce";
/** As in `npm run package`. */
const FLAGS = /vsce package (.*) --out/.exec(manifest.scripts.package)[1].split(" ");

export default function prepare() {
  // code-server does not run on Windows, and on macOS the editor has other keys than those that the tests press.
  if (process.platform !== "linux")
    throw new Error('The editor tests need Linux, which on Windows means WSL. "npm run test:unit" runs the others.');
  if (!hasData) console.log("Skipping the editor tests on real files: PLTIG_DATA names no folder with corpora/ in it.");
  installPrograms();
  installCodeServer();
  mkdirSync("test/output", { recursive: true });
  execFileSync(process.execPath, [VSCE, "package", ...FLAGS, "--out", "test/output/pltig.vsix"]);
}
