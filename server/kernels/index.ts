export { inducedInside, inducedOutside, inducedViterbi } from "./induced";
export { addScaled, multiplyAdd } from "./matrix";
