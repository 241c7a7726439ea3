// Packages the built extension, with ONNX Runtime's WebAssembly build and at most one of its native ones.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { copyRuntimes, NATIVE_PLATFORMS } from "./runtimes.mjs";

/** For a platform without a native build, and for none, the package is the one that installs anywhere. */
export async function makeVsix(packagePath, platform) {
  const target = NATIVE_PLATFORMS.find((native) => native === platform);
  const scratch = mkdtempSync(join(tmpdir(), "pltig-vsix-"));
  const ignoreFile = join(scratch, "ignore");
  copyRuntimes(target ? [target] : []);
  writeFileSync(ignoreFile, readFileSync(".vscodeignore", "utf8") + (target ? `!dist/runtime/${target}/*\n` : ""));
  await createVSIX({
    packagePath,
    target,
    ignoreFile,
    dependencies: false,
    allowMissingRepository: true,
    readmePath: "dist/details.md",
    changelogPath: "dist/changes.md",
  }).finally(() => rmSync(scratch, { recursive: true }));
}
