// Flags from the rest of the tree, as `pltig check` and the light bulb give them, in two made-up languages.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { checkTree } from "../../server/src/annotate/faults";
import { fixedText, flagsOf } from "../../server/src/annotate/flags";
import { rarityOf } from "../../server/src/annotate/rarity";
import { openModel } from "../../server/src/host/workers/openModels";
import { openModelFile } from "../../server/src/models/modelFile";
import { seeded } from "../../server/src/statistics/random";
import { dialectNamed } from "../../server/src/treebank/dialects/dialect";
import { sentenceOf } from "../../server/src/treebank/sentence";
import { readTree } from "../../server/src/treebank/syntax/reader";
import { folderWith, pltig } from "../product";
import { MENDED, SLIP, toyTreebank } from "../toy";
import { bracketsAlone, toyHistoricalTreebank, toyPennTreebank } from "../toyWhole";

/** Its verb occurs nowhere else, so this one tree is all that a model could know of it. */
const rare = (tree) => tree.replace("saw", "glimpsed").replace("owl", "badger");
const withVerb = (verb) => `( (IP-MAT (NP-SBJ (N-N hestur-hestur)) (${verb}) (NP-OB1 (N-A báta-bátur)) (. .-.)))\n`;
/** The past of "finna" has been taken a few times for the present of a verb "fann". */
const MISREAD = "VBPI fann-fann";
const folder = folderWith({
  "misread.psd": `${toyHistoricalTreebank(300)}${toyHistoricalTreebank(100, 2).replace(/VBDI [^()]+/g, "VBPI sér-sjá")}${toyHistoricalTreebank(4, 3).replace(/VBDI [^()]+/g, MISREAD)}`,
  "penn.mrg": toyPennTreebank(300),
  "icepahc.psd": toyHistoricalTreebank(300),
  "toy.mrg": `${toyTreebank(200)}${rare(SLIP)}\n`,
});
const checkers = {};
beforeAll(() => {
  for (const file of ["penn.mrg", "icepahc.psd", "misread.psd", "toy.mrg"]) {
    const [name] = file.split(".");
    expect(pltig(folder, `train ${file} --kind extracted -o ${name}.model`).status).toBe(0);
    checkers[name] = openModel(openModelFile(readFileSync(join(folder, `${name}.model`)), name).file);
  }
});

const strongestFirst = (dialect, text) =>
  flagsOf(checkers[dialect], readTree(text, dialectNamed(dialect))).sort((a, b) => b.doubt - a.doubt);

const RELATIVE =
  "( (S (NP-SBJ (DT the) (NN owl)) (VP (VBD saw) (NP (NP (DT the) (NN fox)) (SBAR (WHNP-1 (WP who)) (S (NP-SBJ (DT the) (NN heron)) (VP (VBD found) (NP (-NONE- *T*-1))))))) (. .)))";
const CONTROL =
  "( (S (NP-SBJ-1 (DT the) (NN owl)) (VP (VBD tried) (S (NP-SBJ (-NONE- *PRO*-1)) (VP (TO to) (VP (VB watch) (NP (DT the) (NN fox)))))) (. .)))";
const SIMPLE =
  "( (IP-MAT (NP-SBJ (N-N hestur$-hestur) (D-N $inn-hinn)) (VBDI sá-sjá) (NP-OB1 (N-A báta$-bátur) (D-A $na-hinn)) (. .-.)) (ID T,.1))";
const CONJUNCT = "( (IP-MAT (CONJ og-og) (NP-SBJ *con*) (VBDI sá-sjá) (NP-OB1 (N-A báta-bátur)) (. .-.)) (ID T,.2))";

