import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { alternativesFor } from "../../server/src/annotate/alternatives";
import { openModel } from "../../server/src/host/workers/openModels";
import { openModelFile } from "../../server/src/models/modelFile";
import { crosses, sourcedSentenceOf, untagged } from "../../server/src/treebank/sentence";
import { rawTree } from "../../server/src/treebank/syntax/buildTree";
import { printTree } from "../../server/src/treebank/syntax/printer";
import { sentences } from "../toy";

const model = openModel(openModelFile(readFileSync("server/english.model"), "model").file);
const everyday = sentences(readFileSync("test/fixtures/everyday.mrg", "utf8"));
/** Two sentences run together leave the model in doubt. */
const drafts = Array.from({ length: 30 }, (_, index) =>
  untagged([...everyday[6 * index].tokens.slice(0, -1), { word: "when" }, ...everyday[6 * index + 3].tokens]),
);

test("each way of switching a suggestion's unsure places gives another tree of its words, with the places marked", () => {
  const claims = [];
  for (const tokens of drafts) {
    const shownWith = (switched) => {
      const guidance = { pinned: [], forbidden: [], switched };
      return alternativesFor(model, rawTree(tokens), { guidance, count: 1, whole: { notation: {} } }).best[0];
    };
    const { unsure } = shownWith([]);
    claims.push(...unsure.map(({ claim }) => claim));
    const ways = [[], [0], [1], [0, 1]].filter((way) => way.every((place) => place < unsure.length));
    const shown = ways.map(shownWith);
    expect(new Set(shown.map(({ root }) => printTree(root, "line"))).size).toBe(ways.length);
    for (const [index, alternative] of shown.entries()) {
      const { brackets, tokens: words } = sourcedSentenceOf(alternative).sentence;
      expect(untagged(words)).toEqual(tokens);
      expect(alternative.parse.brackets.some((a) => alternative.parse.brackets.some((b) => crosses(a, b)))).toBe(false);
      for (const [place, { at, chance }] of alternative.unsure.entries()) {
        const { start, end, label } = at;
        if (label !== undefined) expect(brackets).toContainEqual(expect.objectContaining({ start, end, label }));
        expect(chance).toBeCloseTo(ways[index].includes(place) ? 1 - unsure[place].chance : unsure[place].chance);
      }
    }
  }
  for (const sort of [/^attaches/, /^tags/, /^labels .*-/]) expect(claims).toContainEqual(expect.stringMatching(sort));
});
