import { EXPONENTIAL_KIND } from "../exponential/kind.js";
import { HERMITE_TAYLOR_KIND } from "../hermite-taylor/kind.js";
import { FITTED_KIND } from "./kind.js";

export const FITTED_KINDS = [EXPONENTIAL_KIND, HERMITE_TAYLOR_KIND, FITTED_KIND] as const;