test.each([
  [
    "case",
    "icepahc",
    SIMPLE,
    SIMPLE.replace("N-A", "N-N"),
    /^“báta\$” looks like N-A, not N-N: .* is accusative in all \d+ places/,
  ],
  [
    "case",
    "icepahc",
    SIMPLE,
    SIMPLE.replace("N-A", "N-N").replace("D-A", "D-N"),
    /^“báta\$ \$na” looks accusative, not nominative: /,
  ],
  [
    "tag",
    "penn",
    CONTROL,
    CONTROL.replace("(NN fox", "(VB fox"),
    /^“fox” looks like NN, not VB: “fox”.* is NN in all \d+ places/,
  ],
  ["function", "icepahc", SIMPLE, SIMPLE.replace("NP-OB1", "NP-SBJ"), /^“báta\$ \$na” looks like NP-OB1, not NP-SBJ: /],
  ["function", "penn", CONTROL, CONTROL.replace("NP-SBJ-1", "NP-1"), /^“the owl” looks like NP-SBJ, not NP: /],
  [
    "lemma",
    "icepahc",
    SIMPLE,
    SIMPLE.replace("sá-sjá", "sá-sá"),
    /^The lemma of “sá” looks like “sjá”, not “sá”: as VBDI it has that in all \d+/,
  ],
  [
    "missing-empty",
    "icepahc",
    CONJUNCT,
    CONJUNCT.replace(" (NP-SBJ *con*)", ""),
    /^IP-MAT “og sá báta .” seems to lack \(NP-SBJ \*con\*\)/,
  ],
  [
    "missing-empty",
    "penn",
    RELATIVE,
    RELATIVE.replace(" (NP (-NONE- *T*-1))", "").replace("WHNP-1", "WHNP"),
    /^VP “found” seems to lack \(NP \*T\*\)/,
  ],
  [
    "extra-empty",
    "icepahc",
    SIMPLE,
    SIMPLE.replace("(VBDI", "(NP-SBJ *con*) (VBDI"),
    /^\(NP-SBJ \*con\*\) looks surplus in IP-MAT/,
  ],
  [
    "antecedent",
    "penn",
    CONTROL,
    CONTROL.replaceAll("-1", ""),
    /^\*PRO\* in “to watch the fox” looks bound by NP-SBJ “the owl”, not by nothing/,
  ],
  [
    "antecedent",
    "penn",
    RELATIVE,
    RELATIVE.replace("WHNP-1", "WHNP").replace("NP-SBJ", "NP-SBJ-1"),
    /looks bound by WHNP “who”, not by NP-SBJ “the owl”/,
  ],
])(
  "a slip of the kind %s in %s is flagged first, with its reason, and its fix gives back the tree",
  (kind, dialect, right, wrong, reason) => {
    const [flag] = strongestFirst(dialect, wrong);
    expect(flag).toMatchObject({ kind, message: expect.stringMatching(reason) });
    expect(fixedText(readTree(wrong, dialectNamed(dialect)), flag)).toBe(right);
    expect(strongestFirst(dialect, right)).toEqual([]);
  },
);

test("a wrong lemma does not vouch for the wrong tag that goes with it", () => {
  const flagsWith = (verb) => flagsOf(checkers.misread, readTree(withVerb(verb), dialectNamed("icepahc")));
  const reason = /^“fann” looks like VBDI, not VBPI: “fann”.* is VBDI in \d+ of \d+ places/;
  expect(flagsWith(MISREAD)).toMatchObject([{ kind: "tag", message: expect.stringMatching(reason) }]);
  expect(flagsWith("VBDI fann-finna")).toEqual([]);
});

test("a tree without lemmas is judged as by a model that never saw any", () => {
  const withoutLemmas = (text) => text.replace(/-[\p{Ll}.]+(?=\))/gu, "");
  const bare = withoutLemmas(toyHistoricalTreebank(300));
  expect(pltig(folder, "train - --kind extracted -o bare.model", bare).status).toBe(0);
  const doubtsBy = (model) =>
    check(model, withoutLemmas(SIMPLE.replace("N-A", "N-N")), " --all").records.map(({ kind, doubt }) => [kind, doubt]);
  expect(doubtsBy("bare")).toEqual([["case", expect.any(Number)]]);
  expect(doubtsBy("icepahc")).toEqual(doubtsBy("bare"));
});

