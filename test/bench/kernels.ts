// Benchmarks of the matrix kernels beside the most that one core can do with WebAssembly's 128-bit SIMD.
import { Arena } from "../../server/src/neural/arena";
import { addProduct, fillUniformly, newMatrix } from "../../server/src/neural/matrix";
import { addPackedProduct, packColumns, packRows } from "../../server/src/neural/packedMatrix";
import { seeded } from "../../server/src/statistics/random";
import { report, timed } from "./measuring";

/** With the common factor and one product, so many sums fill the vector registers that V8 hands out. */
const SUMS = Array.from({ length: 12 }, (_, n) => n);
const UNROLLED = 4;

/** A loop of multiplications and additions that touches no memory, in chains that do not wait for one another. */
function loopOf(name, multiply, add) {
  const forEachSum = (statement) => SUMS.map(statement).join("\n");
  const step = forEachSum((n) => `sum${n} = ${add}(sum${n}, ${multiply}(sum${n}, x));`);
  return `export function ${name}(turns: i32, seed: i32): i32 {
    const x = i32x4.splat(seed);
    ${forEachSum((n) => `let sum${n} = i32x4.splat(seed * ${n + 1});`)}
    for (; turns > 0; turns--) { ${step.repeat(UNROLLED)} }
    return ${SUMS.map((n) => `i32x4.extract_lane(sum${n}, 0)`).join(" + ")};
  }`;
}

const PEAK_TURNS = 1e6;
const DEPTH = 256;
const COLUMNS = 1024;
const ROWS_IN_A_RUN = 1200;

/** For each kind of number, a function that runs its loop and says how many multiply-adds that was. */
async function peakLoops() {
  const { default: asc } = await import("assemblyscript/asc");
  const source = loopOf("floats", "f32x4.mul", "f32x4.add") + loopOf("integers", "i32x4.dot_i16x8_s", "i32x4.add");
  const { binary } = await asc.compileString(source, { enable: ["simd"], optimizeLevel: 3, runtime: "stub" });
  const { exports } = (await WebAssembly.instantiate(binary)).instance;
  const runOf = (loop, lanes) => () => {
    loop(PEAK_TURNS, 0);
    return lanes * PEAK_TURNS * UNROLLED * SUMS.length;
  };
  return { floats: runOf(exports.floats, 4), integers: runOf(exports.integers, 8) };
}

/** Multiply-adds a nanosecond. The runs take turns, and each keeps its best, since a shared core is often busy. */
function bestRates(runs) {
  const rates = runs.map(() => 0);
  for (let turn = 0; turn < 40; turn++) {
    runs.forEach((run, index) => {
      const { result: multiplyAdds, ms } = timed(run);
      rates[index] = Math.max(rates[index], multiplyAdds / ms / 1e6);
    });
  }
  return rates;
}

/** The shapes are those of the second LSTM layer's input, for one word, one sentence and one shard of a batch. */
export async function kernels() {
  const arena = new Arena();
  const filled = (rows, columns) => {
    const matrix = newMatrix(arena, rows, columns);
    fillUniformly(arena, matrix, 1, seeded(1));
    return matrix;
  };
  const weights = filled(DEPTH, COLUMNS);
  const packedWeights = packColumns(arena, weights);
  const rowCounts = [1, 24, 200];
  for (const [kind, peakLoop] of Object.entries(await peakLoops())) {
    const products = rowCounts.map((rows) => {
      const input = filled(rows, DEPTH);
      const packedInput = packRows(arena, input);
      const output = filled(rows, COLUMNS);
      return () => {
        for (let done = 0; done < ROWS_IN_A_RUN; done += rows) {
          if (kind === "floats") addProduct(arena, output, input, weights);
          else addPackedProduct(arena, output, packedInput, packedWeights);
        }
        return ROWS_IN_A_RUN * DEPTH * COLUMNS;
      };
    });
    const [peak, ...rates] = bestRates([peakLoop, ...products]);
    report(`baseline: the peak in ${kind}, multiply-adds a nanosecond`, peak);
    rates.forEach((rate, index) =>
      report(`  ${rowCounts[index]} by ${DEPTH} by ${COLUMNS}`, rate, "which is", (100 * rate) / peak, "%"),
    );
  }
}
