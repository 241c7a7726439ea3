// Skipping over plain trees cuts a file just as looking at each of its characters does.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { dialectNamed } from "../../../server/src/treebank/dialects/dialect";
import { nextPiece } from "../../../server/src/treebank/syntax/pieces";
import { lengthOfPlainTree } from "../../../server/src/treebank/syntax/plainTree";

vi.mock("../../../server/src/treebank/syntax/plainTree", { spy: true });

function piecesOf(text, dialect) {
  const pieces = [];
  for (let piece = nextPiece(text, 0, dialect); piece; piece = nextPiece(text, piece.end, dialect)) pieces.push(piece);
  return pieces;
}

const mostly = (usual, ...odd) => fc.oneof({ weight: 5, arbitrary: fc.constant(usual) }, fc.constantFrom(...odd));
const label = fc.constantFrom("S", "NN", "-RRB-", "PU");
const word = mostly("owl", "(", ")", ":-(", "\\(", "\\)", "a\\/b", "/", "/*", "*/", "#", "");
const gap = mostly(" ", "\n  ", "\r\n\t", "\n", "\r ", "\n \n", "\n ", " /* ) */ ", " /~* ( *~/ ");
const { bracket } = fc.letrec((tie) => ({
  bracket: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(label, word).map(([name, text]) => `(${name} ${text})`),
    fc
      .tuple(
        label,
        fc.array(fc.tuple(gap, tie("bracket")), { minLength: 1, maxLength: 3 }),
        mostly(")", " )", "", "))"),
      )
      .map(([name, children, end]) => `(${name}${children.flat().join("")}${end}`),
  ),
}));
const file = fc
  .array(fc.tuple(mostly("\n", "", " ", "\n  ", "\n\n", "\n# note\n", "\n12\t"), bracket), { maxLength: 4 })
  .map((trees) => trees.flat().join(""));
const anyDialect = fc.constantFrom("penn", "historical", "greynir").map(dialectNamed);

/** Their brackets balance too soon, or too late, if all are counted. */
const examples = [
  ["(S (NN owl) /* a) b */ (NN fox)\n(NN owl)", dialectNamed("historical")],
  ["(S (NN owl) /* a) b */ # x\n  (NN fox))", dialectNamed("historical")],
  ["(S (SYM :-() (NN owl)) # x)", dialectNamed("penn")],
];

test("a file has the same pieces either way", () => {
  let plainCount = 0;
  fc.assert(
    fc.property(file, anyDialect, (text, dialect) => {
      lengthOfPlainTree.mockReset();
      const quickly = piecesOf(text, dialect);
      plainCount += lengthOfPlainTree.mock.results.filter(({ value }) => value > 0).length;
      lengthOfPlainTree.mockReturnValue(0);
      expect(quickly).toEqual(piecesOf(text, dialect));
    }),
    { seed: 4, numRuns: Number(process.env.PLTIG_FUZZ ?? 4000), examples },
  );
  expect(plainCount).toBeGreaterThan(2000);
});

test.each([
  ["deep", `${"(S ".repeat(200)}(NN owl)${")".repeat(200)}`],
  ["long", `(S${" (NN a/b)".repeat(2_000_000)})`],
])("a tree that is too %s to be plain is still one piece", (_, tree) => {
  lengthOfPlainTree.mockReset();
  expect(piecesOf(`${tree}\n(NN owl)`, dialectNamed("penn")).map(({ end }) => end)).toEqual([
    tree.length,
    tree.length + 9,
  ]);
});
