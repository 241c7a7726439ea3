// The commands that ask questions, as marked text before and after.
import { expect, test } from "vitest";
import { completeLemma } from "../../../server/src/service/editing/lemmaCompletion";
import { marked } from "../../toy";
import { openProject, setText } from "./project";

const ICELANDIC = `( (IP-MAT (NP-SBJ (ADJ-N gamalt-gamall) (N-N skip$-skip) (D-N $ið-hinn)) (VBDI sökk-sökkva)) (ID A,.1))
( (IP-IMP (VBI sel$-selja) (NP-SBJ (PRO-N $ðu-þú)) (NP-OB1 (N-A á-ær))) (ID A,.2))
( (IP-MAT (RP upp$-upp) (VBDI $tók-taka) (PP (P á-á) (NP (N-D á-á))) (PP (P á-á) (NP (N-D sjó-sjór)))) (ID A,.3))`;
const CRAFT = "( (SBAR (WHNP-1 (WP who)) (S (NP-SBJ-1 (-NONE- *T*)) (VP (VBD ran)))) )";
const clause = (inside) => `( (IP-MAT ${inside} (VBDI stóð-standa) (ADV þar-þar)) (ID B,.1))`;

/** Two marks are a selection. `expected` is the text after, or a pattern for the refusal. */
async function check(name, answers, source, expected, ...others) {
  const { text, marks } = marked(source);
  const { run, document } = openProject(text, ...others);
  const step = await run(name, [{ start: marks[0] ?? 0, end: marks.at(-1) ?? 0 }], ...answers);
  if (expected instanceof RegExp) expect(step.refused).toMatch(expected);
  else expect(step.refused ?? document.text).toBe(expected);
}

test.each([
  ["splitWord", [], "(NP (N-N hús‸ið-hús))", "(NP (N-N hús$-hús) (D-N $ið-hinn))"],
  ["splitWord", ["hús ið"], "(NP (‸N-A húsið-hús))", "(NP (N-A hús$-hús) (D-A $ið-hinn))"],
  ["splitWord", [], "(VBI far‸ðu-fara)", "(VBI far$-fara) (NP-SBJ (PRO-N $ðu-þú))"],
  ["splitWord", [], "(VBDI upp‸tók-upptaka)", "(RP upp$-upp) (VBDI $tók-upptaka)"],
  ["splitWord", [], "(NP (N-N kú‸in-kýr))", "(NP (N-N kú$-kýr) $in)"],
  ["splitWord", ["hú ið"], "(NP (‸N-N húsið-hús))", /not one of the choices/],
  ["splitWord", [], "(NP (N-N ‸á-á))", /too short/],
  ["rejoinWord", ["1 drop"], "(NP (N-N hús$-hús) (D-N ‸$ið-hinn))", "(NP (N-N húsið-hús))"],
  ["rejoinWord", ["2 drop"], "‸(RP a$-a) (VB $b$-b) (D $c-c)", "(VB abc-b)"],
  [
    "rejoinWord",
    ["1 comment"],
    "‸(VBI far$-fara) (NP-SBJ (PRO-N $ðu-þú))",
    "(VBI farðu-fara) (CODE {COM:joined_with_NP-SBJ_PRO-N_$ðu-þú})",
  ],
  ["rejoinWord", [], "(NP (N-N ‸kú$-kýr) $in)", "(NP (N-N kúin-kýr))"],
  ["rejoinWord", ["1 drop"], "‸(VBI far$-fara) (NP-SBJ-1 (PRO-N $ðu-þú))", /NP-SBJ-1 would go/],
  ["rejoinWord", [], "(NP (N-N ‸hús-hús))", /not marked/],
  ["setLemma", ["kýr"], "(NP (N-A ‸kú))", "(NP (N-A kú-kýr))"],
  ["setLemma", ["a-b"], "(NP (N-A ‸kú-kýr))", /middle hyphen/],
  ["setLemma", ["a b"], "(NP (N-A ‸kú-kýr))", /one word/],
  [
    "setCase",
    ["d"],
    "(‸NP (ADJP (ADV vel-vel) (ADJ stór-stór) (NP (N-G s-s))) (N-N hús-hús) (NP-POS (N-G j-j)) (PP (P í-í) (NP (N-A b-b))) (CONJP (CONJ og-og) (NP (N-N t-t))))",
    "(NP (ADJP (ADV vel-vel) (ADJ-D stór-stór) (NP (N-G s-s))) (N-D hús-hús) (NP-POS (N-G j-j)) (PP (P í-í) (NP (N-A b-b))) (CONJP (CONJ og-og) (NP (N-D t-t))))",
  ],
  ["setCase", ["D"], "(‸ADVP (ADV vel-vel))", /No word/],
  [
    "addTrace",
    ["*T*", "1"],
    "(CP-REL (‸WNP 0) (IP-SUB (VB sá-sjá)))",
    "(CP-REL (WNP-1 0) (IP-SUB (NP *T*-1) (VB sá-sjá)))",
  ],
  ["addTrace", ["*ICH*", "1"], "(‸CP-THT-PRN-4 (C að-að))", "(CP-THT-PRN *ICH*-4) (CP-THT-PRN-4 (C að-að))"],
  ["addTrace", ["word"], "(‸NP (N-N á-á))", /not a trace/],
  ["addComment", [" sure (or\nnot}? "], "(‸NP (N-N á-á))", "(CODE {COM:sure_[or_not]?}) (NP (N-N á-á))"],
  ["addComment", ["x"], "(NP (N-N á-á)‸)", "(NP (N-N á-á)) (CODE {COM:x})"],
  ["addComment", [" "], "(‸NP (N-N á-á))", /needs some text/],
])("%s %j on %s", (name, answers, source, expected) =>
  check(name, answers, clause(source), expected instanceof RegExp ? expected : clause(expected), ICELANDIC),
);

