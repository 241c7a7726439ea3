// Learning whole trees and restoring them, on languages regular enough that every answer can be right.
import { describe, expect, test } from "vitest";
import { completeLabels, completeTree } from "../../server/src/annotate/completing";
import { DECISIONS } from "../../server/src/annotate/decisions/index";
import { splitDecision } from "../../server/src/annotate/decisions/split";
import { notationShownBy } from "../../server/src/annotate/empties/notation";
import { openDecisions } from "../../server/src/annotate/learning/decision";
import { needsOf } from "../../server/src/annotate/needs";
import { seeded } from "../../server/src/statistics/random";
import { printTree } from "../../server/src/treebank/syntax/printer";
import { applyEdits } from "../../server/src/treebank/syntax/textEdits";
import { readTreebank, treesOf } from "../../server/src/treebank/syntax/treebank";
import { treeOf } from "../toy";
import { bracketsAlone, toyHistoricalTreebank, toyPennTreebank, withIndicesOnLabels } from "../toyWhole";

const treesIn = (text) => treesOf(readTreebank(text)).map(({ content }) => content.tree);

function decisionsOf(...files) {
  const teaching = { files: files.map(treesIn), foldModels: 1, random: seeded(1) };
  const decisionNamed = (name) => DECISIONS.find((decision) => decision.name === name);
  return openDecisions((name) => ({
    version: decisionNamed(name).version,
    learned: decisionNamed(name).learn(teaching),
  }));
}

function complete(decisions, text, notation = {}) {
  const completed = treesIn(text).map((tree) => {
    completeTree(decisions, tree, { notation, without: ["functions"] });
    return `${printTree(tree.root, "line")}\n`;
  });
  return completed.join("");
}

const penn = decisionsOf(toyPennTreebank(200));
const historical = decisionsOf(toyHistoricalTreebank(200));

describe.each([
  ["Penn", penn, toyPennTreebank(60, 2)],
  [
    "with indices on labels",
    decisionsOf(withIndicesOnLabels(toyPennTreebank(200))),
    withIndicesOnLabels(toyPennTreebank(60, 2)),
  ],
  ["historical, with unseen words", historical, toyHistoricalTreebank(60, 2, "hest arm vagn")],
])("%s", (_, decisions, whole) => {
  test("what was taken out of unseen trees is restored", () => {
    expect(bracketsAlone(whole)).not.toMatch(/\*|-\d| 0\)|-hinn/);
    expect(complete(decisions, bracketsAlone(whole))).toBe(whole);
  });

  test("a whole tree stays as it is", () => {
    expect(complete(decisions, whole)).toBe(whole);
  });
});

const relative = (operator, trace) =>
  `(S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (NP (NP (DT the) (NN fox)) (SBAR (${operator} (WP who)) (S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw)${trace}))))))\n`;

test.each([
  ["a typed trace gets its index, and no twin", relative("WHNP", " (NP (-NONE- *T*))"), 1],
  ["an index that waits for its trace is used", relative("WHNP-7", ""), 7],
  ["a trace that waits for its antecedent gives it the index", relative("WHNP", " (NP (-NONE- *T*-4))"), 4],
])("%s", (_, given, index) => {
  expect(complete(penn, given)).toBe(relative(`WHNP-${index}`, ` (NP (-NONE- *T*-${index}))`));
});

describe("empty elements of several brackets", () => {
  const elided = (trace) =>
    `(S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (SBAR (WHNP-1 (WP what)) (S (NP-SBJ (DT the) (NN fox)) (VP (VBD did)${trace})))))\n`;
  const bare = elided("").replace("WHNP-1", "WHNP");
  const inText = elided(" (VP (-NONE- *?*) (NP (-NONE- *T*-1)))");
  const onLabel = withIndicesOnLabels(inText);

  test.each([
    ["in its text", inText],
    ["on its own bracket", onLabel],
  ])("a trace inside one gets its index %s", (_, whole) => {
    expect(complete(decisionsOf(whole.repeat(30)), bare)).toBe(whole);
  });

  test("a file with indices on labels gets the index on the trace's own bracket", () => {
    expect(complete(decisionsOf(inText.repeat(30)), bare, notationShownBy(treesIn(onLabel)))).toBe(onLabel);
  });

  test("one with two traces, which cannot both be tied, is not proposed", () => {
    const twoTraces = elided(" (VP (NP (-NONE- *T*-1)) (PP (-NONE- *T*-1)))");
    expect(complete(decisionsOf(twoTraces.repeat(30)), bare)).toBe(bare);
  });

  test("a bracket that holds only a comment is left out", () => {
    const clause = (operator, phrase) =>
      `(CP-REL (${operator} (WPRO hvað)) (IP-SUB (NP-SBJ (PRO hún)) (VBDI sat)${phrase}))\n`;
    const decisions = decisionsOf(clause("WNP-1", " (PP (P (CODE {á})) (NP *T*-1))").repeat(30));
    expect(complete(decisions, clause("WNP", ""))).toBe(clause("WNP-1", " (PP (NP *T*-1))"));
  });
});

