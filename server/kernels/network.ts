// The element-wise loops of a neural network: LSTM gates, rectifiers and Adam. Counts are in floats, and are multiples
// of four. `count << 2` is their size in bytes, and a loop's `at` moves on by one SIMD vector of 16 bytes.
import { addTo, largestLane, MANTISSA_BITS, plusProduct, ROUNDER, sumOfLanes } from "./simd";

/** Keeps e^x within single precision. */
const MAX_EXPONENT: f32 = 80;
const LOG2_E: f32 = 1.44269504;
const LN_2: f32 = 0.69314718;

/** Adam's β₁ and β₂, which neural/adam.ts also has, what they leave for the new gradient, and its ε. */
const FIRST_MOMENT_DECAY: f32 = 0.9;
const SECOND_MOMENT_DECAY: f32 = 0.98;
const FIRST_MOMENT_GAIN: f32 = 0.1;
const SECOND_MOMENT_GAIN: f32 = 0.02;
const EPSILON: f32 = 1e-7;
/** Keeps the moments of unused weights from decaying into denormals, which are slow. */
const DENORMAL_GUARD: f32 = 1e-30;

// @inline
function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** e^x as 2^n e^r with |r| <= ln(2)/2, and e^r by its Taylor series: good to about two parts in ten million. */
// @inline
function exp(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, splat(-MAX_EXPONENT)), splat(MAX_EXPONENT));
  const shifted = f32x4.add(f32x4.mul(x, splat(LOG2_E)), splat(ROUNDER));
  const r = f32x4.sub(x, f32x4.mul(f32x4.sub(shifted, splat(ROUNDER)), splat(LN_2)));
  let sum = f32x4.add(f32x4.mul(r, splat(1.0 / 720)), splat(1.0 / 120));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1.0 / 24));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1.0 / 6));
  sum = f32x4.add(f32x4.mul(sum, r), splat(0.5));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1));
  // Adding n to the exponent bits multiplies by 2^n.
  return i32x4.add(sum, i32x4.shl(shifted, MANTISSA_BITS));
}

// @inline
function sigmoid(x: v128): v128 {
  return f32x4.div(splat(1), f32x4.add(splat(1), exp(f32x4.neg(x))));
}

// @inline
function tanh(x: v128): v128 {
  return f32x4.sub(f32x4.mul(splat(2), sigmoid(f32x4.add(x, x))), splat(1));
}

/**
 * One LSTM step of one sequence. `gates` holds input, forget, output and candidate sums, and is left with their
 * activations.
 */
export function lstmForward(gates: usize, previousCell: usize, cell: usize, hidden: usize, size: i32): void {
  const bytes = (<usize>size) << 2;
  const candidates = gates + 3 * bytes;
  // Each exponential is a long chain of steps. Short loops let the processor work on several at once.
  for (let at = gates; at < candidates; at += 16) v128.store(at, sigmoid(v128.load(at)));
  for (let at: usize = 0; at < bytes; at += 16) {
    const candidate = tanh(v128.load(candidates + at));
    const kept = f32x4.mul(v128.load(gates + bytes + at), v128.load(previousCell + at));
    v128.store(candidates + at, candidate);
    v128.store(cell + at, f32x4.add(kept, f32x4.mul(v128.load(gates + at), candidate)));
  }
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(hidden + at, f32x4.mul(v128.load(gates + 2 * bytes + at), tanh(v128.load(cell + at))));
}

/** The gradient of a sigmoid's input, from that of its output and the output's value. */
// @inline
function throughSigmoid(gradient: v128, value: v128): v128 {
  return f32x4.mul(gradient, f32x4.mul(value, f32x4.sub(splat(1), value)));
}

// @inline
function throughTanh(gradient: v128, value: v128): v128 {
  return f32x4.mul(gradient, f32x4.sub(splat(1), f32x4.mul(value, value)));
}

