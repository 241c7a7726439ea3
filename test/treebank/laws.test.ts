// Laws that hold for any text and any edit, checked on random ones: nothing is lost, and the words never change.
import fc from "fast-check";
import { expect, test } from "vitest";
import { checkTree } from "../../server/src/annotate/faults";
import { joinSentences, splitSentence } from "../../server/src/treebank/edit/boundaries";
import { editTree } from "../../server/src/treebank/edit/namedEdits";
import { cursorAt } from "../../server/src/treebank/edit/selection";
import { Refusal } from "../../server/src/treebank/refusal";
import { sentenceOf } from "../../server/src/treebank/sentence";
import { formatTreebank, indentAt } from "../../server/src/treebank/syntax/formatting";
import { PiecedText } from "../../server/src/treebank/syntax/piecedText";
import { rereadAround } from "../../server/src/treebank/syntax/rereadAround";
import { applyEdits, differenceOf } from "../../server/src/treebank/syntax/textEdits";
import { readTreebank, rereadTreebank, treesOf } from "../../server/src/treebank/syntax/treebank";
import { isBroken, nodesOf } from "../../server/src/treebank/tree";
import { checkFile } from "../toy";

/** `PLTIG_FUZZ=200000 npx vitest run laws` runs these at length. */
const runs = { seed: Number(process.env.PLTIG_FUZZ_SEED ?? 7), numRuns: Number(process.env.PLTIG_FUZZ ?? 1500) };

/** What random text is made of. A fragment that is listed twice is twice as likely. */
const FRAGMENTS = [
  "(",
  "(",
  ")",
  ")",
  ")",
  " ",
  " ",
  "\n",
  "\n",
  "\r\n",
  "\t",
  "(S ",
  "(NP ",
  "(NN a)",
  "( ",
  "(? ",
  "b",
  "\\",
  "#",
  "/*",
  "*/",
  "//",
  "<",
  ">",
  "(ID x)",
  "(CODE ",
  "*T*-1",
  "0",
  "-NONE-",
  "(-LRB- ()",
  "\u00a0",
  "𝒳",
  "\ufeff",
  "=",
  "-",
];
const anyText = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 40, size: "max" }).map((parts) => parts.join(""));
const { phrase } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("(NN a)", "(VB b)", "c", "(NP (-NONE- *T*-1))", "(CODE <p>)"),
    tie("phrase"),
  ),
  phrase: fc
    .tuple(fc.constantFrom("S", "NP-SBJ-1", "VP", "?"), fc.array(tie("node"), { minLength: 1, maxLength: 3 }))
    .map(([label, children]) => `(${label} ${children.join(" ")})`),
}));
const anyFile = fc
  .tuple(fc.array(phrase, { minLength: 2, maxLength: 3 }), fc.boolean(), fc.constantFrom("penn", "line"))
  .map(([phrases, wrapped, layout]) => {
    const trees = wrapped ? phrases.map((top, index) => `( ${top} (ID t${index}))`) : phrases;
    const text = trees.map((tree, index) => `# note ${index}\n${tree}\n`).join("");
    return applyEdits(text, formatTreebank(readTreebank(text), layout));
  });
const FOUND_BY_FUZZING = ["𝒳 (S (ID x))"];
const PENN = { overrides: { name: "penn", lines: "indented" } };
const wordsOf = (text) =>
  treesOf(readTreebank(text, PENN)).flatMap(({ content }) => sentenceOf(content.tree).tokens.map(({ word }) => word));
const withoutSpace = (text) => text.replace(/\s/g, "");

test("any text is read, and its pieces hold all of it", () => {
  fc.assert(
    fc.property(fc.oneof(anyText, fc.string({ unit: "binary" })), (text) => {
      const treebank = readTreebank(text);
      for (const { content } of treesOf(treebank)) {
        for (const { start, end } of [...checkTree(content.tree), ...nodesOf(content.tree.root)])
          expect(0 <= start && start <= end && end <= content.text.length).toBe(true);
        sentenceOf(content.tree);
      }
      checkFile(treebank);
      indentAt(treebank, text.length);
      expect(withoutSpace(treebank.entries.map(({ content }) => content.text).join("")).replaceAll("\x1a", "")).toBe(
        withoutSpace(text).replaceAll("\x1a", ""),
      );
    }),
    runs,
  );
});

const shape = ({ entries }) => entries.map(({ kind, start, end, content }) => [kind, start, end, content.text]);

test("reading after an edit equals reading afresh", () => {
  fc.assert(
    fc.property(fc.oneof(anyText, anyFile), fc.nat(), fc.nat(6), anyText, (text, at, cut, typed) => {
      const start = at % (text.length + 1);
      const next = text.slice(0, start) + typed.slice(0, 5) + text.slice(start + cut);
      expect(shape(rereadTreebank(readTreebank(text), next))).toEqual(shape(readTreebank(next)));
    }),
    runs,
  );
});

