// Inputs that could lose something, or give a wrong answer, without a word.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { machineBytes, shortageIn } from "../../server/src/host/heap";
import { importFile } from "../../server/src/service/converting/importFile";
import { folderWith, pltig, PLTIG } from "../product";
import { openProject } from "../service/editing/project";
import { SLIP, toyTreebank } from "../toy";

const CASES = "test/fixtures/silence";
const textOf = (name) => readFileSync(join(CASES, name), "utf8");
const run = (args, input?) => pltig(CASES, args, input);
const saying = (text) => expect.stringContaining(text);

test("an unresolved merge is refused, and is an error of check", () => {
  const folder = folderWith({ "a.psd": textOf("conflict-inside.psd") });
  for (const command of ["format --write", "search VBDI", "train", "convert --to line"])
    expect(pltig(folder, `${command} a.psd`)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: saying("unresolved merge"),
    });
  expect([readdirSync(folder), readFileSync(join(folder, "a.psd"), "utf8")]).toEqual([
    ["a.psd"],
    textOf("conflict-inside.psd"),
  ]);
  expect(run("check --no-model conflict-between.psd --json").withStatus(1).records).toMatchObject([
    { severity: "error", code: "merge", line: 3 },
  ]);
});

test("--style keep and an edit change only the lines that they must, and indent as the file does", async () => {
  const tabs = textOf("tabs.psd");
  expect(run("format --style keep", tabs).stdout).toBe(tabs);
  expect(run("format --style keep", tabs.replace("\t  (. ", "   (. ")).stdout).toBe(tabs);
  const shallow = "( (IP-MAT (N-N hús-hús) (VBDI brann-brenna))\n  (ID T,.2))\n";
  const project = openProject(`${tabs}\n${shallow}`);
  const start = project.document.text.indexOf("(VBDI brann");
  await project.run("wrap", [{ start, end: start }], "VP");
  expect(project.document.text).toBe(
    `${tabs}\n${shallow.replace(" (VBDI brann-brenna)", "\n\t  (VP (VBDI brann-brenna))")}`,
  );
});

test("a new spelling keeps the lemma, and a script that removes lemmas or notes is told so", () => {
  expect(run("rewrite --script spell.tsurgeon --change-words ice.psd").stdout).toBe(
    textOf("ice.psd").replaceAll("hest-", "hestinn-"),
  );
  const folder = folderWith({
    "a.psd": textOf("ice.psd"),
    strip: "/-hestur$/=w\n\nrelabel w hest\n\nID=id\n\ndelete id\n",
  });
  expect(pltig(folder, "rewrite --script strip a.psd").stderr).toMatch(/remove 2 lemmas.*remove 2 notes/);
});

test("comments stay between the trees that are parsed or laid out, and are counted where they cannot", () => {
  const { lines } = run([
    "parse",
    "--from",
    "trees",
    "-m",
    resolve("test/fixtures/format-2/historical.model"),
    "comments.psd",
  ]);
  expect([lines.length, ...lines.slice(0, 4)]).toEqual([5, ...textOf("comments.psd").split("\n").slice(0, 4)]);
  expect(run("convert --to penn comments.psd").stdout).toMatch(
    /^# checked by Ann\n\( \(CODE <P_12>\)\)\n[^]*\/\* doubtful/,
  );
  expect(run("convert --to line comments.psd").stderr).toContain("comments between trees (3)");
});

test("morphology, secondary edges, the edges of words and the ID are kept or counted", async () => {
  const exported = run("convert --to export morph.xml");
  expect(exported).toMatchObject({
    stderr: "",
    stdout: saying("#BOS 1 0 0 0\nEr\ter\tPPER\t3.Nom.Sg.Masc\tSB\t500\tSB\t500\n"),
  });
  const tiger = run("convert --to tiger morph.xml").stdout;
  expect(tiger).toMatch(
    /<s id="s1">[^]*morph="3.Nom.Sg.Masc"><secedge label="SB" idref="s1_500"\/>[^]*<edge label="OA"/,
  );
  expect(run("convert --to tiger", exported.stdout).stdout).toBe(tiger);
  const losses = /morphological analyses \(3\), edge labels of words \(3\), secondary edges \(1\)/;
  expect(run("convert --to line morph.xml").stderr).toMatch(losses);
  const imported = await importFile({ root: CASES, settings: {} }, join(CASES, "morph.xml"));
  expect(imported).toMatchObject({
    text: saying("(ID s1)"),
    summary: expect.stringMatching(losses),
    hasWarnings: true,
  });
});

