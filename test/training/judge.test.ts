// What held-out trees must show before a later model is dropped, or kept.
import { expect, test } from "vitest";
import { failsBurden } from "../../server/src/training/judge";

/** A model with one error in each of so many trees, more in the first few, and none in the last few. */
function judged(trees, worse, better) {
  const errors = new Array(trees)
    .fill(1)
    .fill(2, 0, worse)
    .fill(0, trees - better);
  return { errors, about: { heldOut: { f1: 80 - worse + better } } };
}

test.each([
  ["clearly ahead", 24, 0, 9, []],
  ["ahead within chance", 24, 4, 5, ["better"]],
  ["behind within chance", 24, 5, 4, ["better"]],
  ["behind by one and a half standard errors", 24, 9, 4, ["better", "no worse"]],
  ["behind by four", 24, 10, 0, ["better", "no worse", "not surely worse"]],
  ["behind at all on many trees", 100, 5, 4, ["better", "no worse", "not surely worse"]],
])("a model that is %s", (_, trees, worse, better, failed) => {
  const fails = (burden) => failsBurden(judged(trees, worse, better), judged(trees, 0, 0), burden);
  expect(["better", "no worse", "not surely worse"].filter(fails)).toEqual(failed);
});
