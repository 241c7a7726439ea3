export { inducedInside, inducedOutside, inducedViterbi } from "./induced";
export { addScaled, multiplyAdd } from "./matrix";
export {
  adam,
  drain,
  lstmBackward,
  lstmForward,
  multiplyEach,
  rectifiedDot,
  rectifyBack,
  rectifySum,
  transpose,
} from "./network";
