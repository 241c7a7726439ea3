// Runs a bundle of `dist/` from V8's compiled form of it, without which a short command takes two fifths longer. The first
// run leaves that form in `dist/cache`, if it may write there. Node 22 can do this by itself; Node 20 cannot.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

/** A cache starts with a hash of the bundle and of its own rest. V8 checks neither, and would crash on a wrong one. */
const HASH_BYTES = 32;

/**
 * The cache holds every function that has run by the time it is saved, so each `use` of the bundle has its own.
 * `whenWarm` is given the function that saves it, unless there is a good one already.
 */
export function runBundle(name: string, use: string, whenWarm: (save: () => void) => void): void {
  const filename = join(__dirname, `${name}.js`);
  const cachePath = join(__dirname, "cache", `${use}-${process.arch}-${process.versions.v8}`);
  const source = readFileSync(filename);
  const cachedData = readCache(cachePath, source);
  const script = new Script(`(function (require, __filename, __dirname) {${source.toString()}\n})`, {
    filename,
    cachedData,
  });
  if (!cachedData || script.cachedDataRejected)
    whenWarm(() => writeCache(cachePath, source, script.createCachedData()));
  script.runInThisContext()(createRequire(filename), filename, __dirname);
}

function readCache(path: string, source: Buffer): Buffer | undefined {
  try {
    const content = readFileSync(path);
    const code = content.subarray(HASH_BYTES);
    return hashOf(source, code).equals(content.subarray(0, HASH_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** A failure costs only time. */
function writeCache(path: string, source: Buffer, code: Buffer): void {
  const draft = `${path}.${process.pid}.${process.hrtime.bigint()}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, Buffer.concat([hashOf(source, code), code]));
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    return;
  }
}

function hashOf(source: Buffer, code: Buffer): Buffer {
  return createHash("sha256").update(source).update(code).digest();
}
