// Learning as the annotator works: what a save teaches, when it does not, and what a restart keeps.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, pltig, until } from "../product";
import { toyTreebank } from "../toy";
import { toyHistoricalTreebank } from "../toyWhole";
import { startClient } from "./client";

const SAGA = toyHistoricalTreebank(120);
/** It has a new word with an irregular lemma, a new tag, and a new construction. */
const LESSON = "( (IP-MAT (NP-SBJ (N-N hestur-hestur)) (VBDI sá-sjá) (ADVP (ADV betur-vel)) (. .-.)) (ID TOY,.121))\n";
const LEARNED = "(ADVP (ADV betur-vel))";
const NEXT_SENTENCE = "hundur fann betur .";

function trainedFolder(args, files = {}) {
  const folder = folderWith({ "saga.psd": SAGA, ...files });
  pltig(folder, `train saga.psd --no-folds ${args}`);
  return folder;
}

async function suggestionFor(client, sentence, { name = "next.psd", earlier = toyHistoricalTreebank(3) } = {}) {
  const document = client.open(name, earlier + sentence);
  const position = document.positionOf(document.text.length);
  await document.acceptAt(position);
  return document.text.slice(earlier.length).replace(/\s+/g, " ");
}

async function addAndSave(client, document, text, removedLength = 0) {
  document.type(document.text.length - removedLength, text, removedLength);
  await client.connection.sendNotification("textDocument/didSave", { textDocument: { uri: document.uri } });
}

const learnedSince = async (client) => (await client.request("pltig/status", {})).model.learnedSince;
const untilLearned = (client, count) => until(async () => (await learnedSince(client)) === count, count);

describe.each(["--kind extracted", "--kind contextual --iterations 15"])("a model trained with %s", (args) => {
  test("learns a tag, a lemma and a construction from one save, keeps them over a restart, and can be corrected", async () => {
    const folder = trainedFolder(args);
    const stored = readFileSync(join(folder, ".pltig/model"));
    let client = await startClient(folder);
    expect(await suggestionFor(client, NEXT_SENTENCE)).not.toContain("ADV");
    await addAndSave(client, client.open("saga.psd", SAGA), LESSON);
    await untilLearned(client, "1 saved tree");
    expect(await suggestionFor(client, NEXT_SENTENCE)).toContain(LEARNED);
    expect(await suggestionFor(client, "hundur fann báta .")).toContain("(NP-OB1 (N-A báta-bátur))");
    await until(() => existsSync(join(folder, ".pltig/lessons.json")));
    await client.stop();

    client = await startClient(folder);
    const saga = client.open("saga.psd", SAGA + LESSON);
    await untilLearned(client, "1 saved tree");
    expect(await suggestionFor(client, NEXT_SENTENCE)).toContain(LEARNED);
    const corrected = "(ADJP (ADVR betur-betur))";
    await addAndSave(client, saga, LESSON.replace(LEARNED, corrected), LESSON.length);
    await until(async () => (await suggestionFor(client, NEXT_SENTENCE)).includes(corrected), "the correction");
    expect(await learnedSince(client)).toBe("1 saved tree");
    await client.stop();
    expect(readFileSync(join(folder, ".pltig/model")).equals(stored)).toBe(true);
  });
});

test("held-out files, unfinished trees and a new layout teach nothing, and the setting switches learning off", async () => {
  const folder = trainedFolder("--kind extracted", { "pltig.json": '{ "heldOut": ["test.psd"] }', "test.psd": SAGA });
  const client = await startClient(folder);
  const otherLesson = (number) => LESSON.replace("hestur-", `hestur${number}-`);
  await addAndSave(client, client.open("test.psd", SAGA), otherLesson(1));
  const saga = client.open("saga.psd", SAGA);
  await addAndSave(client, saga, "( (? hestur sá báta .))\n");
  saga.type(1, "\n  ");
  await addAndSave(client, saga, LESSON);
  await until(() => existsSync(join(folder, ".pltig/lessons.json")));
  expect(await learnedSince(client)).toBe("1 saved tree");

  await client.connection.sendNotification("workspace/didChangeConfiguration", {
    settings: { pltig: { learnOnSave: false } },
  });
  await untilLearned(client, undefined);
  expect(await suggestionFor(client, NEXT_SENTENCE)).not.toContain("ADV");
  await client.stop();
});

