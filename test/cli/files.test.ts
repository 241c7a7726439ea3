// How commands read and write files: encodings, line ends, folders, globs, and the settings that bear on them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { z } from "zod";
import { settingsSchema } from "../../server/src/host/project/settingsSchema";
import { folderWith, pltig } from "../product";

test.each([
  ["utf-8", true, "\r\n", "café 𝒳"],
  ["utf-16le", true, "\r\n", "café 𝒳"],
  ["utf-16be", true, "\n", "café"],
  ["utf-16le", false, "\n", "café"],
  ["windows-1252", false, "\r\n", "café “x”"],
  ["latin1", false, "\r", "þú æ"],
  ["gb18030", false, "\n", "下雨 今天"],
  ["shift_jis", false, "\r\n", "いぬ が"],
])("%s (mark %s, line end %j) reads the same and is rewritten in kind", (encoding, addBOM, lineEnd, words) => {
  const leaves = words
    .split(" ")
    .map((word) => `(NN ${word})`)
    .join(" ");
  const bytes = (text) => iconv.encode(text.replaceAll("\n", lineEnd), encoding, { addBOM });
  const folder = folderWith({
    "a.mrg": bytes(`# note\n(S\t(NP ${leaves}) (VP (VB go)))`),
    "a.txt": bytes(`${words}\n`),
  });
  expect(pltig(folder, "convert a.mrg --to tokens").stdout).toBe(`${words} go\n`);
  expect(pltig(folder, "format a.mrg --check").status).toBe(1);
  expect(pltig(folder, "format a.mrg --write").status).toBe(0);
  expect(readFileSync(join(folder, "a.mrg"))).toEqual(bytes(`# note\n(S (NP ${leaves})\n   (VP (VB go)))`));
  expect(pltig(folder, "format a.mrg --check").status).toBe(0);
});

test("convert prints every tree that has words, and reports faults with their places", () => {
  const input = "( (CODE <p>))\n( (S (NN 𝒳) (HYPH ) (NN -LRB-)))\n(S (NP (NN a))\n";
  expect(pltig(".", "convert --to tagged", input)).toMatchObject({
    status: 1,
    stdout: "𝒳/NN (/NN\na/NN\n",
    stderr: expect.stringMatching(/^-:2:13: error: \(HYPH\) has no word.*\n-:3:1: error: \(S is never closed/),
  });
  expect(pltig(".", "convert --to line", "(ROOT\n  (S (NP-1 (NN a))\n     (VP (-NONE- *-1))))").stdout).toBe(
    "(ROOT (S (NP-1 (NN a)) (VP (-NONE- *-1))))\n",
  );
});

test("folders and globs are read in order, and a Photoshop file is left alone", () => {
  const folder = folderWith({
    "d/b.psd": "(S (NN b))",
    "d/a.mrg": "(S (NN a))",
    "d/art.psd": Buffer.from("8BPS\0\x01\0\0\0\0\0\0\0"),
    "d/notes.md": "(no)",
  });
  expect(pltig(folder, "convert d --to tokens")).toMatchObject({
    status: 0,
    stdout: "a\nb\n",
    stderr: expect.stringContaining("art.psd is not a text file"),
  });
  expect(pltig(folder, "convert d/*.mrg --to tokens").stdout).toBe("a\n");
  expect(pltig(folder, "convert gone.mrg --to tokens")).toMatchObject({
    status: 2,
    stderr: "pltig: Cannot read gone.mrg: there is no such file or folder.\n",
  });
  expect(pltig(folder, "convert d --to yaml").status).toBe(2);
});

test("a file that cannot be read is reported after the parses of the file before it", () => {
  const folder = folderWith({ "a.txt": "Dogs bark.\n".repeat(40), "b.txt": Buffer.from("8BPS\0\x01\0\0\0\0\0\0\0") });
  const { status, lines, stderr } = pltig(folder, "parse a.txt b.txt");
  expect([status, lines.length]).toEqual([2, 40]);
  expect(stderr).toContain("b.txt");
});

test("pltig.json overrides the dialect, and a fault in it is reported on its line", () => {
  const files = {
    "a.mrg": "(S (NN ice-cap))",
    "pltig.json": '{ "dialect": [{ "files": "*.mrg", "lemmas": "dash" }] }',
  };
  expect(pltig(folderWith(files), "convert a.mrg --to tokens").stdout).toBe("ice\n");
  expect(
    pltig(folderWith({ ...files, "pltig.json": '{\n  "model": { "states": 0 }\n}' }), "convert a.mrg --to tokens"),
  ).toMatchObject({ status: 2, stderr: expect.stringMatching(/pltig.json:2:24: model.states/) });
});

test("the published schema is that of the settings", async () => {
  const jsonSchema = z.toJSONSchema(settingsSchema, { target: "draft-7" });
  await expect(`${JSON.stringify(jsonSchema, null, 2)}\n`).toMatchFileSnapshot("../../syntaxes/pltig.schema.json");
});

test.each([
  ["windows-1250", "Příliš žluťoučký kůň běžel přes řeku a děti se čerstvě umyly"],
  ["windows-1251", "Старая лодка вышла из залива рано утром и вернулась только вечером"],
  ["koi8-r", "Старая лодка вышла из залива рано утром и вернулась только вечером"],
  ["big5", "今天 下雨 我們 在 家裡 讀書 這個 國家 的 經濟 發展 很 快"],
  ["euc-jp", "古い 船 は 朝 早く 港 を 出 て 、 漁師 たち が 夕方 に 戻っ た こと を 新聞 で 知り まし た 。"],
])("a text in %s is told by its letters", (encoding, words) => {
  const text = `(S ${words.replace(/\S+/g, "(NN $&)")})\n`.repeat(30);
  const folder = folderWith({ "a.mrg": iconv.encode(text, encoding) });
  expect(pltig(folder, "convert a.mrg --to tokens").lines[0]).toBe(words);
});
