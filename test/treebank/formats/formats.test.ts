// Laws of the formats other than brackets: exports read back, raising is minimal, and no input makes a reader fail.
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openTreebank } from "../../../server/src/host/project/openTreebank";
import { checkTree } from "../../../server/src/annotate/faults";
import { isTerminal, terminalsOf } from "../../../server/src/treebank/formats/graphs/graph";
import { withoutCrossings } from "../../../server/src/treebank/formats/graphs/raising";
import { formatOf, importTrees } from "../../../server/src/treebank/formats/importing";
import { FILE_FORMATS } from "../../../server/src/treebank/formats/index";
import { shallowTree } from "../../../server/src/treebank/formats/shallow";
import { sentenceOf } from "../../../server/src/treebank/sentence";
import { printTree } from "../../../server/src/treebank/syntax/printer";
import { eachTree } from "../../../server/src/treebank/syntax/treebank";
import { isBroken } from "../../../server/src/treebank/tree";

const runs = { seed: 7, numRuns: Number(process.env.PLTIG_FUZZ ?? 300) };
const caseText = (name) => readFileSync(`test/fixtures/cases/${name}`, "utf8");
const formatNamed = (name) => FILE_FORMATS.find((format) => format.name === name);
const open = (text) => openTreebank({ root: ".", settings: {} }, { name: "-", text });
const treesIn = (text) => Array.from(eachTree(open(text).treebank), ({ content }) => content.tree);
const linesOf = (text) =>
  treesIn(text).map((tree) => (isBroken(tree) ? tree.problems[0].message : printTree(tree.root, "line")));

function exported(name, text) {
  const writer = formatNamed(name).writer({ corpus: [] });
  return (
    treesIn(text)
      .map((tree) => writer.write(tree, () => undefined, {}))
      .join("") + [...(writer.finish?.() ?? "")].join("")
  );
}

const AWKWARD_WORDS = [
  "a",
  "<&>",
  '"',
  "[",
  "]",
  "\\",
  "#500",
  "#EOS",
  "%%",
  "--",
  "-LRB-",
  "1\\/2",
  "?>",
  "𝒳",
  "2\u00a01",
  ".",
];
const { phrase } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...AWKWARD_WORDS.map((word) => `(NN ${word})`), "(. .)", "(NP (-NONE- *T*-1))", "(CODE <p ?>)"),
    tie("phrase"),
  ),
  phrase: fc
    .tuple(fc.constantFrom("S", "NP-SBJ-1", "VP=2", "PP-LOC-PRD"), fc.array(tie("node"), { maxLength: 3 }))
    .map(([label, children]) => `(${label} ${[...children, "(VB b)"].join(" ")})`),
}));
const anyTree = fc
  .tuple(phrase, fc.constantFrom("%", "( %)", "(ROOT % (. !))", "( % (ID t1))"))
  .map(([top, frame]) => frame.replace("%", () => top));

test.each(["tiger", "export", "square", "json"])("what is exported as %s reads back the same", (name) => {
  fc.assert(
    fc.property(fc.array(anyTree, { minLength: 1, maxLength: 3 }), (trees) => {
      expect(linesOf(exported(name, trees.join("\n")))).toEqual(trees);
    }),
    runs,
  );
  const wordsOf = (text) => treesIn(text).map((tree) => sentenceOf(tree).tokens);
  for (const file of ["empties.psd", "hash-lemma.lem", "capital-lemma.psd", "coding.cod", "note.psd", "tiger.xml"])
    expect(linesOf(exported(name, caseText(file)))).toEqual(linesOf(caseText(file)));
  for (const file of [
    "deep.psd",
    "lemma-nodes.gld",
    "bracketed-words.bracket",
    "escaped-brackets.mrg",
    "spaced-word.mrg",
  ]) {
    const text = caseText(file).replace("( (VERSION (FORMAT deep)))", "");
    expect(wordsOf(exported(name, text))).toEqual(wordsOf(text));
  }
});

