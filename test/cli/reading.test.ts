// Invented files in the shapes of public corpora and scripts.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, pltig } from "../product";

const CASES = "test/fixtures/reading";
const run = (args, input?) => pltig(CASES, args, input);
const BOATS = "(S (NP (NNS Boats)) (VP (VBD left)))";

test.each([
  ["rewrite --script bare-foot.tsurgeon boats.mrg", "(S (DP (NP (NNS Boats))) (VP (VBD left)))"],
  [
    "rewrite --script unlabelled-name.tsurgeon --change-words boats.mrg",
    "(S (NP (DET the) (NNS Boats)) (VP (VBD left)))",
  ],
  ["search --count NP;*SBJ* semicolon.psd", "1"],
  ["search --count --query bare-calls.q ../silence/ice.psd", "1"],
  ["check --no-model margin-id.psd pronoun-tag.mrg few-lemmas.psd script-leaves.psd wrapped.xml", undefined],
  [
    "convert --to tagged pronoun-tag.mrg",
    "Kami/PRN melihat/VBT kapal/NNO ./PUN\nNelayan/NNO memanggil/VBT mereka/PRN ./PUN",
  ],
  ["convert --to tagged script-leaves.psd", "pune/N yuku/VB-ADC"],
  ["convert --to line qroof.txt", "(S (NP the old boat) (VP (V sank)))"],
  ["convert --to line forest.tex", BOATS],
  ["convert --to line columns.gold_conll", "(TOP (S (NP (NNS Boats)) (VP (VBD left)) (. .)))"],
  ["convert --to line unlabelled.txt", "(? (? The boat) (? (? left (? the bay)) .))\n(? Gulls (? cried .))"],
  ["search --print words ID margin-id.psd --count", "3"],
])("%s", (command, expected) => {
  expect(run(command)).toMatchObject({ status: 0, stdout: expected === undefined ? "" : `${expected}\n` });
});

test.each([
  ["markup-line.mrg", ["Boats left", "Gulls cried", "Nets dried"]],
  ["wrapped.xml", ["O barco partiu ."]],
  ["few-lemmas.psd", ["navis in portu manet et nauta dormit \\", "+te bot is in +te hauen \\"]],
  ["starred-word.psd", ["*NAVIS MANET"]],
  ["bare-leaf.txt", ["Ann rowed home"]],
  ["id-square.txt", ["Kapal tiba .", "Kami pulang ."]],
  ["morphemes.txt", ["배+가 떠나+았+다+.", "배 ( 어선 )"]],
  ["unlabelled.txt", ["The boat left the bay .", "Gulls cried ."]],
])("the words of %s", (name, sentences) => {
  const { status, lines, stderr } = run(`convert --to tokens ${name}`);
  expect({ status, lines, stderr }).toEqual({ status: 0, lines: sentences, stderr: "" });
});

test("a revision may add any tree", () => {
  expect(run("rewrite --script nested-leaf.q ../silence/ice.psd").stdout).toContain(
    "(NP-SBJ (PRO-N hann-hann) (CP-REL (C 0)))",
  );
});

test("an unknown keyword and a blank line are warned of, and the scores are given", () => {
  expect(run("eval --json --params unknown-keyword.prm boats.mrg boats.mrg")).toMatchObject({
    status: 0,
    records: [{ f1: 100 }],
    stderr: expect.stringMatching(/^unknown-keyword.prm:3:1: warning: DISC_ONLY/),
  });
  const { records, stderr } = run("eval --json blank.gold blank.test");
  expect([Math.round(records[0].recall), records[0].precision]).toEqual([67, 100]);
  expect(stderr).toBe("blank.test:2:1: warning: This blank line is taken for a failed parse.\n");
});

test.each(["convert --to tokens", "search NP", "check --no-model", "format", "train --kind ngram -o model"])(
  "%s does not pass over a tree that it cannot read",
  (command) => {
    const folder = folderWith({ "a.mrg": `${BOATS}\nthe parser says ${BOATS}\n<s tree="${BOATS}"/>\n` });
    const { status, stdout, stderr } = pltig(folder, `${command} a.mrg`);
    expect([status, (stdout + stderr).match(/a.mrg:\d+:\d+: error: This looks like a tree/g)?.length]).toEqual([1, 2]);
  },
);

test("plain lines among trees are named, and are no fault", () => {
  expect(run("search --count S", `${BOATS}\nGulls cried.\nNets dried.\n${BOATS}\n`)).toMatchObject({
    status: 0,
    stdout: "2\n",
    stderr: "-:2:1: warning: 2 lines from here on are plain text, and no tree.\n",
  });
});

