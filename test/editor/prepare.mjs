import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { installCodeServer, installPrograms } from "./codeServer.mjs";

export default function prepare() {
  installPrograms();
  installCodeServer();
  mkdirSync("test/output", { recursive: true });
  execFileSync(
    "npx",
    "vsce package --no-dependencies --allow-missing-repository --no-rewrite-relative-links --out test/output/pltig.vsix".split(
      " ",
    ),
  );
}
