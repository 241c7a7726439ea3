// CorpusSearch files and Tsurgeon scripts in a real editor: recognising them, their faults, running them, and rules.
// Also importing a file, which needs no editor of its own.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig, until } from "../product";
import { toyTreebank } from "../toy";
import { openEditor, POLLING } from "./user";

const folder = folderWith({
  "toy.mrg": pltig(".", "format", toyTreebank(30)).stdout,
  "terms.def": "// Objects have no function tag here.\nobject: NP\n",
  "objects.q":
    "begin_remark: This verb has an object. end_remark\ndefine: terms.def\nnode: S\nquery: (VP iDoms {1}VBD)\n   AND (VP iDoms {2}object)\n",
  "order.c": "node: S\ncoding_query:\n1: {\n  object: (VP iDoms NP)\n  none: ELSE\n}\n",
  "trades.q": "node: til 10\nquery: select from trades\n",
  rename: "% Mark the objects.\nVP < NP=object\n\nrelabel object NP-OBJ\n",
  "fisch.export": readFileSync("test/fixtures/cases/negra-4-crossing.export"),
  "pltig.json": '{ "rules": [{ "query": "objects.q" }] }',
});
const user = await openEditor(folder, {
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 50,
  "pltig.flags": "off",
});
afterAll(() => user.close());
const { page } = user;
const language = page.locator('[id="status.editor.mode"]');
const lens = (text) => page.locator(".codelens-decoration a", { hasText: text });

test("queries are told from other files, checked as they are typed, and run", { timeout: 150_000 }, async () => {
  await user.open("objects.q");
  await lens("Run: list the hits").waitFor();
  for (const [name, expected] of Object.entries({
    "terms.def": "CorpusSearch",
    "trades.q": "Plain Text",
  })) {
    await user.open(name);
    await page.locator(`.monaco-editor[data-uri$="${name}"]`).waitFor();
    await expect.poll(async () => (await language.textContent()).trim(), POLLING).toBe(expected);
  }

  await user.open("toy.mrg");
  await expect.poll(() => page.locator('[id="status.problems"]').textContent(), { timeout: 30_000 }).toMatch(/[1-9]/);
  await page.keyboard.press("F8");
  await page.locator(".marker-widget", { hasText: "This verb has an object." }).waitFor();
  await user.open("objects.q");
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("AND (VBD idomz saw)");
  await page.locator(".squiggly-error").first().waitFor();
  await until(async () => {
    await page.keyboard.press("Alt+F8");
    return page
      .locator(".marker-widget", { hasText: "The nearest is iDoms" })
      .waitFor({ timeout: 1000 })
      .then(
        () => true,
        () => false,
      );
  }, "the fault's message");
  await user.screenshot("query-fault");
  await page.keyboard.press("Escape");
  for (const key of ["Control+End", "Shift+Home", "Backspace"]) await page.keyboard.press(key);
  await page.locator(".squiggly-error").waitFor({ state: "detached" });

  await lens("Run: list the hits").click();
  const search = await user.webview("search");
  const count = pltig(folder, "search --query objects.q --count toy.mrg").stdout.trim();
  await search.getByText(`${count} matches of objects.q`).waitFor();
  await search.locator("select").selectOption("{1}");
  expect(await search.locator("mark").first().textContent()).toMatch(/^\w+$/);
  await user.screenshot("query-concordance");
  await search.getByText("Table", { exact: true }).click();
  await search.locator("[data-match]").first().click();
  await page.locator(".tab.active", { hasText: "toy.mrg" }).waitFor();
  await user.setTheme("Light Modern");
  await user.screenshot("query-table");
  // The export is of the query that is listed, although the file has been edited since.
  const listed = pltig(folder, "search --query objects.q --print csv toy.mrg").stdout;
  const exact = pltig(folder, "search --query objects.q --print tsv toy.mrg").stdout;
  writeFileSync(join(folder, "objects.q"), "node: S\nquery: (VP iDoms MD)\n");
  await search.getByText("Export…").click();
  await user.pick("A row for each match");
  await user.confirmFile();
  await until(() => user.text("matches.csv"), "the export");
  expect(user.text("matches.csv")).toBe(listed);
  await search.getByText("Export…").click();
  await user.pick("A row for each match");
  await user.confirmFile("matches.tsv");
  await expect.poll(() => user.text("matches.tsv"), POLLING).toBe(exact);

  const expected = pltig(folder, "rewrite --script order.c --script rename toy.mrg").stdout;
  for (const [name, mark] of Object.entries({ "order.c": "CODING", rename: "NP-OBJ" })) {
    await user.runCommand("View: Show Explorer");
    await user.open(name);
    await lens("Run: preview the changes").click();
    await user.applyPreview();
    await until(() => user.text("toy.mrg").includes(mark), `the changes of ${name}`);
  }
  expect(user.text("toy.mrg")).toBe(expected);
});

test("Import writes a bracketed file beside its source, and tells of crossing branches", async () => {
  await user.runCommand("View: Show Explorer");
  await user.open("fisch.export");
  await user.runCommand("PLTIG: Import");
  await page.locator(".quick-input-title", { hasText: "The file to import" }).waitFor();
  await page.locator(".quick-input-action .monaco-button", { hasText: "Import" }).first().click();
  await user.pick("Keep the lemmas");
  await user.waitForNotice("“Fisch” is raised out of VP-OC");
  await page.locator(".codelens-decoration", { hasText: "Fisch hat sie gekauft ." }).waitFor();
  await user.screenshot("import");
  expect(user.text("fisch.mrg")).toMatch(/^# fisch.export:2: Sentence 1 has crossing[^]*\(VAFIN hat \(lemma haben\)\)/);
  expect(pltig(folder, "convert --to tagged fisch.mrg").stdout).toBe(
    pltig(folder, "convert --to tagged fisch.export").stdout,
  );
});
