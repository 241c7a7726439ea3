// Installs the programs that the editor tests drive, and packages the extension.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { installCodeServer, installPrograms } from "./codeServer.mjs";

const VSCE = "node_modules/@vscode/vsce/vsce";
/** As in `npm run package`. */
const FLAGS = /vsce package (.*) --out/.exec(JSON.parse(readFileSync("package.json")).scripts.package)[1].split(" ");

installPrograms();
installCodeServer();
execFileSync(process.execPath, [VSCE, "package", ...FLAGS, "--out", "test/output/pltig.vsix"]);
