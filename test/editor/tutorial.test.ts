// The tutorial's steps in the editor, as its page gives them.
import { cpSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { folderWith, until } from "../product";
import { openEditor } from "./user";

const folder = folderWith();
cpSync("examples/tutorial", folder, { recursive: true });
const user = await openEditor(folder);
afterAll(() => user.close());
const { page } = user;

test("from a raw text to whole trees, a review and a table", { timeout: 300_000 }, async () => {
  await user.open("tales.txt");
  await user.runCommand("PLTIG: Start Annotating");
  const panel = await user.webview("panel");
  await panel.getByRole("button", { name: "Keys" }).click();
  await panel.locator("aside").waitFor();
  await page.keyboard.press("Escape");
  await panel.locator("aside").waitFor({ state: "hidden" });

  await user.runCommand("PLTIG: Train");
  await user.statusItem("extracted").waitFor({ timeout: 110_000 });
  await user.clearNotices();
  await panel.getByText("IP-MAT").first().waitFor();
  await panel.getByRole("button", { name: "Accept" }).click();
  await page.locator(".tab.dirty", { hasText: "tales.mrg" }).waitFor();
  await page.keyboard.press("Control+s");
  await user.expectText("tales.mrg").toContain("(NP-SBJ (ADJ Morn-morn) (N-N brani-brani)");

  await user.runCommand("PLTIG: Review Corpus");
  const flag = user.rows("Review", "“tavim” looks like NP-OB1");
  await flag.click();
  const label = page.locator(".view-line", { hasText: /NP-SBJ\s\(N-A\stavim/ }).getByText("SBJ");
  // VS Code itself shows no message for a hint.
  await until(async () => {
    await page.mouse.move(600, 745);
    await label.hover();
    await page.waitForTimeout(1200);
    return page.locator(".monaco-hover:not(.hidden)", { hasText: "looks like NP-OB1" }).count();
  }, "the hint's reason");
  await label.click();
  for (const key of ["Control+e", "Enter"]) await page.keyboard.press(key);
  await flag.waitFor({ state: "detached" });
  expect(await page.locator(".view-line", { hasText: /NP-OB1\s\(N-A\stavim/ }).count()).toBeGreaterThan(0);

  await user.runCommand("View: Show Explorer");
  await user.open("order.c");
  await page.getByText("Run: list the hits").click();
  await (await user.webview("search")).getByText("Export…").click();
  await page.locator(".quick-input-list", { hasText: "Frequencies by coding column 1" }).waitFor();
  await user.screenshot("tutorial");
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

test("the extension's details page shows its picture", async () => {
  await page.keyboard.press("Escape");
  await page.locator(".activitybar .codicon-extensions-view-icon").click();
  await page.locator(".extension-list-item", { hasText: "PLTIG Treebank" }).first().click();
  const widthIn = (frame) =>
    frame.evaluate(() => globalThis.document.querySelector("img[alt^='A treebank']")?.naturalWidth).catch(() => 0);
  await until(async () => (await Promise.all(page.frames().map(widthIn))).some((width) => width > 500), "the picture");
  await user.screenshot("details");
});
