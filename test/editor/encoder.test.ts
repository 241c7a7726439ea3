// The offers of a pretrained encoder in a real editor. Its hub has no address, and is reached through the editor's proxy.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { afterAll, expect, test } from "vitest";
import { startHub } from "../localHub";
import { folderWith, PLTIG } from "../product";
import { tinyEncoder } from "../tinyEncoder";
import { toyTreebank } from "../toy";
import { openEditor } from "./user";

const { files } = tinyEncoder();
const hub = await startHub({
  "lab/tiny": files,
  "FacebookAI/roberta-base": { ...files, "model.safetensors": Buffer.alloc(6e6) },
});
const folder = folderWith({
  "toy.mrg": `${toyTreebank(30)}\n( (? the owl slept .))\n`,
  "pltig.json": '{ "model": { "iterations": 4, "folds": false } }',
});
// A teammate has trained the model.
await promisify(execFile)(process.execPath, [PLTIG, ..."train toy.mrg --encoder lab/tiny".split(" ")], {
  cwd: folder,
  env: { ...process.env, HF_ENDPOINT: hub.url, PLTIG_CACHE: folderWith() },
});
hub.requests = [];
const user = await openEditor(folder, { "http.proxy": hub.url });
afterAll(() => user.close());
const notice = (text) => user.page.locator(".notification-list-item", { hasText: text });
const button = (text, name) => notice(text).getByRole("button", { name, exact: true });

test("a model whose encoder is missing serves by its grammar until the user has said Download", async () => {
  await user.open("toy.mrg");
  await user.statusItem("encoder missing").waitFor();
  await button("lab/tiny is needed", "Download").waitFor();
  await user.screenshot("encoder-missing");
  expect(hub.requests).toEqual([]);
  await button("lab/tiny is needed", "Download").click();
  await user.statusItem("contextual").waitFor();
  expect(await user.hover(user.page.locator(".view-line span", { hasText: /^VP$/ }).first())).toContain("derivation");
  expect(user.electron.scriptsRun()).toContain("encoder.js");
});

test("training recommends an encoder once and does not wait, and a cancelled download changes nothing", async () => {
  hub.fault = "held";
  const settings = user.text("pltig.json");
  await user.runCommand("PLTIG: Train");
  await user.waitForNotice("Trained the extracted model");
  await user.screenshot("encoder-offer");
  await button(/roberta-base would give.*500 MB/, "Download and Train").click();
  await user.waitForNotice("3 of 6 MB");
  await user.screenshot("encoder-download");
  await button("Downloading", "Cancel").click();
  await notice("Downloading").waitFor({ state: "detached" });
  expect([user.text("pltig.json"), await notice(/fail|error|stopped/i).count()]).toEqual([settings, 0]);

  await user.clearNotices();
  await user.runCommand("PLTIG: Train");
  await user.waitForNotice("Trained the extracted model");
  expect(await notice("would give").count()).toBe(0);
});
