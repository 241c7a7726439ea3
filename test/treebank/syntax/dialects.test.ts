// The dialects whose leaves or layout differ from Penn's: what editing, searching and faults do in them.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkTree } from "../../../server/src/annotate/faults";
import { detectDialect } from "../../../server/src/treebank/dialects/detect";
import { lemmaIn } from "../../../server/src/treebank/dialects/words";
import { refuseIfAnnotated, setLemma } from "../../../server/src/treebank/edit/lemmas";
import { sentenceOf } from "../../../server/src/treebank/sentence";
import { printLine } from "../../../server/src/treebank/syntax/printer";
import { reprint } from "../../../server/src/treebank/syntax/reprint";
import { applyEdits } from "../../../server/src/treebank/syntax/textEdits";
import { readTreebank, rereadTreebank, treesOf } from "../../../server/src/treebank/syntax/treebank";
import { isBroken, nodesOf, wordsOf } from "../../../server/src/treebank/tree";
import { toyTreebank } from "../../toy";

const caseText = (name) => readFileSync(`test/fixtures/cases/${name}`, "utf8");
const treesIn = (text) => treesOf(readTreebank(text)).map(({ content }) => content.tree);
const wordsIn = (tree) =>
  sentenceOf(tree)
    .tokens.map(({ word }) => word)
    .join(" ");
const NUMBERED_HIT = "/*\nPREFACE:\n*/\n(0  (1 IP-MAT (2 NP-SBJ (3 NUM 12)) (5 VBD sank))\n   (7 ID TOY,1))";

test("every dialect prints back byte for byte", () => {
  const names = [
    "deep.psd",
    "lemma-nodes.gld",
    "bracketed-words.bracket",
    "prefixed.mrg",
    "note.psd",
    "search-results.out",
    "hash-lemma.lem",
    "escaped-brackets.mrg",
  ];
  for (const tree of [...names.map(caseText), NUMBERED_HIT].flatMap(treesIn))
    expect([tree.problems, reprint(tree, tree.root)]).toEqual([[], tree.text]);
});

test("CorpusSearch's numbers are not labels", () => {
  expect(sentenceOf(treesIn(NUMBERED_HIT)[0])).toMatchObject({
    tokens: [{ word: "12", tag: "NUM" }, { word: "sank" }],
    brackets: [{ label: "IP" }, { label: "NP" }],
  });
});

test("an empty element keeps what is written around it when it changes", () => {
  const deep = treesIn(caseText("deep.psd"))[1];
  const bracketed = treesIn(caseText("bracketed-words.bracket"))[1];
  const changed = (tree) => printLine({ ...nodesOf(tree.root).find(({ kind }) => kind === "empty"), text: "*T*-1" });
  expect([changed(deep), changed(bracketed)]).toEqual(["(NP-SBJ (METADATA (ALT-ORTHO *T*-1)))", "(NP-SBJ (*T*-1))"]);
});

test.each([
  ["deep.psd", 0, "(ORTHO mended) (METADATA (LEMMA x))"],
  ["deep.psd", 2, "(ORTHO .) (META (LEMMA x))"],
  ["lemma-nodes.gld", 2, "fiskisúpu (lemma x) (exp_seg fiski-súpa)"],
  ["hash-lemma.lem", 1, "solde#x"],
])("a lemma is set in the way of %s", (name, position, text) => {
  const { root, dialect } = treesIn(caseText(name)).at(-1);
  expect(setLemma(wordsOf(root)[position], "x", dialect).text).toBe(text);
  expect(lemmaIn(text, dialect)).toBe("x");
});

test("a word is not written afresh if that would lose a note on it", () => {
  const [{ root, dialect }] = treesIn(caseText("lemma-nodes.gld"));
  expect(() => refuseIfAnnotated(wordsOf(root)[2], dialect)).toThrow("exp_seg");
  expect(() => refuseIfAnnotated(wordsOf(root)[1], dialect)).not.toThrow();
});

test("an escaped bracket is a word beside lemma nodes", () => {
  expect(treesIn("(S0 (grm \\() (no a (lemma a)) (grm \\) (lemma \\))))").map(wordsIn)).toEqual(["( a )"]);
});

test("bare words under a phrase's label stay several", () => {
  expect(treesIn("(S (NP green tea) (DP old cups) (NNP Port Ellen) (META (NN x)))").map(wordsIn)).toEqual([
    "green tea old cups Port\u00a0Ellen x",
  ]);
});

test.each([":-(", ":-)", "file(s)", "f(x)y"])("the raw brackets of %s are one error, with a fix", (word) => {
  const [tree, next] = treesIn(`(S (NN a) (SYM ${word}) (NN b))\n(S (NN c))`);
  const problems = checkTree(tree);
  expect(problems).toMatchObject([{ code: "raw-bracket" }]);
  expect([...treesIn(applyEdits(tree.text, problems[0].fix.edits)), next].map(wordsIn)).toEqual([`a ${word} b`, "c"]);
});

test("an escaped bracket is read though the file shows none before its last tree", () => {
  const text = `${toyTreebank(600)}(S (-LRB- \\() (NN a) (-RRB- \\)))`;
  expect([detectDialect(text).brackets, wordsIn(treesIn(text).at(-1))]).toEqual(["backslash", "( a )"]);
});

test("in a file without indentation, a lost or doubled closing bracket stays within its tree", () => {
  const flushFile = (wrapper) =>
    toyTreebank(60)
      .trim()
      .split("\n")
      .map((line) =>
        (wrapper ? `(${wrapper}${line.slice(1)}` : line.slice(2, -1)).replace(/ (?=\((?:NP|VP|PP|\.))/g, "\n"),
      );
  const files = [flushFile(""), flushFile("ROOT")];
  fc.assert(
    fc.property(
      fc.constantFrom(...files),
      fc.integer({ min: 3, max: 59 }),
      fc.nat(),
      fc.constantFrom("", "))"),
      (trees, index, choice, typed) => {
        const closings = [...trees[index].matchAll(/\)/g)];
        const at = closings[choice % closings.length].index;
        const text = trees.with(index, trees[index].slice(0, at) + typed + trees[index].slice(at + 1)).join("\n");
        const read = treesIn(text);
        expect(read.filter((_, number) => number !== index).map((tree) => tree.text)).toEqual(
          trees.toSpliced(index, 1),
        );
        expect(isBroken(read[index])).toBe(true);
        const mended = rereadTreebank(readTreebank(text), trees.join("\n"));
        expect(mended.entries.map(({ content }) => content.text)).toEqual(trees);
      },
    ),
    { seed: 7, numRuns: 100 },
  );
});