/** Replaces the activations in `gates` by the gradients of their sums, and carries `cellGradient` one step back. */
export function lstmBackward(
  gates: usize,
  previousCell: usize,
  cell: usize,
  hiddenGradient: usize,
  cellGradient: usize,
  size: i32,
): void {
  const bytes = (<usize>size) << 2;
  for (let at: usize = 0; at < bytes; at += 16) {
    const input = v128.load(gates);
    const forget = v128.load(gates + bytes);
    const output = v128.load(gates + 2 * bytes);
    const candidate = v128.load(gates + 3 * bytes);
    const tanhOfCell = tanh(v128.load(cell + at));
    const outputGradient = v128.load(hiddenGradient + at);
    const fromOutput = throughTanh(f32x4.mul(outputGradient, output), tanhOfCell);
    const stateGradient = f32x4.add(v128.load(cellGradient + at), fromOutput);
    v128.store(gates, throughSigmoid(f32x4.mul(stateGradient, candidate), input));
    v128.store(gates + bytes, throughSigmoid(f32x4.mul(stateGradient, v128.load(previousCell + at)), forget));
    v128.store(gates + 2 * bytes, throughSigmoid(f32x4.mul(outputGradient, tanhOfCell), output));
    v128.store(gates + 3 * bytes, throughTanh(f32x4.mul(stateGradient, input), candidate));
    v128.store(cellGradient + at, f32x4.mul(stateGradient, forget));
    gates += 16;
  }
}

/** target = a * b, element by element. */
export function multiplyEach(target: usize, a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(target + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
}

/** a · b. */
export function dot(a: usize, b: usize, count: i32): f32 {
  let sum = splat(0);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    sum = plusProduct(sum, v128.load(a + at), v128.load(b + at));
  return sumOfLanes(sum);
}

/** Replaces each value by e to its difference from the highest, or to `least` if that is more. */
export function exponentiate(values: usize, least: f32, count: i32): void {
  let highest = v128.load(values);
  for (let at: usize = 16; at < (<usize>count) << 2; at += 16) highest = f32x4.pmax(highest, v128.load(values + at));
  highest = splat(largestLane(highest));
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(values + at, exp(f32x4.pmax(splat(least), f32x4.sub(v128.load(values + at), highest))));
}

/** target = max(0, a + b). */
export function rectifySum(target: usize, a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(target + at, f32x4.pmax(splat(0), f32x4.add(v128.load(a + at), v128.load(b + at))));
}

// @inline
function plusRectified(sum: v128, weights: v128, a: v128, b: usize): v128 {
  return plusProduct(sum, weights, f32x4.pmax(splat(0), f32x4.add(a, v128.load(b))));
}

/** Replaces each of four addresses b, which lie side by side at `addends`, by the float weights · max(0, a + b). */
export function rectifiedDots(weights: usize, a: usize, addends: usize, count: i32): void {
  const b0 = load<usize>(addends);
  const b1 = load<usize>(addends, 4);
  const b2 = load<usize>(addends, 8);
  const b3 = load<usize>(addends, 12);
  let sum0 = splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const someWeights = v128.load(weights + at);
    const ofA = v128.load(a + at);
    sum0 = plusRectified(sum0, someWeights, ofA, b0 + at);
    sum1 = plusRectified(sum1, someWeights, ofA, b1 + at);
    sum2 = plusRectified(sum2, someWeights, ofA, b2 + at);
    sum3 = plusRectified(sum3, someWeights, ofA, b3 + at);
  }
  store<f32>(addends, sumOfLanes(sum0));
  store<f32>(addends, sumOfLanes(sum1), 4);
  store<f32>(addends, sumOfLanes(sum2), 8);
  store<f32>(addends, sumOfLanes(sum3), 12);
}

/**
 * Back through max(0, a + b): adds `factor * gradient` to the gradients of a and b, which lie `toGradient` after them.
 * To go back through one of `rectifiedDots`, give its weights as `gradient`, its result's gradient as `factor`, and the address
 * of the weights' gradient as `weightGradient`, which is otherwise 0.
 */
