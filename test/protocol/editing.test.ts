// The server's features that need no model: diagnostics and their fixes, navigation, completion, formatting and edits.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CancellationTokenSource, DiagnosticSeverity, LSPErrorCodes } from "vscode-languageserver";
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
let client;
let sample;
beforeAll(async () => {
  client = await startClient(folder, { options: { settings: { flags: "off" } } });
  sample = client.open("a.mrg", TEXT);
});
afterAll(() => client.stop());

test("a bracket error appears where it is, after characters beyond the BMP, and its fix clears it", async () => {
  const document = client.open("b.mrg", "(S (NN 𝒳))\n(S (NN b))\n");
  expect(await document.diagnostics()).toEqual([]);
  document.type(11, ")");
  const [error] = await document.diagnostics();
  expect(error).toMatchObject({
    severity: DiagnosticSeverity.Error,
    code: "extra-bracket",
    range: { start: { line: 0, character: 11 } },
  });
  await client.run((await document.actionsAt(error.range.start))[0]);
  expect([await document.diagnostics(), document.text]).toEqual([[], "(S (NN 𝒳))\n(S (NN b))\n"]);
});

test("an unknown label can be added to the label set", async () => {
  const document = client.open("sub/c.mrg", "(S (VP (VB go)))");
  const [warning] = await document.diagnostics((diagnostics) => diagnostics.length > 0);
  await client.run(await document.actionAt(warning.range.start, "Add VP to the label set"));
  await document.diagnostics((diagnostics) => diagnostics.length === 0);
  expect(JSON.parse(readFileSync(join(folder, "sub/pltig.json"), "utf8")).labels.phrases).toEqual(["S", "NP", "VP"]);
});

test("outline, lenses and folds show the sentences", async () => {
  expect(await sample.ask("documentSymbol")).toMatchObject([
    { name: "1. who sang today" },
    { name: "2. Wrens sing", detail: "W,2" },
  ]);
  expect((await sample.ask("codeLens")).map(({ command }) => command.title)).toEqual(["who sang today", "Wrens sing"]);
  expect((await sample.ask("foldingRange")).map(({ startLine, endLine }) => [startLine, endLine])).toEqual([
    [0, 3],
    [1, 3],
    [2, 3],
    [5, 6],
  ]);
});

test("selection expands by constituent", async () => {
  const [word] = await sample.ask("selectionRange", { positions: [sample.positionOf("today")] });
  expect([word, word.parent, word.parent.parent].map(({ range }) => range.start)).toEqual(
    ["today", "(NN today", "(NP-TMP"].map((part) => sample.positionOf(part)),
  );
});

test("a trace leads to its antecedent, and back", async () => {
  expect(await sample.ask("definition", { position: sample.positionOf("*T*") })).toMatchObject([
    { range: { start: sample.positionOf("(WHNP") } },
  ]);
  expect(
    await sample.ask("references", { position: sample.positionOf("WHNP"), context: { includeDeclaration: true } }),
  ).toMatchObject([{}, { range: { start: sample.positionOf("(-NONE-") } }]);
  expect(
    await sample.ask("references", { position: sample.positionOf("WHNP"), context: { includeDeclaration: false } }),
  ).toMatchObject([{ range: { start: sample.positionOf("(-NONE-") } }]);
});

test("a hover explains a label", async () => {
  expect((await sample.ask("hover", { position: sample.positionOf("NP-TMP") })).contents.value).toContain(
    "NP: noun phrase · -TMP: time",
  );
});

test("completion ranks labels and function tags by the corpus", async () => {
  const document = client.open("d.mrg", `${TEXT}(S (NP-) (VP ()))`);
  const labels = async (position) => (await document.ask("completion", { position })).items.map(({ label }) => label);
  expect(await labels(document.positionOf("(NP-)", 4))).toEqual(["SBJ", "TMP"]);
  expect((await labels(document.positionOf("()", 1))).slice(0, 3).sort()).toEqual(["NP", "VBD", "VBP"]);
});

test("colours tell categories, function tags, indices and empty elements apart", async () => {
  const { data } = await sample.ask("semanticTokens/range", {
    range: { start: sample.positionOf(0), end: sample.positionOf("(VP") },
  });
  const { tokenTypes } = client.initialized.capabilities.semanticTokensProvider.legend;
  // Each token is five numbers: line, start, length, type and modifiers.
  const NUMBERS_PER_TOKEN = 5;
  const TYPE_OFFSET = 3;
  const types = data.filter((_, index) => index % NUMBERS_PER_TOKEN === TYPE_OFFSET).map((type) => tokenTypes[type]);
  expect(types.slice(0, 9)).toEqual([
    "keyword",
    "keyword",
    "number",
    "type",
    "keyword",
    "keyword",
    "property",
    "type",
    "macro",
  ]);
});