test("comments, gapping indices and lemmas that are there stay", () => {
  const given = "( (IP-MAT=3 (CONJ og-odd) (CODE {COM:hm}) (VBDI sá) (NP-OB1-3 (N-A hesta-hestur))) (ID A,.1))";
  expect(complete(historical, given)).toBe(
    "( (IP-MAT=3 (CONJ og-odd) (NP-SBJ *con*) (CODE {COM:hm}) (VBDI sá-sjá) (NP-OB1-3 (N-A hesta-hestur))) (ID A,.1))\n",
  );
});

test("where only some words have a lemma, none gets a second, and a hyphenated word gets its own", () => {
  const given = "(IP-MAT (NP-SBJ (N-N ofur-hestur)) (VBDI elti-elta) (NP-OB1 (N-A báta)) (. .))";
  expect(complete(historical, given)).toBe(
    "(IP-MAT (NP-SBJ (N-N ofur-hestur-ofur-hestur)) (VBDI elti-elta) (NP-OB1 (N-A báta-bátur)) (. .-.))\n",
  );
});

test.each(["NFC", "NFD"])("a word's lemma is found however its accents are written, in a corpus in %s", (form) => {
  const decisions = decisionsOf(toyHistoricalTreebank(60).normalize(form));
  for (const word of ["sá".normalize("NFC"), "sá".normalize("NFD")])
    expect(complete(decisions, `(IP-MAT (NP-SBJ *pro*) (VBDI ${word}))`)).toContain(`${word}-sjá)`);
});

test("a file's own notation wins over the model's", () => {
  const whole = withIndicesOnLabels(toyPennTreebank(30, 2)).replaceAll("-NONE- 0", "-NONE- *0*");
  expect(complete(penn, bracketsAlone(whole), notationShownBy(treesIn(whole)))).toBe(whole);
});

test("in a mixed corpus the usual notation wins for every sort, though it is the rarer", () => {
  const withoutPassives = toyPennTreebank(60).replace(/.*VBN.*\n/g, "");
  const passive = toyPennTreebank(60)
    .match(/.*VBN.*\n/g)
    .slice(0, 2)
    .join("");
  const trees = [withIndicesOnLabels(toyPennTreebank(150)), withoutPassives, passive].flatMap(treesIn);
  expect(notationShownBy(trees).indexPlaces).toEqual({ "*": "text", "*PRO*": "text", "*T*": "text" });
});

test("a corpus without empty elements, lemmas or splits gets none", () => {
  const bare = bracketsAlone(toyPennTreebank(100));
  const decisions = decisionsOf(bare);
  expect(complete(decisions, bare)).toBe(bare);
  expect(decisions.of(splitDecision)).toBeUndefined();
});

test.each([
  ["a file of its own", (whole, bare) => [whole, bare]],
  ["the same file", (whole, bare) => [bare + whole]],
])("a larger source without empty elements, in %s, does not teach that there are none", (_, filesOf) => {
  const decisions = decisionsOf(...filesOf(toyPennTreebank(100), bracketsAlone(toyPennTreebank(400, 3))));
  const whole = toyPennTreebank(30, 2);
  expect(complete(decisions, bracketsAlone(whole))).toBe(whole);
});

test("known and unknown words are split as the corpus splits them, and others are not", () => {
  expect(historical.of(splitDecision).split(["Hesturinn", "sá", "vagnana", "fann", "hest$"])).toEqual([
    ["Hestur$", "$inn"],
    ["sá"],
    ["vagna$", "$na"],
    ["fann"],
    ["hest$"],
  ]);
});

test("needs are insertions at their places", () => {
  const tree = treeOf(relative("WHNP", ""));
  const needs = needsOf(tree, penn, { notation: {} });
  expect(needs.map(({ text }) => text)).toEqual(["-1", " (NP (-NONE- *T*-1))"]);
  expect(`${applyEdits(tree.text, needs)}\n`).toBe(relative("WHNP-1", " (NP (-NONE- *T*-1))"));
});

test.each([
  [[0.999, 0.7], "(S (NP-SBJ (DT the) (NN owl)) (NP (DT a) (NN fox)) (VP (VBD saw)))"],
  [[0.9999, 1], "(S (NP (DT the) (NN owl)) (NP-SBJ (DT a) (NN fox)) (VP (VBD saw)))"],
])("of two phrases that the parser takes for subjects, at %j, one stays so", (chances, expected) => {
  const tree = treeOf("(S (NP-SBJ (DT the) (NN owl)) (NP-SBJ (DT a) (NN fox)) (VP (VBD saw)))");
  const oddsOf = (chance) => (run) => (run === "SBJ" ? chance : 1 - chance);
  const parsed = new Map(chances.map((chance, index) => [tree.root.children[0].children[index], oddsOf(chance)]));
  completeLabels(penn, tree, parsed);
  expect(printTree(tree.root, "line")).toBe(expected);
});

test("the annotator's subject stays, however sure the parser is of another", () => {
  const tree = treeOf("(S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw)) (NP-SBJ (DT a) (NN fox)))");
  completeLabels(penn, tree, new Map([[tree.root.children[0].children[0], (run) => Number(run === "SBJ")]]));
  expect(printTree(tree.root, "line")).toBe("(S (NP (DT the) (NN owl)) (VP (VBD saw)) (NP-SBJ (DT a) (NN fox)))");
});
