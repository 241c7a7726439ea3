// Which files the server's corpus-wide features cover.
import { chmodSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { URI } from "vscode-uri";
import { folderWith, pltig } from "../product";
import { SLIP, toyTreebank } from "../toy";
import { asSeenByProduct } from "../windows/wine.mjs";
import { startClient } from "./client";

const TREE = "(S (NP (N owls)) (VP (V hoot)))\n";
const uriIn = (folder, name) => URI.file(asSeenByProduct(join(folder, name))).toString();

async function clientOf(folders, options = {}) {
  const client = await startClient(folders[0], { folders, options });
  onTestFinished(() => client.stop());
  return client;
}

const countOf = async (client, pattern) => (await client.request("pltig/search", { pattern, id: 1 })).count;

async function renamedFiles(document) {
  const { documentChanges } = await document.ask("rename", { position: document.positionOf("NP"), newName: "DP" });
  return documentChanges.map(({ textDocument: { uri, version }, edits }) => [uri, version, edits.length]).sort();
}

test("a file that is open through a link is searched and renamed once, as it is in the editor", async () => {
  const folder = folderWith({ "texts/a.mrg": TREE });
  symlinkSync("texts", join(folder, "mirror"));
  const client = await clientOf([folder]);
  expect(await countOf(client, "NP")).toBe(1);
  const document = client.open("mirror/a.mrg", TREE + TREE);
  expect(await countOf(client, "NP")).toBe(2);
  expect(await renamedFiles(document)).toEqual([[document.uri, 1, 2]]);
});

test("search, review and rename cover every folder of the workspace", async () => {
  const source = folderWith({ "toy.mrg": toyTreebank(150) });
  pltig(source, "train toy.mrg --kind extracted -o model");
  const files = { "a.mrg": SLIP, ".pltig/model": readFileSync(join(source, "model")) };
  const folders = [folderWith(files), folderWith(files)];
  const uris = folders.map((folder) => uriIn(folder, "a.mrg")).sort();
  const client = await clientOf(folders);
  const document = client.open("a.mrg", SLIP);
  expect(await countOf(client, "S")).toBe(2);
  expect((await client.request("pltig/review", {})).flags.map(({ uri }) => uri).sort()).toEqual(uris);
  expect((await renamedFiles(document)).map(([uri]) => uri)).toEqual(uris);
});

test("rename works on the unsaved text of a file that is open under another language", async () => {
  const folder = folderWith({ "a.mrg": TREE, "b.mrg": TREE });
  const client = await clientOf([folder], { sharesOtherDocuments: true });
  const plainTextUri = uriIn(folder, "b.mrg");
  client.connection.onRequest("pltig/otherDocuments", () => ({ uris: [plainTextUri] }));
  client.connection.onRequest("pltig/documentText", () => ({ version: 7, text: TREE.repeat(3) }));
  const document = client.open("a.mrg", TREE);
  expect(await renamedFiles(document)).toEqual([
    [document.uri, 1, 1],
    [plainTextUri, 7, 3],
  ]);
});

test("rename refuses a read-only file by name", async () => {
  const folder = folderWith({ "a.mrg": TREE, "b.mrg": TREE });
  chmodSync(join(folder, "b.mrg"), 0o444);
  const client = await clientOf([folder]);
  await expect(renamedFiles(client.open("a.mrg", TREE))).rejects.toThrow(/b\.mrg: it is read-only/);
});

test("a pattern that matches nothing is marked in pltig.json", async () => {
  const folder = folderWith({ "a.mrg": TREE, "pltig.json": '{"train": ["*.mrg"],\n"heldOut": ["dev/*"]}' });
  const client = await clientOf([folder]);
  client.open("a.mrg", TREE);
  expect(await client.waitFor(() => client.published.get(uriIn(folder, "pltig.json"))?.diagnostics[0])).toMatchObject({
    code: "no-files",
    message: 'The "heldOut" pattern dev/* matches no file.',
    range: { start: { line: 1, character: 12 }, end: { line: 1, character: 19 } },
  });
});

test("a search covers the whole workspace from a nested project, and reads that in its own encoding from outside", async () => {
  const folder = folderWith({
    "a.mrg": TREE,
    "czech/pltig.json": '{ "encoding": "windows-1250", "train": ["*.gold"] }',
    "czech/b.mrg": Buffer.from("(S (NP (N \x9eena)) (VP (V \xe8te)))", "latin1"),
    "czech/c.gold": TREE,
  });
  const client = await clientOf([folder]);
  const search = (pattern, name) => client.request("pltig/search", { uri: client.uriOf(name), pattern, id: 1 });
  expect(await search("žena .. čte", "a.mrg")).toEqual({ count: 1, files: 3, notes: [] });
  expect(await search("NP", "czech/b.mrg")).toEqual({ count: 3, files: 3, notes: [] });
  const encodingOf = (name) => client.request("pltig/encoding", { uri: client.uriOf(name) });
  expect([await encodingOf("czech/b.mrg"), await encodingOf("a.mrg")]).toEqual(["windows-1250", null]);
});
