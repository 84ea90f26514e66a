export { continuedFractionRemainder } from "./constructions/continued-fraction.js";
export { estimateOmega } from "./constructions/unitary.js";
export type { ExpApproximant } from "./exponential/derive.js";
