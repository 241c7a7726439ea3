// What the server gives the tree panel, its hovers and the side bar.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-jsonrpc/node";
import { forecastOf } from "../../client/webviews/tree/forecast";
import { seeded } from "../../server/src/statistics/random";
import { folderWith, pltig } from "../product";
import { MENDED, SLIP, toyTreebank } from "../toy";
import { startClient } from "./client";

const TRACED = "( (S (NP-SBJ-1 (DT a) (NN heron)) (VP (VBD waited) (NP (-NONE- *-1))) (. .)))";
const folder = folderWith({
  "toy.mrg": toyTreebank(150),
  "work/new.mrg": `${MENDED}\n( (? a heron slept .))\n${SLIP}\n`,
});
pltig(folder, "train toy.mrg --kind extracted");
const client = await startClient(folder, {
  options: { theme: "light", hasTreePanel: true, settings: { flags: "all" } },
});
afterAll(() => client.stop());

const at = (document, target) => ({ uri: document.uri, position: document.positionOf(target) });
const panelAt = (document, target, view = "tree") => document.panelAt(document.positionOf(target), { view });
const hoverAt = async (document, target) => (await document.ask("hover", at(document, target))).contents.value;

test("a plain line and an unfinished tree come with their suggestion and their neighbours", async () => {
  const document = client.open("untitled:plain", `${MENDED}\n\na fox slept .\n\n( (? a heron slept .))\n`);
  const plain = await panelAt(document, "a fox slept");
  expect(plain.panes.map(({ title }) => title)).toEqual(["Suggestion"]);
  expect(plain.sentence).toMatchObject({
    wordsBefore: "the owl saw a fox near the barn .",
    wordsAfter: "a heron slept .",
  });
  expect((await panelAt(document, "heron")).panes.map(({ title }) => title)).toEqual(["Annotation", "Suggestion"]);
  expect((await panelAt(document, "owl")).suggests).toBeFalsy();
});

test("an arrow leads from a trace to its antecedent in the panel, the hover and both exports", async () => {
  const document = client.open("untitled:traced", TRACED);
  const [{ nodes, arrows }] = (await panelAt(document, "heron")).panes;
  expect(arrows.map(({ from, to }) => [nodes[from].text, nodes[to].text])).toEqual([["*-1", "NP-SBJ-1"]]);
  const [, picture] = /base64,([^)]*)/.exec(await hoverAt(document, "*-1"));
  expect(Buffer.from(picture, "base64").toString()).toContain("<polygon");
  const exported = async (format) => (await client.request("pltig/export", { ...at(document, "heron"), format })).text;
  expect(await exported("svg")).toContain("<polygon");
  expect(await exported("forest")).toMatch(/\\draw\[->/);
});

test("a derivation is in plain words, and a link away from a flag's hover", async () => {
  const document = client.open("untitled:slip", SLIP);
  await document.diagnostics((found) => found.length > 0);
  const [{ nodes }] = (await panelAt(document, "near", "derivation")).panes;
  expect(nodes.find(({ text }) => text === "near").caption).toMatch(/^modifies NP, <?\d+%$/);
  const hover = await hoverAt(document, "PP-LOC");
  expect(hover.match(/base64,/g)).toHaveLength(1);
  expect(hover).toContain("[Show the derivation](command:pltig.showPanel?");
});

test("the likeliest label is the right one, whatever the node is called now", async () => {
  const wrong = MENDED.replace("NP-SBJ", "PP").replace("(VBD", "(NN");
  const document = client.open("untitled:labels", `${wrong}\n${toyTreebank(20)}`);
  const labelsAt = (target) => client.request("pltig/likelyLabels", at(document, target));
  expect((await labelsAt("(NN saw"))[0].label).toBe("VBD");
  document.type(document.text.indexOf("NN saw"), "VBD", 2);
  expect((await labelsAt("(PP (DT"))[0].label).toBe("NP-SBJ");
  expect((await labelsAt("(NP (DT a"))[0].label).toBe("NP");
});

test("the overview counts a closed file, and knows its first unfinished tree and its first flag", async () => {
  const files = await client.request("pltig/overview", {});
  const file = files.find(({ name }) => /^work[\\/]new.mrg$/.test(name));
  expect(file).toMatchObject({ trees: 3, words: 22, finished: 2, firstUnfinished: { start: { line: 1 } } });
  expect(file.changed).toBeGreaterThan(0);
  expect(files.find(({ name }) => name === "toy.mrg").changed).toBe(0);
  expect(await client.request("pltig/fileFlags", { uri: file.uri })).toMatchObject({
    count: 1,
    first: { start: { line: 2 } },
  });
});

test("cancelling the network's stage keeps the extracted model", async () => {
  const fresh = folderWith({ "toy.mrg": toyTreebank(120), "pltig.json": '{ "model": { "startFrom": false } }' });
  const trainer = await startClient(fresh);
  const source = new CancellationTokenSource();
  const training = trainer.request("pltig/train", {}, source.token);
  const { message } = await trainer.waitFor(() =>
    trainer.notices.find(({ stage, message }) => stage === "Training the network" && message.includes("left")),
  );
  expect(message).toMatch(/^Training the network, up to \d+ (s|min) left$/);
  source.cancel();
  await expect(training).rejects.toThrow("cancelled");
  expect((await trainer.request("pltig/status", {})).model.kind).toBe("extracted");
  expect(existsSync(join(fresh, ".pltig", "model"))).toBe(true);
  await trainer.stop();
});

const COMMANDS = [
  ["wrap", "VP"],
  ["unwrap"],
  ["relabel", "PP"],
  ["cycleLabel", "NP-SBJ NP-OB1", "NP PP"],
  ["toggleFunctionTag", "TMP"],
  ["attachHigher"],
  ["attachLower"],
  ["insertEmptyAfter", "NP *"],
  ["coindex"],
  ["reattach"],
];

test.each([
  ["on one line with its neighbours", `${MENDED} ${TRACED} ${SLIP}`],
  [
    "indented, with CRLF",
    pltig(".", "format --style penn", `${MENDED}\n${TRACED}\n${SLIP}`).stdout.replace(/\n/g, "\r\n"),
  ],
])("the page's forecast of an edit is what the server then sends: %s", async (name, text) => {
  const document = client.open(`untitled:${name.length}`, text);
  const random = seeded(1);
  const anyOf = (items) => items[Math.floor(random() * items.length)];
  const folded = [{ start: 0, end: 2 }];
  const stateAt = (position) =>
    client.request("pltig/panel", { uri: document.uri, position, view: "tree", withModel: false, folded });
  let state = await stateAt(document.positionOf("heron"));
  let madeCount = 0;
  for (let step = 0; step < 60; step++) {
    const [command, ...answers] = anyOf(COMMANDS);
    const length = command === "coindex" || command === "reattach" ? 2 : 1;
    const selections = Array.from({ length }, () => anyOf(state.panes[0].nodes).range);
    const forecast = forecastOf(state, { name: command, answers }, selections, folded);
    const before = document.text;
    const { cursor } = await document.command(command, selections, ...answers);
    expect(forecast !== undefined).toBe(document.text !== before);
    state = await stateAt(cursor?.range.start ?? selections[0].start);
    if (!forecast) continue;
    expect(forecast).toEqual(state);
    madeCount++;
  }
  expect(madeCount).toBeGreaterThan(20);
});
