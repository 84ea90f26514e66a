import { stabilityOf } from "../analysis/stability.js";
import type { Scheme } from "../formula/scheme.js";
import type { Kind, KindOptions } from "../kind.js";
import { valueUnder } from "../recipe/document.js";
import type { Recipe } from "../recipe/recipe.js";
import { schemeRecipe } from "../recipe/scheme-recipe.js";
import { stabilitySummary } from "../render/stability.js";
import { readSchemeRecipe } from "../scheme-kind.js";
import { uniformVerdicts } from "./a-stability.js";
import { auditFitted } from "./audit.js";
import { emitFitted } from "./emit.js";
import { fittedStepper } from "./stepper.js";
import { fittedJson } from "./json.js";
import { fittedOrderOf } from "./order.js";
import { fittedPlots } from "./plots.js";
import { fittedSections } from "./report.js";
import { schemeOnBasis, type FittedScheme } from "./scheme.js";

/** It takes every recipe with a `basis`, and a basis of polynomials gives an ordinary scheme. */
export interface FittedKind extends Omit<Kind<FittedScheme>, "derive"> {
  derive(recipe: Recipe, options: KindOptions): FittedScheme | Scheme;
}

export const FITTED_KIND: FittedKind = {
  name: "fitted",
  schema: { ...schemeRecipe.schema, required: ["basis"] },
  matches: (document) => valueUnder(document, "basis") !== undefined,
  derive: (recipe, options) => schemeOnBasis(recipe, readSchemeRecipe(recipe, options)),
  sections: fittedSections,
  json: fittedJson,
  summary: (scheme) => {
    const order = fittedOrderOf(scheme);
    if (order === undefined) return { order: "", stability: "" };
    const reach = uniformVerdicts(scheme).aStable ? "for every u" : "at u = 0";
    return {
      order: `${order.isBound ? "at least " : ""}${order.order}`,
      stability: `${stabilitySummary(stabilityOf(scheme.limit))} ${reach}`,
    };
  },
  emit: emitFitted,
  stepper: fittedStepper,
  audit: auditFitted,
  plots: fittedPlots,
};