const CONLLU = `# sent_id = a1
# checked
1-2	du	_	_	_	_	_	_	_	_
1	de	de	ADP	P	_	2	case	_	_
2	le	le	DET	D	Gender=Masc	0	root	_	_
`;
const ALPINO = `<alpino_ds id="7"><node cat="top" rel="top"><node cat="smain" rel="--">
<node begin="0" word="Jan" pt="n" rel="su" index="1"/><node begin="1" word="wil" pt="ww" rel="hd"/>
<node cat="inf" rel="vc"><node rel="su" index="1"/><node begin="2" word="roeien" pt="ww" rel="hd"/></node>
</node></node><comments><comment>checked</comment></comments></alpino_ds>`;

test.each([
  [
    "penn",
    CONLLU,
    /comments \(1\), multiword tokens \(1\), dependencies \(2\), sentence IDs \(1\), lemmas \(2\), morph/,
  ],
  ["penn", ALPINO, /comments \(1\), sentence IDs \(1\), edge labels of words \(3\), secondary edges \(1\)/],
  [
    "penn",
    "#1:1.[7] S(agent:NP(Head:Nab:漁夫)|Head:VC2:來)#。(PERIODCATEGORY)",
    /IDs \(1\), edge labels of words \(2\)/,
  ],
  ["penn", '{"label":"S","children":[{"label":"NNS","word":"gulls","lemma":"gull"}]}', /: lemmas \(1\)/],
  ["penn", "% mine\n[S [NP [N Ann]] [V rows]]", /: comments \(1\)/],
  ["penn", "( (NP (NS (ORTHO nets) (META (LEMMA net) (CASE nom)))))", /lemmas \(1\), other fields of words \(1\)/],
  ["conllu", textOf("morph.xml"), /: morphological analyses \(3\)/],
  ["conllu", "( (IP-MAT (CODE {COM:blot}) (VBD fell)) (ID A,1))", /: comments inside trees \(1\)/],
])("convert --to %s counts what it leaves out of %j", (format, input, losses) => {
  expect(run(`convert --to ${format}`, input)).toMatchObject({ status: 0, stderr: expect.stringMatching(losses) });
});

test("IDs, lemmas and secondary edges reach the formats that have a place for them", () => {
  expect(run("convert --to conllu", CONLLU).stdout).toContain("# sent_id = a1\n");
  expect(run("convert --to export", ALPINO).stdout).toContain("Jan\t--\tn\t--\tsu\t501\tsu\t500\n");
  expect(run("convert --to export", run("convert --to json morph.xml").stdout).stdout).toContain("Er\ter\tPPER");
  expect(run("convert --to export morph.xml -", textOf("morph.xml")).stdout.match(/#BOS \d+/g)).toEqual([
    "#BOS 1",
    "#BOS 2",
  ]);
});

test("a complement does not replace an input, and a spoiled line of kept.txt is named", () => {
  const folder = folderWith({
    "a.q": "print_complement: t\nnode: S\nquery: (NP exists)\n",
    "a.cmp": SLIP,
    ".pltig/kept.txt": "# kept\n02-Apr\tthe owl slept\n",
    "pltig.json": "{}",
  });
  expect(pltig(folder, "search --query a.q a.cmp")).toMatchObject({ status: 2, stderr: saying("one of the inputs") });
  expect(pltig(folder, "check --no-model a.cmp").stderr).toContain("kept.txt:2: This line keeps no flag");
});

test.each([
  ["convert --to line external.xml", 1, "file:morph.xml, which is not read"],
  ["search --query column-twice.c ice.psd", 2, "column-twice.c:7:1: There is a column 1 already"],
  ["search NP-SBJ=a --by a --by file ice.psd", 2, "only once"],
  ["compare idx-gold.mrg idx-test.mrg", 2, "pltig eval A B"],
  ["eval ice.psd", 0, "labels that the bundled English model does not know"],
])("%s has the status %i, and says why", (command, status, reason) => {
  expect(run(command)).toMatchObject({ status, stderr: saying(reason) });
});

test("an index on a label is scored, a zero may be a number, and what a file lacks is null", () => {
  expect(run("eval idx-gold.mrg idx-test.mrg --json").records[0].whole).toMatchObject({ antecedents: 0, exact: 0 });
  expect(run("eval zero.psd zero.psd --json").records[0].whole).toMatchObject({
    lemmas: null,
    emptyKinds: [{ kind: "*con*" }],
  });
  const wrongStop = textOf("tabs.psd").replace(".-.", ".-,");
  expect(run("eval tabs.psd - --json", wrongStop).records[0].whole).toMatchObject({ lemmas: 100, empties: null });
});

