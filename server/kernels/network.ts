// The element-wise loops of the contextual model's network. Counts are in floats, and are multiples of four.

// @inline
function splat(value: f32): v128 {
  return f32x4.splat(value);
}

/** e^x as 2^n e^r with |r| <= ln(2)/2, and e^r by its Taylor series: good to about two parts in ten million. */
// @inline
function exp(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, splat(-80)), splat(80));
  // Adding 1.5 * 2^23 rounds to a whole number, and leaves that number in the low bits.
  const shifted = f32x4.add(f32x4.mul(x, splat(1.44269504)), splat(12582912));
  const r = f32x4.sub(x, f32x4.mul(f32x4.sub(shifted, splat(12582912)), splat(0.69314718)));
  let sum = f32x4.add(f32x4.mul(r, splat(1.0 / 720)), splat(1.0 / 120));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1.0 / 24));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1.0 / 6));
  sum = f32x4.add(f32x4.mul(sum, r), splat(0.5));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1));
  sum = f32x4.add(f32x4.mul(sum, r), splat(1));
  return i32x4.add(sum, i32x4.shl(shifted, 23));
}

// @inline
function sigmoid(x: v128): v128 {
  return f32x4.div(splat(1), f32x4.add(splat(1), exp(f32x4.neg(x))));
}

// @inline
function tanh(x: v128): v128 {
  return f32x4.sub(f32x4.mul(splat(2), sigmoid(f32x4.add(x, x))), splat(1));
}

// @inline
function addTo(at: usize, value: v128): void {
  v128.store(at, f32x4.add(v128.load(at), value));
}

/** One LSTM step of one sentence. `gates` holds input, forget, output and candidate sums, and is left with their activations. */
export function lstmForward(gates: usize, cellBefore: usize, cell: usize, hidden: usize, size: i32): void {
  const bytes = (<usize>size) << 2;
  for (let at: usize = 0; at < bytes; at += 16, gates += 16) {
    const input = sigmoid(v128.load(gates)),
      forget = sigmoid(v128.load(gates + bytes));
    const output = sigmoid(v128.load(gates + 2 * bytes)),
      candidate = tanh(v128.load(gates + 3 * bytes));
    const state = f32x4.add(f32x4.mul(forget, v128.load(cellBefore + at)), f32x4.mul(input, candidate));
    v128.store(gates, input);
    v128.store(gates + bytes, forget);
    v128.store(gates + 2 * bytes, output);
    v128.store(gates + 3 * bytes, candidate);
    v128.store(cell + at, state);
    v128.store(hidden + at, f32x4.mul(output, tanh(state)));
  }
}

// @inline
function throughSigmoid(gradient: v128, value: v128): v128 {
  return f32x4.mul(gradient, f32x4.mul(value, f32x4.sub(splat(1), value)));
}

/** Replaces the activations in `gates` by the gradients of their sums, and carries `cellGradient` one step back. */
export function lstmBackward(
  gates: usize,
  cellBefore: usize,
  cell: usize,
  hiddenGradient: usize,
  cellGradient: usize,
  size: i32,
): void {
  const bytes = (<usize>size) << 2;
  for (let at: usize = 0; at < bytes; at += 16, gates += 16) {
    const input = v128.load(gates),
      forget = v128.load(gates + bytes),
      output = v128.load(gates + 2 * bytes),
      candidate = v128.load(gates + 3 * bytes);
    const squashed = tanh(v128.load(cell + at)),
      fromAbove = v128.load(hiddenGradient + at);
    const state = f32x4.add(
      v128.load(cellGradient + at),
      f32x4.mul(f32x4.mul(fromAbove, output), f32x4.sub(splat(1), f32x4.mul(squashed, squashed))),
    );
    v128.store(gates, throughSigmoid(f32x4.mul(state, candidate), input));
    v128.store(gates + bytes, throughSigmoid(f32x4.mul(state, v128.load(cellBefore + at)), forget));
    v128.store(gates + 2 * bytes, throughSigmoid(f32x4.mul(fromAbove, squashed), output));
    v128.store(
      gates + 3 * bytes,
      f32x4.mul(f32x4.mul(state, input), f32x4.sub(splat(1), f32x4.mul(candidate, candidate))),
    );
    v128.store(cellGradient + at, f32x4.mul(state, forget));
  }
}

