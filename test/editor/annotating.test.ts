// Raw sentences become whole trees in the tree panel: by keyboard alone, by mouse alone, and in Annotald's way.
// Nodes and buttons are found by the roles and names that a screen reader gets.
import { afterAll, expect, test } from "vitest";
import { folderWith, pltig } from "../product";
import { MENDED, SLIP, toyTreebank } from "../toy";
import { openEditor } from "./user";

const RAW = "the owl saw a fox near the barn .\n\nthe keeper found a friend .\n\na heron waited .\n";
/** Where these differ from the toy language, the suggestion has to be corrected. */
const WHOLE = [
  SLIP,
  "( (S (NP-SBJ (DT the) (NN keeper)) (VP (VBD found) (NP-LOC (DT a) (NN friend))) (. .)))",
  "( (S (NP-SBJ-1 (DT a) (NN heron)) (VP (VBD waited) (NP (-NONE- *-1))) (. .)))",
];
const FIRST = "( (S (NP-SBJ (DT a) (NN fox)) (VP (VBD slept)) (. .)))";
const folder = folderWith({
  "toy.mrg": toyTreebank(150),
  "keyboard.mrg": `${RAW}\n${FIRST}\n`,
  "mouse.mrg": `${RAW}\n${FIRST}\n`,
  "locked.mrg": `${FIRST}\n`,
  "annotald.psd":
    "( (IP-MAT (PRO he) (VBD saw) (D the) (N ship) (CP-REL (WNP 0) (C that) (IP-SUB (VBD sank)))) (ID T,1))\n",
  "flags.mrg": pltig(".", "format --style penn", `${SLIP}\n${SLIP.replace("owl", "keeper")}\n`).stdout,
  "pltig.json": JSON.stringify({ train: ["toy.mrg"], model: { kind: "extracted" } }),
});
pltig(folder, "train toy.mrg --kind extracted");
const user = await openEditor(folder, {
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 50,
  "pltig.learnOnSave": false,
  "pltig.flags": "all",
  "files.readonlyInclude": { "**/locked.mrg": true },
});
afterAll(() => user.close());
const { page, press } = user;
let panel;

const expectText = (name, text) => user.expectText(name).toContain(text);
const item = (name) =>
  panel
    .getByRole("tree", { name: /Annotation|Derivation/ })
    .getByRole("treeitem", { name })
    .first();
/** In the outline a node's element holds its daughters too. */
const node = (name) => item(name).locator("rect, .head").first();
const button = (name) => panel.getByRole("button", { name, exact: true });
const suggestion = (word) => panel.getByRole("tree", { name: "Suggestion" }).getByText(word, { exact: true }).first();
const force = { force: true };

async function openInPanel(name) {
  await user.open(name);
  await user.runCommand("PLTIG: Show the Tree Panel");
  panel = await user.webview("panel");
}

async function choose(name, title) {
  await node(name).click({ button: "right", ...force });
  await panel.getByRole("menuitem", { name: title }).click();
}

test("by keyboard, in the drawing and then in the outline", async () => {
  await user.open("keyboard.mrg");
  await press("Control+e", "t");
  panel = await user.webview("panel");
  await suggestion("barn").waitFor();
  await user.screenshot("panel-suggestion");
  await press("Control+e", "t");
  await panel.locator("main:focus").waitFor();
  await press("Enter");
  await expectText("keyboard.mrg", MENDED);
  await press(
    "Home",
    "ArrowDown",
    "ArrowRight",
    "ArrowDown",
    "ArrowRight",
    "Shift+ArrowRight",
    "x",
    "l",
    "=np",
    "Enter",
  );
  await expectText("keyboard.mrg", WHOLE[0]);

  await press("L");
  await panel.locator(".outline").waitFor();
  await press("PageDown");
  await suggestion("friend").waitFor();
  await press("Enter", "Home", "ArrowDown", "ArrowDown", "ArrowDown", "f", "=LOC", "Enter");
  await expectText("keyboard.mrg", WHOLE[1]);
  await press("PageDown");
  await suggestion("heron").waitFor();
  await press("Enter", "Home", "ArrowDown", "ArrowDown", "ArrowRight", "a", "=NP *", "Enter");
  await press("c", "Home", "ArrowDown", "c");
  await expectText("keyboard.mrg", WHOLE.join(" "));
  await item("-NONE- *-1 · trace of NP-SBJ-1").waitFor();
  expect(await panel.locator(".outline .arrow").count()).toBe(1);
  expect(await panel.locator("header").innerText()).toMatch(/friend \.\s+a heron waited \.\s+a fox slept/);

  await press("z", "z");
  await expectText("keyboard.mrg", `${WHOLE[1]} ( (S (NP-SBJ (DT a) (NN heron)) (VP (VBD waited)) (. .))) ${FIRST}`);
});

