// The server with a model over an encoder: present, missing, offered, and stopped in the middle of its work.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { CancellationTokenSource } from "vscode-jsonrpc/node";
import { folderWith, pltig, until } from "../product";
import { inFolder } from "../tinyEncoder";
import { toyTreebank } from "../toy";
import { startClient } from "./client";

const TOY = toyTreebank(60);
const LESSON = "( (S (NP-SBJ (DT the) (NN owl)) (VP (VBD slept) (ADVP (RB soundly))) (. .)))\n";
const SETTINGS = '{ "model": { "encoder": "tiny", "iterations": 40, "folds": false } }';

async function clientIn(folder) {
  vi.stubEnv("PLTIG_CACHE", join(folder, ".cache"));
  const client = await startClient(folder);
  onTestFinished(() => client.stop());
  return client;
}

const modelOf = async (client) => (await client.request("pltig/status", {})).model;

async function suggestionFor(client, words) {
  const document = client.open("next.mrg", words);
  await document.acceptAt(document.positionOf(0));
  return document.text.replace(/\s+/g, " ");
}

test("where the encoder goes missing the grammar serves, and what saves teach outlasts both changes", async () => {
  const folder = folderWith({ "toy.mrg": TOY, "pltig.json": SETTINGS, ...inFolder("tiny") });
  const client = await clientIn(folder);
  expect((await client.request("pltig/train", {})).summary).toContain("over tiny");
  const toy = client.open("toy.mrg", TOY);
  toy.type(TOY.length, LESSON);
  await client.connection.sendNotification("textDocument/didSave", { textDocument: { uri: toy.uri } });
  const expectTaught = async (model) => {
    await expect
      .poll(() => modelOf(client), { timeout: 60_000 })
      .toMatchObject({ ...model, learnedSince: "1 saved tree" });
    expect(await suggestionFor(client, "a fox slept soundly .")).toContain("(ADVP (RB soundly))");
  };
  await expectTaught({ kind: "contextual", encoder: "tiny" });

  pltig(folder, "encoder remove tiny");
  await expectTaught({ kind: "extracted", missingEncoder: "tiny" });
  expect(client.notices.filter(({ message }) => message?.includes("pltig encoder add"))).toHaveLength(1);
  pltig(folder, "encoder add tiny");
  await expectTaught({ kind: "contextual", encoder: "tiny" });
});

test("the offer names the encoder for the language, and a yes changes only that setting", async () => {
  const settings = '\uFEFF{\r\n\t// Ours.\r\n\t"train": ["*.mrg"]\r\n}\r\n';
  const folder = folderWith({ "toy.mrg": TOY, "pltig.json": settings });
  const client = await clientIn(folder);
  const offer = await client.request("pltig/encoderOffer", {});
  expect(offer).toMatchObject({ reason: "advice", message: expect.stringMatching(/roberta-base.*F1.*500 MB/) });
  await client.request("pltig/chooseEncoder", offer);
  const added = ',\r\n\t"model": {\r\n\t\t"encoder": "FacebookAI/roberta-base"\r\n\t}';
  const flat = (text) => text.replace(/\[\s*(.*?)\s*\]/s, "[$1]");
  expect(flat(readFileSync(join(folder, "pltig.json"), "utf8"))).toBe(settings.replace("]", `]${added}`));
  expect(await client.request("pltig/encoderOffer", {})).toMatchObject({ reason: "settings" });
  await expect(client.request("pltig/train", {})).rejects.toThrow("pltig encoder add FacebookAI/roberta-base");
});

test("cancelling and stopping in the middle of encoding leave the server whole", async () => {
  const folder = folderWith({ "toy.mrg": TOY, "pltig.json": SETTINGS, ...inFolder("tiny") });
  const client = await clientIn(folder);
  await client.request("pltig/train", {});
  const many = client.open("many.mrg", toyTreebank(3000, 2));
  const source = new CancellationTokenSource();
  client.notices.length = 0;
  const training = client.request("pltig/train", {}, source.token);
  await client.waitFor(() => client.notices.some(({ stage, share }) => stage?.startsWith("Encoding") && share > 0));
  source.cancel();
  await expect(training).rejects.toThrow("cancelled");
  expect(await suggestionFor(client, "a heron waited .")).toContain("(VP (VBD waited))");

  // Its trees are being encoded for their flags.
  const stored = () => readdirSync(join(folder, ".cache/vectors"), { recursive: true }).length;
  const before = stored();
  many.type(0, toyTreebank(300, 3).replaceAll("keeper", "warden"));
  await until(() => stored() > before + 5, "more vectors");
  await client.stop();
  expect(client.server.exitCode).toBe(0);
});
