// The main job on real files. The corpora have licences of their own, so nothing here quotes them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig } from "../product";
import { corpus, hasData } from "../realData";
import { sentences } from "../toy";
import { openEditor, POLLING } from "./user";

const SETTINGS = '{ "model": { "kind": "extracted" } }';
const folder = folderWith(
  hasData && {
    "english/masc.mrg": readFileSync(corpus("masc/train/sw2078-ms98-a-trans.mrg")),
    "english/pltig.json": SETTINGS,
    "icelandic/icepahc.psd": readFileSync(corpus("icepahc/train/1883.voggur.nar-fic.psd")),
    "icelandic/pltig.json": SETTINGS,
  },
);
const user = hasData && (await openEditor(folder, { "pltig.learnOnSave": false }));
afterAll(() => user && user.close());
const { page, press } = user;

const wordsOf = (text) => sentences(text).map(({ tokens }) => tokens.map(({ word }) => word));

/**
 * Waits until the editor has as many warnings as the command line, which does not run under the imitation. Returns the
 * first of them, or else the first hint.
 */
async function expectFlags(file) {
  const [project, name] = file.split("/");
  const { records, status } = pltig(join(folder, project), `check ${name} --all --json`);
  expect(status).toBeLessThan(2);
  const warnings = records.filter(({ severity }) => severity === "warning");
  const count = () => page.locator('[id="status.problems"]').innerText();
  await expect.poll(count, { timeout: 3 * POLLING.timeout }).toMatch(new RegExp(`^\\s*0\\s+${warnings.length}\\b`));
  return warnings[0] ?? records[0];
}

async function open(file) {
  await user.runCommand("View: Close All Editors");
  const [, name] = file.split("/");
  await press("Control+p");
  await page.getByPlaceholder("Search files by name").fill(name);
  await user.pick(name);
  await page.locator(".tab.active", { hasText: name }).waitFor();
}

async function train() {
  await user.runCommand("PLTIG: Train");
  await user.waitForNotice("Trained the extracted model");
  await user.statusItem("extracted").waitFor();
  await user.clearNotices();
}

function expectSaved(file) {
  const save = async () => {
    await press("Control+s");
    return user.text(file);
  };
  return expect.poll(save, POLLING);
}

/** Reads the first flag, fixes it, and adds the sentence by its suggestion. */
async function annotate(file, sentence, expectedTree) {
  const original = user.text(file);
  const flag = await expectFlags(file);
  await user.goTo(flag.line, flag.column);
  const hover = page.locator(".monaco-hover:not(.hidden)", { hasText: flag.message });
  const showHover = async () => {
    await press("Escape", "Control+k", "Control+i");
    return hover
      .locator("img")
      .first()
      .waitFor({ timeout: 2000 })
      .then(
        () => 1,
        () => 0,
      );
  };
  await expect.poll(showHover, POLLING).toBeGreaterThan(0);
  await user.screenshot(`${file.split("/")[0]}-flag`);
  await press("Control+e", "Enter");
  await expectSaved(file).not.toBe(original);
  const fixed = user.text(file);
  expect(wordsOf(fixed)).toEqual(wordsOf(original));
  expect((await expectFlags(file))?.message).not.toBe(flag.message);

  await press("Control+Home", "Enter", "Enter", "ArrowUp", "ArrowUp", `=${sentence}`);
  const lastWord = sentence.split(" ").at(-2);
  await page.locator(".view-zones .ghost-text, .ghost-text-decoration", { hasText: lastWord }).first().waitFor();
  await user.screenshot(`${file.split("/")[0]}-suggestion`);
  await press("Tab");
  await expectSaved(file).toMatch(expectedTree);
  expect(user.text(file).endsWith(fixed)).toBe(true);
}

test.skipIf(!hasData)("a MASC file is flagged, fixed, added to and trained on", { timeout: 300_000 }, async () => {
  await open("english/masc.mrg");
  await user.statusItem("English (bundled)").waitFor();
  const tree = /^\( \(S \(NP-SBJ \(DT The\) \(NN keeper\)\)\s+\(VP \(VBD opened\)/;
  await annotate("english/masc.mrg", "The keeper opened the gate .", tree);
  await train();
  await expectFlags("english/masc.mrg");
  expect(user.electron.scriptsRun()).toEqual(expect.arrayContaining(["pltig.js", "worker.js", "trainer.js"]));
});

test.skipIf(!hasData)("so is an IcePaHC file, which first needs a model", { timeout: 300_000 }, async () => {
  await open("icelandic/icepahc.psd");
  await train();
  await annotate(
    "icelandic/icepahc.psd",
    "Hann tók hestinn .",
    /^\( \(IP-MAT \(NP-SBJ \(PRO-N Hann-hann\)\)\s+\(VBDI tók-taka\)/,
  );
});
