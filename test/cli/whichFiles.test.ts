// Which files a command covers: each once, however it is reached, and a word about any pattern that finds none.
import { linkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, pltig } from "../product";
import { toyTreebank } from "../toy";

function linkedFolder(files = {}) {
  const folder = folderWith({ "texts/a.mrg": toyTreebank(30), ...files });
  symlinkSync("texts", join(folder, "mirror"));
  symlinkSync("..", join(folder, "texts/up"));
  symlinkSync("texts/a.mrg", join(folder, "alias.mrg"));
  return folder;
}

test.each([".", "mirror texts alias.mrg", "**/*.mrg"])(
  "a linked file is searched once, by its real name: %s",
  (files) => {
    const { lines } = pltig(linkedFolder(), `search S ${files}`);
    expect(lines.map((line) => line.split(":")[0].replace("\\", "/"))).toEqual(Array(30).fill("texts/a.mrg"));
  },
);

test("a file with a hard link is searched once", () => {
  const folder = linkedFolder();
  linkSync(join(folder, "texts/a.mrg"), join(folder, "hard.mrg"));
  expect(pltig(folder, "search --count S .").stdout).toBe("30\n");
});

test("a linked file is trained on once", () => {
  expect(pltig(linkedFolder(), "train . --kind ngram -o model").stderr).toContain("on 30 finished trees.");
});

test("backslashes part folders, in arguments and in pltig.json", () => {
  const folder = folderWith({
    "texts/a.mrg": toyTreebank(30),
    "dev/a.mrg": toyTreebank(7, 2),
    "pltig.json": JSON.stringify({ heldOut: ["dev\\*.mrg"] }),
  });
  expect(pltig(folder, "search --count S texts\\*.mrg").stdout).toBe("30\n");
  expect(pltig(folder, "train . --kind ngram").stderr).toMatch(/on 30 finished trees: .* on 7 held-out trees/);
});

test.each(["check --no-model a.mrg", "train a.mrg --kind ngram"])(
  "%s names a pattern that matches nothing",
  (command) => {
    const settings = '{"train": ["*.mrg", "txets/*.mrg"],\n"heldOut": ["dev/*"]}';
    const { stderr } = pltig(folderWith({ "a.mrg": toyTreebank(30), "pltig.json": settings }), command);
    expect(stderr).toContain('pltig.json:1:21: warning: The "train" pattern txets/*.mrg matches no file.');
    expect(stderr).toContain('pltig.json:2:13: warning: The "heldOut" pattern dev/* matches no file.');
  },
);