test("lessons that have done worse than the stored model are set aside, and a training drops them", async () => {
  const folder = trainedFolder("--kind extracted");
  let client = await startClient(folder);
  await addAndSave(client, client.open("saga.psd", SAGA), LESSON);
  const path = join(folder, ".pltig/lessons.json");
  await until(() => existsSync(path));
  await client.stop();
  const lessons = JSON.parse(readFileSync(path, "utf8"));
  writeFileSync(path, JSON.stringify({ ...lessons, trials: Array(12).fill([0, 4]) }));

  client = await startClient(folder);
  await addAndSave(client, client.open("saga.psd", SAGA + LESSON), LESSON.replace("hestur-", "hundur-"));
  await client.waitFor(() =>
    client.notices.some(({ message }) => message?.includes("did worse than the stored model")),
  );
  expect(await suggestionFor(client, NEXT_SENTENCE)).not.toContain("ADV");
  const { trials } = await until(() => {
    const now = JSON.parse(readFileSync(path, "utf8"));
    return now.trees.length === 2 && now;
  });
  const [stored, taught] = trials.at(-1);
  expect([stored > 0, taught]).toEqual([true, 0]);
  await client.stop();

  writeFileSync(path, JSON.stringify(lessons));
  pltig(folder, "train saga.psd --no-folds --kind extracted --seed 2");
  client = await startClient(folder);
  await addAndSave(client, client.open("saga.psd", SAGA), toyHistoricalTreebank(1, 9, "gest"));
  await until(() => readFileSync(path, "utf8").includes("gest"));
  expect(await learnedSince(client)).toBe("1 saved tree");
  await client.stop();
});

test("a lemma that was corrected before a reload is learned when it is saved after it", async () => {
  const client = await startClient(trainedFolder("--kind extracted"));
  const saga = client.open("saga.psd", SAGA.replace("hestur-hestur", "hestur-hross"));
  expect(await suggestionFor(client, "hestur fann báta .")).toContain("hestur-hestur");
  await addAndSave(client, saga, "");
  await untilLearned(client, "1 saved tree");
  expect(await suggestionFor(client, "hestur fann báta .")).toContain("hestur-hross");
  await client.stop();
});

test("a damaged file of lessons is named, and suggestions go on", async () => {
  const folder = trainedFolder("--kind extracted", { ".pltig/lessons.json": "<<<<<<< HEAD\n{" });
  const client = await startClient(folder);
  expect(await suggestionFor(client, "hundur fann báta .")).toContain("NP-OB1");
  await client.waitFor(() => client.notices.some(({ message }) => message?.includes("lessons.json is damaged")));
  await client.stop();
});

test("the bundled model learns from a save too, and an English workspace trains on from it", async () => {
  const text = toyTreebank(10);
  const client = await startClient(folderWith({ "notes.mrg": text, "pltig.json": '{ "model": { "folds": false } }' }));
  const next = { name: "next.mrg", earlier: "" };
  expect(await suggestionFor(client, "Our neighbours bought a blue car .", next)).toContain("(JJ blue)");
  const lesson = "( (S (NP-SBJ (PRP We)) (VP (VBD painted) (NP (DT the) (COL blue) (NN door))) (. .)))\n";
  await addAndSave(client, client.open("notes.mrg", text), lesson);
  await untilLearned(client, "1 saved tree");
  expect(await suggestionFor(client, "Our neighbours bought a blue car .", next)).toContain("(COL blue)");
  expect((await client.request("pltig/train", {})).summary).toContain("starting from the English model");
  expect(await suggestionFor(client, "Did anyone water the plants ?", next)).toContain("(SQ (VBD Did)");
  await client.stop();
});

test("a save refreshes the flags on the screen, and the saved tree does not vouch for itself", async () => {
  const client = await startClient(trainedFolder("--kind extracted"), { options: { settings: { flags: "all" } } });
  const similar = client.open("next.psd", SAGA + LESSON.replace("hestur-hestur", "hundur-hundur"));
  const lastLine = similar.positionOf("betur").line;
  const range = { start: { line: lastLine, character: 0 }, end: similar.positionOf(similar.text.length) };
  const flagsOfLast = (diagnostics) => diagnostics.filter((flag) => flag.range.start.line >= lastLine);
  await client.connection.sendNotification("pltig/visible", { uri: similar.uri, range });
  const before = flagsOfLast(await similar.diagnostics((all) => flagsOfLast(all).length > 0));
  const saga = client.open("saga.psd", SAGA);
  await addAndSave(client, saga, LESSON);
  await client.connection.sendNotification("pltig/visible", { uri: saga.uri, range });
  await similar.diagnostics((all) => flagsOfLast(all).length < before.length);
  expect(flagsOfLast(await saga.diagnostics())).toHaveLength(before.length);
  await client.stop();
});
