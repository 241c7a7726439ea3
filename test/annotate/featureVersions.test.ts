// Stored weights fit only the features that they were learned with. If this fails, a list of features or clues has changed:
// put it back, raise the decision's version, and add the new ones at the end, for that version only.
import { expect, test, vi } from "vitest";
import { DECISIONS } from "../../server/src/annotate/decisions/index";
import { CountBuilder } from "../../server/src/annotate/learning/corpusCounts";
import { openDecisions } from "../../server/src/annotate/learning/decision";
import { Features } from "../../server/src/statistics/hashing";
import { seeded } from "../../server/src/statistics/random";
import { readTreebank, treesOf } from "../../server/src/treebank/syntax/treebank";
import { toyHistoricalTreebank, toyPennTreebank } from "../toyWhole";

const files = [toyPennTreebank(30), toyHistoricalTreebank(60)].map((text) =>
  treesOf(readTreebank(text)).map(({ content }) => content.tree),
);

/** Of all the features and settings that learning looks at. */
function fingerprintOf(decision, traitsOf) {
  const spies = [vi.spyOn(Features.prototype, "add"), vi.spyOn(Features.prototype, "addEach")];
  const counted = vi.spyOn(CountBuilder.prototype, "add");
  decision.learn({ files, foldModels: 1, random: seeded(1), traitsOf });
  const lists = new Set(spies.flatMap(({ mock }) => mock.contexts));
  const hashes = new Set([
    ...[...lists].flatMap(({ hashes }) => hashes),
    ...counted.mock.calls.map(([setting]) => setting),
  ]);
  vi.restoreAllMocks();
  return [...hashes].reduce((sum, hash) => sum ^ hash, hashes.size);
}

test("each version of a decision keeps its features", () => {
  const found = DECISIONS.map((decision) => [`${decision.name} ${decision.version}`, fingerprintOf(decision)]);
  expect(Object.fromEntries(found)).toMatchObject({
    "tag 1": 955118213,
    "case 1": -351614857,
    "label 1": -484923579,
    "functions 1": 1059985067,
    "empty 1": -975823666,
    "antecedent 1": 575717172,
    "lemma 1": -16626704,
    "split 1": -608370911,
    "bracketing 1": 783347688,
    "variation 1": -123350104,
  });
});

test("and those that it has over an encoder", () => {
  const traitsOf = (tokens) => tokens.map(({ word }) => String.fromCharCode(word.length));
  const expected = {
    "tag 1": 685934153,
    "case 1": 791838230,
    "label 1": -749699433,
    "functions 1": -868832706,
    "empty 1": -638162340,
    "antecedent 1": 312679397,
    "lemma 1": -479686713,
  };
  const found = DECISIONS.map((decision) => [`${decision.name} ${decision.version}`, decision])
    .filter(([name]) => name in expected)
    .map(([name, decision]) => [name, fingerprintOf(decision, traitsOf)]);
  expect(Object.fromEntries(found)).toEqual(expected);
});

test("no two decisions share the name under which they are stored", () => {
  const names = DECISIONS.map(({ name }) => name);
  expect([...new Set(names)]).toEqual(names);
});

test("a decision from a later version is refused", () => {
  expect(() => openDecisions(() => ({ version: 2 ** 20, learned: {} })).of(DECISIONS[0])).toThrow("Update pltig");
});
