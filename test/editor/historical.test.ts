// A historical corpus's daily edits in a real editor, from the text and from the tree panel.
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { folderWith } from "../product";
import { openEditor } from "./user";

const folder = folderWith({
  "done.psd": "( (IP-MAT (NP-SBJ (N-N skip$-skip) (D-N $ið-hinn)) (VBDI brann-brenna)) (ID DONE,.1))\n",
  "saga.psd": `( (IP-MAT (NP-SBJ (N-A húsið-hús)
                  (CP-REL (WNP 0)
                          (C sem-sem)
                          (IP-SUB (VBDI brann))))
          (VBDI stóð-standa)))

( (IP-MAT (NP-SBJ (PRO-N það-það))
          (VBDI féll-falla))
  (ID SAGA,.2))
`,
  "whole/.pltig/model": readFileSync("test/fixtures/format-2/historical.model"),
  "whole/tale.psd": `( (IP-MAT (NP-SBJ (N-N hestur-hestur))
          (VBDI fann-finna)
          (NP-OB1 (N-A báta-bátur)))
  (ID TALE,.1))

( (IP-MAT (CONJ og)
          (VBDI sá)
          (NP-OB1 (N-A fiska)
                  (CP-REL (C sem)
                          (IP-SUB (VBDI elti-elta)
                                  (NP-OB1 (N-A hunda-hundur)))))))

og sá bátana sem fann hesta .`,
  "pltig.json": JSON.stringify({ keys: { "+": ["XP"] } }),
});
// Saving ends an undo step, so the delay is about VS Code's own. At 1,000 or less a tab never shows that it is unsaved.
const user = await openEditor(folder, { "files.autoSave": "afterDelay", "files.autoSaveDelay": 1001 });
afterAll(() => user.close());
const { page, press, goTo } = user;
const panel = page.frameLocator("iframe.webview.ready").first().frameLocator("#active-frame");
const node = (text) => panel.locator(".node", { has: panel.locator(`text:text-is("${text}")`) }).first();
const choice = (text) => panel.locator("#choices button", { hasText: text }).first();
const expectText = (text) => user.expectText("saga.psd").toContain(text);

/** VS Code takes a file that is undone while it is being saved for unchanged, and would not save it again. */
async function undo() {
  await page.locator(".tab.dirty").waitFor({ state: "detached" });
  await press("Control+z");
}

test("split, case, lemma, IDs and undo in the text; trace, comment and rejoin in the panel", async () => {
  await user.open("saga.psd");
  await page.locator(".codelens-decoration", { hasText: "húsið" }).waitFor();
  await goTo(1, 20);
  await press("Control+e", "v");
  await user.pick("hús ið");
  await expectText("(N-A hús$-hús) (D-A $ið-hinn)");
  await press("Control+e", "a");
  await user.pick("nominative");
  await expectText("(N-N hús$-hús) (D-N $ið-hinn)");

  await goTo(5, 46);
  await page.keyboard.type("-");
  await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "brenna" }).waitFor();
  await page.keyboard.type("br");
  await page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "brenna" }).waitFor();
  await press("Enter");
  await expectText("(VBDI brann-brenna)");
  await press("Control+e", "h");
  await page.getByPlaceholder("Pick one, or type your own").fill("brenn");
  await user.pick("as typed");
  await expectText("(VBDI brann-brenn)");
  await undo();
  await expectText("(VBDI brann-brenna)");
  await goTo(1, 5);
  await press("Control+e", "h");
  await page.getByPlaceholder("Press Escape").waitFor();
  await press("=lost", "Enter");
  await page.getByPlaceholder("Press Escape").waitFor({ state: "hidden" });
  await press("Control+e", "i");
  await expectText("(ID SAGA,.1)");
  expect(user.text("saga.psd")).not.toContain("lost");

  await press("Control+e", "t");
  await node("WNP").click();
  // The button zooms, although pltig.json gives its key a label.
  await panel.getByRole("button", { name: "+" }).click();
  await press("t");
  await node("VBDI").click();
  await press("t");
  await choice("NP *T*").click();
  await choice("in IP-SUB, before VBDI").waitFor();
  await user.screenshot("trace-places");
  await choice("in IP-SUB, before VBDI").click();
  await expectText("(WNP-1 0) (C sem-sem) (IP-SUB (NP *T*-1) (VBDI brann-brenna))");

  await press("O", "=subject (surely)", "Enter");
  await expectText("(CODE {COM:subject_[surely]}) (NP *T*-1)");
  await node("D-N").click();
  await press("u");
  await choice("drops (D-N $ið-hinn)").click();
  await expectText("(NP-SBJ (N-N húsið-hús) (CP-REL");
});

test("Complete This Tree, and a whole suggestion with its split, each undone in one step", async () => {
  const expectTale = () => user.expectText("whole/tale.psd");
  const original = user.flatText("whole/tale.psd");
  await user.runCommand("View: Close All Editors");
  await page.locator(".explorer-folders-view .monaco-list-row", { hasText: "whole" }).click();
  await user.open("tale.psd");
  await page.locator(".codelens-decoration", { hasText: "fiska" }).waitFor();
  await goTo(6, 5);
  await press("Control+e", "w");
  await expectTale().toContain("(CP-REL (WNP-1 0) (C sem-sem) (IP-SUB (NP-SBJ *T*-1) (VBDI elti-elta)");
  await undo();
  await expectTale().toBe(original);
  await press("Control+End");
  await page.locator(".view-zones .ghost-text, .ghost-text-decoration", { hasText: "bátana" }).first().waitFor();
  await press("Alt+]");
  await page.locator(".view-zones .ghost-text, .ghost-text-decoration", { hasText: "$na" }).first().waitFor();
  await user.screenshot("whole-suggestion");
  await press("Tab");
  await expectTale().toMatch(/\)\) \( \(IP-MAT \(CONJ og-og\) \(NP-SBJ \*con\*\).*\$na-hinn.*\(ID TALE,.3\)\)$/);
  await undo();
  await expectTale().toBe(original);
});
