// The tutorial's steps in the editor, as its page gives them.
import { cpSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { folderWith, until } from "../product";
import { openEditor } from "./user";

const folder = folderWith();
cpSync("examples/tutorial", folder, { recursive: true });
const user = await openEditor(folder, { "workbench.colorTheme": "Default Light Modern" });
afterAll(() => user.close());
const { page } = user;

test("from a raw text to whole trees, a review and a table", { timeout: 300_000 }, async () => {
  await user.open("tales.txt");
  await user.runCommand("PLTIG: Start Annotating");
  const panel = await user.webview("panel");
  const word = (text) => panel.getByRole("tree", { name: "Annotation" }).getByText(text, { exact: true }).first();
  const suggested = (text) => panel.getByRole("tree", { name: "Suggestion" }).getByText(text).first().waitFor();
  await user.focusText();
  await user.goTo(3, 8);
  await word("dul").click({ force: true });
  await word("tomam").click({ force: true, modifiers: ["Shift"] });
  await user.press("Shift+X", "=NP-OB1", "Enter", "?");
  await panel.locator("aside").waitFor();
  await user.press("Escape", "Control+s");
  await user.expectText("tales.mrg").toContain("( (? Nuvo (NP-OB1 dul tomam) naka .))");
  await user.screenshot("tutorial-1");

  await user.runCommand("PLTIG: Train");
  await user.statusItem("extracted").waitFor({ timeout: 110_000 });
  await user.screenshot("tutorial-2");

  await user.focusText();
  await user.goTo(1, 8);
  await suggested("Morn");
  await word("Morn").click({ force: true });
  await user.press("Enter", "PageDown");
  await suggested("naka");
  await user.screenshot("tutorial-3");
  await user.press("Enter");
  await panel.getByRole("tree", { name: "Suggestion" }).waitFor({ state: "detached" });
  await user.runCommand("PLTIG: Add Missing IDs");
  await page.locator(".quick-input-title").waitFor();
  await user.screenshot("tutorial-ids");
  await user.press("Enter");
  await page.locator(".view-line", { hasText: "ID" }).first().waitFor({ state: "attached" });
  await user.press("Control+s");
  await user.expectText("tales.mrg").toMatch(/\(ADJ Morn-morn\).*\(ID .*\(NP-OB1 \(ADJ dul-dul\) \(N-A tomam.*\(ID /);

  await user.runCommand("PLTIG: Review Corpus");
  const flag = user.rows("Review", "“tavim” looks like NP-OB1");
  await flag.click();
  const label = page.locator(".view-line", { hasText: /NP-SBJ\s\(N-A\stavim/ }).getByText("SBJ");
  // VS Code itself shows no message for a hint.
  await user.hoverFor(label, page.locator(".monaco-hover:not(.hidden)", { hasText: "looks like NP-OB1" }));
  expect((await user.notices()).join()).not.toContain("not found");
  await user.screenshot("tutorial-4");
  await user.clickInRow(flag, "Fix");
  await flag.waitFor({ state: "detached" });
  await user.runCommand("File: Save All Files");
  await user.expectText("first.psd").not.toContain("(NP-SBJ (N-A tavim");

  await user.runCommand("View: Show Explorer");
  await user.open("order.c");
  await page.getByText("Run: list the hits").click();
  await (await user.webview("search")).getByText("Export…").click();
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "Frequencies by coding column 1" }).click();
  await user.confirmFile();
  await user.expectText("frequencies.csv").toContain("light_OV");
  await user.screenshot("tutorial-5");
});

test("a lemma that is corrected before a reload, and saved after it, is learned", async () => {
  await user.runCommand("View: Show Explorer");
  await user.open("first.psd");
  const lines = user.text("first.psd").split("\n");
  const line = lines.findIndex((text) => text.includes("(N-N "));
  await user.focusText();
  await user.goTo(line + 1, lines[line].indexOf("(N-N ") + 7);
  await user.press("Control+e", "h");
  await page.getByPlaceholder("Pick one, or type your own").fill("zuzu");
  await user.pick("as typed");
  const corrected = page.locator(".view-line", { hasText: "zuzu" });
  await corrected.waitFor();
  // VS Code takes a second to back up unsaved text.
  await page.waitForTimeout(2000);
  await page.reload();
  await user.runCommand("View: Show Explorer");
  await user.open("first.psd");
  await user.statusItem("extracted").waitFor();
  await user.press("Control+s");
  await user.expectText(".pltig/lessons.json").toContain("-zuzu");
});

test("the extension's details page has the README", async () => {
  await page.keyboard.press("Escape");
  await page.locator(".activitybar .codicon-extensions-view-icon").click();
  await page.locator(".extension-list-item", { hasText: "PLTIG Treebank" }).first().click();
  const countIn = (frame) =>
    frame
      .getByText("is a workbench for linguists")
      .count()
      .catch(() => 0);
  await until(async () => (await Promise.all(page.frames().map(countIn))).some(Boolean), "the README");
  await user.screenshot("details");
});
