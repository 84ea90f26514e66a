import { toDecimal } from "../../symbolic/algebraic/approximate.js";
import { InputError, locating, unlessRefused } from "../../symbolic/errors.js";
import {
  exact,
  fromPolynomial,
  isConstant,
  numeratorAndDenominator,
  parametersOf,
  simplify,
  substitute,
  type Exact,
} from "../../symbolic/exact.js";
import { formatExact } from "../../symbolic/expression/from-exact.js";
import { namesIn } from "../../symbolic/expression/syntax.js";
import { range } from "../../symbolic/field.js";
import { solvePolynomialSystem, type Assignment } from "../../symbolic/polynomial-system.js";
import { valueAt } from "../recipe/readers.js";
import type { SchemeRecipe } from "../recipe/scheme-recipe.js";
import { interpolationFor } from "./fit.js";
import { assignments, optimalNodes } from "./optimize-linear.js";
import { constraintOf, isSatisfied, rangesOf, requireParameter, resolveSet } from "./parameters.js";
import { parameterNames, planFormulas, type PlannedFormula } from "./plan.js";
import { distinctNodes, sameNode } from "./sample.js";
import { errorCoefficient, leadingErrorTerm } from "./truncation.js";

/** What optimisation needs to know of a basis. */
export interface ErrorModel {
  /** Throws an input error if the formula cannot be fitted. */
  readonly checkFit: (formula: PlannedFormula) => void;
  /** The formula's k-th error term, counting from 0 at the first that does not vanish identically. */
  readonly errorTerms: (formula: PlannedFormula) => (k: number) => Exact;
}

export const POLYNOMIAL_ERRORS: ErrorModel = {
  checkFit: ({ target, data }) => void (data && interpolationFor(target, data)),
  errorTerms: (formula) => {
    const leading = leadingErrorTerm(formula);
    return (k) => (leading === undefined ? exact.zero : errorCoefficient(formula, leading.power + k));
  },
};

const MOST_LISTED = 6;
const SPARE_ERROR_TERMS = 3;

/** The values of all the parameters that `set` and `optimize` determine. */
export function solveParameters(recipe: SchemeRecipe, model: ErrorModel = POLYNOMIAL_ERRORS): Assignment {
  const names = parameterNames(recipe);
  const comparisons = rangesOf(recipe);
  for (const [name, { place }] of Object.entries(recipe.set ?? {})) requireParameter({ value: name, place }, names);
  for (const { value, place } of comparisons)
    for (const name of namesIn(...value)) requireParameter({ value: name, place }, names);
  const given = resolveSet(recipe.set);
  const inOrder = (values: Assignment): Assignment =>
    Object.fromEntries(
      names.filter((name) => Object.hasOwn(values, name)).map((name) => [name, simplify(values[name])]),
    );
  if (recipe.optimize === undefined) return inOrder(given);

  const { value: request, place } = recipe.optimize;
  const open = names.filter((name) => !Object.hasOwn(given, name));
  for (const name of request.for ?? []) {
    if (Object.hasOwn(given, name.value))
      throw new InputError(`${name.value} already has a value from set`, name.place);
    requireParameter(name, open);
  }
  const unknowns = open.filter((name) => request.for?.some(({ value }) => value === name) ?? true);
  if (unknowns.length === 0) throw new InputError("there is no free parameter left to optimize", place);

  const planned = planFormulas(recipe, given);
  const chosen = request.at.map((syntax) => {
    const node = valueAt(syntax, given);
    const formula = planned.find(
      ({ target }) => target.derivative === 0 && target.stage === undefined && sameNode(target.node, node),
    );
    if (formula === undefined)
      throw new InputError(`there is no formula for y(${formatExact(node)}) to optimize`, syntax.place);
    return formula;
  });
  const nodes = recipe.tableau
    ? []
    : distinctNodes(planned.flatMap(({ target, data, terms }) => [target, ...(data ?? terms)].map(({ node }) => node)));
  const isSound = (solution: Assignment): boolean =>
    unlessRefused(() => {
      planFormulas(recipe, resolveSet(recipe.set, solution)).forEach(model.checkFit);
      return distinctNodes(nodes.map((node) => substitute(node, solution))).length === nodes.length;
    }) ?? false;
  const ranges = comparisons.map((comparison) => {
    const constraint = constraintOf(comparison, given);
    return { ...constraint, needs: parametersOf(constraint.difference).filter((name) => unknowns.includes(name)) };
  });
  const isAllowed = (partial: Assignment, latest?: string): boolean =>
    ranges.every(({ difference, operator, needs }) => {
      const isDue =
        (latest === undefined || needs.includes(latest)) && needs.every((name) => Object.hasOwn(partial, name));
      return !isDue || isSatisfied({ operator, difference: substitute(difference, partial) }) !== false;
    });

  return locating(place, () => {
    const roots = model === POLYNOMIAL_ERRORS ? optimalNodes(chosen, unknowns) : undefined;
    const usable = roots?.filter((root) => !nodes.some((node) => sameNode(node, root)));
    const real = usable ? assignments(usable, unknowns, [], () => true) : eliminate(chosen, unknowns, nodes, model);
    const inRange = usable
      ? assignments(usable, unknowns, comparisons, isAllowed)
      : (real as Assignment[]).filter((each) => isAllowed(each));
    const qualified = firstFew(inRange, isSound);
    if (qualified.length === 1) return inOrder(resolveSet(recipe.set, qualified[0]));
    throw new InputError(explain(qualified, () => firstFew(real, isSound), unknowns));
  });
}