const WHOLE =
  "( (IP-MAT (CODE {COM:blot}) (NP-SBJ-1 (N-N Hestur-hestur) (CP-REL *ICH*-2)) (VBDI kom-koma) (IP-INF=3 (NP-SBJ *-1))) (ID T,1))";

test.each([
  ["--strip empties", "( (IP-MAT (CODE {COM:blot}) (NP-SBJ-1 (N-N Hestur-hestur)) (VBDI kom-koma)) (ID T,1))"],
  ["--strip functions,notes,ids", "( (IP (NP-1 (N-N Hestur-hestur) (CP *ICH*-2)) (VBDI kom-koma) (IP=3 (NP *-1))))"],
  [
    "--strip indices,lemmas --strip notes",
    "( (IP-MAT (NP-SBJ (N-N Hestur) (CP-REL *ICH*)) (VBDI kom) (IP-INF (NP-SBJ *))) (ID T,1))",
  ],
  ["--strip empties,functions,indices,lemmas,ids,notes --root ROOT", "(ROOT (IP (NP (N-N Hestur)) (VBDI kom)))"],
])("convert %s", (options, expected) => {
  expect(run(`convert --to line ${options}`, WHOLE)).toMatchObject({ status: 0, stdout: `${expected}\n`, stderr: "" });
});

test("--root gives any tree that wrapper, and --from overrules what a file looks like", () => {
  expect(run("convert --to line --root TREE boats.mrg").stdout).toBe(`(TREE ${BOATS})\n`);
  expect(run(["convert", "--to", "line", "--root", ""], `(TOP ${BOATS})`).stdout).toBe(`( ${BOATS})\n`);
  expect(run("convert --to line --from tokens", "and/CC or/CC").stdout).toBe("(? and/CC or/CC)\n");
  expect(run("convert --to tagged --from trees", "(s (vp (v go)))").stdout).toBe("go/v\n");
  expect(run("convert --to line --strip traces boats.mrg")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("empties"),
  });
});

test("patterns for Stanford's trees match plain parses, and otherwise say which labels are lacking", () => {
  const pattern = ["search", "--count", "ROOT < (S < NP)"];
  const parse = (options) => run(`parse --whole${options}`, "The keeper wanted to leave.").stdout;
  const plain = parse(" --strip functions,empties,indices --root ROOT");
  expect(plain).toMatch(/^\(ROOT \(S \(NP \(DT The\)[^*-]*$/);
  expect(run(pattern, plain)).toMatchObject({ stdout: "1\n", stderr: "" });
  expect(run(pattern, parse("")).stderr).toMatch(/label ROOT\. _ROOT_ matches[^]*label NP\. Write @NP to match NP-SBJ/);
  expect(run(["search", "VBS < left", "boats.mrg"]).stderr).toBe(
    "pltig: No tree has the label VBS. The nearest is VBD.\n",
  );
});

test("our LaTeX reads back, and so do the trees of a paper", () => {
  const tree = "( (S (NP-SBJ-1 (NN 50%_[a]) (SYM \\\\{~^})) (VP (VBD $5) (NP (-NONE- *-1)) (, ,))))\n";
  const flat = (text) => text.replace(/^\( | *\)\n$/g, "");
  expect(run("convert --to line", run("convert --to forest", tree).stdout).stdout).toContain(flat(tree));
  const paper = readFileSync("test/fixtures/shapes/paper.tex", "utf8");
  const { status, lines, stderr } = run("convert --to line", paper);
  expect({ status, lines, stderr }).toEqual({
    status: 1,
    lines: [
      "(TP (DP_i the old café) (T' (T will) (VP close)))",
      "(S (NP Ann) (VP (V rowed) (NP the boat)))",
      "(S (NP Gulls) (VP cried))",
    ],
    stderr: expect.stringMatching(/^-:15:1: error: The square brackets of this tree do not balance/),
  });
});

test.each([
  ["indented JSON", JSON.stringify({ label: "S", children: [{ label: "VB", word: "Row" }] }, null, 2), "(S (VB Row))"],
  ["a quoted column", '"7.1"\t"[S [VB Row] [PU ""]]"', '(S (VB Row) (PU "))'],
  ["no-break spaces beside brackets", "(\u00a0(\u00a0The boat\u00a0)\u00a0left\u00a0)", "(? (? The boat) left)"],
])("trees as other programs save them: %s", (_, text, tree) => {
  expect(run("convert --to line", `${text}\n${text}\n`).lines).toEqual([tree, tree]);
});

test("blank lines after the last parse are no failed parses", () => {
  const folder = folderWith({ gold: `${BOATS}\n${BOATS}\n\n`, test: `\n${BOATS}\n  \n\n` });
  expect(pltig(folder, "eval --json gold test").records).toMatchObject([{ recall: 50, precision: 100 }]);
});
