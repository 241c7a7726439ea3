// The panel and the text write what they show, however quick the hand, and nothing that they do not show.
import { afterAll, expect, test } from "vitest";
import { folderWith, until } from "../product";
import { openEditor, POLLING } from "./user";

const DRAFT = "( (? I saw (NP the man) in the park with the telescope .))";
const SAGA = `( (IP-MAT-SPE (NP-SBJ (N-N hús$-hús) (D-N $ið-hinn)) (VBDI brann)) (ID A,.1))

( (IP-MAT (NP-SBJ-1 (PRO-N það-það)) (VBDI féll-falla) (NP *ICH*-1)) (ID A,.2))`;
const folder = folderWith({
  "pins.mrg": `\n${DRAFT}\n`,
  "key.mrg": `${DRAFT}\n`,
  "plain.mrg": "( (S (NP-SBJ (PRP It)) (VP (VBD rained)) (. .)))\nThe keeper watched the boats .\n",
  "unsure.mrg": "She sent a postcard to her uncle when It snowed all night .\n",
  "own.mrg": "( (? The keeper watched (? the boats) .))\n",
  "saga.psd": `${SAGA}\n`,
  "pltig.json": JSON.stringify({ keys: { j: ["IP-SUB", "IP-MAT", "IP-IMP"] } }),
});
const user = await openEditor(folder, {
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 50,
  "pltig.learnOnSave": false,
});
afterAll(() => user.close());
const { page, press } = user;
let panel;

const tree = (name) => panel.getByRole("tree", { name });
const node = (name, pane = /Annotation/) => tree(pane).getByRole("treeitem", { name }).locator("rect, .head").first();
const status = (text) => panel.getByRole("status").getByText(text).waitFor();
const offered = (name) => panel.locator("#offer").getByRole("button", { name });
const flat = (text) => text.replace(/\s+/g, " ");
const force = { force: true };
const SUGGESTED = /Suggestion|Parse|parse/;

/** Forbids one phrase of the model's parse and pins another. Returns the phrases that the Tree view then draws. */
async function steer() {
  await offered("Accept").waitFor();
  await panel.getByRole("button", { name: "Parse", exact: true }).click();
  await panel.getByText("parse 1 of").waitFor();
  await node(/^PP\S* in the park\b(?! with)/, SUGGESTED).click(force);
  await press("!");
  await panel.getByText("1 forbidden").waitFor();
  await offered("Accept").waitFor();
  await node(/^NP the telescope/, SUGGESTED).click(force);
  await press("p");
  await panel.getByText("1 pinned").waitFor();
  await press("1");
  await tree("Suggestion").waitFor();
  await offered("Accept").waitFor();
  await panel.getByText("1 forbidden").waitFor();
  return tree("Suggestion").locator(".node.phrase > text:first-of-type").allTextContents();
}

async function expectWritten(name, phrases) {
  await user.expectText(name).not.toContain("?");
  expect(user.flatText(name).match(/(?<=\()[^\s()]+(?= \()/g)).toEqual(phrases);
  expect(user.flatText(name)).not.toMatch(/\(IN in\) \(NP \(DT the\) \(NN park\)\)\)/);
}

test("Accept writes the parse that pins and bans have steered, and a second Enter writes nothing", async () => {
  await user.open("pins.mrg");
  await user.runCommand("PLTIG: Show the Tree Panel");
  panel = await user.webview("panel");
  await panel.getByRole("combobox", { name: "Layout" }).selectOption("drawing");
  const phrases = await steer();
  await user.screenshot("steered");
  await press("Enter", "Enter");
  await expectWritten("pins.mrg", phrases);
  await user.screenshot("steered-accepted");
});

test("so does the key in the text, in a file that opens beside the panel although that had the focus", async () => {
  await user.open("key.mrg");
  await panel.locator("#sentence").waitFor();
  expect(await page.locator(".editor-group-container").first().locator(".tab.active").innerText()).toContain("key.mrg");
  // This ghost text is out of date once the panel has been steered.
  await user.focusText();
  await press("End");
  await page.locator(".view-zones .ghost-text, .ghost-text-decoration", { hasText: "telescope" }).first().waitFor();
  const phrases = await steer();
  await user.focusText();
  await press("Control+e", "Enter");
  await expectWritten("key.mrg", phrases);
});

test("a key gives a marked place its other reading, and Enter writes what is then drawn", async () => {
  await user.open("unsure.mrg");
  await offered(/^\[8\].*PP-CLR, not PP-DTV/).waitFor();
  await tree("Suggestion").locator(".unsure", { hasText: "PP-DTV" }).getByText("[8]").waitFor();
  await user.screenshot("unsure");
  await node(/^PP-DTV/, SUGGESTED).click(force);
  await press("8");
  await offered(/^\[8\].*PP-DTV, not PP-CLR/).waitFor();
  await offered("Accept").waitFor();
  await press("Enter");
  await user.expectText("unsure.mrg").toContain("(PP-CLR (TO to)");
});

test("Enter on a finished tree does nothing, ghost text comes with the cursor, and a picture is of the suggestion", async () => {
  await user.open("plain.mrg");
  await node("VBD rained").click(force);
  await press("Enter");
  await status("No suggestion or fix was shown");
  await user.focusText();
  await press("Control+Home", "ArrowDown", "End");
  await page.locator(".view-zones .ghost-text, .ghost-text-decoration", { hasText: "keeper" }).first().waitFor();

  await node(/^NP the boats/, SUGGESTED).click(force);
  // A suggestion cannot be edited. The answer must not run as commands, nor its Enter accept.
  await press("h", "=give", "Enter", "!");
  await tree(SUGGESTED)
    .getByRole("treeitem", { name: /^NP the boats/ })
    .waitFor({ state: "detached" });
  await press("1");
  // The palette has the panel's commands while that has the focus.
  await user.runCommand("PLTIG: Export the Tree as SVG");
  await user.confirmFile();
  await page.locator(".tab.active", { hasText: "plain.svg" }).waitFor();
  await page.getByText("Whole Image").waitFor();
  expect(user.text("plain.svg")).toContain(">NP-SBJ<");
  expect(user.text("plain.mrg")).toMatch(/rained\)\) \(\. \.\)\)\)\nThe keeper watched the boats \.\n$/);
  await user.screenshot("exported");
});

