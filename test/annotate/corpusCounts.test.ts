// The packed counts against plain counting, and the slips that teach the bracketing model.
import { expect, test } from "vitest";
import { FOLDS } from "../../server/src/annotate/folds";
import { CountBuilder, countIn, tallyOf } from "../../server/src/annotate/learning/corpusCounts";
import { withRandomSlip } from "../../server/src/annotate/learning/slips";
import { parseKey } from "../../server/src/grammar/spans";
import { mixHashes } from "../../server/src/statistics/hashing";
import { seeded } from "../../server/src/statistics/random";
import { crossesAny, inTreeOrder } from "../../server/src/treebank/sentence";
import { sentences, toyTreebank } from "../toy";

test("counts are exact, and leaving a fold out is exact where each fold has an answer at most once", () => {
  const random = seeded(1);
  const uses = [];
  const builder = new CountBuilder();
  const settings = Array.from({ length: 60 }, (_, index) => mixHashes(index, 7));
  for (const setting of settings)
    for (const answer of [0, 1, 40_000])
      for (let fold = 0; fold < FOLDS; fold++) if (random() < 0.1) uses.push({ setting, answer, fold });
  for (const { setting, answer, fold } of uses) builder.add(setting, answer, fold);
  const table = builder.pack();
  for (const setting of settings) {
    const ofSetting = uses.filter((use) => use.setting === setting);
    const isKept = new Set(ofSetting.map(({ fold }) => fold)).size > 1;
    for (const leftOut of [undefined, 0, 5, FOLDS - 1]) {
      for (const answer of [0, 1, 40_000]) {
        const expected = ofSetting.filter((use) => isKept && use.answer === answer && use.fold !== leftOut).length;
        expect(countIn(tallyOf(table, setting, leftOut), answer)).toBeCloseTo(expected);
      }
    }
  }
});

test("a slip gives another well-formed tree over the same words", () => {
  const random = seeded(2);
  let changed = 0;
  for (const sentence of sentences(toyTreebank(400))) {
    const slipped = withRandomSlip(sentence, ["NP", "PP"], random);
    if (!slipped) continue;
    const { brackets } = slipped;
    expect(brackets).toEqual(inTreeOrder(brackets));
    for (const bracket of brackets) {
      expect(crossesAny(bracket, brackets)).toBe(false);
      expect(bracket.start < bracket.end && bracket.end <= sentence.tokens.length).toBe(true);
    }
    if (parseKey(slipped) !== parseKey(sentence)) changed++;
  }
  expect(changed).toBeGreaterThan(120);
});
