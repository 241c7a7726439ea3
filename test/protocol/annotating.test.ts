// The server's features that use a model or a whole corpus: flags, suggestions, the panel, review, search and rules.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-jsonrpc";
import { DiagnosticSeverity, LSPErrorCodes } from "vscode-languageserver";
import { folderWith, pltig } from "../product";
import { MENDED, SLIP, toyTreebank } from "../toy";
import { FULL_CLIENT, startClient } from "./client";

const rules = [
  { pattern: "@VP < (@PP=pp < (IN < of))", at: "pp", message: "Of goes with nouns.", name: "of" },
  { pattern: "/^(aa+)+$/", message: "x" },
];
const folder = folderWith({
  "toy.mrg": `${toyTreebank(300)}${MENDED}\n`,
  "pltig.json": JSON.stringify({ train: ["toy.mrg"], model: { kind: "extracted" }, rules }, null, 2),
});
const capabilities = {
  ...FULL_CLIENT,
  workspace: { ...FULL_CLIENT.workspace, workspaceEdit: { documentChanges: true, changeAnnotationSupport: {} } },
};
const isWarning = ({ severity }) => severity === DiagnosticSeverity.Warning;
let client;
beforeAll(async () => {
  client = await startClient(folder, { capabilities, options: { theme: "light" } });
  expect((await client.request("pltig/train", {})).summary).toContain("extracted model on 301 finished trees");
});
afterAll(() => client.stop());

test("a slip is explained, drawn both ways, linked to its precedent, and fixed in place", async () => {
  const document = client.open("a.mrg", `# mine\n${SLIP.replace(/\)$/, " (ID 1))")}\n`);
  const [flag] = await document.diagnostics((diagnostics) => diagnostics.some(isWarning));
  expect(flag).toMatchObject({
    code: "attachment",
    range: { start: document.positionOf("(PP-LOC") },
    message: expect.stringMatching(
      /^The model attaches PP “near the barn” to VP “saw a fox”, not NP “a fox” \(under 1 in \d+ held-out trees is doubted as much\)\.$/,
    ),
  });
  const { value } = (await document.ask("hover", { position: flag.range.start })).contents;
  expect([value.match(/image\/svg/g).length, value]).toEqual([
    2,
    expect.stringMatching(/otherwise at .*\[toy.mrg:301\]/),
  ]);
  await client.run(await document.actionAt(flag.range.start, "Take the model's reading"));
  expect(document.text).toBe(`# mine\n${MENDED.replace(/\)$/, " (ID 1))")}\n`);
});

test("a kept flag stays kept after edits, and for the command line", async () => {
  const text = SLIP.replace("owl", "heron");
  const document = client.open("b.mrg", text);
  const [flag] = await document.diagnostics((diagnostics) => diagnostics.some(isWarning));
  await client.run(await document.actionAt(flag.range.start, "Keep mine"));
  document.type(0, `${SLIP}\n`);
  expect(
    (await document.diagnostics((diagnostics) => diagnostics.some(isWarning))).map(({ range }) => range.start.line),
  ).toEqual([0]);
  expect(readFileSync(join(folder, ".pltig/kept.txt"), "utf8")).toContain(
    "4-8\tthe heron saw a fox near the barn .\tAttachment of PP “near …” NP → VP\tb.mrg\n",
  );
  expect(
    pltig(folder, "check --json", document.text)
      .withStatus(1)
      .records.map(({ tree }) => tree),
  ).toEqual([0]);
});

test("review lists the most doubtful first, and finds a conflict again after edits", async () => {
  const document = client.open("c.mrg", SLIP.replace("fox", "keeper"));
  const otherClient = await startClient(folderWith({ "x.mrg": `${toyTreebank(20)}${SLIP}` }), {
    options: { model: join(folder, ".pltig/model") },
  });
  const { flags, summary } = await otherClient.request("pltig/review", {});
  const [{ uri, key, isHint }] = flags;
  expect([uri, isHint, summary]).toEqual([otherClient.uriOf("x.mrg"), false, "Judged 21 of 21 trees."]);
  expect(await otherClient.request("pltig/flagRows", { uri, keys: [key] })).toMatchObject([
    { range: { start: { line: 20 } } },
  ]);
  await otherClient.stop();
  const [row] = await client.request("pltig/flagRows", { uri: document.uri, keys: [key.replaceAll("fox", "keeper")] });
  document.type(0, "\n\n");
  expect(await client.request("pltig/locate", { offer: row.keep })).toMatchObject({
    range: { start: document.positionOf("(PP-LOC") },
  });
});

