import { DATA_KINDS } from "./data/kinds.js";
import { FITTED_KINDS } from "./fitted/kinds.js";
import type { Kind, Result } from "./kind.js";
import { addKinds } from "./outputs.js";
import { RATIONAL_KINDS } from "./rational/kinds.js";
import { SCHEME_KIND } from "./scheme-kind.js";

/** The first kind that matches a recipe derives it. Schemes come last, and take whatever is left. */
const ALL = [...DATA_KINDS, ...RATIONAL_KINDS, ...FITTED_KINDS, SCHEME_KIND] as const;

/** The result of any recipe. Its `kind` tells which. */
export type Derived = ReturnType<(typeof ALL)[number]["derive"]>;

export const KINDS: readonly Kind<Result>[] = ALL;

addKinds(KINDS);
