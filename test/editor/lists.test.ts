// The lists of the side bar in a real editor: Model, Review, the differences of two annotators, and Search.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig } from "../product";
import { MENDED, SLIP, toyTreebank } from "../toy";
import { openEditor, POLLING } from "./user";

/** Its inner NP-SBJ has two flags: one on the bracket, and one on the function tag. */
const DOUBLY_FLAGGED = "( (S (NP-SBJ (DT the) (NN heron)) (VP (VBD saw) (NP (NP-SBJ (DT a) (NN river)))) (. .)))";
const mistagged = (noun, tag) => `( (S (NP-SBJ (DT the) (NN ${noun})) (VP (${tag} slept)) (. .)))\n`;
const ON_THE_CLAUSE = "( (S (NP-SBJ (DT a) (NN owl)) (VP (VBD waited)) (PP-LOC (IN near) (NP (DT a) (NN fox))) (. .)))";
/** "Příliš žluťoučký" in windows-1250. */
const CZECH = Buffer.from("(S (NP (NN P\xf8\xedli\x9a)) (VP (VBD \x9elu\x9dou\xe8k\xfd)))\n", "latin1");
const KIN = ["owl", "fox", "heron"].map((noun) => mistagged(noun, "NN").replace("slept", "dozed")).join("");
const folder = folderWith({
  "toy.mrg": toyTreebank(150),
  "slips.mrg": `${toyTreebank(40, 3)}${DOUBLY_FLAGGED}\n${SLIP}\n${ON_THE_CLAUSE}\n( (? a fox slept .))\n`,
  "copy.mrg": `${DOUBLY_FLAGGED}\n${MENDED}\n`,
  "tags.mrg":
    toyTreebank(40, 2) +
    ["owl", "fox", "heron", "keeper", "friend"].map((noun, index) => mistagged(noun, index < 3 ? "NN" : "JJ")).join(""),
  "other.mrg": `${DOUBLY_FLAGGED.replace("(NP (NP-SBJ", "(NP (NP")}\n${SLIP}\n`,
  "czech/pltig.json": '{ "encoding": "windows-1250" }',
  "czech/kun.mrg": CZECH,
  "pltig.json": JSON.stringify({ train: ["toy.mrg"], model: { kind: "extracted" } }),
});
pltig(folder, "train toy.mrg --kind extracted");
const user = await openEditor(folder, {
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 50,
  "pltig.learnOnSave": false,
});
afterAll(() => user.close());
const { page, press } = user;

const row = (text) => user.rows("Review", text);
const unfold = async (title) => {
  const group = row(title).first();
  if ((await group.getAttribute("aria-expanded")) === "false") await group.locator(".monaco-tl-twistie").click();
};
const expectCursor = (place) =>
  expect.poll(() => page.locator('[id="status.editor.selection"]').innerText(), POLLING).toContain(place);

test("Model and Review have something to show when the side bar first opens", async () => {
  await page.locator('.activitybar [aria-label^="PLTIG"]').first().click();
  await user.rows("Model", "extracted").waitFor();
  await user.rows("Model", "slips.mrg").waitFor();
  await user.view("Review").getByRole("button", { name: "Review Corpus" }).click();
  await user
    .view("Review")
    .getByText(/Judged \d+ of \d+ trees. Not judged: .*1 unfinished/)
    .waitFor();
  await user.view("Model").locator(".pane-header .title").click();
  await row("Tag NN → VBD").waitFor();
  await user.screenshot("review");
});

