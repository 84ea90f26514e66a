import type { Algebraic } from "../../../symbolic/algebraic/algebraic.js";
import { InputError, locating } from "../../../symbolic/errors.js";
import type { Exact } from "../../../symbolic/exact.js";
import { degree } from "../../../symbolic/polynomial/polynomial.js";
import type { KindOptions } from "../../kind.js";
import type { Recipe } from "../../recipe/recipe.js";
import { realApproximant, realParts, type Quotient } from "../approximant.js";
import { bestUniform } from "../constructions/best-uniform.js";
import type { Construction } from "../constructions/construction.js";
import { convergent } from "../constructions/continued-fraction.js";
import { combined, lowestTerms, matchedFamily, padeOfExp, typedQuotient } from "../constructions/exact-forms.js";
import { fromScheme } from "../constructions/from-scheme.js";
import { tuned, withValues } from "../constructions/parameters.js";
import { repeatedPole } from "../constructions/repeated-pole.js";
import { unitary } from "../constructions/unitary.js";
import { forcingNodes } from "../stepper/weights.js";
import {
  APPROXIMANT_LIMITS,
  degreesUpTo,
  exponentialRecipe,
  needed,
  type ExponentialRecipe,
  type Method,
} from "./recipe.js";

/** A rational approximation to exp(z), whatever its construction. */
export interface ExpApproximant extends Construction {
  readonly kind: "approximant";
  readonly recipe: Recipe;
  readonly fields: ExponentialRecipe;
  /** Where a step samples the forcing. */
  readonly nodes: readonly Algebraic[];
}

const LARGEST_FAMILY_DEGREE = 12;
const { exactDegree } = APPROXIMANT_LIMITS;

const exactly = (quotient: Quotient<Exact>): Construction => ({
  approximant: realApproximant(quotient),
  parameters: {},
});

const CONSTRUCTIONS: Record<Method, (fields: ExponentialRecipe, recipe: Recipe) => Construction> = {
  pade: (fields) => exactly(padeOfExp(...degreesUpTo(fields, exactDegree))),
  "continued-fraction": (fields) => exactly(lowestTerms(convergent(needed(fields, "index").value, fields.recurrence))),
  typed: (fields) => exactly(typedQuotient(fields)),
  family: (fields) => exactly(matchedFamily(...degreesUpTo(fields, LARGEST_FAMILY_DEGREE), fields.fix)),
  scheme: (fields, recipe) => fromScheme(needed(fields, "scheme"), recipe),
  "repeated-pole": repeatedPole,
  "best-uniform": bestUniform,
  unitary,
};

function withCombination(construction: Construction, { combine, substeps = 2 }: ExponentialRecipe): Construction {
  const quotient = realParts(construction.approximant);
  const reached = Math.max(degree(quotient.numerator), degree(quotient.denominator)) * (combine ? substeps + 1 : 1);
  if (reached > exactDegree && construction.approximant.digits === undefined)
    throw new InputError(`R has degree ${reached}, past the limit of ${exactDegree}`);
  if (combine === undefined) return construction;
  return {
    ...construction,
    approximant: realApproximant(locating(combine.place, () => combined(quotient, combine.value, substeps))),
  };
}

export function deriveExponential(recipe: Recipe, { symbolic }: KindOptions): ExpApproximant {
  const fields = exponentialRecipe.read(recipe.document);
  const construction = locating({ file: recipe.document.place.file }, () => {
    const family = withCombination(withValues(CONSTRUCTIONS[fields.method](fields, recipe), fields), fields);
    return fields.tune && !symbolic ? locating(fields.tune.place, () => tuned(family, fields.digits)) : family;
  });
  const nodes = forcingNodes(realParts(construction.approximant), fields.nodes);
  return { kind: "approximant", recipe, fields, nodes, ...construction };
}
