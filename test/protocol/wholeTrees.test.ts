// Whole trees in the editor: suggestions, splits, Complete This Tree, what an edit calls for, and pictures.
import { afterAll, beforeAll, expect, test } from "vitest";
import { folderWith, pltig } from "../product";
import { toyHistoricalTreebank } from "../toyWhole";
import { startClient } from "./client";

const folder = folderWith({ "saga.psd": toyHistoricalTreebank(150) });
pltig(folder, "train saga.psd --kind extracted");
let client;
beforeAll(async () => {
  client = await startClient(folder);
});
afterAll(() => client.stop());

const EARLIER = toyHistoricalTreebank(3);
const WHOLE = "( (IP-MAT (CONJ og-og) (NP-SBJ *con*) (VBDI sá-sjá) (NP-OB1 (N-A báta-bátur)) (. .-.)) (ID TOY,.4))";

/** Accepts the suggestion, or runs a command, at the last place that has the text. */
async function perform(name, document, text) {
  const position = document.positionOf(document.text.lastIndexOf(text));
  const { version } = document;
  const { refused } = await (name === "suggestion" ? document.acceptAt(position) : document.command(name, position));
  if (refused) return refused;
  expect(document.version).toBe(version + 1);
  return document.text.slice(document.text.lastIndexOf("( (IP"));
}

const hintTextsIn = async (document) => (await hintsIn(document)).map(({ label }) => label[0].value ?? label);
const hintsIn = (document) =>
  document.ask("inlayHint", {
    range: { start: document.positionOf(0), end: document.positionOf(document.text.length) },
  });

test("a suggestion is whole, in the file's layout, and has the next ID", async () => {
  expect(await perform("suggestion", client.open("a.psd", `${EARLIER}og sá báta .`), "báta")).toBe(WHOLE);
});

test("the first tree of a new file gets lemmas, though the others are still drafts", async () => {
  const document = client.open("b.psd", `${"( (? hestur sá báta .))\n".repeat(20)}( (? og sá báta .))`);
  expect((await perform("suggestion", document, "báta")).replace(/\s+/g, " ")).toBe(WHOLE.replace(" (ID TOY,.4)", ""));
});

test("a file without lemmas gets none, since they would be read as part of the word", async () => {
  const withoutLemmas = (text) => text.replace(/(?<=\((?!ID)\S+ [^\s()*-]+)-[^\s()]+(?=\))/g, "");
  const document = client.open("c.psd", `${withoutLemmas(EARLIER)}og sá báta .`);
  expect(await perform("suggestion", document, "báta")).toBe(withoutLemmas(WHOLE));
});

test("a split is offered in three places, and never made unasked", async () => {
  const document = client.open("d.psd", `${EARLIER}( (? og sá bátana .))`);
  const ghostTexts = await document.ask("inlineCompletion", {
    position: document.positionOf(document.text.length),
    context: { triggerKind: 1 },
  });
  expect(ghostTexts.map(({ insertText }) => insertText.includes("báta$"))).toEqual([false, true]);
  expect(await hintTextsIn(document)).toContain("=báta$ $na");
  const position = document.positionOf(document.text.lastIndexOf("bátana"));
  expect(await document.actionAt(position, "Split words and parse: báta$ $na")).toBeDefined();
  expect(await perform("suggestion", client.open("e.psd", document.text), "bátana")).toContain(" bátana-");
  await client.run(await document.actionAt(position, "Split bátana into báta$ $na"));
  expect(document.text).toBe(`${EARLIER}( (? og sá báta$ $na .))`);
});

test("Complete This Tree adds what is missing, once", async () => {
  const document = client.open("f.psd", `${EARLIER}( (IP-MAT (CONJ og) (VBDI sá) (NP-OB1 (N-A báta)) (. .)))`);
  expect(await perform("completeTree", document, "báta")).toBe(WHOLE);
  expect(await perform("completeTree", document, "báta")).toBe("The model finds nothing missing in this tree.");
});

test("after a structure edit, the trace that the tree now needs is shown and can be taken", async () => {
  const clause = (label, operator, subject) =>
    `( (IP-MAT (NP-SBJ (N-N hestur-hestur)) (VBDI sá-sjá) (NP-OB1 (N-A báta-bátur) (${label} ${operator}(C sem-sem) (IP-SUB ${subject}(VBDI fann-finna) (NP-OB1 (N-A hesta-hestur)))))))`;
  const document = client.open("g.psd", EARLIER + clause("XP", "", ""));
  expect(await hintsIn(document)).toEqual([]);
  await document.command("relabel", document.positionOf("XP"), "CP-REL");
  expect(await hintTextsIn(document)).toEqual(["(WNP-1 0) ", "(NP-SBJ *T*-1) "]);
  expect(await perform("accept", document, "fann")).toBe(clause("CP-REL", "(WNP-1 0) ", "(NP-SBJ *T*-1) "));
});

test("derivations and the model's parse show its empty elements", async () => {
  const document = client.open("h.psd", `${EARLIER}( (? og sá báta .))`);
  const position = document.positionOf("(? ");
  expect((await document.ask("hover", { position })).contents.value).toContain("NP-SBJ *con*");
  const textsIn = async (view) => {
    const request = {
      uri: document.uri,
      position,
      view,
      withModel: true,
      guidance: { pinned: [], forbidden: [] },
      choice: 0,
      folded: [],
    };
    return (await client.request("pltig/panel", request)).panes.at(-1).nodes.map(({ text }) => text);
  };
  expect(await textsIn("derivation")).toContain("NP-SBJ *con*");
  expect((await textsIn("parse")).slice(0, 5)).toEqual(["IP-MAT", "CONJ", "og", "NP-SBJ", "*con*"]);
});

test("whole trees can be switched off", async () => {
  await client.connection.sendNotification("workspace/didChangeConfiguration", {
    settings: { pltig: { wholeTrees: false } },
  });
  expect(await perform("suggestion", client.open("i.psd", `${EARLIER}og sá báta .`), "báta")).toBe(
    "( (IP-MAT (CONJ og) (VBDI sá) (NP-OB1 (N-A báta)) (. .)))",
  );
});
