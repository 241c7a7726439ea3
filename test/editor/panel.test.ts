import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig, until } from "../product";
import { SLIP, toyTreebank } from "../toy";
import { sitDown } from "./user";

const LONG = `( (S ${toyTreebank(11, 4)
  .replace(/^\( |\s\(\. \.\)|\)$/gm, "")
  .trim()
  .replaceAll("\n", " (CC and) ")} (. .)))`;
const JAPANESE =
  "( (IP-MAT (PP (NP (IP-REL (NP-SBJ *T*) (PP (NP (N 川)) (P で)) (VB 泳ぐ)) (N 子供)) (P が)) (NP-SBJ *が*) (PP (NP (ADJ 大きな) (N 魚)) (P を)) (NP-OB1 *を*) (VB 見つけ) (AXD た) (PU 。)) (ID 1_test;JP))";
const folder = folderWith({
  "toy.mrg": toyTreebank(150),
  "story.txt": "the owl saw a fox near the barn.\na heron slept.\n",
  "long.mrg": `${LONG}\n( (S (NN <script>) (NN &amp;) (NN ]-LRB-x-RRB-) (NN $\\_)))\n( (S (NP (NN הינשוף)) (VP (VBD ראה) (NP (NN שועל)))))\n`,
  "japanese.psd": pltig(".", "format", JAPANESE).stdout,
  "slips.mrg": pltig(".", "format", `${SLIP}\n${SLIP.replace("owl", "keeper")}\n`).stdout,
  "pltig.json": JSON.stringify({
    train: ["toy.mrg", "story.mrg"],
    model: { kind: "extracted" },
    keys: { s: ["NP-SBJ", "NP-OBJ"] },
  }),
});
const user = await sitDown(folder, { "files.autoSave": "afterDelay", "files.autoSaveDelay": 50 });
afterAll(() => user.leave());
const { page } = user;
const panel = page.frameLocator("iframe.webview.ready").first().frameLocator("#active-frame");
const node = (text, index = 0) => panel.locator(".node", { has: panel.locator(`text:text-is("${text}")`) }).nth(index);
const textOf = (name) =>
  existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8").replace(/\s+/g, " ").trim() : "";

/** Waits until the file has the text, and the panel has had time to draw it. */
async function story(first, second = "( (? a heron slept .))") {
  await until(() => textOf("story.mrg") === `${first} ${second}`, `${first} ${second}`, 15_000).catch(() =>
    expect(textOf("story.mrg")).toBe(`${first} ${second}`),
  );
  await page.waitForTimeout(500);
}

async function keys(...all) {
  for (const key of all) {
    await (key.startsWith("=") ? page.keyboard.type(key.slice(1)) : page.keyboard.press(key));
    await page.waitForTimeout(150);
  }
}

test("from raw text to finished trees, by mouse and by keys", { timeout: 300_000 }, async () => {
  await user.open("toy.mrg");
  await user.command("PLTIG: Train");
  await user.notice("Trained the extracted model on 150 finished trees");
  await user.open("story.txt");
  await user.command("PLTIG: Start Annotating");
  await story("( (? the owl saw a fox near the barn .))");

  await node("a").click();
  await node("fox").click({ modifiers: ["Shift"] });
  await keys("x");
  await story("( (? the owl saw (? a fox) near the barn .))");
  await keys("l", "=np", "Enter");
  await story("( (? the owl saw (NP a fox) near the barn .))");
  await node("owl").dragTo(node("NP"));
  await panel.locator("footer", { hasText: "would reorder the words" }).waitFor();
  await node("near").dragTo(node("NP"));
  await story("( (? the owl saw (NP a fox near) the barn .))");
  await keys("z");
  await story("( (? the owl saw (NP a fox) near the barn .))");

  await keys("3");
  await panel.locator("nav", { hasText: "parse 1 of" }).waitFor();
  await user.shoot("panel-parse");
  await keys("Enter");
  const parsed =
    "( (S (NP (DT the) (NN owl)) (VP (VBD saw) (NP (DT a) (NN fox)) (PP (IN near) (NP (DT the) (NN barn)))) (. .)))";
  await story(parsed);
  await keys("1");
  await node("S").click();
  await keys("ArrowDown", "s");
  await story(parsed.replace("(NP", "(NP-SBJ"));
  await keys("ArrowRight", "ArrowDown", "ArrowRight", "ArrowRight", "f", "=LOC", "Enter");
  const finished = parsed.replace("(NP", "(NP-SBJ").replace("(PP", "(PP-LOC");
  await story(finished);
  await keys("b", "=NP *", "Enter");
  await story(finished.replace("(PP", "(NP (-NONE- *)) (PP"));
  await keys("c");
  await node("NP-SBJ").click();
  await keys("c");
  await story(finished.replace("(PP", "(NP (-NONE- *-1)) (PP").replace("SBJ", "SBJ-1"));
  await keys("z");
  await story(finished.replace("(PP", "(NP (-NONE- *)) (PP"));
  await keys("z");
  await story(finished);

  await keys("n");
  await panel.locator("#sentence", { hasText: "a heron slept" }).waitFor();
  await keys("Enter");
  await story(finished, "( (S (NP (DT a) (NN heron)) (VP (VBD slept)) (. .)))");
  await user.command("PLTIG: Train");
  await user.notice("on 152 finished trees");
});

