// A first install, in a folder that has nothing to do with treebanks: the example, the walkthrough and the side bar.
import { afterAll, expect, test } from "vitest";
import { folderWith, until } from "../product";
import { openEditor, POLLING } from "./user";

const OTHER_FILES = {
  "banner.txt": [`width=80\n\n${"%".repeat(60)}\n`, "Plain Text"],
  "image.def": ["Bootstrap: docker\nFrom: debian:12\n\n%post\n  apt-get update\n", "Plain Text"],
  "todo.txt": ["priority=high\n\ndelete the old drafts\nmove the rest\n", "Plain Text"],
  "main.c": ["/* node: a list */\nint main(void) {\nquery: return 0;\n}\n", "C"],
};
const folder = folderWith({
  ...Object.fromEntries(Object.entries(OTHER_FILES).map(([name, [text]]) => [name, text])),
  "order.c": "nod S\ncoding_query:\n1: {\n  object: (VP iDoms NP)\n}\n",
});
const user = await openEditor(folder, { "pltig.welcome": true });
afterAll(() => user.close());
const { page } = user;

async function expectLanguage(name, language) {
  await user.open(name);
  await expect.poll(() => page.locator('[id="status.editor.mode"]').innerText(), POLLING).toMatch(language);
}

test("the extension does not start where there is no treebank", async () => {
  await expectLanguage("banner.txt", "Plain Text");
  await expectLanguage("order.c", /^\s*C\s*$/);
  await user.runCommand("Developer: Show Running Extensions");
  const running = page.locator(".runtime-extensions-editor .extension .name");
  await running.first().waitFor();
  expect((await running.allInnerTexts()).join()).not.toContain("PLTIG");
  await user.runCommand("View: Close All Editors");
});

test("once a command has started it, it takes only the files that are its own", async () => {
  await user.runCommand("PLTIG: Show the Log");
  for (const name in OTHER_FILES) await user.open(name);
  await expectLanguage("order.c", "CorpusSearch");
  await page.locator(".squiggly-error").first().waitFor();
  for (const [name, [, language]] of Object.entries(OTHER_FILES))
    await expectLanguage(name, new RegExp(`^\\s*${language}\\s*$`));
  expect(await page.locator(".tab", { hasText: "english.mrg" }).count()).toBe(0);
  await user.runCommand("View: Close All Editors");
  await user.press("Control+j");
});

test("the walkthrough leads from a flag and a text file to a trained model", { timeout: 300_000 }, async () => {
  await page.setViewportSize({ width: 1366, height: 768 });
  const step = (title) => page.locator(".getting-started-step", { hasText: title });
  const expectTicked = async (title) => {
    await page.locator(".tab", { hasText: /Welcome|Walkthrough/ }).click();
    await step(title).locator(".codicon.complete").waitFor();
  };
  const follow = async (title, link) => {
    await step(title).locator(".step-title").click();
    await step(title).getByText(link, { exact: true }).click();
  };

  await user.runCommand("PLTIG: Open the Example and the Walkthrough");
  await page.locator(".squiggly-warning").first().waitFor();
  await step("Fix a flagged bracket").waitFor();
  expect(await page.locator(".getting-started-step .codicon.complete").count()).toBe(0);
  await user.screenshot("first-minute");
  // The walkthrough takes the focus when its page has loaded.
  await until(async () => {
    const pages = page.frames().map((frame) =>
      frame
        .getByText("Keep yours")
        .count()
        .catch(() => 0),
    );
    return (await Promise.all(pages)).some(Boolean);
  }, "the step's page");
  await expect.poll(() => page.locator(".squiggly-warning").count(), POLLING).toBeGreaterThan(2);
  await page.locator(".squiggly-warning").first().click({ force: true });
  for (const key of ["Control+e", "Enter"]) await page.keyboard.press(key);
  await expectTicked("Fix a flagged bracket");

  await follow("Start from a text file", "Annotate the Story");
  const panel = await user.webview("panel");
  await panel.getByRole("button", { name: "Accept" }).click();
  await panel.getByRole("button", { name: "Accept" }).waitFor({ state: "detached" });
  const unsavedStory = page.locator(".tab.dirty", { hasText: "story.mrg" });
  await unsavedStory.waitFor();
  await page.keyboard.press("Control+s");
  await unsavedStory.waitFor({ state: "detached" });
  await expectTicked("Start from a text file");
  await expectTicked("Finish a tree");

  await follow("Train on your own trees", "Train");
  await user.waitForNotice("starting from the English model");
  await expectTicked("Train on your own trees");
  await follow("Review the corpus", "Review Corpus");
  await expectTicked("Review the corpus");

  await user.rows("Review").and(page.locator(".selected")).waitFor();
  await user.view("Review").locator(".pane-header .title").click();
  await user.rows("Model", /english.mrg.*\d+ flags/).waitFor();
  await user.rows("Model", /1 of \d trees finished/).click();
  await page.locator(".tab.active", { hasText: "story.mrg" }).waitFor();
  await user.rows("Model", "Training curve").click();
  await (await user.webview("curve")).locator("polyline").last().waitFor();
  await user.screenshot("overview");
  await follow("Try a historical corpus", "Open the Historical Example");
  await expectTicked("Try a historical corpus");

  await user.runCommand("PLTIG: Show the Tree Panel");
  await page.locator(".view-line", { hasText: "Vpon" }).click();
  await (await user.webview("panel")).locator(".arrow").waitFor({ state: "attached" });
  await user.screenshot("historical");
  await page.reload();
  // A browser stores the layout only every few seconds, so another tab may come back on top.
  await page.locator(".tab").getByText("Tree", { exact: true }).click();
  await (await user.webview("panel")).getByRole("toolbar").getByText("Derivation").waitFor();
});