test("a score on trees that a model has read says so, also after --start-from", () => {
  const folder = folderWith({ "a.mrg": toyTreebank(30), "b.mrg": toyTreebank(20, 2) });
  pltig(folder, "train a.mrg --kind extracted --no-folds -o first");
  const { stderr } = pltig(folder, "train b.mrg --start-from first --held-out a.mrg --no-folds -o second");
  expect(stderr).toContain("30 held-out trees, too high since the first model had learned 30 of them");
  expect(pltig(folder, "eval a.mrg -m second --json")).toMatchObject({
    records: [{ trainedOn: 30 }],
    stderr: saying("Training read 30"),
  });
});

test("drafts and notes at the top of a file do not hide its dialect", () => {
  const top = "( (? Hann kom heim og fór .))\n".repeat(3000) + "A line that is still plain text.\n".repeat(3000);
  expect(run(["search", "--count", "N-A < hest"], top + textOf("ice.psd").repeat(10)).stdout).toBe("20\n");
});

test("a rate leaves unfinished trees out", () => {
  const { lines, stderr } = run("search NP-SBJ --print table rate.mrg");
  expect([lines.at(-1), stderr]).toEqual(["total\t1\t2\t5000", saying("1 unfinished tree")]);
});

test("a slip that is made thrice is no convention, and a sentence too long to check is named", () => {
  const { records } = run("check once.mrg thrice.mrg - --json", `(S ${"(NN owl) ".repeat(501)})`).withStatus(1);
  expect(records.filter(({ kind }) => kind).map(({ severity }) => severity)).toEqual(Array(4).fill("warning"));
  expect(records.at(-1)).toMatchObject({ code: "not-checked", severity: "warning" });
});

test("files of other formats in a folder, and a definition file that hides another, are named", () => {
  const folder = folderWith({
    "texts/a.mrg": SLIP,
    "texts/b.xml": textOf("morph.xml"),
    "texts/notes.xml": "<notes/>",
    "queries/a.q": "define: a.def\nnode: S\nquery: (subject exists)\n",
    "queries/a.def": "subject: NP-SBJ\n",
    "a.def": "subject: NP\n",
  });
  expect(pltig(folder, "search --query queries/a.q texts").stderr).toMatch(
    /hides the different .*a.def[^]*1 file of trees .*b.xml/,
  );
});

test("control characters are shown as text in places, warnings and LaTeX", () => {
  const outputs = [
    run("search NN ctrl.mrg").stdout,
    run("convert --to forest ctrl.mrg").stdout,
    run(["search", "NN", "\u001b[2J"]).withStatus(2).stderr,
  ];
  for (const output of outputs) expect([/[^\P{Cc}\n]|\u202e/u.test(output), output]).toEqual([false, saying("U+001B")]);
});

test("TSV is exact, where CSV guards a spreadsheet", () => {
  const tree = "(S (PRO +pro) (V =a))";
  expect(run("search +pro --print tsv --by match", tree).stdout).toMatch(/^(?:.*\n)\+pro\t1\t/);
  expect(run("search V --print csv", tree).stdout).toContain(`"'=a"`);
});

test.skipIf(process.platform === "win32")("a search that is suspended does not blame its pattern", async () => {
  const folder = folderWith({ "a.mrg": toyTreebank(3000) });
  const child = spawn(
    process.execPath,
    [PLTIG, "search", "--threads", "1", "S << (__ .. __) << (__ ,, (__ .. none)) | < VP", "a.mrg"],
    { cwd: folder },
  );
  const exit = once(child, "exit");
  await once(child.stdout, "data");
  child.stdout.resume();
  await sleep(30);
  child.kill("SIGSTOP");
  await sleep(1800);
  expect(child.exitCode, "a search that had ended before it was stopped").toBe(null);
  child.kill("SIGCONT");
  expect((await exit)[0]).toBe(0);
});

test("under Electron, memory is budgeted within its one heap, and a shortage has a message", () => {
  process.versions.electron = "34.5.1";
  onTestFinished(() => void delete process.versions.electron);
  expect(machineBytes()).toBeLessThanOrEqual(4 * 2 ** 30);
  expect(shortageIn(new RangeError("Array buffer allocation failed"))).toContain("not enough memory");
  expect(shortageIn(new TypeError("x is not a function"))).toBeUndefined();
});