test("suggestions keep the brackets that are there, and hints show labels and tags", async () => {
  const document = client.open("d.mrg", "( (? the owl saw (? a fox near the barn) .))");
  const hints = await document.ask("inlayHint", {
    range: { start: document.positionOf(0), end: document.positionOf(99) },
  });
  expect(hints.slice(0, 4).map(({ label }) => label)).toEqual(["S", "NP", "/DT", "/NN"]);
  const [ghost] = await document.ask("inlineCompletion", {
    position: document.positionOf("))"),
    context: { triggerKind: 1 },
  });
  document.apply([{ range: ghost.range, newText: ghost.insertText }]);
  await client.run({ command: ghost.command });
  expect(document.text).toMatch(/^\( \(S \(NP-SBJ \(DT the\) \(NN owl\)\)\s+\(VP \(VBD saw\)\s+\(NP /);
  expect(document.text.match(/owl/g)).toHaveLength(1);
});

test("parse with me: pinning and forbidding change the parse, which can be taken unless the tree has changed", async () => {
  const document = client.open("e.mrg", "( (? the owl saw a fox near the barn .))");
  // The phrase "a fox near the barn".
  const pinned = [{ start: 3, end: 8, label: "NP" }];
  const forbidden = [{ start: 3, end: 8 }];
  const hasObject = async (guidance) => {
    const { panes } = await document.panelAt(document.positionOf("owl"), { view: "parse", guidance });
    const [, modelPane] = panes;
    return modelPane.nodes.some(({ words }) => words?.start === 3 && words.end === 8);
  };
  expect([
    await hasObject({ pinned: [], forbidden: [] }),
    await hasObject({ pinned, forbidden: [] }),
    await hasObject({ pinned: [], forbidden }),
  ]).toEqual([false, true, false]);
  const { proposal } = await document.panelAt(document.positionOf("owl"), { guidance: { pinned, forbidden: [] } });
  const take = () => client.request("pltig/apply", { offer: proposal.offer });
  document.type(document.text.indexOf("owl"), "f");
  expect(await take()).toEqual({
    refused: "“the owl saw a fox near the barn .” in e.mrg has changed since, so nothing was written.",
  });
  document.type(document.text.indexOf("fowl"), "", 1);
  await take();
  expect(document.text.replace(/\s+/g, " ")).toContain("(NP (NP (DT a) (NN fox)) (PP (IN near)");
});

test("one constituent is parsed again, and the rest stays", async () => {
  const document = client.open("f.mrg", SLIP.replace("(NP-SBJ (DT the) (NN owl))", "(NP-SBJ (JJ the) (NN owl))"));
  const guidance = { pinned: [], forbidden: [], within: { start: 2, end: 8 } };
  await document.acceptAt(document.positionOf("saw"), { view: "parse", guidance });
  expect(document.text).toBe(MENDED.replace("(DT the) (NN owl)", "(JJ the) (NN owl)"));
});

test("the queue offers the sentence that the model is least sure of", () => {
  const { records } = pltig(
    folder,
    "next --json",
    `${MENDED}\n( (? the owl slept .))\n( (? owl of fox near of barn the saw))`,
  );
  expect(records).toMatchObject([{ tree: 2 }, { tree: 1 }]);
  expect(records[0].score).toBeGreaterThan(records[1].score);
});

test("two annotators' files are compared by their words", async () => {
  const first = client.open("first.mrg", `${toyTreebank(2)}${SLIP}`);
  const second = client.open("second.mrg", `${MENDED.replace("PP-LOC", "PP-TMP")}\n${toyTreebank(3)}`);
  const { summary, rows } = await client.request("pltig/agreement", { uris: [first.uri, second.uri] });
  expect(summary).toMatch(/^Over 3 sentences.* whole trees 66.7%. Only one file has 1 other sentence/);
  expect(rows.map(({ text }) => text).sort()).toEqual([
    expect.stringMatching(/^second.mrg attaches PP/),
    "second.mrg has PP-TMP, not PP-LOC",
  ]);
});

test("words stay text in hovers and exports", async () => {
  const words = ["<script>", "&amp;", "]-LRB-x-RRB-", "$\\_", "```", "{%}"];
  const document = client.open("g.mrg", `( (NP ${words.map((word) => `(NN ${word})`).join(" ")}))`);
  const exported = async (format) =>
    (await client.request("pltig/export", { uri: document.uri, position: document.positionOf("NP"), format })).text;
  const hover = await document.ask("hover", { position: document.positionOf("NN <") });
  const [, derivationPicture] = /Derivation\]\(.*base64,([^)]+)/.exec(hover.contents.value);
  const hovered = Buffer.from(derivationPicture, "base64").toString();
  for (const svg of [await exported("svg"), hovered])
    expect([svg.includes("<script"), svg.includes("&#60;script&#62;"), svg.includes("&amp;")]).toEqual([
      false,
      true,
      false,
    ]);
  expect((await exported("forest")).match(/\[\{NN\} \[(.*)\]\]/g).slice(1, 4)).toEqual([
    "[{NN} [{\\&amp;}]]",
    "[{NN} [{](x)}]]",
    "[{NN} [{\\$\\textbackslash{}\\_}]]",
  ]);
  const textClient = await startClient(folder);
  const copy = textClient.open("g.mrg", document.text);
  const textHover = await copy.ask("hover", { position: copy.positionOf("NN ```") });
  expect(textHover.contents.value).toMatch(/(^|\n)````text\n[^]*```[^]*\n````(\n|$)/);
  await textClient.stop();
});

test("search streams matches, unsaved text included, and can be cancelled", async () => {
  client.open("toy.mrg", `${toyTreebank(300)}(S (NP (NN stoat)))`);
  expect(await client.request("pltig/search", { pattern: "NP << stoat", id: 1 })).toMatchObject({ count: 1 });
  expect(client.notices.filter(({ method }) => method === "pltig/found")).toMatchObject([
    { id: 1, findings: [{ row: { match: { words: "stoat" } }, range: { start: { line: 300 } } }] },
  ]);
  const cancellation = new CancellationTokenSource();
  const search = client.request("pltig/search", { pattern: "__ .. __", id: 2 }, cancellation.token);
  cancellation.cancel();
  await expect(search).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
});

test("a change and a rename reach files on disk, for confirmation", async () => {
  const smallFolder = folderWith({ "a.mrg": "(S (NP-SBJ-1 (NN a)) (NP (NP (NN b))))" });
  const otherClient = await startClient(smallFolder, { capabilities });
  const document = otherClient.open("b.mrg", "(S (NP-SBJ (NN c)) (VP-SBJX (VB d)))");
  const versionsAndTexts = ({ documentChanges }) =>
    documentChanges.map(({ textDocument, edits }) => [textDocument.version, ...edits.map(({ newText }) => newText)]);
  const renamed = await document.ask("rename", { position: document.positionOf("SBJ", 1), newName: "SUBJ" });
  expect([versionsAndTexts(renamed), renamed.changeAnnotations.change.needsConfirmation]).toEqual([
    [
      [null, "NP-SUBJ-1"],
      [1, "NP-SUBJ"],
    ],
    true,
  ]);
  const change = (...answers) => otherClient.request("pltig/change", { pattern: "NP=outer <: NP=inner", answers });
  expect((await change()).question.choices).toEqual([{ label: "outer" }, { label: "inner" }]);
  const { preview } = await change("inner", "unwrap");
  expect(await otherClient.request("pltig/previewRows", { offer: preview.offer, from: 0, count: 9 })).toMatchObject([
    { change: "− (NP,  − )", tree: "“a b”", after: "(S (NP-SBJ-1 (NN a)) (NP (NN b)))" },
  ]);
  await otherClient.stop();
});

test("a rule is live; an endless one is stopped and reported, and the server keeps answering", async () => {
  const document = client.open("h.mrg", `(S (NN ${"a".repeat(90)}b))\n(VP (VBD slept) (PP (IN of) (NP (NN owl))))`);
  const isOfRule = ({ code }) => code === "of";
  const withRule = await document.diagnostics((diagnostics) => diagnostics.some(isOfRule));
  expect(withRule.find(isOfRule).range.start).toEqual(document.positionOf("(PP"));
  expect(client.published.get(client.uriOf("pltig.json")).diagnostics).toMatchObject([
    { message: expect.stringMatching(/^Rule 2: .*stopped/) },
  ]);
  client.open("toy.mrg", document.text);
  await expect(client.request("pltig/search", { pattern: "/^(aa+)+$/", id: 3 })).rejects.toThrow(/was stopped/);
  expect(await document.ask("documentSymbol")).toHaveLength(2);
});

test("each folder of a workspace has its own model, and a file with no folder trains too", async () => {
  const first = folderWith();
  const second = folderWith();
  cpSync(join(folder, ".pltig"), join(first, ".pltig"), { recursive: true });
  const both = await startClient(first, { folders: [first, second] });
  const originOf = async (asker, uri) => (await asker.request("pltig/status", { uri })).model?.origin;
  expect(await originOf(both, both.uriOf("a.mrg"))).toBe("workspace");
  expect(await originOf(both, both.uriOf(`../${second.split("/").at(-1)}/a.mrg`))).not.toBe("workspace");
  await both.stop();
  const bare = await startClient(undefined, { capabilities: {} });
  // With labels that the English model lacks, training does not go on from that, and is quick.
  const document = bare.open("untitled:Untitled-1", toyTreebank(40).replace(/\((NP|PP)/g, "(X$1"));
  await bare.request("pltig/train", { uri: document.uri });
  expect([
    await originOf(bare, document.uri),
    (await document.ask("hover", { position: document.positionOf("VP") })).contents,
  ]).toEqual(["workspace", { kind: "plaintext", value: expect.stringContaining("initial tree") }]);
  const windows = bare.open("file:///c%3A/My%20Tr%C3%A9es/a.mrg", "(S (NN a)");
  expect(await windows.diagnostics()).toMatchObject([{ code: "unclosed-bracket" }]);
  await bare.stop();
});
