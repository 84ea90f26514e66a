export type { ExponentialScheme } from "../exponential/scheme.js";
export type { HermiteTaylorScheme } from "../hermite-taylor/scheme.js";
export type { FittedScheme } from "./scheme.js";
