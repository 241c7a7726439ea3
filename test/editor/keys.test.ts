// The keys in the text and in the tree panel, as other keyboards than the American one send them.
import { contributes } from "../../package.json";
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { folderWith } from "../product";
import { openEditor, POLLING } from "./user";

const TREE = "(S (NP (DT The) (NN owl)) (VP (VBD saw) (NP (DT a) (NN fox))))\n";
const folder = folderWith({
  "letter.mrg": TREE,
  "english.mrg": readFileSync("examples/english.mrg"),
  "draft.mrg": "( (? The keeper watched the boats in the bay .))\n",
  "notes.txt": "Not a treebank.\n",
});
const user = await openEditor(folder, { "files.autoSave": "afterDelay", "files.autoSaveDelay": 50 });
afterAll(() => user.close());
const { page, press, pressForeign } = user;

test("every Ctrl+E key is without punctuation, and only in a treebank's text", () => {
  const bindings = contributes.keybindings.filter(({ key }) => key.startsWith("ctrl+e "));
  expect(bindings.length).toBeGreaterThan(0);
  expect(new Set(bindings.map(({ key, when }) => `${key} ${when}`)).size).toBe(bindings.length);
  for (const { key, when } of bindings) {
    expect(key).toMatch(/^ctrl\+e ([a-z]|enter|(shift\+)?(left|right|up|down))$/);
    expect(when).toMatch(/^editorTextFocus && editorLangId == treebank( && |$)/);
  }
});

test("Ctrl+E starts an edit", async () => {
  await user.open("letter.mrg");
  await user.statusItem("English").waitFor();
  // The tab changes a moment before its text does.
  const nounPhrases = page.locator(".view-line span > span", { hasText: /^NP$/ });
  await expect.poll(() => nounPhrases.count(), POLLING).toBe(2);
  await user.goTo(1, 6);
  await press("Control+e", "d");
  await user.expectText("letter.mrg").toBe("(S (DT The) (NN owl) (VP (VBD saw) (NP (DT a) (NN fox))))");
});

test("Ctrl+E outside a treebank still opens Quick Open", async () => {
  await user.open("notes.txt");
  await page.locator(".view-line", { hasText: "Not" }).click();
  await press("Control+e");
  await expect.poll(() => page.getByPlaceholder("Search files by name").isVisible(), POLLING).toBe(true);
  await press("Escape");
});

test("the palette shows the Ctrl+E keys", async () => {
  await user.open("english.mrg");
  await page.locator(".view-line").first().click();
  await press("F1");
  await page.locator(".quick-input-box input").fill(">PLTIG: Re");
  const keysOf = (title) => page.locator(".quick-input-list-entry", { hasText: title }).locator(".monaco-keybinding");
  await expect.poll(() => keysOf("Review: Next").textContent(), POLLING).toMatch(/^Ctrl\+E\s*G$/);
  expect(await keysOf("Relabel").textContent()).toMatch(/^Ctrl\+E\s*L$/);
  await user.screenshot("palette-keys");
  await press("Escape");
});

test("Ctrl+E then G, B and Q walk the review and search", async () => {
  const selected = user.view("Review").locator(".monaco-list-row.selected");
  // A row is selected before its file has opened, and a key that is pressed in between reaches no editor.
  const openedRow = async () => {
    const [, file, line] = /(\S+):(\d+)$/.exec(await selected.getAttribute("aria-label"));
    const cursor = await page.locator("#status\\.editor\\.selection").textContent();
    const hasFocus = await page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).isVisible();
    return hasFocus && cursor.includes(`Ln ${line},`) ? selected.getAttribute("data-index") : "none";
  };
  await user.runCommand("PLTIG: Review Corpus");
  await expect.poll(openedRow, POLLING).toBe("0");
  await press("Control+e", "g");
  await expect.poll(openedRow, POLLING).toMatch(/^[12]$/);
  await press("Control+e", "b");
  await expect.poll(openedRow, POLLING).toBe("0");
  await press("Control+e", "q");
  await page.getByPlaceholder("A Tregex pattern").waitFor();
  await press("Escape");
});

test("the panel takes keys typed with AltGr, French digits, and Russian and Greek letters", async () => {
  const CTRL_ALT = 0b11;
  const SHIFT = 0b1000;
  const panel = page.frameLocator("iframe.webview.ready").last().frameLocator("#active-frame");
  const toolbar = (text) => panel.locator("nav", { hasText: text }).waitFor();
  const view = (name) => panel.locator('[aria-pressed="true"]', { hasText: name }).waitFor();

  await user.runCommand("View: Show Explorer");
  await user.open("draft.mrg");
  await user.runCommand("PLTIG: Show the Tree Panel");
  await panel.locator(".node", { hasText: "keeper" }).first().click();

  await pressForeign("é", "Digit2");
  await view("Derivation");
  await pressForeign("1", "Digit1", SHIFT);
  await view("Tree");
  await pressForeign('"', "Digit3");
  await toolbar("parse 1 of");

  // German and Icelandic, on Windows.
  await pressForeign("]", "Digit9", CTRL_ALT);
  await toolbar("parse 2 of");
  await pressForeign("[", "Digit8", CTRL_ALT);
  await toolbar("parse 1 of");

  // None of these is the digit: a shortcut of the editor's, the American @, and the French AltGr+2.
  await pressForeign("1", "Digit1", CTRL_ALT);
  await pressForeign("@", "Digit2", SHIFT);
  await pressForeign("~", "Digit2", CTRL_ALT);
  // French, on Windows.
  await pressForeign("]", "Minus", CTRL_ALT);
  await toolbar("parse 2 of");
  await view("Parse");

  // Russian and Greek letters stand for the Latin ones on their keys.
  await press("1");
  await view("Tree");
  await panel.locator(".node", { hasText: "keeper" }).first().click();
  await pressForeign("ч", "KeyX");
  await user.expectText("draft.mrg").toContain("(? keeper)");
  await pressForeign("ζ", "KeyZ");
  await user.expectText("draft.mrg").toContain("The keeper watched");
});
