// The annotator's main job in a real editor: flags at once, training, hovers, and accepting a suggested tree.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig, until } from "../product";
import { toyTreebank } from "../toy";
import { openEditor } from "./user";

const WRONG_TREE =
  "( (S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (NP (NP (DT a) (NN fox) (IN near)) (NP (DT the) (NN barn)))) (. .)))\n";
const text = pltig(".", "format", WRONG_TREE + toyTreebank(150)).stdout;
const folder = folderWith({
  "toy.mrg": text,
  "english.mrg": readFileSync("examples/english.mrg"),
  "pltig.json": '{ "train": ["toy.mrg"], "model": { "kind": "induced" } }',
});
const user = await openEditor(folder);
afterAll(() => user.close());
const { page } = user;

test("an English file gets labelled flags with no training", async () => {
  await user.open("english.mrg");
  await page.locator(".statusbar-item", { hasText: "PLTIG: English (bundled)" }).waitFor();
  expect(await user.hover(page.locator(".squiggly-warning").last())).toContain("harbour");
  await user.screenshot("bundled");
});

test("open a file, train, see a flag, hover, and accept ghost text with Tab", { timeout: 240_000 }, async () => {
  await user.open("toy.mrg");
  await page.locator(".statusbar-item", { hasText: "PLTIG" }).click();
  await user.waitForNotice("Trained the induced model on 151 finished trees");
  await page.locator(".statusbar-item", { hasText: "PLTIG: induced" }).waitFor();
  await page.locator(".codelens-decoration").first().waitFor();

  expect(await user.hover(page.locator(".squiggly-warning").first())).toContain("the model’s");
  await user.screenshot("flag");
  expect(await user.hover(page.locator(".view-line span", { hasText: /^VP$/ }).nth(1))).toContain("derivation");
  await user.screenshot("derivation-dark");
  await user.setTheme("Light Modern");
  expect(await user.hover(page.locator(".view-line span", { hasText: /^VP$/ }).nth(1))).toContain("#1f1f1f");
  await user.screenshot("derivation-light");

  await page.locator(".view-line").first().click();
  for (const key of ["Control+Home", "Enter", "Enter", "ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
  await page.keyboard.type("a heron chased the old keeper .", { delay: 20 });
  await page.locator(".view-zones .ghost-text, .ghost-text-decoration", { hasText: "keeper" }).first().waitFor();
  await user.screenshot("ghost-text");
  await page.keyboard.press("Tab");
  const saved = await until(async () => {
    await page.keyboard.press("Control+s");
    const onDisk = readFileSync(join(folder, "toy.mrg"), "utf8");
    return onDisk !== text && onDisk.startsWith("(") ? onDisk : undefined;
  }, "the accepted tree");
  expect(saved.endsWith(text)).toBe(true);
  expect(pltig(folder, "convert toy.mrg --to tagged").lines[0]).toBe(
    "a/DT heron/NN chased/VBD the/DT old/JJ keeper/NN ./.",
  );
});

test("the server, its workers and the trainer all ran under imitated Electron", () => {
  expect(user.electron.scriptsRun()).toEqual(expect.arrayContaining(["pltig.js", "worker.js", "trainer.js"]));
});