test(
  "the panel keeps words as text, and draws long, Japanese and Hebrew sentences in every theme",
  { timeout: 200_000 },
  async () => {
    await user.command("Notifications: Clear All Notifications");
    await user.focusText();
    await user.open("long.mrg");
    await panel.locator("nav", { hasText: "1 of 3" }).waitFor();
    expect(await panel.locator(".node.word").count()).toBeGreaterThan(95);
    expect((await node("VP").boundingBox()).height).toBeGreaterThan(15);
    await user.shoot("panel-long-dark");
    await node("S").click();
    await keys("PageDown");
    await node("<script>").waitFor();
    expect(await panel.locator(".node.word > text").allTextContents()).toEqual(["<script>", "&amp;", "](x)", "$\\_"]);
    expect(await panel.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content")).toMatch(
      /^default-src 'none'; style-src [^;]+; script-src 'nonce-[^' ]+'$/,
    );
    await keys("PageDown");
    expect((await node("הינשוף").boundingBox()).x).toBeGreaterThan((await node("שועל").boundingBox()).x);
    await user.focusText();
    await user.open("japanese.psd");
    await node("見つけ").waitFor();
    await user.theme("Light Modern");
    await user.shoot("panel-japanese-light");
    await user.open("slips.mrg");
    await panel.locator(".node.conflict").first().click();
    await keys("3");
    await user.theme("Dark High Contrast");
    await user.shoot("panel-conflict-contrast");
    await user.theme("Dark Modern");
  },
);

test("review, search and a corpus-wide change", { timeout: 200_000 }, async () => {
  await user.focusText();
  await user.command("PLTIG: Review Corpus");
  const rows = page.locator(".pane", { hasText: "Review" }).locator(".monaco-list-row", { hasText: "attaches PP" });
  await rows.first().waitFor();
  await page.waitForTimeout(1500);
  await user.shoot("review");
  const before = await rows.count();
  await rows.first().click();
  await page.waitForTimeout(800);
  await keys("Control+'", "y");
  await until(
    async () => (await rows.count()) === before - 1 && textOf("slips.mrg").split("(NP (NP").length === 2,
    "the fix",
  );

  await user.command("PLTIG: Change Every Match");
  await page.getByPlaceholder("A Tregex pattern").waitFor();
  await keys("=IP-REL=clause", "Enter");
  await user.pick("Relabel");
  await page.locator(".quick-input-message", { hasText: "new label" }).waitFor();
  await keys("=IP-EMB", "Enter");
  await user.notice("1 tree to change");
  await page.locator(".bulk-edit-panel .monaco-list-row input").first().check();
  await user.shoot("refactor-preview");
  await page.locator(".bulk-edit-panel .monaco-button", { hasText: "Apply" }).click();
  await until(() => textOf("japanese.psd").includes("(IP-EMB"), "the change");

  await user.command("PLTIG: Search");
  await page.getByPlaceholder("A Tregex pattern").waitFor();
  await keys("Control+a", "=@PP < (IN < near) << keeper", "Enter");
  await page.locator(".pane .message", { hasText: /\d+ matches of @PP/ }).waitFor();
  await page
    .locator(".monaco-list-row", { hasText: /^near .*keeper/ })
    .first()
    .click();
  await panel.locator("#sentence", { hasText: "keeper" }).waitFor();
  await user.shoot("search");
});