test("a double click on Fix makes one change, and undoing it brings the row back", async () => {
  const before = user.text("slips.mrg");
  const flag = row("attaches PP “near a fox”");
  await (await user.rowButton(flag, "Fix")).dblclick({ delay: 60 });
  await flag.waitFor({ state: "detached" });
  await user.expectText("slips.mrg").toContain("(VBD waited) (PP-LOC (IN near) (NP (DT a) (NN fox)))) (. .)");
  // A second change would come in this time.
  await page.waitForTimeout(1500);
  const changedLines = user
    .text("slips.mrg")
    .split("\n")
    .filter((line) => !before.includes(line));
  expect([changedLines.length, await page.locator(".tab.dirty").count()]).toEqual([1, 0]);
  expect(user.text("copy.mrg") + user.text("tags.mrg")).toMatch(/\(NP \(NP-SBJ[^]*(\((NN|JJ) slept[^]*){5}/);

  await page.locator(".tab", { hasText: "slips.mrg" }).click();
  await press("Control+z");
  await flag.waitFor();
});

test("of two flags on a label each has its own answer, in its own file, and the list survives a reload", async () => {
  for (const group of ["Surplus NP", "NP-SBJ → NP"]) await unfold(group);
  const inFile = (text, name) => row(text).filter({ hasText: name });
  const weaker = inFile("has no NP around “a river”", "slips.mrg");
  // Taking the bracket away would lose its function tag.
  expect(await (await user.rowButton(weaker, "Fix")).count()).toBe(0);
  await user.clickInRow(weaker, "Keep");
  await weaker.waitFor({ state: "detached" });
  expect(user.text(".pltig/kept.txt").match(/a river/g)).toHaveLength(1);
  expect(user.text("slips.mrg")).toContain(DOUBLY_FLAGGED);

  await page.reload();
  await unfold("NP-SBJ → NP");
  await inFile("“a river” looks like NP", "copy.mrg").waitFor();
  await user.clickInRow(inFile("“a river” looks like NP", "slips.mrg"), "Fix");
  await user.expectText("slips.mrg").toContain("(NP (NP (DT a) (NN river)))");
  expect(user.text("copy.mrg")).toContain(DOUBLY_FLAGGED);
});

test("a group is fixed or kept through a preview", async () => {
  const answerGroup = async (title, answer) => {
    await user.clickInRow(row(title), `${answer} all`);
    await user.applyPreview();
    await row(title).waitFor({ state: "detached" });
  };
  await answerGroup("Tag NN → VBD", "Fix");
  await user.expectText("tags.mrg").not.toContain("(NN slept)");
  await user.clearNotices();
  await answerGroup("Tag JJ → VBD", "Keep");
  expect(user.text(".pltig/kept.txt").match(/the \w+ slept/g)).toEqual(["the keeper slept", "the friend slept"]);
  expect(user.text("tags.mrg").match(/JJ slept/g)).toHaveLength(2);
});

test("a label that is corrected by hand brings up its kin as one group", async () => {
  writeFileSync(join(folder, "kin.mrg"), KIN);
  await user.runCommand("View: Show Explorer");
  await user.open("kin.mrg");
  await user.goTo(1, KIN.indexOf("NN dozed") + 1);
  await press("Delete", "Delete", "=VBD", "Escape");
  await page.locator(".statusbar-item", { hasText: "2 other places are labelled as before" }).waitFor();
  await page.locator('.activitybar [aria-label^="PLTIG"]').first().click();
  const group = row("2 × NN → VBD for “dozed”");
  await group.waitFor();
  await user.screenshot("kin");
  await user.clickInRow(group, "Fix all");
  await user.applyPreview();
  await user.expectText("kin.mrg").not.toContain("(NN dozed)");
  await group.waitFor({ state: "detached" });
  await user.clearNotices();
});

test("the rows of a comparison follow their nodes", async () => {
  await user.runCommand("View: Close All Editors");
  await user.runCommand("View: Show Explorer");
  await user.open("copy.mrg");
  await user.runCommand("PLTIG: Compare Annotations");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "other.mrg" }).click();
  await row("copy.mrg:1").and(page.locator(".selected")).waitFor();
  await page.locator('.monaco-editor.focused[data-uri$="copy.mrg"]').waitFor();
  await expectCursor("Col 53");
  await press("Control+Home", "Enter", "Enter");
  await row("copy.mrg:4").first().click();
  await expectCursor("Ln 4,");
  await user.screenshot("compare");
});

test("a search from a nested project covers the workspace in each file's encoding, and its rows follow", async () => {
  await user.runCommand("View: Close All Editors");
  await user.runCommand("View: Show Explorer");
  await page.locator(".explorer-folders-view .monaco-list-row", { hasText: "czech" }).click();
  await user.open("kun.mrg");
  await page.locator(".view-line", { hasText: /Příliš.*žluťoučký/ }).waitFor();
  await user.runCommand("PLTIG: Search");
  await page.getByPlaceholder("A Tregex pattern").fill("žluťoučký|waited >> (S < PP-LOC | << Příliš)");
  await press("Enter");
  const search = await user.webview("search");
  await search.getByText("in 7 files searched").waitFor();
  await search.locator("mark", { hasText: "žluťoučký" }).waitFor();
  const match = search.locator("mark", { hasText: "waited" });
  await match.click();
  await page.locator(".view-line", { hasText: /waited\)\)\s\(PP-LOC/ }).waitFor();
  await page.locator(".tab.active", { hasText: "slips.mrg" }).click();
  await press("Control+Home", "Enter");
  await match.click();
  await expectCursor(`Ln 44, Col ${ON_THE_CLAUSE.indexOf("waited") + 1}`);
  await user.screenshot("search");
});

test("a training on one small file says how it compares, and one command goes back", async () => {
  const model = user.text(".pltig/model");
  await user.runCommand("View: Show Explorer");
  await user.open("other.mrg");
  await user.runCommand("PLTIG: Train on This File");
  await user.waitForNotice("Go Back to the Previous Model");
  expect(user.text(".pltig/model")).not.toBe(model);
  await user.runCommand("PLTIG: Go Back to the Previous Model");
  await user.waitForNotice("The model is again");
  expect(user.text(".pltig/model")).toBe(model);
});
