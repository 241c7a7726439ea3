// Trees are found whatever stands around them in a file, and a label's role is told from the whole file.
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTreebank } from "../../../server/src/host/project/openTreebank";
import { detectDialect } from "../../../server/src/treebank/dialects/detect";
import { sentenceOf } from "../../../server/src/treebank/sentence";
import { printTree } from "../../../server/src/treebank/syntax/printer";
import { eachTree } from "../../../server/src/treebank/syntax/treebank";
import { isBroken } from "../../../server/src/treebank/tree";
import { toyTreebank, treeOf } from "../../toy";

function read(text, name = "a.mrg") {
  const notices = [];
  const source = { name, text, listener: (told) => notices.push(...told) };
  const { treebank } = openTreebank({ root: ".", settings: {} }, source);
  const trees = Array.from(eachTree(treebank), ({ content }) => content.tree);
  return { trees, notices };
}

const KNOWN = toyTreebank(12)
  .trim()
  .split("\n")
  .flatMap((line) => [line, line.slice(2, -1)]);
/** What may stand before a tree and after it, which every reader of the file would understand. */
const PLAIN_SURROUNDINGS = [
  ["", ""],
  ["<s id='1'>", "</s>"],
  ["<s>\n", "\n</s>"],
  ["<p><raw>a (b) c</raw><tree> ", " </tree></p>"],
  ["<tree><![CDATA[", "]]></tree>"],
  ["<!-- (S (NP (NN no))\n -->", "<!-- ) -->"],
  ["SNT.7.1\t", ""],
  ["-12.5 ||| ", ""],
  ["Sentence 3: ", ""],
  ["# (S (NP (NN no)))\n", " # ("],
  ["; a (b\n", " ; c)"],
  ["/* (S (NP\n(NN no)) */ ", " /* ) */"],
];
const ODD_SURROUNDINGS = [
  ['<s tree="', '"/>'],
  ["the parser says ", ""],
  ['{"parse": "', '"}'],
  ["* ", " (checked)"],
  ["7,", ",0.5"],
  ["> ", ""],
];

const file = (surroundings) =>
  fc.record({
    parts: fc.array(
      fc.record({
        tree: fc.constantFrom(...KNOWN),
        around: fc.constantFrom(...surroundings),
        layout: fc.constantFrom("line", "penn"),
        gap: fc.constantFrom("\n", "\n\n", " \n"),
      }),
      { minLength: 1, maxLength: 5 },
    ),
    indent: fc.constantFrom("", "  ", "\t"),
    newline: fc.constantFrom("\n", "\r\n"),
  });

function textOf({ parts, indent, newline }) {
  const text = parts
    .map(
      ({ tree, around: [before, after], layout, gap }) => before + printTree(treeOf(tree).root, layout) + after + gap,
    )
    .join("");
  return text.replace(/^(?=.)/gm, indent).replaceAll("\n", newline);
}

const options = { seed: 30, numRuns: Number(process.env.PLTIG_SEEDS ?? 400) };
const printed = ({ trees }) => trees.map(({ root }) => printTree(root, "line"));

test("known trees come back from among markup, IDs, comments and indentation, without a word", () => {
  fc.assert(
    fc.property(file(PLAIN_SURROUNDINGS), (drawn) => {
      const result = read(textOf(drawn));
      expect([printed(result), result.notices]).toEqual([drawn.parts.map(({ tree }) => tree), []]);
    }),
    options,
  );
});

test("from among anything else they come back too, or there is an error", () => {
  fc.assert(
    fc.property(file([...PLAIN_SURROUNDINGS, ...ODD_SURROUNDINGS]), (drawn) => {
      const result = read(textOf(drawn));
      const hasError = result.trees.some(isBroken) || result.notices.some(({ code }) => /unread|no-trees/.test(code));
      if (!hasError) expect(printed(result)).toEqual(drawn.parts.map(({ tree }) => tree));
    }),
    options,
  );
});

const wordsOfLast = (text, name?) =>
  sentenceOf(read(text, name).trees.at(-1)).tokens.map(({ word, tag }) => `${word}/${tag}`);

test("what a file does only after its first trees counts as much", () => {
  const start = toyTreebank(1000);
  expect(wordsOfLast(`${start}(S (NP (PRN we)) (VP (VBD saw) (NP (NNS gulls))))\n`)).toEqual([
    "we/PRN",
    "saw/VBD",
    "gulls/NNS",
  ]);
  expect(wordsOfLast(`${start}(S (NP (NNP Port Ellen)))\n`)).toEqual(["Port\u00a0Ellen/NNP"]);
  expect(detectDialect(`${start}(XP (NN a) (NN b))\n`).phraseLabels).toContain("XP");
  const latin = "( (LATIN (FW navis) (FW manet)) (ID A,1))\n".repeat(3000);
  const english = "( (IP-MAT (NP-SBJ (D te-the) (N bot-boat)) (VBD cam-come)))\n".repeat(20);
  expect(wordsOfLast(latin + english, "a.psd")).toEqual(["te/D", "bot/N", "cam/VBD"]);
});

test("a draft's open phrase is no tag", () => {
  expect(detectDialect("(S (NP mice) (VP (VBD ran) (ADVP home)))").phraseLabels).toEqual(
    expect.arrayContaining(["NP", "ADVP"]),
  );
});

// Each is invented, in the shape of the public corpus or the program's output that it names.
test.each([
  [
    "the Asian Language Treebank",
    "SNT.1.1\t(S (NP (NOUN 舟)) (VP (VERB 出る) (PUNCT \u3000)))",
    "舟/NOUN 出る/VERB \u3000/PUNCT",
  ],
  [
    "Facebook's TOP",
    "event\tAny fairs today\t[IN:GET_EVENT Any [SL:CATEGORY fairs ] [SL:DATE this week ] ]",
    "Any/undefined fairs/SL:CATEGORY this/undefined week/undefined",
  ],
  ["TOP with one intent", "[IN:GET_WEATHER Is it raining ]", "Is/undefined it/undefined raining/undefined"],
  [
    "CoreNLP's XML",
    '<?xml version="1.0"?>\n<root><sentence id="1"><parse>(ROOT (S (NN R&amp;D) (VBD ended))) </parse></sentence></root>',
    "R&D/NN ended/VBD",
  ],
  [
    "CoreNLP's text",
    "Sentence #1 (2 tokens):\nBoats left\n\nConstituency parse: \n(ROOT\n  (S (NNS Boats) (VBD left)))\n\nroot(ROOT-0, left-2)\n",
    "Boats/NNS left/VBD",
  ],
  ["a Latin corpus in the deep format", "(VB (ORTHO remigo) (META (LEMMA remig-) (TENSE PRESENT))) \n", "remigo/VB"],
  [
    "ONCOJ's words in two scripts",
    "( (IP-MAT (N (L050 (PHON a))) (VB (L030146a (LOG yu) (PHON-ON ku))) (P (PHON no))) (ID A.1))",
    "a/N yuku/VB no/P",
  ],
  [
    "TALPCo's words with spaces",
    "1.1\t[S [DP_a [D *pro*]] [T'[T *T*] [VP [V makan malam] [DP *t*<a>]]] [V a] [V b] [V c] [V d] [V e]]",
    "makan\u00a0malam/V a/V b/V c/V d/V e/V",
  ],
  [
    "an unsupervised parser",
    "((the boat) ((left (the bay)) today))",
    "the/undefined boat/undefined left/undefined the/undefined bay/undefined today/undefined",
  ],
])("%s", (_, text, words) => {
  expect(wordsOfLast(text, "a.txt").join(" ")).toBe(words);
});
