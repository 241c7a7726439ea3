// Labelled brackets and tags in the written chart, against enumeration and on cases that once went wrong.
import { expect, test } from "vitest";
import { WrittenModel } from "../../../server/src/models/written/model";
import { expectWritten } from "../../../server/src/models/written/train";
import { seeded } from "../../../server/src/statistics/random";
import { crosses, sameSpan } from "../../../server/src/treebank/sentence";
import { entropyOf, sentence } from "../../toy";
import { enumerate, labelledNodesOf, totalProbability, yieldOf } from "./enumerate";
import { randomGrammar, withRandomProbabilities } from "./randomGrammar";

const keyOf = (brackets) => brackets.map(({ start, end, label }) => `${start}-${end} ${label}`).join();
const phrasesOf = (nodes) => nodes.filter(({ isPreterminal }) => !isPreterminal);
const preterminalAt = (nodes, position) =>
  nodes.find(({ start, isPreterminal }) => isPreterminal && start === position);

/** Whether a derived tree has a sentence's tags and its labelled brackets, in their order, and crosses no bracket. */
function honours(grammar, nodes, { tokens, brackets }) {
  if (nodes.some((node) => brackets.some((bracket) => crosses(node, bracket)))) return false;
  const isCategory = (label) => grammar.nodes.some((node) => node.role === "inner" && node.label === label);
  const wanted = brackets.filter(({ label }) => isCategory(label));
  for (const [position, { word, tag }] of tokens.entries()) {
    if (!isCategory(tag)) continue;
    const isPreterminal = grammar.nodes.some(
      ({ label, children }) => label === tag && children.length === 1 && children[0].label === word,
    );
    if (isPreterminal && preterminalAt(nodes, position)?.label !== tag) return false;
    wanted.push({ start: position, end: position + 1, label: tag });
  }
  return wanted.every((span) => {
    const chainOf = (brackets) => brackets.filter((bracket) => sameSpan(bracket, span)).map(({ label }) => label);
    return new RegExp(chainOf(wanted).join(".*")).test(chainOf(nodes).join(""));
  });
}

/** Some of a tree's nodes as brackets and tags, now and then mislabelled, with perhaps a bracket that it lacks. */
function partialAnnotationOf({ words, nodes }, random) {
  const perhapsWrong = (label) => (random() < 0.7 ? label : "ST?Z"[Math.floor(4 * random())]);
  const tokens = words.map((word) => ({ word, tag: random() < 0.15 ? perhapsWrong("S") : undefined }));
  const kept = nodes.filter(() => random() < 0.4);
  const brackets = kept.map(({ start, end, label }) => ({ start, end, label: perhapsWrong(label) }));
  const extra = { start: 1, end: 3, label: perhapsWrong("T") };
  if (words.length > 2 && random() < 0.2 && !kept.some((node) => crosses(node, extra))) brackets.push(extra);
  return { tokens, brackets };
}

/** Random grammars, each with some of its derivations. The rivals of one are all that have its words. */
function* seededCases(sides, header) {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const text = withRandomProbabilities(randomGrammar(random, sides, header), random);
    const model = new WrittenModel({ text });
    const derivations = enumerate(model.grammar, 4).map((derivation) => {
      return { ...derivation, words: yieldOf(derivation.tree), nodes: labelledNodesOf(derivation.tree) };
    });
    for (let trial = 0; trial < 25 && derivations.length > 0; trial++) {
      const chosen = derivations[Math.floor(random() * derivations.length)];
      const rivals = derivations.filter(({ words }) => words.join() === chosen.words.join());
      yield { text, model, random, chosen, rivals };
    }
  }
}

const FORMALISMS = [
  ["TAG", ["left", "right", "wrapping"], "formalism TAG"],
  ["TIG", ["left", "right"], ""],
];

