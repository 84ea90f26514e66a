import type { Kind } from "../kind.js";
import { valueUnder } from "../recipe/document.js";
import { stabilitySummary } from "../render/stability.js";
import { realParts } from "./approximant.js";
import { errorSeries } from "./constructions/exact-forms.js";
import { functionStability } from "./exponential/analysis.js";
import { auditExponential } from "./exponential/audit.js";
import { deriveExponential, type ExpApproximant } from "./exponential/derive.js";
import { exponentialJson } from "./exponential/json.js";
import { exponentialPlots } from "./exponential/plots.js";
import { exponentialRecipe } from "./exponential/recipe.js";
import { exponentialSections } from "./exponential/report.js";
import { emitExponential } from "./stepper/emit.js";

const EXPONENTIAL_KIND: Kind<ExpApproximant> = {
  name: "approximant",
  schema: exponentialRecipe.schema,
  matches: (document) => valueUnder(document, "approximate") !== undefined,
  derive: deriveExponential,
  sections: exponentialSections,
  json: exponentialJson,
  summary: (result) => {
    const { order } = errorSeries(realParts(result.approximant));
    const caveat = result.approximant.digits === undefined ? "" : ", as rounded";
    return {
      order: order < 0 ? "none" : String(order),
      stability: stabilitySummary(functionStability(result)) + caveat,
    };
  },
  emit: emitExponential,
  audit: auditExponential,
  plots: exponentialPlots,
};

export const RATIONAL_KINDS = [EXPONENTIAL_KIND] as const;
