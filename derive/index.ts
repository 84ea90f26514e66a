export { InputError, type Place } from "../symbolic/errors.js";
export type { BudgetOptions } from "../symbolic/budget.js";
export type { Exact } from "../symbolic/exact.js";
export type { CatalogMatch } from "./analysis/recognize.js";
export type { OrderAnalysis } from "./analysis/order.js";
export type { Tableau } from "./analysis/rows.js";
export type { Stability } from "./analysis/stability.js";
export type { Interpolant } from "./formula/fit.js";
export type { Formula, Sample, Term } from "./formula/sample.js";
export type { Scheme } from "./formula/scheme.js";
export type { ErrorTerm } from "./formula/truncation.js";
export type { EmitOptions } from "./kind.js";
export type { Derived } from "./kinds.js";
export type { JsonNumber } from "./render/numbers.js";
export type { ReportOptions } from "./render/report.js";
export type { SchemeJson } from "./render/scheme-json.js";
export { catalogNames, parseRecipe, type Recipe, type RecipeInput } from "./recipe/recipe.js";
export {
  check,
  derive,
  deriveAs,
  deriveScheme,
  emit,
  toJson,
  toText,
  type CheckResult,
  type DeriveOptions,
} from "./pipeline.js";
export * from "./stages.js";
export * from "./data/index.js";
export * from "./experiment/index.js";
export * from "./fitted/index.js";
export * from "./rational/index.js";
export * from "./render/index.js";
