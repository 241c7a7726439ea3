// CoNLL-U: heads around punctuation, universal parts of speech, and the format's rules for fields and IDs.
import { expect, test } from "vitest";
import { readSettings } from "../../server/src/host/project/settings";
import { conlluFormat } from "../../server/src/service/converting/conllu";
import { folderWith, pltig } from "../product";
import { sentences, toyTreebank, treeOf } from "../toy";

const ENGLISH = sentences(toyTreebank(20));

function rowsOf(text, { corpus = ENGLISH, heads, upos, name } = {}) {
  const printed = conlluFormat
    .writer({ corpus, heads, upos })
    .write(treeOf(text, { overrides: name && { name } }), () => undefined, {});
  const lines = printed.trimEnd().split("\n").slice(2);
  return lines.map((line) => line.split("\t"));
}

/** Each word with the word that it depends on. */
function headsOf(text, options?) {
  const rows = rowsOf(text, options);
  return rows.map((row) => `${row[1]}>${rows[row[6] - 1]?.[1] ?? ""}`).join(" ");
}

test.each([
  ["(NP (NP (NN owl)) (PRN (-LRB- -LRB-) (NP (NN Strix)) (-RRB- -RRB-)))", "owl> (>Strix Strix>owl )>Strix"],
  ["(PRN (-LRB- [) (ADVP (FW e.g.)) (, ,) (NP (NNS owls)) (-RRB- ]))", "[>owls e.g.>owls ,>owls owls> ]>owls"],
  ["(PRN (, ,) (CC and) (S (NP (PRP it)) (VP (VBD flew))))", ",>flew and>flew it>flew flew>"],
  ["(NP (CD 5) (PRN (-LRB- [) (NP (CD 7)) (-RRB- ])))", "5> [>7 7>5 ]>7"],
  ["(FRAG (X (: --)) (INTJ (UH oh)))", "-->oh oh>"],
  ["(VP (VBZ is) (VP (. ...)))", "is> ...>is"],
  ["(INTJ (SU /) (UH oh))", "/>oh oh>"],
  ["(LST (SYM [) (LS a))", "[>a a>"],
  ["(NP (NP (CD 3)) (PP (SYM –) (NP (CD 5))))", "3> –>5 5>3"],
  ["(PRN (-LRB- [) (SYM -) (-RRB- ]))", "[>- -> ]>-"],
  ["(? “ owls ”)", "“>owls owls> ”>owls"],
  ["(X (. !) (. ?))", "!> ?>!"],
])("the heads of %s", (text, heads) => {
  expect(headsOf(text)).toBe(heads);
});

test("neither a learned rule nor the project's makes punctuation a head", () => {
  const text = "(NP (QUOT “) (N 梟) (QUOT ”))";
  expect(headsOf(text, { corpus: sentences(`${text}\n`.repeat(9)) })).toBe("“>梟 梟> ”>梟");
  expect(headsOf("(PRN (-LRB- [) (NN a) (JJ b))", { heads: { PRN: ["left -LRB-", "left JJ"] } })).toBe("[>b a>b b>");
});

