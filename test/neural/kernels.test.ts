// The SIMD kernels of the network, against their formulas in plain arithmetic.
import { expect, test } from "vitest";
import { Arena, FLOAT_BYTES } from "../../server/src/neural/arena";
import { seeded } from "../../server/src/statistics/random";

/** Uniform values in an interval of that width around zero. */
const randomFloats = (random, count, width = 1) => Float32Array.from({ length: count }, () => width * (random() - 0.5));
const sigmoid = (x) => 1 / (1 + Math.exp(-x));

test.each([
  [1, 8, 2],
  [3, 8, 4],
  [7, 40, 9],
  [4, 136, 1],
])("the matrix kernel multiplies %i by %i by %i, straight and transposed", (m, n, k) => {
  const arena = new Arena();
  const random = seeded(m);
  const a = randomFloats(random, m * k);
  const b = randomFloats(random, k * n);
  const c = randomFloats(random, m * n);
  const straight = { rowStep: k, columnStep: 1 };
  const transposed = { rowStep: 1, columnStep: m };
  for (const { rowStep, columnStep } of [straight, transposed]) {
    const product = arena.put(c);
    const rowBytes = FLOAT_BYTES * n;
    arena.kernels.multiplyAdd(
      product,
      rowBytes,
      arena.put(a),
      FLOAT_BYTES * rowStep,
      FLOAT_BYTES * columnStep,
      arena.put(b),
      rowBytes,
      m,
      n,
      k,
    );
    arena.view(product, m * n).forEach((value, at) => {
      const row = Math.floor(at / n);
      const column = at % n;
      let expected = c[at];
      for (let p = 0; p < k; p++) expected += a[row * rowStep + p * columnStep] * b[p * n + column];
      expect(value).toBeCloseTo(expected, 5);
    });
  }
});

test("the LSTM kernel follows its formula", () => {
  const size = 8;
  const arena = new Arena();
  const random = seeded(1);
  const gates = randomFloats(random, 4 * size, 30);
  const previousCell = randomFloats(random, size, 2);
  const hidden = arena.allocate(size);
  arena.kernels.lstmForward(arena.put(gates), arena.put(previousCell), arena.allocate(size), hidden, size);
  arena.view(hidden, size).forEach((value, unit) => {
    const [input, forget, output, candidate] = [0, 1, 2, 3].map((gate) => gates[gate * size + unit]);
    const cell = sigmoid(forget) * previousCell[unit] + sigmoid(input) * Math.tanh(candidate);
    expect(value).toBeCloseTo(sigmoid(output) * Math.tanh(cell), 5);
  });
});

test("the Adam kernel follows its formula", () => {
  const count = 8;
  const rate = 0.1;
  const decayFactor = 0.9;
  const gradientScale = 2;
  const arena = new Arena();
  const random = seeded(1);
  const weights = randomFloats(random, count);
  const gradient = randomFloats(random, count);
  const firstMoment = randomFloats(random, count);
  const secondMoment = new Float32Array(count).fill(0.5);
  const updated = arena.put(weights);
  arena.kernels.adam(
    updated,
    arena.put(gradient),
    arena.put(firstMoment),
    arena.put(secondMoment),
    count,
    rate,
    decayFactor,
    gradientScale,
  );
  arena.view(updated, count).forEach((value, index) => {
    const scaled = gradientScale * gradient[index];
    const mean = 0.9 * firstMoment[index] + 0.1 * scaled;
    const meanSquare = 0.98 * secondMoment[index] + 0.02 * scaled ** 2;
    expect(value).toBeCloseTo(decayFactor * weights[index] - (rate * mean) / Math.sqrt(meanSquare), 5);
  });
});
