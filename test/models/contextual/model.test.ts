// The bundled model's search, where the annotator's brackets go against the network or the sentence is long.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ContextualModel } from "../../../server/src/models/contextual/model";
import { openModelFile, parametersOf } from "../../../server/src/models/modelFile";
import { inTreeOrder, rawSentence, sameSpan } from "../../../server/src/treebank/sentence";

const parameters = parametersOf(openModelFile(readFileSync("server/english.model"), "english").file);
const model = new ContextualModel(parameters);
const wordsOf = (text) => rawSentence(text.split(" ").map((word) => ({ word })));

test.each([
  ["Will there be food at the reception ?", { start: 4, end: 7 }],
  ["Did the alarm go off this morning ?", { start: 5, end: 7 }],
  ["Does this bus stop near the hospital ?", { start: 5, end: 7 }],
])("with a phrase forbidden, “%s” is still a question, and has rival parses", (text, phrase) => {
  const words = wordsOf(text);
  const hasPhrase = ({ brackets }) => brackets.some((bracket) => sameSpan(bracket, phrase));
  expect(hasPhrase(model.parse(words).best)).toBe(true);
  const parses = model.parse({ ...words, forbidden: [phrase] }).kBest(5);
  expect(parses.length).toBeGreaterThan(2);
  expect(parses.filter(hasPhrase)).toEqual([]);
  expect(parses[0].brackets.slice(0, 3).map(({ label }) => label)).toEqual(["SQ", "NP", "VP"]);
});

test("of two like phrases over the same words, only the outer has odds for its function tags", () => {
  const { tokens } = wordsOf("It remains unclear whether it sank .");
  const brackets = [0, 1].map(() => ({ start: 0, end: 1, label: "NP" }));
  const [outer, inner] = brackets.map((bracket) => model.functionOdds({ tokens, brackets }, bracket));
  expect([outer("SBJ") > 0.5, inner]).toEqual([true, undefined]);
});

test("a long sentence whose first half is bracketed is parsed by the chart", () => {
  const clause = "the keeper of the light saw a ship on the rocks and";
  const clauses = 14;
  const words = wordsOf(`${`${clause} `.repeat(clauses)}it sank .`);
  const length = clause.split(" ").length;
  const nounPhrases = [
    [0, 5],
    [0, 2],
    [3, 5],
    [6, 8],
    [9, 11],
  ].map(([start, end]) => ({ start, end, label: "NP" }));
  const others = [
    { start: 0, end: 11, label: "S" },
    { start: 2, end: 5, label: "PP" },
    { start: 5, end: 11, label: "VP" },
    { start: 8, end: 11, label: "PP" },
  ];
  const given = Array.from({ length: clauses / 2 }, (_, index) =>
    [...nounPhrases, ...others].map(({ start, end, label }) => ({
      start: start + index * length,
      end: end + index * length,
      label,
    })),
  ).flat();
  const { best, logProb } = model.parse({ ...words, brackets: inTreeOrder([...words.brackets, ...given]) });
  expect(logProb).toBeGreaterThan(-Infinity);
  const inSecondHalf = best.brackets.filter(({ start, label }) => label === "PP" && start >= (length * clauses) / 2);
  expect(inSecondHalf).toHaveLength(clauses);
});
