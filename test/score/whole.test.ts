// The whole-tree scores, with figures worked by hand, and how `pltig eval` reports them.
import { expect, test } from "vitest";
import { scoreWholeTrees, summariseWholeTrees } from "../../server/src/score/whole";
import { dialectNamed } from "../../server/src/treebank/dialects/dialect";
import { readTree } from "../../server/src/treebank/syntax/reader";
import { folderWith, pltig } from "../product";

function scores(dialectName, ...pairs) {
  const read = (text) => text && readTree(text, dialectNamed(dialectName));
  return summariseWholeTrees(
    scoreWholeTrees(pairs.map(([gold, tested]) => ({ gold: read(gold), test: read(tested) }))),
  );
}

const PASSIVE = "( (S (NP-SBJ-1 (NNS owls)) (VP (VBN seen) (NP (-NONE- *-1)) (ADVP-LOC-CLR (RB here))) (. .)))";
const RELATIVE =
  "( (NP (NP (NNS mice)) (SBAR (WHNP-1 (-NONE- 0)) (S (NP-SBJ (NNS owls)) (VP (VBP eat) (NP (-NONE- *T*-1)))))))";
const SAGA = "( (IP-MAT (NP-SBJ *con*) (VBDI sá-sjá) (NP-OB1 (N-A hest$-hestur) (D-A $inn-hinn))) (ID TOY,1))";
const PERFECT = { withFunctions: 100, empties: 100, antecedents: 100, exact: 100 };

test("index numbers, the order of function tags and the wrapper do not count", () => {
  const tested = PASSIVE.replaceAll("-1", "-7").replace("LOC-CLR", "CLR-LOC").replace("( ", "(ROOT ");
  expect(scores("penn", [PASSIVE, tested])).toMatchObject({ ...PERFECT, lemmas: null });
});

test("each layer is scored, and each kind of empty element", () => {
  // Of 10 phrases one loses a function tag. Of 3 empty elements one is missed, and one has the wrong antecedent.
  const passive = PASSIVE.replace("LOC-CLR", "LOC").replace(" (NP (-NONE- *-1))", "");
  const relative = RELATIVE.replace("WHNP-1", "WHNP").replace("NP-SBJ", "NP-SBJ-1");
  expect(scores("penn", [PASSIVE, passive], [RELATIVE, relative])).toMatchObject({
    withFunctions: 90,
    empties: 80,
    antecedents: 40,
    exact: 0,
    emptyKinds: [
      { kind: "*", gold: 1, test: 0, recall: 0, precision: null, f1: 0, antecedents: 0 },
      { kind: "0", gold: 1, test: 1, f1: 100, antecedents: 100 },
      { kind: "*T*", gold: 1, test: 1, f1: 100, antecedents: 0 },
    ],
  });
});

test("of two labels with one index, the last to close is the antecedent", () => {
  const doubled = PASSIVE.replace("(S ", "(S-1 ");
  expect(scores("penn", [doubled, doubled.replace("SBJ-1", "SBJ")]).antecedents).toBe(100);
  expect(scores("penn", [doubled, PASSIVE]).antecedents).toBe(0);
});

test.each([undefined, "(())"])("the failed parse %s misses everything", (failure) => {
  const twoThirds = expect.closeTo(200 / 3);
  const expected = { withFunctions: twoThirds, empties: twoThirds, lemmas: 50, exact: 50 };
  expect(scores("icepahc", [SAGA, SAGA], [SAGA, failure])).toMatchObject(expected);
});

test("lemmas do not count for the whole tree, and case does", () => {
  expect(scores("icepahc", [SAGA, SAGA.replace(/-(sjá|hestur|hinn)/g, "")])).toMatchObject({ lemmas: 0, exact: 100 });
  expect(scores("icepahc", [SAGA, SAGA.replace("N-A", "N-D")])).toMatchObject({ lemmas: 100, exact: 0 });
});

test("pairs whose words differ are left out", () => {
  expect(scores("penn", [PASSIVE, PASSIVE], [PASSIVE, RELATIVE])).toMatchObject(PERFECT);
  expect(scores("penn", [PASSIVE, RELATIVE])).toMatchObject({ withFunctions: null, exact: null, emptyKinds: [] });
});

test("a gold .psd file makes both sides historical, whatever they look like", () => {
  const gold = "( (S (NP (WNP 0) (N well-wisher)) (VP (V came))))";
  const [{ whole }] = pltig(folderWith({ "gold.psd": gold }), "eval gold.psd - --json", gold).records;
  expect(whole).toMatchObject({ ...PERFECT, lemmas: null, emptyKinds: [{ kind: "0", gold: 1 }] });
});

test("eval reports whole trees after the brackets, by length, with --params too", () => {
  const long = `( (S ${"(NN a) ".repeat(41)}))`;
  const folder = folderWith({
    gold: `${PASSIVE}\n${long}`,
    tested: `${PASSIVE}\n${long.replace("(S", "(S-TPC")}`,
    "toy.prm": "CUTOFF_LEN 4\nDELETE_LABEL -NONE-",
  });
  expect(pltig(folder, "eval gold tested --params toy.prm --json").records).toMatchObject([
    { f1: 100, whole: { withFunctions: 80, exact: 50 }, short: { whole: PERFECT } },
  ]);
  expect(pltig(folder, "eval gold tested --max-length 4").stdout).toMatch(
    /\nLabel [^]*\n\nWhole trees [^]*\nLemma accuracy +n\/a +n\/a\nWhole tree right +100.00 +100.00\n\nEmpty element .*\n\* +1 +1 +100.00/,
  );
});
