import { HERMITE_TAYLOR_KIND } from "../hermite-taylor/kind.js";
import { FITTED_KIND } from "./kind.js";

export const FITTED_KINDS = [HERMITE_TAYLOR_KIND, FITTED_KIND] as const;