test("raising gives continuous phrases, each with its head and with all of its words that touch that", () => {
  const anyGraph = fc.tuple(
    fc.array(fc.nat(), { minLength: 1, maxLength: 6 }),
    fc.array(fc.nat(), { minLength: 1, maxLength: 9 }),
  );
  const positionsOf = (node) => terminalsOf(node).map(({ position }) => position);
  const phrasesOf = (node) => (isTerminal(node) ? [] : [node, ...node.children.flatMap(phrasesOf)]);
  fc.assert(
    fc.property(anyGraph, ([phraseParents, wordParents]) => {
      const phrases = [{ category: "root", children: [] }];
      for (const choice of phraseParents) {
        const node = { category: `P${phrases.length}`, children: [] };
        phrases[choice % phrases.length].children.push(node);
        phrases.push(node);
      }
      wordParents.forEach((choice, position) => {
        const { children } = phrases[choice % phrases.length];
        children.push({ position, word: "w", edge: children.some(isTerminal) ? undefined : "HD" });
      });
      const { root, raised } = withoutCrossings(phrases[0]);
      expect(positionsOf(root)).toEqual([...wordParents.keys()]);
      let hasCrossing = false;
      for (const before of phrases.slice(1)) {
        const words = positionsOf(before);
        const after = phrasesOf(root).find(({ category }) => category === before.category);
        expect(after === undefined).toBe(words.length === 0);
        if (!after) continue;
        const anchor = before.children.find(({ edge }) => edge)?.position ?? positionsOf(after)[0];
        const isJoined = (word) =>
          wordParents.every((_, between) => (between - word) * (between - anchor) > 0 || words.includes(between));
        expect(positionsOf(after)).toEqual(words.filter(isJoined).sort((a, b) => a - b));
        hasCrossing ||= !words.every(isJoined);
      }
      expect(raised.length > 0).toBe(hasCrossing);
    }),
    runs,
  );
});

test("punctuation under the root joins the lowest phrase around it, and is no crossing", () => {
  const text = "(ROOT (S (NP (N 0=Owls) (N 2=bats)) (V 4=hunt)) ($, 1=,) ($, 3=,) ($. 5=.))";
  expect(linesOf(text)).toEqual(["(ROOT (S (NP (N Owls) ($, ,) (N bats)) ($, ,) (V hunt)) ($. .))"]);
  expect(open(text).notices).toEqual([]);
});

test.each(["(S (VP (VB 0=Wake) (RP 2=up)) (NP (PRP 1=him)))", "(S (VP (VB 0) (RP 2)) (NP (PRP 1)))\tWake him up"])(
  "%s is raised",
  (text) => {
    expect(linesOf(text)).toEqual(["(S (VP (VB Wake)) (NP (PRP him)) (RP up))"]);
    expect(open(text).notices[0].message).toContain("“up” is raised out of VP");
  },
);

test("a faulty sentence is named, and the next is read", () => {
  const tiger = caseText("tiger.xml");
  const sentence = /<s [^]*<\/s>/.exec(tiger)[0];
  const [good] = linesOf(tiger);
  const after = (faulty) => linesOf(tiger.replace(sentence, faulty + sentence));
  expect(after(sentence.replace('idref="s1_1"', 'idref="x"'))).toEqual([expect.stringContaining('leads to "x"'), good]);
  expect(after(sentence.replace('idref="s1_1"', 'idref="s1_501"'))).toEqual([
    expect.stringContaining("inside itself"),
    good,
  ]);
  const external = tiger
    .replace("<corpus", '<!DOCTYPE corpus [<!ENTITY e SYSTEM "secret.txt">]><corpus')
    .replace('"Die"', '"&e;"');
  expect(linesOf(external)).toEqual([expect.stringContaining("Invalid character entity")]);
  const negra = caseText("negra-3.export");
  expect(linesOf(negra.replace("#EOS 1", "") + negra)).toEqual(["Sentence 1 has no #EOS.", good]);
  expect(linesOf("[S [NP [N a]]\n[S [N b]]")).toEqual([expect.stringContaining("never closed"), "(S (N b))"]);
});