test("the same by mouse, in the outline and then in the drawing", async () => {
  await openInPanel("mouse.mrg");
  await suggestion("barn").waitFor();
  await button("Accept").click();
  await choose("NP a fox", "Wrap in…");
  await button("NP").click();
  await expectText("mouse.mrg", "(NP (NP (DT a) (NN fox)))");
  await panel.getByRole("status").getByText("One NP has only another under it").waitFor();
  await node("PP-LOC").dragTo(node("NP a fox"));
  await expectText("mouse.mrg", WHOLE[0]);

  await panel.getByRole("combobox", { name: "Layout" }).selectOption("drawing");
  await button("The next tree (Page Down)").click();
  await suggestion("friend").waitFor();
  await button("Accept").click();
  await expectText("mouse.mrg", "(NP (DT a) (NN friend))");
  await panel.getByRole("tree", { name: "Annotation" }).waitFor();
  await node("NP a friend").click({ button: "right", ...force });
  const likeliest = panel.getByRole("group", { name: "Likely labels" }).getByRole("menuitem").first();
  expect(await likeliest.innerText()).toMatch(/^NP\s+\d+%$/);
  await user.screenshot("panel-menu");
  await panel.getByRole("menuitem", { name: "Function tag…" }).click();
  await button("LOC").click();
  await expectText("mouse.mrg", WHOLE[1]);

  await panel.getByRole("button", { name: "The next sentence: a heron waited" }).click();
  await suggestion("heron").waitFor();
  await button("Accept").click();
  await panel.getByRole("tree", { name: "Annotation" }).waitFor();
  await choose("VBD waited", "Empty element after…");
  await panel.locator("#choices").getByRole("button", { name: "NP *", exact: true }).click();
  await choose("NP *", "Mark for an index or a trace");
  await choose("NP-SBJ", "Coindex with the marked node");
  await expectText("mouse.mrg", WHOLE.join(" "));
  await panel.locator(".drawing .arrow").waitFor();
  await choose("NP *-1", "Remove");
  await expectText("mouse.mrg", "(VP (VBD waited))");
  await press("Control+z");
  await expectText("mouse.mrg", WHOLE.join(" "));
});

test("a flag is fixed or kept in the panel, and its hover leads to the derivation", async () => {
  await openInPanel("flags.mrg");
  // The lenses push the lines down when they come, which is only while the text has the focus.
  await user.focusText();
  await page.locator(".codelens-decoration", { hasText: "the keeper saw" }).waitFor();
  await button("Fix").waitFor();
  await user.hover(page.locator(".squiggly-warning").first());
  await page.locator(".monaco-hover a", { hasText: "Show the derivation" }).click();
  await item(/near · modifies NP, \d+%/).waitFor();
  expect(await item("near").getAttribute("aria-selected")).toBe("true");
  await button("Addresses").click();
  await item(/near · modifies NP \(ε, 1\)/).waitFor();
  await button("Tree").click();
  await button("Fix").click();
  await expectText("flags.mrg", MENDED);
  await button("The next tree (Page Down)").click();
  await button("Keep").click();
  await button("Keep").waitFor({ state: "detached" });
  await expectText(".pltig/kept.txt", "the keeper saw a fox");
});

test("an edit is drawn before the file has it, and taken back if the file refuses it", async () => {
  await openInPanel("locked.mrg");
  await node("NP-SBJ").click(force);
  const drawn = item("? a fox").waitFor({ state: "attached" });
  await press("x");
  await drawn;
  await panel.getByRole("status").getByText("The file is read-only").waitFor();
  await item("? a fox").waitFor({ state: "detached" });
  expect(await panel.getByRole("status").innerText()).toContain("read-only");
  expect(user.flatText("locked.mrg")).toBe(FIRST);
});

test("with Annotald's keys and its ways with the mouse", async () => {
  await openInPanel("annotald.psd");
  await button("Keys").click();
  await panel.getByRole("combobox", { name: "Keys" }).selectOption("annotald");
  await panel.getByText("NP-SBJ → NP-OB1").waitFor();
  await button("Keys").click();
  await panel.getByRole("combobox", { name: "Layout" }).selectOption("outline");
  await panel.locator(".outline").waitFor();
  await node("PRO he").click();
  await press("x", "w");
  await expectText("annotald.psd", "(NP-SBJ (PRO he))");
  await node("D the").click();
  await node("N ship").click();
  await press("x", "w", "w");
  await expectText("annotald.psd", "(NP-OB1 (D the) (N ship))");
  await node("CP-REL").click();
  await node("NP-OB1").click({ button: "right" });
  await expectText("annotald.psd", "(N ship) (CP-REL");
  await node("VBD sank").click();
  await press("b", "=NP-SBJ *T*", "Enter");
  await node("NP-SBJ *T*").click();
  await node("WNP").click();
  await press("c");
  await expectText("annotald.psd", "(WNP-1 0) (C that) (IP-SUB (NP-SBJ *T*-1) (VBD sank))");
});
