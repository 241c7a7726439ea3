// Hand-written `.tag` grammars as models: parsing sentences and lattices, training their probabilities, and editing one.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { folderWith, pltig } from "../product";
import { startClient } from "../protocol/client";

const GRAMMARS = resolve("examples/grammars");
const textOf = (name) => readFileSync(join(GRAMMARS, name), "utf8");

test("a grammar is a model: it parses, and a sentence without a parse holds its place", () => {
  const { status, records } = pltig(GRAMMARS, "parse -m abcd.tag --from tokens --json", "a a b b c c d d\na b d c\n");
  expect([status, records]).toMatchObject([
    1,
    [
      { tree: "(S a (S a (S b (S b c) c) d) d)", logProb: expect.closeTo(Math.log(0.9 * 0.4 * 0.6), 9) },
      { tree: "(? a b d c)", parsed: false },
    ],
  ]);
});

test("it flags a tree that it finds less likely", () => {
  const lowAttachment =
    "(S (NP (PN Bob)) (VP (V sees) (NP (NP (D the) (N heron)) (PP (P with) (NP (D a) (N telescope))))))";
  expect(pltig(GRAMMARS, "check -m english.tag --all --json", lowAttachment).records).toMatchObject([
    { code: "attachment", message: expect.stringContaining("to VP “sees the heron”") },
  ]);
});

test("lattices: the best grammatical path, and a clear refusal of a cycle", () => {
  expect(pltig(GRAMMARS, "parse heard.slf -m english.tag --from lattice").stdout).toBe(
    "(S (NP (PN Ann)) (VP (V sees) (NP (D the) (N heron))))\n",
  );
  const withWordsOnNodes =
    "N=4 L=3\nI=0 W=!NULL\nI=1 W=Ann\nI=2 W=sleeps\nI=3 W=</s>\nJ=0 S=0 E=1\nJ=1 S=1 E=2\nJ=2 S=2 E=3\n";
  const { status, lines, stderr } = pltig(
    GRAMMARS,
    "parse -m english.tag --from lattice",
    `N=3 L=3\nJ=0 S=0 E=1 W=Ann\nJ=1 S=1 E=2 W=sleeps\nJ=2 S=2 E=1 W=Ann\n${withWordsOnNodes}`,
  );
  expect([status, lines, stderr]).toEqual([
    1,
    ["(())", "(S (NP (PN Ann)) (VP (V sleeps)))"],
    expect.stringMatching(/^-:[34]:1: warning: This link closes a cycle/),
  ]);
});

test("infinite ambiguity is refused by name", () => {
  const folder = folderWith({ "loop.tag": "initial a = (S a)\ninitial again = (S S!)" });
  expect(pltig(folder, "parse -m loop.tag", "a").withStatus(1).stderr).toMatch(/infinitely many derivations.*again/);
});

test("a faulty grammar is refused with its place", () => {
  const folder = folderWith({ "bad.tag": "initial a = (S a)\nauxiliary b = (S b T*)" });
  expect(pltig(folder, "parse -m bad.tag", "a")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("bad.tag:2:20: The foot T"),
  });
});

test("trained probabilities are written back, and the comments stay", () => {
  const folder = folderWith({
    "g.tag": textOf("abcd.tag"),
    "raw.txt": "a b c d\na b c d\na b c d\na a b b c c d d\nb a\n",
  });
  expect(pltig(folder, "train raw.txt --grammar g.tag --no-smoothing -o out.tag").stderr).toMatch(
    /raw.txt:5:1: warning: Skipped/,
  );
  const trained = readFileSync(join(folder, "out.tag"), "utf8");
  expect(trained).toBe(
    textOf("abcd.tag").replace("layer 0.9, none 0.1", "layer 1").replace("layer 0.4, none 0.6", "layer 0.2, none 0.8"),
  );
  pltig(folder, "train raw.txt --grammar g.tag --no-smoothing -o model");
  expect(pltig(folder, "export model").stdout).toBe(trained);
});