test("no fix changes the words, or leaves a fault that the tree did not have", () => {
  const random = seeded(5);
  const pick = (items) => items[Math.floor(random() * items.length)];
  let fixes = 0;
  for (const [dialect, text] of [
    ["penn", toyPennTreebank(150, 9)],
    ["icepahc", toyHistoricalTreebank(150, 9)],
  ]) {
    const labels = text.match(/(?<=\()[A-Z][A-Z-]*[A-Z1](?= )/g).filter((label) => !/ID|-1/.test(label));
    for (const line of text.trim().split("\n")) {
      const { index, 0: label } = pick([...line.matchAll(/(?<=\()(?!ID)[A-Z]+(?:-[A-Z]+1?)?/g)]);
      const tree = readTree(
        line.slice(0, index) + pick(labels) + line.slice(index + label.length),
        dialectNamed(dialect),
      );
      const faultsOf = (some) => checkTree(some).map(({ code }) => code);
      const wordsOf = (some) => sentenceOf(some).tokens.map(({ word }) => word);
      for (const fixed of flagsOf(checkers[dialect], tree).flatMap((flag) => fixedText(tree, flag) ?? [])) {
        const after = readTree(fixed, tree.dialect);
        expect(wordsOf(after), fixed).toEqual(wordsOf(tree));
        expect(faultsOf(tree), fixed).toEqual(expect.arrayContaining(faultsOf(after)));
        fixes++;
      }
    }
  }
  expect(fixes).toBeGreaterThan(150);
});

function check(model, text, flags = "") {
  const checked = pltig(folder, `check -m ${model}.model --json${flags}`, text);
  return checked.withStatus(checked.records.some(({ severity }) => severity === "warning") ? 1 : 0);
}

test("a slip that trained the model is flagged, and once it is mended it is not asked back", () => {
  const { records } = check("toy", rare(SLIP));
  expect(records).toMatchObject([{ severity: "warning", code: "attachment", kind: "attachment", words: [4, 8] }]);
  expect(check("toy", rare(MENDED), " --all").records).toEqual([]);
});

test("a training sentence has the same judge however it is edited, and that judge has never seen it", () => {
  const judgeOf = (words) => checkers.toy.judgeOf(words.split(" ").map((word) => ({ word })));
  const { parser, fold } = judgeOf("the badger glimpsed a fox near the barn .");
  expect(parser).not.toBe(checkers.toy.model);
  const sentence = sentenceOf(readTree(rare(SLIP), dialectNamed("penn")));
  expect(parser.without(sentence, () => parser.score(sentence))).toBe(parser.score(sentence));
  expect(checkers.toy.model.without(sentence, () => checkers.toy.model.score(sentence))).toBeLessThan(
    checkers.toy.model.score(sentence),
  );
  for (const edited of [
    "The bad$ $ger glimpsed a fox near the barn !",
    "so the badger glimpsed a fox near the barn again .",
  ])
    expect(judgeOf(edited)).toEqual({ parser, fold });
  expect(judgeOf("nobody has ever written this sentence .")).toBeUndefined();
});

test("a file without function tags, empty elements or indices is not asked for them", () => {
  const bare = bracketsAlone(toyPennTreebank(40, 3)).replaceAll("-SBJ", "");
  expect(check("penn", bare, " --all").records.filter(({ kind }) => /function|empty|antecedent/.test(kind))).toEqual(
    [],
  );
  const mixed = check("penn", `${CONTROL}\n${CONTROL.replace("NP-SBJ-1", "NP-1")}`, " --all").records;
  expect(mixed).toMatchObject([{ tree: 1, kind: "function" }]);
});

test("a difference that the whole text keeps to is said once, and a slip beside it is still a warning", () => {
  const other = toyTreebank(40, 7).replaceAll("(IN of)", "(NN of)");
  const { records, stderr } = check("toy", other + SLIP);
  expect(records.map(({ tree, kind }) => [tree, kind])).toEqual([[40, "attachment"]]);
  expect(stderr).toMatch(/^This text has conventions that the model does not follow: it never has IN on “of”[^\n]*\n$/);
  const once = toyTreebank(40, 7).replace("(IN of)", "(NN of)");
  expect(check("toy", once)).toMatchObject({ stderr: "", records: [{ severity: "warning", kind: "tag" }] });
});

test("a message claims no more than the held-out trees can show", () => {
  const calibration = { trees: 600, doubts: Array.from({ length: 300 }, (_, rank) => (300 - rank) / 30) };
  expect([50, 9.9, 9.01, 0.5].map((doubt) => rarityOf(doubt, calibration))).toEqual([
    "under 1 in 100 held-out trees is doubted as much",
    "under 1 in 100 held-out trees is doubted as much",
    "1 in 20 held-out trees is doubted as much",
    "a weak doubt, common in held-out trees",
  ]);
  expect(rarityOf(50, undefined)).toBeUndefined();
});
