// A short round of what differs most on Windows. `npm run test:windows:round` runs it on Windows' own Node.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, pltig } from "../product";
import { startClient } from "../protocol/client";
import { SLIP, toyTreebank } from "../toy";

const TEXT = toyTreebank(60).replaceAll("\n", "\r\n");
const folder = folderWith({ "texts/a.mrg": TEXT, "texts/þ/b.mrg": SLIP, "pltig.json": "{}" });
const textOf = (name) => readFileSync(join(folder, name), "utf8");

test("the bundled model parses into a file", () => {
  expect(pltig(folder, "parse -o out.txt", "The café closed.")).toMatchObject({ status: 0, stderr: "" });
  expect(textOf("out.txt")).toMatch(/\(S .*\(NN café\)/);
});

test("a glob with backslashes finds the files under it", () => {
  expect(pltig(folder, "search --count _ROOT_ texts\\**\\*.mrg")).toMatchObject({ status: 0, stdout: "61\n" });
});

test("a write keeps the line ends, and leaves nothing behind", () => {
  expect(pltig(folder, "format --write texts/a.mrg").status).toBe(0);
  expect(textOf("texts/a.mrg")).toMatch(/\r\n +\(/);
  expect(pltig(folder, "format --style line --write texts/a.mrg").status).toBe(0);
  expect([textOf("texts/a.mrg"), readdirSync(join(folder, "texts")).sort()]).toEqual([TEXT, ["a.mrg", "þ"]]);
});

test("the server flags a slip with a model that the command has trained", async () => {
  expect(pltig(folder, "train texts/a.mrg --kind extracted --no-folds").status).toBe(0);
  const client = await startClient(folder);
  onTestFinished(() => client.stop());
  expect((await client.request("pltig/status", {})).model).toMatchObject({ kind: "extracted" });
  const flags = await client.open("texts/þ/b.mrg", SLIP).diagnostics((found) => found.length > 0);
  expect(flags[0].message).toContain("NP");
});