test("reading around an edit, where that gives a result, equals reading afresh", () => {
  const severalFiles = fc.array(fc.oneof(anyText, anyFile), { maxLength: 4 }).map((texts) => texts.join("\n(S a)\n"));
  let results = 0;
  fc.assert(
    fc.property(fc.oneof(severalFiles, anyFile), fc.nat(), fc.nat(12), anyText, (text, at, cut, typed) => {
      const start = at % (text.length + 1);
      const edit = { start, end: Math.min(text.length, start + cut), text: typed.slice(0, 5) };
      const before = new PiecedText([text]);
      const reread = rereadAround(readTreebank(text), { before, edit, after: before.edited(edit) });
      if (!reread) return;
      results++;
      expect(reread.text).toBe(applyEdits(text, [edit]));
      expect(shape(reread)).toEqual(shape(readTreebank(reread.text)));
    }),
    runs,
  );
  expect(results).toBeGreaterThan(runs.numRuns / 4);
});

test("an edit keeps the trees that it does not touch", () => {
  const before = readTreebank("(S (NN a))\n".repeat(9));
  const after = rereadTreebank(before, before.text.slice(0, 51) + "b" + before.text.slice(51));
  expect(after.entries.map(({ content }, index) => content === before.entries[index].content)).toEqual([
    true,
    true,
    true,
    true,
    false,
    true,
    true,
    true,
    true,
  ]);
});

test("an edit over several trees is left to the reading that can keep them", () => {
  const text = "(S (NN ab))\n".repeat(9);
  const before = new PiecedText([text]);
  const edit = { start: 0, end: text.length, text: text.replace("b", "") };
  expect(rereadAround(readTreebank(text), { before, edit, after: before.edited(edit) })).toBeUndefined();
});

test("formatting is idempotent, and changes nothing but white space", () => {
  fc.assert(
    fc.property(fc.oneof(anyText, anyFile), fc.constantFrom("penn", "line"), (text, layout) => {
      const once = applyEdits(text, formatTreebank(readTreebank(text), layout));
      expect(applyEdits(once, formatTreebank(readTreebank(once), layout))).toBe(once);
      expect(withoutSpace(once)).toBe(withoutSpace(text));
    }),
    { ...runs, examples: FOUND_BY_FUZZING.map((text) => [text, "penn"]) },
  );
});

const named = (name, ...answers) => ({ name, answers });
const anyEdit = fc.constantFrom(
  named("wrap", "PP"),
  named("relabel", "VP"),
  named("unwrap"),
  named("coindex"),
  named("reattach"),
  named("toggleFunctionTag", "TMP"),
  named("attachHigher"),
  named("attachLower"),
  named("insertEmptyAfter", "NP *"),
  named("split"),
  named("join"),
  ...["left", "right"].flatMap((edge) => ["In", "Out"].map((direction) => named(`${edge}Edge${direction}`))),
);

/** What the command does to the file's first tree, as a text edit; nothing if it is refused. */
function textEditOf(treebank, edit, selections) {
  const [entry] = treesOf(treebank);
  try {
    if (edit.name === "split") return splitSentence(treebank, entry, selections[0].start);
    if (edit.name === "join") return joinSentences(treebank, entry);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
  const edited = editTree(entry.content.tree, edit, selections);
  return "refused" in edited ? undefined : { start: entry.start, end: entry.end, text: edited.text };
}

test("no command changes the words, breaks a tree, or drops an ID or a comment", () => {
  const editsMade = new Set();
  fc.assert(
    fc.property(anyFile, anyEdit, fc.nat(), fc.nat(), fc.nat(12), (text, edit, first, second, length) => {
      const treebank = readTreebank(text, PENN);
      const treeLength = treesOf(treebank)[0].content.text.length;
      const start = first % treeLength;
      const range = { start, end: Math.min(treeLength, start + length) };
      const change = textEditOf(treebank, edit, [range, cursorAt(second % treeLength)]);
      if (!change) return;
      editsMade.add(edit);
      const after = applyEdits(text, [change]);
      expect(wordsOf(after)).toEqual(wordsOf(text));
      expect(treesOf(readTreebank(after, PENN)).some(({ content }) => isBroken(content.tree))).toBe(false);
      for (const kept of text.match(/\(ID t\d\)|# note \d/g)) expect(after).toContain(kept);
      if (edit.name === "unwrap") return;
      for (const part of ["*T*", "SBJ", "<p>"])
        expect(after.split(part).length).toBeGreaterThanOrEqual(text.split(part).length);
    }),
    runs,
  );
  expect(editsMade.size).toBe(15);
});

test("the difference of two long texts is the one character that was typed, wherever it falls", () => {
  const text = "(S (NN a))\n".repeat(1500);
  for (const at of [0, 1, 4095, 4096, 4097, 8192, text.length - 4097, text.length - 4096, text.length])
    expect(differenceOf(text, `${text.slice(0, at)}þ${text.slice(at)}`)).toEqual({ start: at, end: at, text: "þ" });
});
