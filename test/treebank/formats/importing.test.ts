// The seam for file formats, tried with one that is made up here: a word a line, indented under its phrase's label.
import { expect, test } from "vitest";
import { openTreebank } from "../../../server/src/host/project/openTreebank";
import { FILE_FORMATS } from "../../../server/src/treebank/formats/index";
import { Refusal } from "../../../server/src/treebank/refusal";
import { asAtom, rawTree, readAsBuilt } from "../../../server/src/treebank/syntax/buildTree";
import { eachTree } from "../../../server/src/treebank/syntax/treebank";

function treeOf({ label, children }) {
  const { text, dialect } = rawTree(children);
  return readAsBuilt(text.replace("?", asAtom(label)), dialect);
}

const outline = {
  name: "outline",
  endings: ["outline"],
  recognises: (start) => start.startsWith("%outline"),
  reader() {
    let open;
    const finish = () => {
      const trees = open ? [{ tree: treeOf(open.phrase), line: open.line }] : [];
      open = undefined;
      return trees;
    };
    const read = (text, line) => {
      if (text === "" || text.startsWith("%")) return finish();
      if (!text.startsWith(" ")) {
        const trees = finish();
        open = { phrase: { label: text, children: [] }, line };
        return trees;
      }
      if (!open) throw new Refusal("This word is in no phrase.");
      const [word, tag] = text.trim().split(" ");
      open.phrase.children.push({ word, tag });
      return [];
    };
    return { read, finish };
  },
};

const open = (name, text) =>
  openTreebank({ root: ".", settings: {} }, { name, text }, { formats: [...FILE_FORMATS, outline] });

function treesIn(name, text) {
  const { treebank, placeOf } = open(name, text);
  return Array.from(eachTree(treebank), ({ start, content }) => `${placeOf(start).line}: ${content.text}`);
}

test.each([
  ["a.OUTLINE", ""],
  ["-", "%outline"],
])("%s is imported, with each tree on the line where it starts", (name, firstLine) => {
  expect(treesIn(name, `${firstLine}\r\nNP\r\n owls N\r\n\r\nX\r\n f(x) SYM\r\n *T* SYM`)).toEqual([
    "2: (NP (N owls))",
    "5: (X (SYM f-LRB-x-RRB-) (SYM \\*T*))",
  ]);
});

test("brackets are claimed by no format", () => {
  expect(open("a.mrg", "(NP (N owls))").importedFrom).toBeUndefined();
  expect(open("a.outline", "NP\n owls N").importedFrom).toBe("outline");
});

test("what a reader refuses is a fault at its line, and the rest is read", () => {
  const folder = { root: ".", settings: {} };
  const { treebank, placeOf } = openTreebank(
    folder,
    { name: "a.outline", text: "\n\n owls N\nNP\n foxes N" },
    { formats: [outline] },
  );
  expect(
    Array.from(eachTree(treebank), ({ start, content }) => [placeOf(start).line, content.tree.problems[0]?.message]),
  ).toEqual([
    [3, "This word is in no phrase."],
    [4, undefined],
  ]);
});
