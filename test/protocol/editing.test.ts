import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { folderWith } from "../product";
import { startClient } from "./client";

const TEXT = `( (SBAR (WHNP-1 (WP who))
        (S (NP-SBJ (-NONE- *T*-1))
           (VP (VBD sang)
               (NP-TMP (NN today))))))

( (S (NP-SBJ (NNS Wrens))
     (VP (VBP sing))) (ID W,2))
`;
const folder = folderWith({ "sub/pltig.json": '{ "labels": { "phrases": ["S", "NP"] } }' });
let client, document;
beforeAll(async () => {
  client = await startClient(folder, { options: { settings: { flags: "off" } } });
  document = client.open("a.mrg", TEXT);
});
afterAll(() => client.stop());

test("a bracket error appears where it is, after characters beyond the BMP, and its fix clears it", async () => {
  const own = client.open("b.mrg", "(S (NN 𝒳))\n(S (NN b))\n");
  expect(await own.diagnostics()).toEqual([]);
  own.type(11, ")");
  const [error] = await own.diagnostics();
  expect(error).toMatchObject({ severity: 1, code: "extra-bracket", range: { start: { line: 0, character: 11 } } });
  await client.run((await own.actionsAt(error.range.start))[0]);
  expect([await own.diagnostics(), own.text]).toEqual([[], "(S (NN 𝒳))\n(S (NN b))\n"]);
});

test("an unknown label can be added to the label set", async () => {
  const own = client.open("sub/c.mrg", "(S (VP (VB go)))");
  const [warning] = await own.diagnostics((all) => all.length > 0);
  await client.run((await own.actionsAt(warning.range.start)).find(({ title }) => title === "Add VP to the label set"));
  await own.diagnostics((all) => all.length === 0);
  expect(JSON.parse(readFileSync(join(folder, "sub/pltig.json"), "utf8")).labels.phrases).toEqual(["S", "NP", "VP"]);
});

test("outline, lenses and folds show the sentences", async () => {
  expect(await document.ask("documentSymbol")).toMatchObject([
    { name: "1. who sang today" },
    { name: "2. Wrens sing", detail: "W,2" },
  ]);
  expect((await document.ask("codeLens")).map(({ command }) => command.title)).toEqual([
    "who sang today",
    "Wrens sing",
  ]);
  expect((await document.ask("foldingRange")).map(({ startLine, endLine }) => [startLine, endLine])).toEqual([
    [0, 3],
    [1, 3],
    [2, 3],
    [5, 6],
  ]);
});

test("selection expands by constituent", async () => {
  const [range] = await document.ask("selectionRange", { positions: [document.at("today")] });
  expect([range, range.parent, range.parent.parent].map((each) => each.range.start)).toEqual(
    ["today", "(NN today", "(NP-TMP"].map((part) => document.at(part)),
  );
});

test("a trace leads to its antecedent, and back", async () => {
  expect(await document.ask("definition", { position: document.at("*T*") })).toMatchObject([
    { range: { start: document.at("(WHNP") } },
  ]);
  expect(
    await document.ask("references", { position: document.at("WHNP"), context: { includeDeclaration: true } }),
  ).toMatchObject([{}, { range: { start: document.at("(-NONE-") } }]);
});

test("a hover explains a label", async () => {
  expect((await document.ask("hover", { position: document.at("NP-TMP") })).contents.value).toContain(
    "NP: noun phrase · -TMP: time",
  );
});

test("completion ranks labels and function tags by the corpus", async () => {
  const own = client.open("d.mrg", `${TEXT}(S (NP-) (VP ()))`);
  const labels = async (position) => (await own.ask("completion", { position })).items.map(({ label }) => label);
  expect(await labels(own.at("(NP-)", 4))).toEqual(["SBJ", "TMP"]);
  expect((await labels(own.at("()", 1))).slice(0, 3).sort()).toEqual(["NP", "VBD", "VBP"]);
});

test("colours tell categories, function tags, indices and empty elements apart", async () => {
  const { data } = await document.ask("semanticTokens/range", {
    range: { start: document.at(0), end: document.at("(VP") },
  });
  const { tokenTypes } = client.initialized.capabilities.semanticTokensProvider.legend;
  expect(
    data
      .filter((_, at) => at % 5 === 3)
      .slice(0, 9)
      .map((type) => tokenTypes[type]),
  ).toEqual(["keyword", "keyword", "number", "type", "keyword", "keyword", "property", "type", "macro"]);
});

test("a range is formatted, and Enter indents", async () => {
  const own = client.open("e.mrg", "(S (NP (NN a)) (VP (VB b)))\n(S (NP (NN c))\n(VP (VB d)))");
  own.apply(await own.ask("onTypeFormatting", { position: own.at("(VP (VB d"), ch: "\n", options: {} }));
  own.apply(await own.ask("rangeFormatting", { range: { start: own.at(0), end: own.at(5) }, options: {} }));
  expect(own.text).toBe("(S (NP (NN a))\n   (VP (VB b)))\n(S (NP (NN c))\n   (VP (VB d)))");
});

test("structure edits are code actions, and an edit of stale text is refused", async () => {
  const own = client.open("f.mrg", TEXT);
  await client.run((await own.actionsAt(own.at("NP-TMP"))).find(({ title }) => title === "Attach higher"));
  expect(own.text).toContain("(VP (VBD sang))\n           (NP-TMP (NN today))))");
  const selections = [{ start: own.at("NP-TMP"), end: own.at("NP-TMP") }];
  expect(
    await client.request("pltig/edit", { uri: own.uri, version: 1, selections, edit: { name: "unwrap" } }),
  ).toEqual({ refused: expect.stringContaining("changed") });
});

test("a binary file is left alone", async () => {
  expect(await client.open("art.psd", "8BPS\0\0(((").diagnostics()).toEqual([]);
});

test("a rename that would turn words into something else, or touch a closed file of uncertain encoding, is refused", async () => {
  const other = await startClient(folderWith({ "old.mrg": Buffer.from("(S (JJ caf\xe9) (VB go))", "latin1") }));
  const own = other.open("new.mrg", "(S (NN ferry) (VB go))");
  await expect(own.ask("rename", { position: own.at("NN"), newName: "CODE" })).rejects.toThrow(
    /which leaves are words/,
  );
  await expect(own.ask("rename", { position: own.at("VB"), newName: "V" })).rejects.toThrow(
    /old.mrg is not in Unicode/,
  );
  await other.stop();
});

test("a client without code action literals gets commands, and two additions to the label set both last", async () => {
  const own = folderWith({ "pltig.json": '{ "labels": { "phrases": ["S"] } }', ".pltig/kept.txt/x": "" });
  const other = await startClient(own, { capabilities: { workspace: { applyEdit: true } } });
  const broken = other.open("a.mrg", "(S (NN a)))");
  const [command] = await broken.actionsAt(broken.at(10));
  await other.run({ command });
  expect([command.command, broken.text]).toEqual(["pltig.server.applyEdit", "(S (NN a))"]);
  await Promise.all(
    ["NP", "VP"].map((name) =>
      other.run({ command: { command: "pltig.server.addLabel", arguments: [broken.uri, "phrases", name] } }),
    ),
  );
  expect(JSON.parse(readFileSync(join(own, "pltig.json"), "utf8")).labels.phrases).toEqual(["S", "NP", "VP"]);
  expect(other.notices).toContainEqual(
    expect.objectContaining({ message: expect.stringMatching(/kept.txt: it is a folder/) }),
  );
  await other.stop();
});