/** target = a * b, element by element. */
export function multiplyEach(target: usize, a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(target + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
}

/** target = max(0, a + b). */
export function rectifySum(target: usize, a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16)
    v128.store(target + at, f32x4.pmax(splat(0), f32x4.add(v128.load(a + at), v128.load(b + at))));
}

/** weights · max(0, a + b). */
export function rectifiedDot(weights: usize, a: usize, b: usize, count: i32): f32 {
  let sum = splat(0);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    sum = f32x4.add(
      sum,
      f32x4.mul(v128.load(weights + at), f32x4.pmax(splat(0), f32x4.add(v128.load(a + at), v128.load(b + at)))),
    );
  }
  return (
    f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1) + f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3)
  );
}

/**
 * Back through max(0, a + b): adds `factor * gradient` to the gradients of a and b, which lie `toGradient` after them.
 * With `weightGradient`, the gradient was a dot product's weights, and their own gradient is added there.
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
    const sum = f32x4.add(v128.load(a + at), v128.load(b + at)),
      passed = v128.and(splat(factor), f32x4.gt(sum, splat(0)));
    const flow = f32x4.mul(passed, v128.load(gradient + at));
    addTo(a + toGradient + at, flow);
    addTo(b + toGradient + at, flow);
    if (weightGradient) addTo(weightGradient + at, f32x4.mul(passed, sum));
  }
}

/** Kingma and Ba's Adam, with weight decay apart. `rate` includes the correction for its start. The gradient is cleared. */
export function adam(
  weights: usize,
  gradient: usize,
  first: usize,
  second: usize,
  count: i32,
  rate: f32,
  keep: f32,
  scale: f32,
): void {
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const own = f32x4.mul(v128.load(gradient + at), splat(scale));
    // The tiny terms keep the moments of unused weights from decaying into denormals, which are slow.
    const mean = f32x4.add(
      f32x4.add(f32x4.mul(v128.load(first + at), splat(0.9)), f32x4.mul(own, splat(0.1))),
      splat(1e-30),
    );
    const square = f32x4.add(
      f32x4.add(f32x4.mul(v128.load(second + at), splat(0.98)), f32x4.mul(f32x4.mul(own, own), splat(0.02))),
      splat(1e-30),
    );
    v128.store(first + at, mean);
    v128.store(second + at, square);
    v128.store(gradient + at, splat(0));
    const step = f32x4.div(f32x4.mul(mean, splat(rate)), f32x4.add(f32x4.sqrt(square), splat(1e-7)));
    v128.store(weights + at, f32x4.sub(f32x4.mul(v128.load(weights + at), splat(keep)), step));
  }
}

/** target += source, and source = 0. Returns the sum of the squares of the result. */
export function drain(target: usize, source: usize, count: i32): f32 {
  let sum = splat(0);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const value = f32x4.add(v128.load(target + at), v128.load(source + at));
    v128.store(source + at, splat(0));
    v128.store(target + at, value);
    sum = f32x4.add(sum, f32x4.mul(value, value));
  }
  return (
    f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1) + f32x4.extract_lane(sum, 2) + f32x4.extract_lane(sum, 3)
  );
}

/** `from` and `to` are the strides of the source and the target. */
export function transpose(target: usize, to: usize, source: usize, from: usize, rows: i32, columns: i32): void {
  for (let row = 0; row < rows; row += 4) {
    for (let column = 0; column < columns; column += 4) {
      const at = source + <usize>row * from + ((<usize>column) << 2),
        out = target + <usize>column * to + ((<usize>row) << 2);
      const a = v128.load(at),
        b = v128.load(at + from),
        c = v128.load(at + 2 * from),
        d = v128.load(at + 3 * from);
      const ab0 = f32x4.shuffle(a, b, 0, 4, 1, 5),
        ab1 = f32x4.shuffle(a, b, 2, 6, 3, 7),
        cd0 = f32x4.shuffle(c, d, 0, 4, 1, 5),
        cd1 = f32x4.shuffle(c, d, 2, 6, 3, 7);
      v128.store(out, f32x4.shuffle(ab0, cd0, 0, 1, 4, 5));
      v128.store(out + to, f32x4.shuffle(ab0, cd0, 2, 3, 6, 7));
      v128.store(out + 2 * to, f32x4.shuffle(ab1, cd1, 0, 1, 4, 5));
      v128.store(out + 3 * to, f32x4.shuffle(ab1, cd1, 2, 3, 6, 7));
    }
  }
}
