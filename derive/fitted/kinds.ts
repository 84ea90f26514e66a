import { FITTED_KIND } from "./kind.js";

export const FITTED_KINDS = [FITTED_KIND] as const;
