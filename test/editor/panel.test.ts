// The tree panel in a real editor, worked by mouse and keys.
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig } from "../product";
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
  "pltig.json": JSON.stringify({
    train: ["toy.mrg", "story.mrg"],
    model: { kind: "extracted" },
    keys: { s: ["NP-SBJ", "NP-OBJ"] },
  }),
});
const user = await openEditor(folder, { "files.autoSave": "afterDelay", "files.autoSaveDelay": 50 });
afterAll(() => user.close());
const { page, press } = user;
const panel = page.frameLocator("iframe.webview.ready").first().frameLocator("#active-frame");
const node = (text, index = 0) => panel.locator(".node", { has: panel.locator(`text:text-is("${text}")`) }).nth(index);

const expectStory = (first, second = "( (? a heron slept .))") =>
  user.expectText("story.mrg").toBe(`${first} ${second}`);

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
  await panel.getByRole("button", { name: "Accept" }).waitFor();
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
  await press("z");
  await expectStory(finished.replace("(PP", "(NP (-NONE- *)) (PP"));
  await press("z");
  await expectStory(finished);

  await press("n");
  await panel.locator("#sentence", { hasText: "a heron slept" }).waitFor();
  await panel.getByRole("button", { name: "Accept" }).waitFor();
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