test.each([
  ["splitWord", [], "( (IP-MAT (PRO+BEP 't‸is)) (ID 1))", "( (IP-MAT (PRO 't@) (BEP @is)) (ID 1))"],
  ["splitWord", [], "(S (MD can‸not) (RB not))", "(S (MD can) (RB not) (RB not))"],
  ["rejoinWord", ["1 drop"], "(S ‸(MD can) (RB not)‸)", "(S (MD cannot))"],
  ["setLemma", ["run"], "(S (VBD ‸ran))", /no lemmas/],
  ["setCase", [], "(S (‸NP (NN hen)))", /No tag/],
  ["setCase", ["A"], "(IP-MAT (‸NP-NOM (D^N se) (N^N cyning)))", "(IP-MAT (NP-ACC (D^A se) (N^A cyning)))"],
  ["addComment", ["x"], "‸(S (NN hen))", "(S (CODE {COM:x}) (NN hen))"],
  [
    "addTrace",
    ["NP-SBJ *T*", "1"],
    "(SBAR (‸WHNP (WP who))\n      (S (VP (VBD ran))))",
    "(SBAR (WHNP-1 (WP who))\n      (S (NP-SBJ (-NONE- *T*-1))\n         (VP (VBD ran))))",
  ],
  [
    "addTrace",
    ["*T*", "1"],
    `( (SBAR (‸WHNP (WP who)) (S (VBD sat))) )\n${CRAFT}`,
    `( (SBAR (WHNP-1 (WP who)) (S (NP-1 (-NONE- *T*)) (VBD sat))) )\n${CRAFT}`,
  ],
  [
    "addTrace",
    ["*T*", "1"],
    "( (IP-MAT (‸NP;*SBJ* (N 猫)) (IP-REL (VB 見る))) (ID 1_a;JP))",
    "( (IP-MAT (NP;*SBJ* (N 猫)) (IP-REL (NP *T*) (VB 見る))) (ID 1_a;JP))",
  ],
  [
    "renumberIndices",
    ["file"],
    "(S (S-7 (NP-2=4;{a-7} (CD 7-7))) (S=7 (NP=4 (-NONE- *-2))))\n(S (NP-3 (NN a)\n(S (NP-3 (-NONE- *-3)))",
    "(S (S-1 (NP-2=3;{a-7} (CD 7-7))) (S=1 (NP=3 (-NONE- *-2))))\n(S (NP-3 (NN a)\n(S (NP-1 (-NONE- *-1)))",
  ],
  ["renumberIndices", ["tree"], `‸${CRAFT}`, /No index/],
  [
    "addIds",
    [],
    "( (IP-MAT (N a)))\r\n( (IP-MAT (N b))\r\n  (ID T,3.02))\r\n( (CODE <P_4>))\r\n( (IP-MAT (N c)\r\n          (N d)))",
    "( (IP-MAT (N a)) (ID T,3.01))\r\n( (IP-MAT (N b))\r\n  (ID T,3.02))\r\n( (CODE <P_4>))\r\n( (IP-MAT (N c)\r\n          (N d))\r\n  (ID T,3.03))",
  ],
  [
    "addIds",
    ["7_a;JP"],
    "(IP-MAT (N a))\n(IP-MAT (N b))",
    "( (IP-MAT (N a)) (ID 7_a;JP))\n( (IP-MAT (N b)) (ID 8_a;JP))",
  ],
  ["addIds", ["a b"], "(IP-MAT (N a))", /no spaces/],
  ["renumberIds", [], "(IP-MAT (N a))", /no IDs/],
])("%s %j on %j", (name, answers, source, expected) => check(name, answers, source, expected));

const JOINED = "( (? (IP-MAT (VBDI kom-koma)) ‸(IP-MAT (VBDI fór-fara))) (ID A,.1) (ID A,.2))";
const TRACED = "( (IP-MAT (NP-1 (N-A það-það)) ‸(VBDI sá-sjá) (NP *ICH*-1)) (ID A,.1))";
const FUSED = "( (IP-MAT (N-N hús$-hús) ‸(D-N $ið-hinn)) (ID A,.1))";

