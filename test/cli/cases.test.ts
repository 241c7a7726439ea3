// Invented sentences in the shapes of public corpora and bug reports, through the built command.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith, pltig } from "../product";

const CASES = "test/fixtures/cases";
const run = (args, input) => pltig(CASES, args, input);
/** A tilde stands for the no-break space that keeps a word one token. */
const printed = (lines) => lines.map((line) => line.replaceAll("~", "\u00a0"));
const wordsIn = (tree) => Array.from(tree.matchAll(/ ([^ ()]+)\)/g), ([, word]) => word).join(" ");
const FERRY = "(VROOT (S (NP-SB (ART Die) (NN Fähre)) (VVFIN wartet)) ($. .))";

test("each dialect gives its words, and nothing else", () => {
  const expected = {
    "hash-lemma.lem": ["Joan solde the ferry-bote ."],
    "punctuation-lemma.psd": ["Bátur$ $in kom seint ,", "og Anna-Maria fór heim ."],
    "capital-lemma.psd": ["Uualdo gisah that scip an Rumu ."],
    "lemma-nodes.gld": ["Bláa~Skelin selur fiskisúpu ."],
    "bracketed-words.bracket": ["Nelayan mencari kapal~selam .", "Tutup jendela !"],
    "alpino.xml": ["Meeuwen roepen"],
    "search-results.out": ["we sold the boat that .", "leaked oil"],
    "coding.cod": ["we rowed .", "gulls cried ."],
    "note.psd": ["gulls cried ."],
    "empties.psd": ["Ég sá bát sem sökk ."],
    "prefixed.mrg": ["Gulls cried .", "Boats left ."],
  };
  const { lines, stderr, status } = run(["convert", "--to", "tokens", ...Object.keys(expected)]);
  expect([lines, stderr, status]).toEqual([printed(Object.values(expected).flat()), "", 0]);
});

test("each gives its tags", () => {
  expect(
    run("convert --to tagged tagged.conllu deep.psd spaced-word.mrg escaped-brackets.mrg underscore-tags.txt").lines,
  ).toEqual(
    printed([
      "Gulls/NNS do/VBP n't/RB wait/VB ./.",
      "mended/VBD nets/NS ./.",
      "Port~Ellen/NNP slept/VBD ./.",
      "The/DT ferry/NN left/VBD the/DT pier/NN ./.",
      "Gulls/NNS (/-LRB- sic/NN )/-RRB- cried/VBD ./.",
      "The/DT ferry/NN left/VBD ./.",
    ]),
  );
});

test("each keeps its lemmas", () => {
  const { stdout } = run("convert --to conllu tagged.conllu deep.psd lemma-nodes.gld tiger.xml hash-lemma.lem");
  expect(Array.from(stdout.matchAll(/^\d+\t[^\t]+\t([^\t]+)/gm), ([, lemma]) => lemma).join(" ")).toBe(
    "gull do not wait . mend net _ Bláa\u00a0Skelin selja fiskisúpa . der Fähre warten _ _ sell_v the_adj ferry-boat_n _",
  );
});

test("other formats give their trees, and crossing branches are reported", () => {
  const { lines, stderr } = run(
    "convert --to line tiger.xml negra-3.export negra-4-crossing.export sinica.txt square.txt deep.psd",
  );
  expect(lines).toEqual([
    FERRY,
    FERRY,
    "(VROOT (S (NN Fisch) (VAFIN hat) (PPER sie) (VP-OC (VVPP gekauft))) ($. .))",
    "( (S (NP-agent (Nab 漁夫)) (VC2 修理) (NP-goal (Nab 小船))) (PERIODCATEGORY 。))",
    "( (VP (V_11 是) (NP-range (Nab 燈塔))) (COMMACATEGORY ，))",
    "(S (NP (D the) (N ferry)) (VP (V left)))",
    "( (IP-MAT (NP-SBJ *con*) (VBD mended) (NP-OB1 (NS nets)) (. .)) (ID TOY,1.1))",
  ]);
  expect(stderr).toBe(
    "negra-4-crossing.export:2:1: warning: Sentence 1 has crossing branches: “Fisch” is raised out of VP-OC.\n" +
      "pltig: Left out, for lack of a place: sentence IDs (5), lemmas (9), morphological analyses (10), edge labels of words (15), comments between trees (1).\n",
  );
});

test("the other commands read them too", () => {
  expect(run("search --count S tiger.xml negra-4-crossing.export sinica.txt square.txt")).toMatchObject({
    stdout: "4\n",
    stderr: expect.stringContaining("crossing branches"),
  });
  expect(run("search --count {lemma:warten} tiger.xml").stdout).toBe("1\n");
  expect(run("eval --json tiger.xml negra-3.export").records[0].f1).toBe(100);
  expect(run("check --no-model --json negra-4-crossing.export").withStatus(1).records).toMatchObject([
    { line: 2, code: "import" },
  ]);
  const folder = folderWith({ "de/a.xml": readFileSync(`${CASES}/tiger.xml`) });
  expect(pltig(folder, "convert --to line de").lines).toEqual([FERRY]);
});