function firstFew(solutions: Iterable<Assignment>, isSound: (solution: Assignment) => boolean): Assignment[] {
  const kept: Assignment[] = [];
  for (const solution of solutions) if (isSound(solution) && kept.push(solution) > MOST_LISTED) break;
  return kept;
}

/** Adds error terms, one formula after another, until the solutions at which no nodes coincide are finitely many. */
function eliminate(
  formulas: readonly PlannedFormula[],
  unknowns: readonly string[],
  nodes: readonly Exact[],
  model: ErrorModel,
): Assignment[] {
  const series = formulas.map((formula) => {
    locating(formula.place, () => model.checkFit(formula));
    return model.errorTerms(formula);
  });
  const gaps = nodes.flatMap((node, i) => nodes.slice(0, i).map((other) => exact.sub(node, other)));
  const equations: Exact[] = [];
  for (const level of range(unknowns.length + SPARE_ERROR_TERMS)) {
    for (const termOf of series) {
      equations.push(termOf(level));
      const denominators = equations.map((equation) => fromPolynomial(numeratorAndDenominator(equation)[1]));
      const result = solvePolynomialSystem(equations, unknowns, [...gaps, ...denominators]);
      if (result.kind === "finite") return result.solutions;
    }
  }
  const absent = unknowns.filter((name) => !parametersOf(...equations).includes(name));
  const cause = absent.length > 0 ? `do not depend on ${absent.join(", ")}` : `do not determine ${unknowns.join(", ")}`;
  throw new InputError(
    `the solutions form a continuum: the first ${equations.length} error terms ${cause}; add a node to at, give a value with set, or use for`,
  );
}

function explain(qualified: readonly Assignment[], allReal: () => Assignment[], unknowns: readonly string[]): string {
  const show = (value: Exact): string =>
    isConstant(value) && formatExact(value).includes("root") ? `${toDecimal(value, 12)}…` : formatExact(value);
  const describe = (solution: Assignment): string => {
    const values = unknowns.map((name) => `${name} = ${show(simplify(solution[name]))}`).join(", ");
    return unknowns.length > 1 ? `(${values})` : values;
  };
  const list = (solutions: readonly Assignment[]): string => {
    const shown = solutions.slice(0, MOST_LISTED).map(describe);
    return solutions.length > MOST_LISTED
      ? `${shown.join(", ")} and more`
      : [shown.slice(0, -1).join(", "), shown.at(-1)].join(" and ");
  };
  if (qualified.length > 1)
    return `there are several solutions: ${list(qualified)} ${qualified.length === 2 ? "both" : "all"} qualify; narrow the range with where`;
  const real = allReal();
  if (real.length === 1) return `the only real solution, ${describe(real[0])}, is outside the range`;
  if (real.length > 1) return `every real solution is outside the range: ${list(real)}`;
  const terms = unknowns.length === 1 ? "the leading error term vanishes" : "the leading error terms vanish";
  return `there is no real solution: ${terms} for no real ${unknowns.join(", ")} that keeps the nodes apart and the fit regular`;
}
