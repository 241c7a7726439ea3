// Weights survive quantising, to within half a step.
import { expect, test } from "vitest";
import { Arena } from "../../server/src/neural/arena";
import { fillUniformly, newMatrix, rowsOf } from "../../server/src/neural/matrix";
import { dequantise, quantise } from "../../server/src/neural/quantising";
import { seeded } from "../../server/src/statistics/random";

test.each([31, 127])("with %i steps, each weight comes back within half a step", (mostSteps) => {
  const arena = new Arena();
  const limit = 2;
  // The first has padded rows, and the second stays all zeros.
  const newMatrices = () => [newMatrix(arena, 3, 64), newMatrix(arena, 2, 8)];
  const weightsOf = (matrices) => matrices.flatMap((matrix) => rowsOf(arena, matrix).flatMap((row) => [...row]));
  const originals = newMatrices();
  fillUniformly(arena, originals[0], limit, seeded(1));
  const copies = newMatrices();
  dequantise(
    arena,
    copies,
    quantise(arena, originals, () => mostSteps),
  );
  const restored = weightsOf(copies);
  weightsOf(originals).forEach((weight, index) =>
    expect(Math.abs(restored[index] - weight)).toBeLessThanOrEqual(limit / mostSteps / 2),
  );
});
