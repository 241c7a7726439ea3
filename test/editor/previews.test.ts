// A change to many trees in a real editor: whatever happens while its preview is open, Apply writes that or nothing.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith } from "../product";
import { openEditor, POLLING } from "./user";

const FILES = {
  "closed.mrg": "(S (NP (NN owls)) (VP (VBP hunt) (NP (NN mice))))\n(S (NP (NN bats)) (VP (VBP fly)))\n",
  "mixed.mrg": "(S (NP (NN eels))\r\n   (VP (VBP swim)))\n(S (NP (NN ants))\n   (VP (VBP dig)))\r\n",
  "plain.mrg": "(S (NP (NN herons)) (VP (VBP fish)))\n",
  "typed.mrg": "(S (NP (NN foxes)) (VP (VBP run)))\n",
};
const folder = folderWith({
  ...FILES,
  "verbs.q": "node: S\nquery: (VP iDoms {1}VBP)\nreplace_label{1}: VB\n",
  "subjects.tsurgeon": "NP=subject > S\n\nrelabel subject NP-SBJ\n",
});
const user = await openEditor(folder, { "editor.autoClosingBrackets": "never", "pltig.flags": "off" });
afterAll(() => user.close());
const { page, press, changes } = user;

const texts = () => Object.fromEntries(Object.keys(FILES).map((name) => [name, user.text(name)]));
const changed = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));

async function expectSaved(expected) {
  const saveAndRead = async () => {
    await user.runCommand("File: Save All Files");
    return texts();
  };
  await expect.poll(saveAndRead, { ...POLLING, interval: 300 }).toEqual(expected);
}

async function prepend(name, text) {
  await user.open(name);
  await user.focusText();
  await page.locator(`.monaco-editor.focused[data-uri$="${name}"]`).waitFor();
  await press("Control+Home");
  await page.keyboard.insertText(text);
  await page.locator(".tab.dirty", { hasText: name }).waitFor();
}

test("a script's changes find their trees after lines are added, and one command undoes them", async () => {
  await user.open("subjects.tsurgeon");
  await page.locator(".codelens-decoration a", { hasText: "Run: preview the changes" }).click();
  await changes.getByText("6 trees").waitFor();
  await changes.locator(".monaco-list-row", { hasText: "mice" }).click();
  await page.locator(".monaco-diff-editor .char-insert").first().waitFor();
  expect(await changes.getByRole("tree").getByRole("checkbox", { checked: false }).count()).toBe(0);
  await user.screenshot("preview-dark");

  const before = {
    ...FILES,
    "closed.mrg": `# On disk.\n${FILES["closed.mrg"]}`,
    "typed.mrg": `\n${FILES["typed.mrg"]}`,
  };
  writeFileSync(join(folder, "closed.mrg"), before["closed.mrg"]);
  await prepend("typed.mrg", "\n");
  await user.applyPreview();
  await user.waitForNotice("Changed 6 trees in 4 files");
  await expectSaved(changed(before, (text) => text.replaceAll("(S (NP", "(S (NP-SBJ")));

  await user.runCommand("PLTIG: Undo the Last Rewrite");
  await expectSaved(before);
});

test("so do a revision query's", async () => {
  await user.clearNotices();
  await user.open("verbs.q");
  await page.locator(".codelens-decoration a", { hasText: "Run: preview the changes" }).click();
  await changes.getByText("VBP → VB").first().waitFor();
  const before = { ...texts(), "mixed.mrg": `\r\n${FILES["mixed.mrg"]}` };
  writeFileSync(join(folder, "mixed.mrg"), before["mixed.mrg"]);
  await press("Control+Enter");
  await expectSaved(changed(before, (text) => text.replaceAll("VBP", "VB")));
  await page.locator(".notification-list-item .monaco-button", { hasText: "Undo" }).click();
  await expectSaved(before);
});

test("Change Every Match writes nothing if one of its trees has changed, until that is unticked", async () => {
  await user.clearNotices();
  await user.runCommand("PLTIG: Change Every Match");
  await page.getByPlaceholder("A Tregex pattern").fill("VP");
  await press("Enter");
  await user.pick("Relabel");
  await press("=XP", "Enter");
  await changes.getByText("6 trees").waitFor();
  const before = { ...texts(), "closed.mrg": user.text("closed.mrg").replace("bats", "moths") };
  writeFileSync(join(folder, "closed.mrg"), before["closed.mrg"]);
  await user.applyPreview();
  await user.waitForNotice(/bats.*closed.mrg|closed.mrg.*bats/);
  await user.screenshot("preview-refused");
  await expectSaved(before);

  await user.clearNotices();
  await changes.locator(".monaco-list-row", { hasText: "bats" }).getByRole("checkbox").click();
  await user.applyPreview();
  await user.waitForNotice("Changed 5 trees");
  await expectSaved(changed(before, (text) => text.replace(/\(VP (?!\(VBP fly)/g, "(XP ")));
});

test("Rename reaches unsaved text that is open as plain text, and an open file keeps its mixed line ends", async () => {
  await user.clearNotices();
  await user.open("mixed.mrg");
  await user.open("plain.mrg");
  await user.runCommand("Change Language Mode");
  await page.getByPlaceholder("Select Language Mode").fill("Plain Text");
  await user.pick("Plain Text");
  const before = { ...texts(), "plain.mrg": `\n(FRAG (NP (NN rain)))\n${user.text("plain.mrg")}` };
  await prepend("plain.mrg", "(FRAG (NP (NN rain)))\n");

  await user.open("typed.mrg");
  await user.goTo(2, 5);
  await press("F2");
  await page.locator(".rename-box input:visible").fill("DP");
  await press("Enter");
  await changes.getByText("7 trees").waitFor();
  await prepend("plain.mrg", "\n");
  await user.applyPreview();
  await expectSaved(changed(before, (text) => text.replaceAll("(NP", "(DP")));
  await user.open("mixed.mrg");
  await page.locator(".view-line", { hasText: /DP.*eels/ }).waitFor();
});