test("training keeps the trees that the corpus never uses, and a label that the grammar cannot give has no parse", () => {
  const folder = folderWith({ "g.tag": textOf("english.tag"), "raw.txt": "Ann sleeps\n" });
  pltig(folder, "train raw.txt --grammar g.tag -o model");
  const { records } = pltig(
    folder,
    "parse -m model --from trees --json",
    "(? (NP Bob) sees the dog)\n(S (VP Ann) sleeps)",
  ).withStatus(1);
  expect(records.map(({ parsed }) => parsed)).toEqual([true, false]);
});

const FIVE_LABELS = [
  "initial first = (S (A a))",
  ...[..."PQRTU"].map((label) => `auxiliary ${label.toLowerCase()} = (S S* (${label} (A a) (A a)))`),
].join("\n");
const phrases = (labels) => [...labels].map((label) => `(${label} (A a) (A a))`).join(" ");

test("labels are honoured however far down the ranking their tree is", () => {
  const folder = folderWith({ "g.tag": FIVE_LABELS });
  const { status, records } = pltig(folder, "parse -m g.tag --from trees --json", `(? a ${phrases("UTRQPUT")})`);
  const tree = [..."UTRQPUT"].reduce((left, label) => `(S ${left} (${label} (A a) (A a)))`, "(S (A a))");
  // Eight nodes each choose among five trees and none.
  const logProb = expect.closeTo(-8 * Math.log(6), 9);
  expect([status, records]).toMatchObject([0, [{ tree, logProb, treeLogProb: logProb }]]);
});

test("training counts only the derivations that have the labels", () => {
  const folder = folderWith({ "g.tag": FIVE_LABELS, "t.mrg": `(? a ${phrases("UTTTTTT")})\n` });
  expect(pltig(folder, "train t.mrg --grammar g.tag --no-smoothing -o out.tag").status).toBe(0);
  expect(readFileSync(join(folder, "out.tag"), "utf8").match(/^p right (first|t|u) ε.*/gm)).toEqual([
    "p right first ε = u 1",
    "p right t ε = t 0.8333333, none 0.1666667",
    "p right u ε = t 1",
  ]);
});

test("an unreadable lattice is named at its line, and holds one place", () => {
  const good = "N=3 L=2\nJ=0 S=0 E=1 W='Ann'\nJ=1 S=1 E=2 W=sleep\\163\n";
  const input = `SUBLAT=name\n${good}.\n${good}${good}wdpenalty=-1,5\n${good}`;
  const { status, lines, stderr } = pltig(GRAMMARS, "parse -m english.tag --from lattice", input);
  expect([status, lines]).toEqual([1, ["(())", "(S (NP (PN Ann)) (VP (V sleeps)))", "(())"]]);
  expect(stderr).toMatch(/^-:1:1: warning: SUBLAT=name .*\n-:12:1: warning: wdpenalty=-1,5 is not a number.\n$/);
});

test("in the editor: what kind of grammar it is, the examples' parses, a picture, and faults", async () => {
  const client = await startClient(folderWith(), { options: { theme: "dark" } });
  const document = client.open("g.tag", textOf("abcd.tag"));
  expect((await document.ask("codeLens")).map(({ command }) => command.title)).toEqual([
    "A TAG, not a TIG: layer wraps. Not lexicalised: no word in core.",
    "(S a (S b c) d) · p = 0.54",
    expect.any(String),
    "no parse",
  ]);
  expect((await document.ask("hover", { position: document.positionOf("S b S*") })).contents.value).toMatch(
    /^wrapping auxiliary tree layer; this node's address is 2\n\n!\[.*image\/svg/,
  );
  document.type(document.text.indexOf("S*"), "T", 1);
  expect((await document.diagnostics())[0]).toMatchObject({
    code: "foot",
    range: { start: document.positionOf("T*") },
  });
  await client.stop();
});

test("an example with an unknown word names the word", () => {
  const folder = folderWith({ "a.tag": "initial a = (S gulls cry)\nexample gulls sing\n" });
  expect(pltig(folder, "check --no-model a.tag").withStatus(1).stdout).toContain(
    'a.tag:2:15: warning: No tree has the word "sing"',
  );
});