test.each(FORMALISMS)("with labels and tags, the %s chart equals enumeration", (_, sides, header) => {
  const seen = { none: 0, some: 0, all: 0 };
  for (const { text, model, random, chosen, rivals } of seededCases(sides, header)) {
    const { grammar } = model;
    const given = partialAnnotationOf(chosen, random);
    const kept = rivals.filter(({ nodes }) => honours(grammar, nodes, given));
    const analysis = model.parse(given);
    const total = totalProbability(kept);
    expect(Math.exp(analysis.logProb), text + JSON.stringify(given)).toBeCloseTo(total, 12);
    if (kept.length === 0) {
      seen.none++;
      continue;
    }
    seen[kept.length < rivals.length ? "some" : "all"]++;
    const probabilities = kept.map(({ p }) => p);
    expect(Math.exp(analysis.best.logProb)).toBeCloseTo(Math.max(...probabilities), 12);
    expect(analysis.entropy()).toBeCloseTo(entropyOf(probabilities), 8);
    const wide = (brackets) => keyOf(brackets.filter(({ start, end }) => end - start > 1));
    for (const { brackets } of analysis.kBest(5))
      expect(kept.map(({ nodes }) => wide(nodes))).toContain(wide(brackets));

    for (const bracket of chosen.nodes) {
      const occurrences = kept.flatMap(({ p, nodes }) =>
        nodes.filter((node) => keyOf([node]) === keyOf([bracket])).map(() => ({ p })),
      );
      expect(analysis.posterior(bracket, bracket.label)).toBeCloseTo(
        Math.min(1, totalProbability(occurrences) / total),
        9,
      );
    }

    const { counts } = expectWritten.run({ text, probabilities: grammar.probabilities, sentences: [given], first: 0 });
    for (const { p, uses } of kept) for (const use of uses) counts[use] -= p / total;
    expect(Math.max(...counts.map(Math.abs))).toBeLessThan(1e-9);
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(100);
});

test.each(FORMALISMS)("a finished tree's score in a %s is the sum over its derivations", (_, sides, header) => {
  for (const { model, chosen, rivals } of seededCases(sides, header)) {
    const tokens = chosen.words.map((word, position) => ({
      word,
      tag: preterminalAt(chosen.nodes, position)?.label ?? "Z",
    }));
    const tree = { tokens, brackets: phrasesOf(chosen.nodes) };
    const same = rivals.filter(({ nodes }) => JSON.stringify(nodes) === JSON.stringify(chosen.nodes));
    expect(Math.exp(model.score(tree))).toBeCloseTo(totalProbability(same), 12);
    expect(model.derive(tree)).toBeDefined();
  }
});

test("a tree with a thousand derivations is scored over them all", () => {
  const text = "initial i = (S (A a))\nauxiliary x = (S S* (A a))\nauxiliary y = (S S* (A a))";
  const tree = sentence(`${"(S ".repeat(11)}${"(A a)) ".repeat(11)}`);
  expect(new WrittenModel({ text }).score(tree)).toBeCloseTo(10 * Math.log(2) - 11 * Math.log(3), 9);
});

test.each([
  ["(? (N fish) swim)", 0.2],
  ["(? (V fish) swim)", 0.8],
  ["(? (NN fish) swim)", 1],
  ["(? (Q fish) swim)", 0.2],
  ["(? fish (N swim))", 0],
])("the tags of %s leave it the probability %d", (given, probability) => {
  const text = "initial n = (S (Q (N fish)) swim)\ninitial v = (S (V fish) swim)\np start = n 0.2, v 0.8";
  expect(Math.exp(new WrittenModel({ text }).parse(sentence(given)).logProb)).toBeCloseTo(probability, 12);
});

test("a phrase given as a tag is not written a second time", () => {
  const model = new WrittenModel({ text: "initial n = (S (Q (N fish)) swim)" });
  expect(keyOf(model.parse(sentence("(? (Q fish) swim)")).best.brackets)).toBe("0-2 S");
});

test("a grammar over tags gives and honours one-word phrases", () => {
  const model = new WrittenModel({ text: "initial s = (S (NP NN) (VP (VB VB)))\ninitial t = (S (VP NN) VB)" });
  const { best, logProb } = model.parse(sentence("(? (NP (NN rain)) (VB falls))"));
  expect([keyOf(best.brackets), logProb]).toEqual(["0-2 S,0-1 NP,1-2 VP", Math.log(0.5)]);
  expect(model.score(best)).toBe(Math.log(0.5));
});

test("the label that every sentence has leaves a TIG's feet empty", () => {
  const model = new WrittenModel({ text: "initial i = (S a)\nauxiliary x = (S S* a)" });
  const { chart } = model.fillFor(sentence("(S a a a)"));
  expect(chart.items.filter(({ foot }) => foot)).toEqual([]);
});