test.each([
  [JOINED, [], "( (IP-MAT (VBDI kom-koma))\n  (ID A,.1))\n\n( (IP-MAT (VBDI fór-fara))\n  (ID A,.2))"],
  [
    "( (? (? (IP (V a)) ‸(IP (V b))) (IP (V c))) (ID 1) (ID 2) (ID 3))",
    [],
    "( (IP (V a))\n  (ID 1))\n\n( (? (? (IP (V b)))\n     (IP (V c)))\n  (ID 2)\n  (ID 3))",
  ],
  [
    "( (? (? (IP (V a)) (IP (V b))) ‸(IP (V c))) (ID 1) (ID 2) (ID 3))",
    [],
    "( (? (IP (V a))\n     (IP (V b)))\n  (ID 1)\n  (ID 2))\n\n( (IP (V c))\n  (ID 3))",
  ],
  [FUSED, ["no"], /stays whole/],
  [FUSED, ["yes"], "( (IP-MAT (N-N hús$-hús))\n  (ID A,.1))\n\n( (IP-MAT (D-N $ið-hinn))\n  (ID A,.1.2))"],
])("splitting %s after %j", (source, answers, expected) => check("splitSentence", answers, source, expected));

test.each([
  [FUSED, "This would part the word hús$ $ið"],
  [TRACED, "This would part *ICH*-1 from NP-1"],
])("splitting %s asks first", async (source, title) => {
  const { text, marks } = marked(source);
  const step = await openProject(text).run("splitSentence", [{ start: marks[0], end: marks[0] }]);
  expect(step.question.title).toBe(title);
});

const NAMED = "IP-SUB IP-MAT IP-IMP IP-INF IP-INF-PRP NP NP-PRN NP-POS NP-SBJ NP-OB1";

test.each([
  ["IP-SUB IP-MAT IP-IMP", "(‸IP-MAT-SPE-1 (N a))", "(IP-IMP-SPE-1 (N a))"],
  ["IP-SUB IP-MAT IP-IMP", "(‸IP-INF-PRP-SPE (N a))", "(IP-SUB-SPE (N a))"],
  ["NP-SBJ NP-OB1", "(‸NP-POS (N a))", "(NP-SBJ (N a))"],
  ["NP-SBJ NP-OB1", "(‸NP-OB1-PRN (N a))", "(NP-SBJ-PRN (N a))"],
  ["NP-SBJ NP-OB1", "(‸NP-SBJ *con*)", "(NP-OB1 *con*)"],
  ["NP-SBJ NP-OB1", "(‸N-N a)", /labels of phrases/],
  ["CONJP ALSO FP", "(‸FP a)", "(ALSO a)"],
  ["N NS", "(‸N-A a)", "(NS-A a)"],
  ["N-N N-A", "(‸NS-D a)", "(N-N a)"],
])("the cycle %s on %s", (cycle, source, expected) =>
  check("cycleLabel", [cycle, NAMED], clause(source), expected instanceof RegExp ? expected : clause(expected)),
);

test("renumbering runs through a text's pages, and starts again with the next text", () => {
  const fileOf = (ids) => ids.map((id) => `( (IP-MAT (N a)) (ID ${id}))`).join("\n");
  const before = ["A3,1.2", "A3,1.2.2", "A3,2.2", "A3,2.9", "B,7.12", "B,7.13"];
  return check("renumberIds", [], fileOf(before), fileOf(["A3,1.1", "A3,1.2", "A3,2.3", "A3,2.4", "B,7.1", "B,7.2"]));
});

test.each([
  ["splitWord", "(NP (‸N-N húsið-hús))", [{ label: "hús ið" }]],
  ["setLemma", "(NP (N-A ‸á-áll))", [{ label: "ær" }, { label: "á", description: "á has it 3 times" }]],
  ["addTrace", "(‸WNP (WPRO-N hver-hver))", [{ label: "NP *T*" }]],
  ["rejoinWord", "‸(VBI far$-fara) (NP-SBJ (PRO-N $ðu-þú))", [{ description: "drops (NP-SBJ (PRO-N $ðu-þú))" }]],
])("%s on %s first offers %j", async (name, source, expected) => {
  const { text, marks } = marked(clause(source));
  const { question } = await openProject(text, ICELANDIC).run(name, [{ start: marks[0], end: marks[0] }]);
  expect(question.choices.slice(0, expected.length)).toMatchObject(expected);
});

test("lemmas are completed after the hyphen, and follow edits to the file", async () => {
  const { workspace, document } = openProject("", ICELANDIC);
  const complete = async (source) => {
    const { text, marks } = marked(clause(source));
    setText(document, text);
    const completions = await completeLemma(workspace, document, marks[0]);
    return completions?.choices.map(({ lemma }) => lemma);
  };
  expect((await complete("(N-D sjó-‸)"))[0]).toBe("sjór");
  expect(await complete("(N-D sjó-sj‸) (N-N sjal-sjal)")).toEqual(["sjór", "sjal"]);
  expect(await complete("(N-D sjó-sj‸)")).toEqual(["sjór"]);
  expect(await complete("(N-D sj‸ó-sjór)")).toBeUndefined();
});