test.each([
  [
    "penn",
    "(S (NP (NNP Ann)) (VP (VBZ has) (RB n't) (VP (VBN had) (NP (DT that)))) (. .))",
    "PROPN AUX PART VERB PRON PUNCT",
  ],
  ["penn", "(S (VP (TO to) (VP (VB go) (PP (TO to) (NP (DT that) (NN barn))))))", "PART VERB ADP DET NOUN"],
  ["penn", "(SBAR (IN if) (S (NP (PRP it)) (VP (VBZ is) (PP (IN in) (NP (CD 3))))))", "SCONJ PRON AUX ADP NUM"],
  ["penn", "(S (NP-SBJ (EX there)) (VP (VBP are) (NP (NNS owls))))", "PRON VERB NOUN"],
  ["penn", "(S (NP (PRP we)) (VP (VBP do) (VP (-NONE- *?*))))", "PRON AUX"],
  ["penn", "(S (PROPN Ann) (AUX is) (X here))", "PROPN AUX X"],
  ["penn", "(? owls (VBP fly))", "_ VERB"],
  [
    "icepahc",
    "(IP-MAT (NP-SBJ (NPR-N Anna-anna)) (HVPI hefur-hafa) (HVN haft-hafa) (NP-OB1 (ONE+Q-A eitthvað-einhver) (NS21-A ugl-ugla)))",
    "PROPN AUX VERB DET NOUN",
  ],
  ["historical", "(PP (P if) (CP-ADV (IP-SUB (NP-SBJ (PRO$ his) (N owl)) (BED was))))", "SCONJ PRON NOUN AUX"],
  [
    "keyaki",
    "(CP-FINAL (IP-SUB (PP (NP (N 梟)) (P が)) (VB 飛ん) (P で) (VB2 い) (NEG ない)) (P よ) (PU 。))",
    "NOUN ADP VERB SCONJ AUX AUX PART PUNCT",
  ],
])("UPOS in the %s dialect: %s", (name, text, tags) => {
  const rows = rowsOf(text, { name });
  expect(rows.map((row) => row[3]).join(" ")).toBe(tags);
});

test("the project's UPOS comes first, and unknown tags are X and listed", () => {
  const { settings } = readSettings('{ "upos": { "NE": "PROPN", "NN": "ADJ", "$,": "PUNCT" } }');
  const writer = conlluFormat.writer({ corpus: [], upos: settings.upos });
  const warnings = [];
  const printed = writer.write(
    treeOf("(S ($, ,) (NE-N Ann) (NN alt) (VVFIN geht) (FW et) (constructor x))"),
    (message) => warnings.push(message),
    {},
  );
  writer.finish();
  expect(printed.match(/(?<=\t_\t)[A-Z]+(?=\t)/g)).toEqual(["PUNCT", "PROPN", "ADJ", "X", "X", "X"]);
  expect(warnings).toEqual([expect.stringContaining('known for "VVFIN", "constructor", so')]);
  expect(readSettings('{ "upos": { "NE": "NAME" } }').problems).toMatchObject([
    { message: expect.stringMatching(/^upos.NE/) },
  ]);
});

test("convert reads the project's UPOS, and warns once of all unknown tags", () => {
  const folder = folderWith({
    "pltig.json": '{ "upos": { "NE": "PROPN" } }',
    "a.mrg": "(S (NE Ann))\n(S (NE Ann) (VVFIN geht))\n",
    "b.mrg": "(S (PPER sie) (VVFIN geht))\n",
  });
  const { status, stdout, stderr } = pltig(folder, "convert a.mrg b.mrg --to conllu");
  expect([status, stdout.match(/(?<=\t_\t)[A-Z]+(?=\t)/g)]).toEqual([0, ["PROPN", "PROPN", "X", "X", "X"]]);
  expect(stderr).toMatch(/^a.mrg:2:1: warning: No universal part of speech is known for "VVFIN", "PPER", .*\n$/);
});

test("fields are in NFC, never empty, and without white space at their edges", () => {
  const rows = rowsOf("(NP (NN cafe\u0301) (NN \u200a5) (NN \u00a0) (NN a\u2028b))");
  expect(rows.map((row) => row[1])).toEqual(["caf\u00e9", "5", "_", "a b"]);
});

test("sentence IDs are single words, and unique", () => {
  const writer = conlluFormat.writer({ corpus: [] });
  const notes = ["(ID a)", "(ID a)", "(ID a)", "(ID 5)", "", "(ID b c)"];
  const ids = notes.map(
    (note) => /sent_id = (.*)/.exec(writer.write(treeOf(`( (NP (N owl)) ${note})`), undefined, {}))[1],
  );
  expect(ids).toEqual(["a", "a-2", "a-3", "5", "5-2", "b_c"]);
});