test("every reader keeps the limit on nesting", () => {
  const depth = 20_000;
  const numbers = Array.from({ length: depth }, (_, index) => 500 + index);
  const deep = {
    tiger: `<s><terminals><t id="499" word="a"/></terminals>${numbers.map((id) => `<nt id="${id}" cat="S"><edge idref="${id - 1}"/></nt>`).join("")}</s>`,
    export: `#BOS 1\na N -- -- 500\n${numbers.map((id) => `#${id} S -- -- ${id + 1}\n`).join("")}#${500 + depth} S -- -- 0\n#EOS 1`,
    alpino: `<alpino_ds>${'<node cat="s">'.repeat(depth)}${"</node>".repeat(depth)}</alpino_ds>`,
    sinica: `#1:1.[1] ${"S(".repeat(depth)}Head:N:a${")".repeat(depth)}#`,
    square: `${"[S ".repeat(depth)}a${"]".repeat(depth)}`,
    discbracket: `${"(S ".repeat(depth)}0=a${")".repeat(depth)}`,
    json: `${'{"children":['.repeat(depth / 10)}${"]}".repeat(depth / 10)}`,
  };
  for (const [name, text] of Object.entries(deep)) {
    const [{ tree }] = importTrees(formatNamed(name), text, {});
    expect(tree.problems[0].message, name).toContain("more than 1000 deep");
  }
});

test("a damaged file of any format or dialect gives trees, faults or a notice", () => {
  const names = readdirSync("test/fixtures/cases").filter((name) => name.includes("."));
  const samples = [
    ...names.map(caseText),
    exported("json", caseText("empties.psd")),
    "(S (VP (VB 0=Wake) (RP 2=up)) (N 1=him))",
  ];
  const damage = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.constantFrom("", ...'()[]<>"&#|:\\\t\n -0', "500", "(lemma ", "(ORTHO "),
  );
  fc.assert(
    fc.property(fc.constantFrom(...samples), fc.array(damage, { maxLength: 4 }), (sample, damages) => {
      let text = sample;
      for (const [at, cut, typed] of damages)
        text = text.slice(0, at % (text.length + 1)) + typed + text.slice((at % (text.length + 1)) + cut);
      const trees = treesIn(text);
      for (const tree of trees) {
        checkTree(tree);
        sentenceOf(tree);
      }
      expect(trees.length + open(text).notices.length > 0).toBe(text.trim() !== "");
    }),
    { ...runs, numRuns: 10 * runs.numRuns },
  );
});

test.each([
  "[1] Smith and Jones (1990) say so [2].",
  "[Applause]\nThank you.",
  "Use and/or or his/her.",
  "# A heading\n1\tpoint",
  "(S (CD 1) (CD 0))\n",
  "( (S (SYM 1=2) (NN x)))",
])("%j is claimed by no format", (text) => {
  expect(formatOf(FILE_FORMATS, "a.txt", text)).toBeUndefined();
});

test.each([
  ["#1:1.[0] S(NP(Head:N:我)|time:Nd:3:30)#", "( (S (NP (N 我)) (Nd 3:30)))"],
  ["[S[NP[D a][N cat]][V sat]]", "(S (NP (D a) (N cat)) (V sat))"],
  ["[S [^NP a fox] [@red:VP [V+>1 left] [#NP+1 New<>York]]]", "(S (NP a fox) (VP (V left) (NP New\u00a0York)))"],
  ["\\Tree [.S [.NP Owls ] [.VP hunt ] ]", "(S (NP Owls) (VP hunt))"],
])("%s is read", (text, tree) => {
  expect(linesOf(text)).toEqual([tree]);
});

test("the German tag $( is exported as it came", () => {
  expect(exported("export", "#BOS 1\n( $( -- -- 0\n#EOS 1")).toContain("(\t--\t$(\t");
});

test("the deep format's indices go on labels and traces", () => {
  const [tree] = treesIn(
    "(CP (WNP (META (INDEX 1) (IDX-TYPE regular)) (WPRO (ORTHO who))) (NP (META (ALT-ORTHO *T*) (INDEX 1))))",
  );
  expect(printTree(shallowTree(tree, false).root, "line")).toBe("(CP (WNP-1 (WPRO who)) (NP *T*-1))");
});

test("no run of one piece of syntax makes the telling of a format or dialect hang", () => {
  const pieces = [
    "# ",
    "#\n",
    "<a> ",
    "% ",
    "[",
    "[a ",
    "(",
    "(a ",
    "(a (b) ",
    "(META ",
    "(META (a ",
    "a:",
    "a(",
    "1\t",
    "a_B ",
    "/* */ ",
    " ",
    "(0 ",
    "(a b(",
    "\\(",
  ];
  for (const start of ["", "#1 S(", "[S ", "(S (a b (lemma c)) ", "(S (a (b)) (c (d)) "])
    for (const piece of pieces) {
      const text = `${start}${piece.repeat(2000)}x`;
      expect(treesIn(text).length + open(text).notices.length).toBeGreaterThan(0);
    }
});
