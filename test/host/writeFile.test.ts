// Writing to a user's disk: links and permissions are kept, and a file that may not be written is refused by name.
import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { retryWhileBusy } from "../../server/src/host/files/systemCalls";
import { replaceFile, replaceUnchangedFiles } from "../../server/src/host/files/writeFile";
import { folderWith, pltig } from "../product";
import { toyTreebank } from "../toy";

const isRoot = process.getuid?.() === 0;
const NOBODY = 65534;
const read = (path) => readFileSync(path, "utf8");

function oldFile() {
  const folder = folderWith({ "a.mrg": "old text" });
  return { folder, path: join(folder, "a.mrg") };
}

describe("a write", () => {
  test("refuses a read-only file by name", () => {
    const { path } = oldFile();
    chmodSync(path, 0o444);
    expect(() => replaceFile(path, "new")).toThrow(`Cannot write ${path}: it is read-only.`);
    expect(read(path)).toBe("old text");
  });

  test.runIf(isRoot)("refuses another user's file by name", () => {
    const { folder, path } = oldFile();
    chownSync(path, NOBODY, NOBODY);
    expect(() => replaceFile(path, "new")).toThrow(`Cannot write ${path}: it belongs to another user.`);
    expect([read(path), statSync(path).uid, readdirSync(folder)]).toEqual(["old text", NOBODY, ["a.mrg"]]);
  });
});

test.each(["new", "a new text that is longer"])("hard links stay one file: %s", (text) => {
  const { folder, path } = oldFile();
  linkSync(path, join(folder, "b.mrg"));
  replaceFile(path, text);
  expect([read(join(folder, "b.mrg")), statSync(path).nlink]).toEqual([text, 2]);
  expect(readdirSync(folder).sort()).toEqual(["a.mrg", "b.mrg"]);
});

test.each(["a.mrg", "unwritten.mrg"])("a symbolic link to %s stays a link", (target) => {
  const { folder } = oldFile();
  symlinkSync(target, join(folder, "link"));
  replaceFile(join(folder, "link"), "new");
  expect([lstatSync(join(folder, "link")).isSymbolicLink(), read(join(folder, target))]).toEqual([true, "new"]);
});

test("permissions are kept, whatever the umask", () => {
  const { path } = oldFile();
  chmodSync(path, 0o666);
  replaceFile(path, "new");
  expect(statSync(path).mode & 0o777).toBe(0o666);
});

test("on Windows, and only there, a refused rename is tried again", () => {
  const heldTwice = () => {
    let tries = 0;
    return () => {
      tries++;
      if (tries <= 2) throw Object.assign(new Error("held by a scanner"), { code: "EPERM" });
      return tries;
    };
  };
  expect(retryWhileBusy(heldTwice(), "win32")).toBe(3);
  expect(() => retryWhileBusy(heldTwice(), "linux")).toThrow("held by a scanner");
});

test("format --write names a read-only file, and goes on to the others", () => {
  const untidy = "(S   (NP (N owls))   (VP (V hoot)))\n";
  const folder = folderWith({ "a.mrg": untidy, "b.mrg": untidy });
  chmodSync(join(folder, "a.mrg"), 0o444);
  expect(pltig(folder, "format --write --style line a.mrg b.mrg")).toMatchObject({
    status: 2,
    stderr: "pltig: Cannot write a.mrg: it is read-only.\n",
  });
  expect([read(join(folder, "a.mrg")), read(join(folder, "b.mrg"))]).toEqual([
    untidy,
    "(S (NP (N owls)) (VP (V hoot)))\n",
  ]);
});

test("training does not start when its model is read-only", () => {
  const folder = folderWith({ "a.mrg": toyTreebank(20), model: "old" });
  chmodSync(join(folder, "model"), 0o444);
  expect(pltig(folder, "train a.mrg --kind pcfg -o model")).toMatchObject({
    status: 2,
    stderr: "pltig: Cannot write model: it is read-only.\n",
  });
  expect(read(join(folder, "model"))).toBe("old");
});

const xattr = (code, path) =>
  spawnSync("python3", ["-c", `import os, sys; path = sys.argv[1]; ${code}`, path], { encoding: "utf8" });
/** User 1234 may read and write, and the group only read. */
const ACCESS_LIST = "0200000001000600ffffffff02000600d204000004000400ffffffff10000600ffffffff20000000ffffffff";
const ATTRIBUTES = { "system.posix_acl_access": ACCESS_LIST, "user.origin": "61726368697665" };

// Node cannot set or read these, so the test is skipped where there is no Python, or the disk has none.
test.for(Object.entries(ATTRIBUTES))("the attribute %s is kept", ([name, value], { skip }) => {
  const { path } = oldFile();
  if (xattr(`os.setxattr(path, "${name}", bytes.fromhex("${value}"))`, path).status !== 0) skip();
  replaceFile(path, "new");
  expect([read(path), xattr(`print(os.getxattr(path, "${name}").hex())`, path).stdout.trim()]).toEqual(["new", value]);
});

test("of several files none is written if one has changed since it was read", () => {
  const folder = folderWith({ a: "old", b: "edited" });
  const replacements = ["a", "b"].map((name) => ({
    path: join(folder, name),
    read: Buffer.from("old"),
    content: Buffer.from("new"),
  }));
  expect(() => replaceUnchangedFiles(replacements)).toThrow(/b has changed since it was read.* No file was written/);
  expect([read(join(folder, "a")), read(join(folder, "b")), readdirSync(folder)]).toEqual([
    "old",
    "edited",
    ["a", "b"],
  ]);
});
