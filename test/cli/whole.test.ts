// `parse --whole` and the scores of whole trees, from training to output.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { folderWith, pltig } from "../product";
import { bracketsAlone, toyHistoricalTreebank, toyPennTreebank, withIndicesOnLabels } from "../toyWhole";

/** Traces that stand inside a larger empty element, beside another leaf or a comment. */
const withNestedTraces = (text) =>
  text
    .replace(/\(NP \(-NONE- \*T\*-\d+\)\)/g, "(VP (-NONE- *?*) $&)")
    .replace(/\(NP-SBJ \*T\*-1\)/g, "(PP (P (CODE {af})) $&)");

const folder = folderWith({
  "saga.psd": toyHistoricalTreebank(150),
  "gold.psd": toyHistoricalTreebank(30, 2),
  "labels.mrg": withIndicesOnLabels(toyPennTreebank(150)),
  "nested.mrg": withNestedTraces(toyPennTreebank(150)),
  "nested.psd": withNestedTraces(toyHistoricalTreebank(150)),
});
pltig(folder, "train saga.psd --kind extracted -o saga");
pltig(folder, "train labels.mrg --kind extracted -o labels");
pltig(folder, "train nested.mrg --kind extracted --no-folds -o nestedPenn");
pltig(folder, "train nested.psd --kind extracted --no-folds -o nestedSaga");

test("from text, words are split and the tree is in the corpus's dialect", () => {
  expect(pltig(folder, "parse --whole -m saga", "Og sá hestana sem fann báta.").stdout).toBe(
    "(IP-MAT (CONJ Og-og) (NP-SBJ *con*) (VBDI sá-sjá) (NP-OB1 (N-A hesta$-hestur) (D-A $na-hinn) " +
      "(CP-REL (WNP-1 0) (C sem-sem) (IP-SUB (NP-SBJ *T*-1) (VBDI fann-finna) (NP-OB1 (N-A báta-bátur))))) (. .-.))\n",
  );
});

test("from tokens the words stay as given, and without the flag nothing is added but full labels", () => {
  expect(pltig(folder, "parse --whole --from tokens -m saga", "hesturinn sá báta .").stdout).toContain(" hesturinn-");
  expect(pltig(folder, "parse -m saga", "og sá báta.").stdout).toBe(
    "(IP-MAT (CONJ og) (VBDI sá) (NP-OB1 (N-A báta)) (. .))\n",
  );
});

