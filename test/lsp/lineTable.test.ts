// The table of lines, and the pieced text under it, against the protocol library's document.
import fc from "fast-check";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { LineTable } from "../../server/src/lsp/lineTable";
import { PiecedText } from "../../server/src/treebank/syntax/piecedText";
import { applyEdits } from "../../server/src/treebank/syntax/textEdits";

const anyText = fc.string({ unit: fc.constantFrom("a", "b", "\r", "\n", "\r\n"), maxLength: 8 });
const anyEdits = fc.array(fc.tuple(fc.nat(), fc.nat(4), anyText), { maxLength: 6 });

function expectSameAnswers(table, text) {
  const document = TextDocument.create("", "", 0, text);
  for (let offset = -1; offset <= text.length + 1; offset++)
    expect(table.positionAt(offset)).toEqual(document.positionAt(offset));
  for (let line = -1; line <= document.lineCount; line++)
    for (const character of [0, 1, 2, 3, 100])
      expect(table.offsetAt({ line, character })).toBe(document.offsetAt({ line, character }));
}

test("after any edits, positions and offsets are those of a new document", () => {
  fc.assert(
    fc.property(anyText, anyEdits, (text, edits) => {
      let pieces = new PiecedText([text]);
      const table = new LineTable(pieces);
      for (const [at, cut, typed] of edits) {
        const start = at % (text.length + 1);
        const edit = { start, end: Math.min(text.length, start + cut), text: typed };
        text = applyEdits(text, [edit]);
        pieces = pieces.edited(edit);
        table.follow(edit, pieces);
      }
      expect(pieces.whole).toBe(text);
      expectSameAnswers(table, text);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a text in very many pieces is still the text", () => {
  let text = "x".repeat(2000);
  let pieces = new PiecedText([text]);
  for (let start = 0; start < 2000; start += 5) {
    const edit = { start, end: start + 1, text: "ab" };
    text = applyEdits(text, [edit]);
    pieces = pieces.edited(edit);
    expect(pieces.slice(start + 1, start + 9)).toBe(text.slice(start + 1, start + 9));
  }
  expect(pieces.whole).toBe(text);
});
