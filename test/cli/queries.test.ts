// `pltig rewrite`, the forms of `pltig search`'s results, and CorpusSearch files as rules.
import iconv from "iconv-lite";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { applyPatch } from "diff";
import { expect, test } from "vitest";
import { folderWith, pltig } from "../product";

const CORPUS = `// A comment.
( (IP-MAT (NP-SBJ (PRO-N hún-hún))
	  (VBDI sá-sjá)
	  (NP-OB1 (N-A bát-bátur)))
  (ID TOY,.1))

(  (IP-MAT   (NP-SBJ (N-N =SUM-=SUM)) (VBDI kom-koma) (, ,-,) (ADV "þá"-þá))  (ID TOY,.2) )
`.replaceAll("\n", "\r\n");

const SCRIPTS = {
  "terms.def": "object: NP-OB*",
  "mark.q": "define: terms.def\nnode: IP*\nquery: (IP* iDoms {1}object)\nadd_leaf_before{1}: (CODE *SEEN*)",
  "code.c": "node: IP*\ncoding_query:\n2: { -: (IP* iDoms CODE|NP-OB*) b: ELSE }",
  "rename.tsurgeon": "NP-OB1=n\n\nrelabel n NP-ACC",
  "respell.tsurgeon": "/^bát-/=w\n\nrelabel w /bát/skíp/",
  "polish.tsurgeon": "NP-OB1=n\n\nrelabel n NP-Ł",
  "endless.tsurgeon": "ADV=a\n\nrelabel a ADV",
};

function setUp() {
  const folder = folderWith({ ...SCRIPTS, "a.psd": iconv.encode(CORPUS, "windows-1252"), "b.psd": CORPUS });
  return { folder, bytesOf: (name) => readFileSync(join(folder, name)) };
}

test("scripts of both languages chain, and what they do not change keeps its bytes and its encoding", () => {
  const { folder, bytesOf } = setUp();
  const expected = CORPUS.replace("(NP-OB1", "(CODE *SEEN*)\r\n\t  (NP-ACC");
  const chain = "rewrite --script mark.q --script rename.tsurgeon";
  expect(pltig(folder, `${chain} b.psd`).stdout.trim()).toBe(expected.split("\r\n").slice(1, 6).join("\r\n"));
  expect(applyPatch(CORPUS, pltig(folder, `${chain} b.psd --diff`).stdout)).toBe(expected);
  expect(pltig(folder, `${chain} a.psd --write`)).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("1 of 2 trees changed, in 1 file."),
  });
  expect(bytesOf("a.psd")).toEqual(iconv.encode(expected, "windows-1252"));
});

test.each([
  ["respell.tsurgeon", /words would change in 2 trees, the first at b.psd:2:1.*--change-words/],
  ["polish.tsurgeon", /a.psd is in windows-1252, which has no "Ł"/],
  ["rename.tsurgeon --script endless.tsurgeon", /b.psd:7:1: error: endless.tsurgeon: .* never end.* \(ID TOY,.2\)/],
])("--write with %s is refused, and no file is touched", (script, message) => {
  const { folder, bytesOf } = setUp();
  expect(pltig(folder, `rewrite --script ${script} --write b.psd a.psd`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect([bytesOf("a.psd"), `${bytesOf("b.psd")}`]).toEqual([iconv.encode(CORPUS, "windows-1252"), CORPUS]);
});

test("words change when that is asked for, and a coding changes none", () => {
  const { folder, bytesOf } = setUp();
  expect(pltig(folder, "rewrite --script code.c --write b.psd").status).toBe(0);
  expect(pltig(folder, "rewrite --script respell.tsurgeon --write --change-words b.psd").status).toBe(0);
  expect(`${bytesOf("b.psd")}`).toMatch(/\(CODING-IP-MAT _:-\)\r\n\t {2}\(NP-SBJ[^]*skíp-skípur[^]*_:b/);
});

test("results come as CSV, a concordance and frequencies", () => {
  const { folder } = setUp();
  const search = (...flags) => pltig(folder, ["search", "VBDI $ NP-SBJ=subject", "b.psd", ...flags]);
  expect(search("--print", "csv").stdout.split("\r\n")).toEqual([
    '\ufeff"file","id","line","label","words","lemma","subject_label","subject_words","subject_lemma","sentence"',
    '"b.psd","TOY,.1",3,"VBDI","sá","sjá","NP-SBJ","hún","hún","hún sá bát"',
    `"b.psd","TOY,.2",7,"VBDI","kom","koma","NP-SBJ","'=SUM","'=SUM","'=SUM kom , ""þá"""`,
    "",
  ]);
  expect(search("--print", "kwic").lines.map((line) => [line.indexOf("["), line.trim()])).toEqual([
    [42, "hún  [sá]  bát\tb.psd:3:4"],
    [42, '=SUM  [kom]  , "þá"\tb.psd:7:39'],
  ]);
  expect(search("--print", "table", "--by", "match.lemma").lines).toEqual([
    "match.lemma\thits\twords\tper_10000_words",
    "sjá\t1\t7\t1428.57",
    "koma\t1\t7\t1428.57",
    "total\t2\t7\t2857.14",
  ]);
  expect(pltig(folder, "search --query mark.q --print table b.psd a.psd").lines[2]).toBe("a.psd\t1\t7\t1428.57");
  expect(pltig(folder, "search --query code.c --print csv b.psd").stdout).toMatch(
    /"column1","column2"[^]*"_","-","hún sá/,
  );
});

test("a fault in a query is given with its line and column", () => {
  const folder = folderWith({ "a.q": "node: IP*\r\ndefine: none.def\r\nquery: (IP* iDoms NP)" });
  expect(pltig(folder, "search --query a.q", CORPUS)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a.q:2:9: none.def is neither in/),
  });
});

test("queries are rules, which mark their flagged node, and one with a fault does not stop the others", () => {
  const folder = folderWith({
    "b.psd": CORPUS,
    "checks/terms.def": SCRIPTS["terms.def"],
    "checks/object.q": `begin_remark: No objects\n here. end_remark\n${SCRIPTS["mark.q"]}`,
    "checks/broken.q": "node: IP*\nquery: (IP* iDoms)",
    "pltig.json": '{ "rules": [{ "query": "checks/*.q" }] }',
  });
  expect(pltig(folder, "check b.psd --no-model --json").withStatus(1).records).toMatchObject([
    { line: 4, column: 4, code: "object", message: "No objects here." },
    { code: "rule", message: expect.stringMatching(/broken.q:2:18: A label or a word is expected/) },
  ]);
});