test("from trees, what is missing is added and the rest kept", () => {
  const gold = toyHistoricalTreebank(30, 2);
  const withoutFunctions = bracketsAlone(gold).replace(/(?<=\((?:IP|CP|NP))-[A-Z1]+/g, "");
  for (const given of [gold, bracketsAlone(gold), withoutFunctions])
    expect(pltig(folder, "parse --whole --from trees -m saga", given).stdout).toBe(gold);
});

test.each([
  [
    "saga",
    "( (? og (NP-SBJ *con*) sá báta sem (NP-SBJ *T*) fann hesta .))",
    "(C sem-sem) (IP-SUB (NP-SBJ *T*-1) (VBDI fann",
    2,
  ],
  ["labels", "( (? the owl was seen (NP (-NONE- *)) .))", "(VP (VBN seen) (NP-1 (-NONE- *)))", 1],
])("an empty element typed in a draft goes into its phrase, and gets no twin: %s", (model, draft, part, count) => {
  const { stdout } = pltig(folder, `parse --whole --from trees -m ${model}`, draft);
  expect([stdout, stdout.match(/ \*/g).length]).toEqual([expect.stringContaining(part), count]);
});

test("a tree with -NONE- gets no lemmas, which would be read as part of its words", () => {
  const tree = "(IP-MAT (CONJ og) (NP-SBJ (-NONE- *con*)) (VBDI sá) (NP-OB1 (N-A báta)))\n";
  expect(pltig(folder, "parse --whole --from trees -m saga", tree).stdout).toBe(tree);
});

test("the derivation has a step for each empty element", () => {
  const [{ derivation }] = pltig(folder, "parse --whole --json -m saga", "og sá báta.").records;
  const steps = (step) => [step, ...step.children.flatMap(steps)];
  expect(steps(derivation).filter(({ anchor }) => anchor === null)).toMatchObject([
    { name: "NP-SBJ *con*", operation: "sister-adjoin", site: "ε", probability: null },
  ]);
});

test("eval scores a model's whole trees", () => {
  const [{ whole }] = pltig(folder, "eval gold.psd -m saga --json").records;
  expect(whole).toMatchObject({ withFunctions: 100, empties: 100, antecedents: 100, lemmas: 100, exact: 100 });
});

test("a model of format 1 parses as it did, and says that it has no whole trees", () => {
  const parse = (...flags) =>
    pltig(folder, ["parse", "-m", resolve("test/fixtures/format-1/extracted.model"), ...flags], "the owl slept .");
  expect(parse("--whole")).toMatchObject({
    status: 0,
    stdout: parse().stdout,
    stderr: expect.stringContaining("from an earlier version"),
  });
});

const AWKWARD = "* *T* *-1 ( ) f(x) a-b - -- 1-2 $ $x x$ \\ / é İ 犬 -LRB- *con*".split(" ");
const ENGLISH = readFileSync("examples/story.txt", "utf8").match(/\w+|[,.?]/g);
const CLAUSE_WORDS = "who what which how to was were seen said that tried it , ? and than".split(" ");
const TOY_ENGLISH = "the the owl fox who who saw was seen tried to watch .".split(" ");
const TOY_SAGA = "og sem sem sá fann hestur báta hesta$ $na vagnurinn .".split(" ");

test.each([
  [resolve("server/english.model"), "a.mrg", [...ENGLISH, ...CLAUSE_WORDS, ...CLAUSE_WORDS, ...CLAUSE_WORDS]],
  ["labels", "a.mrg", TOY_ENGLISH],
  ["nestedPenn", "a.mrg", TOY_ENGLISH],
  ["saga", "a.psd", TOY_SAGA],
  ["nestedSaga", "a.psd", TOY_SAGA],
])("any whole parse reads back with its words, and with no fault or unused index: %s", (model, name, words) => {
  const word = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom(...words) },
    { weight: 1, arbitrary: fc.constantFrom(...AWKWARD) },
  );
  const sentences = fc.sample(fc.array(word, { minLength: 1, maxLength: 16, size: "max" }), { seed: 1, numRuns: 150 });
  const input = sentences.map((sentence) => `${sentence.join(" ")}\n`).join("");
  const { stdout } = pltig(folder, ["parse", "--whole", "--from", "tokens", "-m", model], input);
  expect(stdout.match(/-\d+[ )]/g).length).toBeGreaterThan(40);
  const output = folderWith({ [name]: stdout });
  expect(pltig(output, `check --no-model --all ${name}`).stdout).toBe("");
  expect(pltig(output, `convert --to tokens ${name}`).stdout).toBe(input.replaceAll("-LRB-", "("));
});

test("the parts of a split rejoin to the word as typed", () => {
  const word = fc.tuple(
    fc.constantFrom("Hest", "vagn", "İ", "a-b", "𝒜"),
    fc.constantFrom("ur", "a", ""),
    fc.constantFrom("inn", "na", "INN", ""),
  );
  const words = fc.sample(word, { seed: 1, numRuns: 100 }).map((parts) => parts.join(""));
  const { stdout } = pltig(folder, "parse --whole -m saga", words.map((text) => `og sá ${text}\n\n`).join(""));
  const { stdout: tokens } = pltig(folderWith({ "a.psd": stdout }), "convert --to tokens a.psd");
  expect(tokens.match(/\$ \$/g).length).toBeGreaterThan(10);
  expect(tokens.replaceAll("$ $", "")).toBe(words.map((text) => `og sá ${text}\n`).join(""));
});
