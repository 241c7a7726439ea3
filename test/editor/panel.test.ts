// The tree panel, the review and the search in a real editor, worked by mouse and keys.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig, until } from "../product";
import { SLIP, toyTreebank } from "../toy";
import { openEditor } from "./user";

/** Toy sentences, a line each, without their outer brackets and full stops. */
const CLAUSES = toyTreebank(11, 4)
  .replace(/^\( |\s\(\. \.\)|\)$/gm, "")
  .trim();
const LONG = `( (S ${CLAUSES.replaceAll("\n", " (CC and) ")} (. .)))`;
const JAPANESE =
  "( (IP-MAT (PP (NP (IP-REL (NP-SBJ *T*) (PP (NP (N 川)) (P で)) (VB 泳ぐ)) (N 子供)) (P が)) (NP-SBJ *が*) (PP (NP (ADJ 大きな) (N 魚)) (P を)) (NP-OB1 *を*) (VB 見つけ) (AXD た) (PU 。)) (ID 1_test;JP))";
const folder = folderWith({
  "toy.mrg": toyTreebank(150),
  "story.txt": "the owl saw a fox near the barn.\na heron slept.\n",
  "long.mrg": `${LONG}\n( (S (NN <script>) (NN &amp;) (NN ]-LRB-x-RRB-) (NN $\\_)))\n( (S (NP (NN הינשוף)) (VP (VBD ראה) (NP (NN שועל)))))\n`,
  "japanese.psd": pltig(".", "format", JAPANESE).stdout,
  "slips.mrg": pltig(".", "format", `${SLIP}\n${SLIP.replace("owl", "keeper")}\n`).stdout,
  "tags.mrg":
    toyTreebank(40, 2) +
    ["owl", "fox", "heron", "keeper", "friend"]
      .map((noun, index) => `( (S (NP-SBJ (DT the) (NN ${noun})) (VP (${index < 3 ? "NN" : "JJ"} slept)) (. .)))\n`)
      .join(""),
  "pltig.json": JSON.stringify({
    train: ["toy.mrg", "story.mrg"],
    model: { kind: "extracted" },
    keys: { s: ["NP-SBJ", "NP-OBJ"] },
  }),
});
const user = await openEditor(folder, { "files.autoSave": "afterDelay", "files.autoSaveDelay": 50 });
afterAll(() => user.close());
const { page } = user;
const panel = page.frameLocator("iframe.webview.ready").first().frameLocator("#active-frame");
const node = (text, index = 0) => panel.locator(".node", { has: panel.locator(`text:text-is("${text}")`) }).nth(index);
const textOf = (name) =>
  existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8").replace(/\s+/g, " ").trim() : "";

/** Waits until story.mrg has these two trees, and the panel has had time to draw them. */
async function expectStory(first, second = "( (? a heron slept .))") {
  await expect.poll(() => textOf("story.mrg"), { timeout: 15_000 }).toBe(`${first} ${second}`);
  await page.waitForTimeout(500);
}

/** Each is the name of a key, or "=" and a text to type. */
async function press(...keys) {
  for (const key of keys) {
    if (key.startsWith("=")) await page.keyboard.type(key.slice(1));
    else await page.keyboard.press(key);
    await page.waitForTimeout(150);
  }
}

test("from raw text to finished trees, by mouse and by keys", { timeout: 300_000 }, async () => {
  await user.open("toy.mrg");
  await user.runCommand("PLTIG: Train");
  await user.waitForNotice("Trained the extracted model on 150 finished trees");
  await user.open("story.txt");
  await user.runCommand("PLTIG: Start Annotating");
  await expectStory("( (? the owl saw a fox near the barn .))");

  await node("a").click();
  await node("fox").click({ modifiers: ["Shift"] });
  await press("x");
  await expectStory("( (? the owl saw (? a fox) near the barn .))");
  await press("l", "=np", "Enter");
  await expectStory("( (? the owl saw (NP a fox) near the barn .))");
  await node("owl").dragTo(node("NP"));
  await panel.locator("footer", { hasText: "would reorder the words" }).waitFor();
  await node("near").dragTo(node("NP"));
  await expectStory("( (? the owl saw (NP a fox near) the barn .))");
  await press("z");
  await expectStory("( (? the owl saw (NP a fox) near the barn .))");

  await press("3");
  await panel.locator("nav", { hasText: "parse 1 of" }).waitFor();
  await user.screenshot("panel-parse");
  await press("Enter");
  const finished =
    "( (S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (NP (DT a) (NN fox)) (PP-LOC (IN near) (NP (DT the) (NN barn)))) (. .)))";
  await expectStory(finished);
  await press("1");
  await node("S").click();
  await press("ArrowDown", "s");
  await expectStory(finished.replace("-SBJ", "-OBJ"));
  await press("s");
  await expectStory(finished);
  await press("ArrowRight", "ArrowDown", "ArrowRight", "ArrowRight", "f", "=LOC", "Enter");
  await expectStory(finished.replace("-LOC", ""));
  await press("f", "=LOC", "Enter");
  await expectStory(finished);
  await press("b", "=NP *", "Enter");
  await expectStory(finished.replace("(PP", "(NP (-NONE- *)) (PP"));
  await press("c");
  await node("NP-SBJ").click();
  await press("c");
  await expectStory(finished.replace("(PP", "(NP (-NONE- *-1)) (PP").replace("SBJ", "SBJ-1"));
  // From here on the editor fails to pass the focus into the page after an undo, as it does now and then.
  await panel.locator("body").evaluate(() => {
    globalThis.focus = () => undefined;
  });
  await press("z");
  await expectStory(finished.replace("(PP", "(NP (-NONE- *)) (PP"));
  await press("z");
  await expectStory(finished);

  await press("n");
  await panel.locator("#sentence", { hasText: "a heron slept" }).waitFor();
  await press("Enter");
  await expectStory(finished, "( (S (NP-SBJ (DT a) (NN heron)) (VP (VBD slept)) (. .)))");
  await user.runCommand("PLTIG: Train");
  await user.waitForNotice("on 152 finished trees");
});