export function rectifyBack(
  gradient: usize,
  factor: f32,
  a: usize,
  b: usize,
  toGradient: usize,
  weightGradient: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const sum = f32x4.add(v128.load(a + at), v128.load(b + at));
    const factorWhereActive = v128.and(splat(factor), f32x4.gt(sum, splat(0)));
    const inputGradient = f32x4.mul(factorWhereActive, v128.load(gradient + at));
    addTo(a + toGradient + at, inputGradient);
    addTo(b + toGradient + at, inputGradient);
    if (weightGradient) addTo(weightGradient + at, f32x4.mul(factorWhereActive, sum));
  }
}

/**
 * One step of Kingma and Ba's Adam, with decoupled weight decay: the weights are first multiplied by `decayFactor`.
 * `rate` includes the bias correction. The gradient is multiplied by `gradientScale` for use, and then cleared.
 */
export function adam(
  weights: usize,
  gradient: usize,
  firstMoment: usize,
  secondMoment: usize,
  count: i32,
  rate: f32,
  decayFactor: f32,
  gradientScale: f32,
): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const scaled = f32x4.mul(v128.load(gradient + at), splat(gradientScale));
    const decayedMean = f32x4.mul(v128.load(firstMoment + at), splat(FIRST_MOMENT_DECAY));
    const mean = f32x4.add(f32x4.add(decayedMean, f32x4.mul(scaled, splat(FIRST_MOMENT_GAIN))), splat(DENORMAL_GUARD));
    const decayedSquare = f32x4.mul(v128.load(secondMoment + at), splat(SECOND_MOMENT_DECAY));
    const newSquare = f32x4.mul(f32x4.mul(scaled, scaled), splat(SECOND_MOMENT_GAIN));
    const meanSquare = f32x4.add(f32x4.add(decayedSquare, newSquare), splat(DENORMAL_GUARD));
    v128.store(firstMoment + at, mean);
    v128.store(secondMoment + at, meanSquare);
    v128.store(gradient + at, splat(0));
    const step = f32x4.div(f32x4.mul(mean, splat(rate)), f32x4.add(f32x4.sqrt(meanSquare), splat(EPSILON)));
    v128.store(weights + at, f32x4.sub(f32x4.mul(v128.load(weights + at), splat(decayFactor)), step));
  }
}

/** target += source, and source = 0. Returns the sum of the squares of the result. */
export function drain(target: usize, source: usize, count: i32): f32 {
  let sum = splat(0);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const value = f32x4.add(v128.load(target + at), v128.load(source + at));
    v128.store(source + at, splat(0));
    v128.store(target + at, value);
    sum = plusProduct(sum, value, value);
  }
  return sumOfLanes(sum);
}

/** Transposes a `rows` by `columns` matrix in blocks of four by four, whose rows are a, b, c and d. */
export function transpose(
  target: usize,
  targetStride: usize,
  source: usize,
  sourceStride: usize,
  rows: i32,
  columns: i32,
): void {
  for (let row = 0; row < rows; row += 4) {
    for (let column = 0; column < columns; column += 4) {
      const sourceBlock = source + <usize>row * sourceStride + ((<usize>column) << 2);
      const targetBlock = target + <usize>column * targetStride + ((<usize>row) << 2);
      const a = v128.load(sourceBlock);
      const b = v128.load(sourceBlock + sourceStride);
      const c = v128.load(sourceBlock + 2 * sourceStride);
      const d = v128.load(sourceBlock + 3 * sourceStride);
      const ab0 = f32x4.shuffle(a, b, 0, 4, 1, 5);
      const ab1 = f32x4.shuffle(a, b, 2, 6, 3, 7);
      const cd0 = f32x4.shuffle(c, d, 0, 4, 1, 5);
      const cd1 = f32x4.shuffle(c, d, 2, 6, 3, 7);
      v128.store(targetBlock, f32x4.shuffle(ab0, cd0, 0, 1, 4, 5));
      v128.store(targetBlock + targetStride, f32x4.shuffle(ab0, cd0, 2, 3, 6, 7));
      v128.store(targetBlock + 2 * targetStride, f32x4.shuffle(ab1, cd1, 0, 1, 4, 5));
      v128.store(targetBlock + 3 * targetStride, f32x4.shuffle(ab1, cd1, 2, 3, 6, 7));
    }
  }
}
