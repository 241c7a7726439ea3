// The log-linear model as a classifier and as a ranker, against the probabilities that made its examples.
import { expect, test } from "vitest";
import { Features } from "../../server/src/statistics/hashing";
import { ONE_OUTCOME, Outcomes, probabilitiesOf, trainLogLinear } from "../../server/src/statistics/logLinear";
import { seeded, shuffled } from "../../server/src/statistics/random";

test("a classifier recovers the frequencies of its outcomes in each context", () => {
  const random = seeded(1);
  const outcomes = new Outcomes([[], [0, 1], [0, 2]]);
  const truth = [
    [0.7, 0.2, 0.1],
    [0.1, 0.3, 0.6],
  ];
  const candidatesIn = (context) => {
    const features = new Features();
    for (let copy = 0; copy < 30; copy++) features.add(context);
    return [{ features: features.hashes, outcomes }];
  };
  const examples = Array.from({ length: 6000 }, (_, index) => {
    const [first, second] = truth[index % 2];
    const chance = random();
    return { candidates: candidatesIn(index % 2), answer: Number(chance > first) + Number(chance > first + second) };
  });
  const weights = trainLogLinear(examples, random);
  for (const context of [0, 1])
    expect(probabilitiesOf(weights, candidatesIn(context))).toEqual(
      truth[context].map((share) => expect.closeTo(share, 0.8)),
    );
});

test("a ranker learns an order from the winners of random pairs", () => {
  const random = seeded(1);
  const candidateOf = (rank) => ({ features: new Features().add(rank).hashes, outcomes: ONE_OUTCOME });
  const examples = Array.from({ length: 300 }, () => {
    const [first, second] = shuffled([0, 1, 2, 3], random);
    return { candidates: [first, second].map(candidateOf), answer: first > second ? 0 : 1 };
  });
  const probabilities = probabilitiesOf(trainLogLinear(examples, random), [0, 1, 2, 3].map(candidateOf));
  expect(probabilities).toEqual(probabilities.toSorted((a, b) => a - b));
  expect(new Set(probabilities).size).toBe(4);
  expect(probabilities.reduce((sum, probability) => sum + probability)).toBeCloseTo(1, 10);
});