test("a ban holds on one's own ? bracket, and no notification covers the button", async () => {
  await user.open("own.mrg");
  await node(/^NP the boats/, SUGGESTED).click(force);
  await press("!");
  await panel.getByText("1 forbidden").waitFor();
  await press("1");
  await tree("Suggestion").waitFor();
  expect((await until(() => offered("Accept").boundingBox())).y).toBeLessThan(page.viewportSize().height / 2);
  await offered("Accept").click();
  await user.expectText("own.mrg").not.toContain("?");
  expect(user.flatText("own.mrg")).not.toMatch(/\(\S+ \(DT the\) \(NNS boats\)\)/);
});

test("what is typed at once after a question's key is its answer, and quick undos all count", async () => {
  await user.open("saga.psd");
  await node("VBDI brann").click(force);
  await press("h", "=dreadful", "Escape", "h", "=brenna", "Enter");
  await user.expectText("saga.psd").toBe(flat(SAGA).replace("brann", "brann-brenna"));
  await press("x", "x", "x", "x");
  await user.expectText("saga.psd").toContain("(? (? (? (? (VBDI");
  await press("z", "z", "z", "z", "z");
  await user.expectText("saga.psd").toBe(flat(SAGA));
});

test("a label cycle keeps the tags that it does not name, and is refused on a word", async () => {
  await press("Home", "j");
  await user.expectText("saga.psd").toBe(flat(SAGA).replace("IP-MAT-SPE", "IP-IMP-SPE"));
  await press("z");
  await node("VBDI brann").click(force);
  await press("j");
  await status("labels of phrases");
  await user.expectText("saga.psd").toBe(flat(SAGA));
});

test("join and split give each sentence its ID back, and a split asks before it parts a word or a trace", async () => {
  const splitAt = async (word) => {
    await user.expectText("saga.psd").toContain(word);
    const lines = user.text("saga.psd").split("\n");
    const line = lines.findIndex((text) => text.includes(word));
    await user.goTo(line + 1, lines[line].indexOf(word) + 1);
    await user.runCommand("PLTIG: Split the Sentence Here");
  };
  await user.focusText();
  await user.goTo(1, 5);
  await user.runCommand("PLTIG: Join with the Next Sentence");
  await user.expectText("saga.psd").toContain("(ID A,.1) (ID A,.2)");
  await splitAt("(IP-MAT (NP");
  await user.expectText("saga.psd").toBe(flat(SAGA));
  await splitAt("(D-N");
  await expect.poll(() => page.locator(".quick-input-title").innerText(), POLLING).toContain("part the word hús$ $ið");
  await press("Escape");
  await splitAt("(VBDI féll");
  await expect.poll(() => page.locator(".quick-input-title").innerText(), POLLING).toContain("part *ICH*-1 from");
  await press("Escape");
  expect(user.flatText("saga.psd")).toBe(flat(SAGA));
});

test("the panel offers nothing of a file that is closed, and closes with the last one", async () => {
  await user.open("pltig.json");
  await page.locator(".tab", { hasText: "saga.psd" }).click({ button: "middle" });
  await status("Open a treebank");
  expect(await panel.getByRole("treeitem").count()).toBe(0);
  await user.focusText();
  await user.runCommand("View: Close All Editors in Group");
  await page.locator(".tab").first().waitFor({ state: "detached" });
});
