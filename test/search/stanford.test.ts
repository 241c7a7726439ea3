// Each token of Tregex's and Tsurgeon's grammars on two invented trees, with the answers that CoreNLP 4.5.10 gives.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { headFinder } from "../../server/src/search/tregex/heads";
import { Matcher } from "../../server/src/search/tregex/matcher";
import { readPattern } from "../../server/src/search/tregex/pattern";
import { hitsOf, rewritten, tsurgeonOf } from "./running";

const { trees, patterns, scripts } = JSON.parse(readFileSync("test/fixtures/reading/stanford.json", "utf8"));

test("patterns match as often in each tree", () => {
  const countsOf = (pattern) =>
    hitsOf(new Matcher(readPattern(pattern), headFinder()), trees).map((hits) => hits.length);
  expect(patterns.map(([pattern]) => [pattern, countsOf(pattern).join(" ")])).toEqual(patterns);
});

test("scripts make the same trees", () => {
  const resultOf = (script) => rewritten([tsurgeonOf(script)], trees).text.replace(/\s+/g, " ");
  expect(scripts.map(([script]) => [script, resultOf(script)])).toEqual(scripts);
});
