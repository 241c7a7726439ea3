// The structure commands, splitting and joining, as marked text before and after.
import { expect, test } from "vitest";
import { joinSentences, splitSentence } from "../../../server/src/treebank/edit/boundaries";
import { editTree } from "../../../server/src/treebank/edit/namedEdits";
import { readTreebank, treesOf } from "../../../server/src/treebank/syntax/treebank";
import { marked, treeOf } from "../../toy";

const named = (name, ...answers) => ({ name, answers });

test.each([
  [named("wrap", "NP"), "(S ‸(DT a) (NN hen)‸ (VP ran))", "(S (NP (DT a) (NN hen)) (VP ran))"],
  [named("wrap", "NP"), "(? ‸a h‸en ran)", "(? (NP a hen) ran)"],
  [named("wrap", "N P"), "(? ‸a hen ran)", /cannot be a label/],
  [named("unwrap"), "(S (N‸P (DT a) (NN hen)) (VP ran))", "(S (DT a) (NN hen) (VP ran))"],
  [named("unwrap"), "(S (NP (-NONE- ‸*)) (VP ran))", "(S (VP ran))"],
  [named("relabel", "S"), "(S (‸NP-SBJ-1 (NN hen)) (VP ran))", "(S (S-SBJ-1 (NN hen)) (VP ran))"],
  [named("relabel", "NN"), "(? a ‸hen)", "(? a (NN hen))"],
  [named("toggleFunctionTag", "SBJ"), "(S (NP-1 (NN ‸hen)))", "(S (NP-SBJ-1 (NN hen)))"],
  [named("rightEdgeOut"), "(S (‸NP (DT a)) (NN hen))", "(S (NP (DT a) (NN hen)))"],
  [named("leftEdgeIn"), "(S (‸NP (RB so) (NN hen)))", "(S (RB so) (NP (NN hen)))"],
  [named("rightEdgeOut"), "( (‸S (NN hen)) (ID 1))", /no sister/],
  [named("attachHigher"), "(VP (VB see) (NP (NN it) ‸(PP at sea)))", "(VP (VB see) (NP (NN it)) (PP at sea))"],
  [named("attachHigher"), "(VP (NP (DT a) ‸(JJ big) (NN hen)))", /reorder the words/],
  [
    named("attachLower"),
    "(VP (VB see)\n    (NP (NN it))\n    ‸(PP (IN at)\n        (NP sea)))",
    "(VP (VB see)\n    (NP (NN it)\n        (PP (IN at)\n            (NP sea))))",
  ],
  [
    named("coindex"),
    "(SBAR (WHNP (WP who)) (S (NP (-NONE- ‸*T*)) (VP ran)))",
    "(SBAR (WHNP-1 (WP who)) (S (NP (-NONE- *T*-1)) (VP ran)))",
  ],
  [named("coindex"), "(S (‸NP-1 (NN it)) (NP (-NONE- *-‸1)))", "(S (NP (NN it)) (NP (-NONE- *)))"],
  [named("insertEmptyBefore", "NP-SBJ *PRO*"), "(S ‸(VP (VB go)))", "(S (NP-SBJ (-NONE- *PRO*)) (VP (VB go)))"],
  [
    named("insertEmptyBefore", "NP-SBJ *con*"),
    "( (IP-MAT ‸(VBD ran)) (ID 1))",
    "( (IP-MAT (NP-SBJ *con*) (VBD ran)) (ID 1))",
  ],
  [named("unwrap"), "(S (‸NP (NN hen))", /Mend/],
])("%j on %j", (edit, source, expected) => {
  const { text, marks } = marked(source);
  const result = editTree(treeOf(text), edit, [{ start: marks[0], end: marks.at(-1) }]);
  if (expected instanceof RegExp) expect(result.refused).toMatch(expected);
  else expect(result.text).toBe(expected);
});

test("a split gives the second sentence an ID of its own", () => {
  const { text, marks } = marked("( (IP-MAT (NP-SBJ (PRO we)) (VBD ran) ‸(CONJ and) (VBD hid)) (ID T,1))");
  const treebank = readTreebank(text);
  expect(splitSentence(treebank, treebank.entries[0], marks[0]).text).toBe(
    "( (IP-MAT (NP-SBJ (PRO we)) (VBD ran)) (ID T,1))\n( (IP-MAT (CONJ and) (VBD hid)) (ID T,1.2))",
  );
});

test("a join keeps both IDs and the comment, and keeps indices apart", () => {
  const tree = (id) => `( (S (NP-1 (NN a)) (NP (-NONE- *-1))) (ID ${id}))`;
  const treebank = readTreebank(`${tree("A")}\n# why\n${tree("B")}`);
  expect(joinSentences(treebank, treesOf(treebank)[0]).text).toBe(
    "# why\n( (? (S (NP-1 (NN a)) (NP (-NONE- *-1))) (S (NP-2 (NN a)) (NP (-NONE- *-2)))) (ID A) (ID B))",
  );
});