test("a range is formatted, and Enter indents", async () => {
  const document = client.open("e.mrg", "(S (NP (NN a)) (VP (VB b)))\n(S (NP (NN c))\n(VP (VB d)))");
  document.apply(
    await document.ask("onTypeFormatting", { position: document.positionOf("(VP (VB d"), ch: "\n", options: {} }),
  );
  document.apply(
    await document.ask("rangeFormatting", {
      range: { start: document.positionOf(0), end: document.positionOf(5) },
      options: {},
    }),
  );
  expect(document.text).toBe("(S (NP (NN a))\n   (VP (VB b)))\n(S (NP (NN c))\n   (VP (VB d)))");
});

test("structure edits are code actions, and an edit of stale text is refused", async () => {
  const document = client.open("f.mrg", TEXT);
  await client.run(await document.actionAt(document.positionOf("NP-TMP"), "Attach higher"));
  expect(document.text).toContain("(VP (VBD sang))\n           (NP-TMP (NN today))))");
  const selections = [{ start: document.positionOf("NP-TMP"), end: document.positionOf("NP-TMP") }];
  expect(
    await client.request("pltig/edit", { uri: document.uri, version: 1, selections, name: "unwrap", answers: [] }),
  ).toEqual({ refused: expect.stringContaining("changed") });
});

test("a binary file is left alone", async () => {
  expect(await client.open("art.psd", "8BPS\0\0(((").diagnostics()).toEqual([]);
});

test("a rename that would turn words into something else, or touch a closed file of uncertain encoding, is refused", async () => {
  const otherClient = await startClient(folderWith({ "old.mrg": Buffer.from("(S (JJ caf\xe9) (VB go))", "latin1") }));
  const document = otherClient.open("new.mrg", "(S (NN ferry) (VB go))");
  await expect(document.ask("rename", { position: document.positionOf("NN"), newName: "CODE" })).rejects.toThrow(
    /which leaves are words/,
  );
  await expect(document.ask("rename", { position: document.positionOf("VB"), newName: "V" })).rejects.toThrow(
    /old.mrg is not in Unicode/,
  );
  await otherClient.stop();
});

test("a client without code action literals gets commands, and two additions to the label set both last", async () => {
  const project = folderWith({ "pltig.json": '{ "labels": { "phrases": ["S"] } }', ".pltig/kept.txt/x": "" });
  const otherClient = await startClient(project, { capabilities: { workspace: { applyEdit: true } } });
  const broken = otherClient.open("a.mrg", "(S (NN a)))");
  const [command] = await broken.actionsAt(broken.positionOf(10));
  await otherClient.run({ command });
  expect([command.command, broken.text]).toEqual(["pltig.server.applyOffer", "(S (NN a))"]);
  await Promise.all(
    ["NP", "VP"].map((name) =>
      otherClient.run({ command: { command: "pltig.server.addLabel", arguments: [broken.uri, "phrases", name] } }),
    ),
  );
  expect(JSON.parse(readFileSync(join(project, "pltig.json"), "utf8")).labels.phrases).toEqual(["S", "NP", "VP"]);
  expect(otherClient.notices).toContainEqual(
    expect.objectContaining({ message: expect.stringMatching(/kept.txt: it is a folder/) }),
  );
  await otherClient.stop();
});

test("a rename can be cancelled, and the next one is whole", async () => {
  const files = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`${index}.mrg`, "(S (NN a) (VB b))\n"]));
  const otherClient = await startClient(folderWith(files));
  const document = otherClient.open("new.mrg", "(S (NN ferry) (VB go))");
  const params = { textDocument: { uri: document.uri }, position: document.positionOf("NN"), newName: "N" };
  const cancellation = new CancellationTokenSource();
  const renaming = otherClient.request("textDocument/rename", params, cancellation.token);
  await document.ask("documentSymbol");
  cancellation.cancel();
  await expect(renaming).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  expect((await otherClient.request("textDocument/rename", params)).documentChanges).toHaveLength(201);
  await otherClient.stop();
});

test("a tree that is not read is an error", async () => {
  const document = client.open("unread.mrg", "(S (NN a))\nthe parser says (S (NP (NN b)) (VP (VB c)))\n");
  expect(await document.diagnostics()).toMatchObject([
    { severity: DiagnosticSeverity.Error, code: "unread", range: { start: { line: 1, character: 16 } } },
  ]);
});

test("a save tells the dialect of a long file again", async () => {
  const document = client.open("long.mrg", `${"(S (NP (NN a)) (VP (VB b)))\n".repeat(3000)}(S (XP c))\n`);
  const end = document.text.length;
  const position = document.positionOf("XP");
  const isFinished = async () => (await document.panelAt(position, { withModel: false })).sentence.finished;
  expect(await isFinished()).toBe(true);
  document.type(end, "(XP (NN d))\n".repeat(3));
  await client.connection.sendNotification("textDocument/didSave", { textDocument: { uri: document.uri } });
  expect(await isFinished()).toBe(false);
});

test("a query is warned that its definitions hide others", async () => {
  const otherClient = await startClient(folderWith({ "a.def": "subject: NP\n", "q/a.def": "subject: NP-SBJ\n" }));
  const query = otherClient.open("q/a.q", "define: a.def\nnode: S\nquery: (subject exists)\n");
  expect(await query.diagnostics()).toMatchObject([{ message: expect.stringContaining("hides the different") }]);
  await otherClient.stop();
});