test(
  "the panel keeps words as text, and draws long, Japanese and Hebrew sentences in every theme",
  { timeout: 200_000 },
  async () => {
    await user.runCommand("Notifications: Clear All Notifications");
    await user.focusText();
    await user.open("long.mrg");
    await panel.locator("nav", { hasText: "1 of 3" }).waitFor();
    expect(await panel.locator(".node.word").count()).toBeGreaterThan(95);
    await panel.locator(".outline").waitFor();
    const layout = panel.getByRole("combobox", { name: "Layout" });
    await layout.selectOption("drawing");
    expect((await node("VP").boundingBox()).height).toBeGreaterThan(15);
    await user.screenshot("panel-long-dark");
    await node("S").click();
    await press("PageDown");
    await node("<script>").waitFor();
    expect(await panel.locator(".node.word > text").allTextContents()).toEqual(["<script>", "&amp;", "](x)", "$\\_"]);
    expect(await panel.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content")).toMatch(
      /^default-src 'none'; style-src [^;]+; script-src 'nonce-[^' ]+'$/,
    );
    await press("PageDown");
    expect((await node("הינשוף").boundingBox()).x).toBeGreaterThan((await node("שועל").boundingBox()).x);
    await layout.selectOption("outline");
    const leftOf = async (word) => (await panel.locator(".outline").getByText(word).boundingBox()).x;
    // Its lines start at the right margin.
    expect(await leftOf("הינשוף")).toBeGreaterThan((await panel.locator(".outline").boundingBox()).x + 200);
    await user.screenshot("panel-hebrew");
    await layout.selectOption("drawing");
    await user.focusText();
    await user.open("japanese.psd");
    await node("見つけ").waitFor();
    await user.setTheme("Light Modern");
    await user.screenshot("panel-japanese-light");
    await user.open("slips.mrg");
    await panel.locator(".node.conflict").first().click();
    await press("3");
    await user.setTheme("Dark High Contrast");
    await user.screenshot("panel-conflict-contrast");
    await user.setTheme("Dark Modern");
  },
);

test("review, search and a corpus-wide change", { timeout: 200_000 }, async () => {
  await user.focusText();
  await user.runCommand("PLTIG: Review Corpus");
  const review = await user.webview("review");
  const rows = review.locator("article", { hasText: "attaches PP “near the barn” to VP “saw a fox”" });
  const group = (title) => review.locator("details", { hasText: title }).first();
  await group("Attachment of PP").evaluate((details) => details.setAttribute("open", ""));
  await page.waitForTimeout(1500);
  await user.screenshot("review");
  // Nothing of a row is cut off.
  expect(await rows.first().evaluate((row) => row.scrollWidth <= row.clientWidth)).toBe(true);
  const before = await rows.count();
  await rows.first().click();
  await page.waitForTimeout(800);
  await press("Control+'", "y");
  await until(
    async () => (await rows.count()) === before - 1 && textOf("slips.mrg").split("(NP (NP").length === 2,
    "the fix",
  );

  const answerGroup = async (title, answer) => {
    await group(title).getByText(answer).click();
    await page.locator(".bulk-edit-panel .monaco-list-row input").first().check();
    await user.screenshot(`review-${answer.replace(" ", "-")}`);
    await page.locator(".bulk-edit-panel .monaco-button", { hasText: "Apply" }).click();
    await group(title).waitFor({ state: "detached" });
  };
  await answerGroup("Tag NN → VBD", "Fix all");
  await until(() => !textOf("tags.mrg").includes("(NN slept)"), "the group's fixes");
  await user.setTheme("Light Modern");
  await answerGroup("Tag JJ → VBD", "Keep all");
  await user.setTheme("Dark Modern");
  expect(textOf(".pltig/kept.txt")).toMatch(/3-3 the keeper slept \. 3-3 the friend slept \.$/);
  expect(textOf("tags.mrg").split("(JJ slept)")).toHaveLength(3);

  await user.runCommand("PLTIG: Change Every Match");
  await page.getByPlaceholder("A Tregex pattern").waitFor();
  await press("=IP-REL=clause", "Enter");
  await user.pick("Relabel");
  await page.locator(".quick-input-message", { hasText: "new label" }).waitFor();
  await press("=IP-EMB", "Enter");
  await user.waitForNotice("1 tree to change");
  await page.locator(".bulk-edit-panel .monaco-list-row input").first().check();
  await user.screenshot("refactor-preview");
  await page.locator(".bulk-edit-panel .monaco-button", { hasText: "Apply" }).click();
  await until(() => textOf("japanese.psd").includes("(IP-EMB"), "the change");

  await user.runCommand("PLTIG: Search");
  await page.getByPlaceholder("A Tregex pattern").waitFor();
  await press("Control+a", "=@PP < (IN < near) << keeper", "Enter");
  const search = await user.webview("search");
  await search.getByText(/\d+ matches of @PP/).waitFor();
  await search
    .locator("mark", { hasText: /^near .*keeper/ })
    .first()
    .click();
  await (await user.webview("panel")).locator("#sentence", { hasText: "keeper" }).waitFor();
  await user.screenshot("search");
});
