// The entry point of the WebAssembly module: every kernel that `Arena` can call.
export { inducedInside, inducedViterbi } from "./inducedInside";
export { inducedOutside } from "./inducedOutside";
export { addScaled, clear, copy, multiplyAdd } from "./matrix";
export {
  adam,
  dot,
  drain,
  exponentiate,
  lstmBackward,
  lstmForward,
  multiplyEach,
  rectifiedDots,
  rectifyBack,
  rectifySum,
  transpose,
} from "./network";
export { multiplyPacked, packColumns, packRows } from "./packedMatrix";
export { scaleBytes, scaleShorts } from "./quantised";