test("dialects are laid out without loss", () => {
  const names = [
    "deep.psd",
    "lemma-nodes.gld",
    "bracketed-words.bracket",
    "prefixed.mrg",
    "note.psd",
    "search-results.out",
  ];
  const { stdout, stderr } = run(["format", ...names]);
  const original = names.map((name) => readFileSync(`${CASES}/${name}`, "utf8")).join("");
  expect([stdout.replace(/\s/g, ""), stderr]).toEqual([original.replace(/\s/g, ""), ""]);
  expect(stdout).toContain("toy_1\t(S");
});

test.each([
  ["convert --to tokens functions.cgel", "CGELBank"],
  ["search NP layers.train", "Starlang"],
  ["search NP no-break.txt", "There is no bracketed tree"],
  ["check legacy-project/a.mrg", "pltig.json is not UTF-8"],
  ["parse trees-as-text.txt", "--from trees"],
  ["parse functions.cgel", "CGELBank"],
  ["parse tiger.xml", "TIGER-XML"],
])("%s is refused", (args, cause) => {
  const { stdout, stderr, status } = run(args);
  expect([stdout, status > 0]).toEqual(["", true]);
  expect(stderr).toContain(cause);
});

test("a grammar in a legacy encoding is refused", () => {
  const folder = folderWith({ "a.tag": Buffer.from("# caf\xe9\n", "latin1") });
  expect(pltig(folder, "parse -m a.tag", "x").withStatus(2).stderr).toContain("a.tag is not UTF-8");
  expect(pltig(folder, "check --no-model a.tag").withStatus(1).stdout).toContain("a.tag is not UTF-8");
});

test("faults are found where they are, and only there", () => {
  const names = "search-results.out spaced-word.mrg escaped-brackets.mrg empties.psd raw-brackets.mrg unindented.mrg";
  expect(run(`check --no-model ${names}`).withStatus(1).lines).toEqual([
    "empties.psd:6:14: warning: *T-1 lacks an asterisk: it is written *T*-1.",
    "raw-brackets.mrg:1:42: error: A bracket in a word must be written by its name: write :-( as :--LRB-.",
    "unindented.mrg:5:1: error: (S is never closed: a closing bracket is missing at the end of the tree.",
  ]);
  const { lines, stderr } = run("convert --to tokens unindented.mrg stray-byte.mrg").withStatus(1);
  expect(lines.slice(2)).toEqual(["Nets dried .", "Zoë ordered café crème .", "René left the f\ufffdte ."]);
  expect(stderr).toContain("stray-byte.mrg:2:53: warning: Line 2 has a byte that is not UTF-8");
});

test("the English model does not flag another language", () => {
  const { stdout, stderr, status } = run("check --all indonesian.mrg");
  expect([stdout, status]).toEqual(["", 0]);
  expect(stderr).toMatch(/^indonesian.mrg: This file is in another language.*English model does not fit.*\n$/);
});

test.each([
  ["PRO-N < ég", "word-lemma.psd"],
  ["/-ég$/", "word-lemma.psd"],
  ["/^\\QU.S.\\E$/", "quoted.mrg"],
  ["/^and\\/or$/", "slash.mrg"],
  ["NS < nets", "deep.psd"],
  ["ORTHO < nets", "deep.psd"],
  ["{lemma:selja}", "lemma-nodes.gld"],
  ["NN < café", "decomposed.mrg"],
  ["NN < /^kapal.selam$/", "bracketed-words.bracket"],
])("%s is found once in %s", (pattern, name) => {
  expect(run(["search", "--count", pattern, name]).stdout).toBe("1\n");
});

test.each([
  ["punctuation.gold punctuation.test", { f1: 100 }],
  ["star.gold star.test", { f1: 100 }],
  ["quote.gold quote.test --params quote.prm", { f1: 100, tagging: 75 }],
])("eval %s", (args, scores) => {
  expect(run(`eval --json ${args}`).records[0]).toMatchObject(scores);
});

test("text is cut as plain text would be, and printed as it was typed", () => {
  const composed = "É. Marsh left the café.\n\n";
  const names = "no-break.txt decomposed.txt tokeniser.txt legacy.txt underscore-tags.txt";
  const { lines, stderr } = run(`parse - ${names}`, composed + composed.normalize("NFD"));
  expect(lines[1]).toBe(lines[0].normalize("NFD"));
  expect(lines.slice(2, 9).map(wordsIn)).toEqual([
    "The ferry left at noon .",
    "E\u0301. Marsh left .",
    "Ferry No. 5 left .",
    "She said `` wait '' and '' stop '' twice .",
    "It ´s late .",
    "Tea costs 5 € here .",
    "We love it 😀 a lot 👍🏽 .",
  ]);
  expect(stderr).toContain("legacy.txt is not UTF-8, and is read as windows-1252.");
  expect(stderr).toContain("underscore-tags.txt:1:1: warning: These words look tagged.");
});

test("tagged words keep their tags, and one without is named", () => {
  const { lines, stderr } = run("parse --from tagged underscore-tags.txt untagged-word.txt");
  expect(lines[0]).toMatch(/\(DT The\) \(NN ferry\).*\(VBD left\).*\(\. \.\)/);
  expect(stderr).toBe('untagged-word.txt:1:1: warning: "Port" has no tag.\n');
});
