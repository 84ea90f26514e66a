import { InputError } from "../../symbolic/errors.js";
import {
  asPolynomialIn,
  exact,
  exactPolynomials,
  fromPolynomial,
  numeratorAndDenominator,
  parameter,
  type Exact,
} from "../../symbolic/exact.js";
import { range } from "../../symbolic/field.js";
import { reduceFractionFree } from "../../symbolic/linear-system.js";
import { solvePolynomialSystem, type Assignment } from "../../symbolic/polynomial-system.js";

const SPARE_ERROR_TERMS = 3;

/** The k-th error term of a formula, counting from 0 at the first that does not vanish identically. */
export type ErrorSeries = (k: number) => Exact;

export function continuum(cause: string): InputError {
  return new InputError(
    `the solutions form a continuum: the error terms ${cause}; add a node to at, give a value with set, or use for`,
  );
}

/** Whether enough equations that all hold unknowns have a singular Jacobian, so that no number of such could determine them. */
function areDependent(equations: readonly Exact[], unknowns: readonly string[]): boolean {
  const numerators = equations
    .filter((equation) => !exact.isZero(equation))
    .map((equation) => fromPolynomial(numeratorAndDenominator(equation)[0]));
  const slope = (value: Exact, name: string): Exact =>
    exactPolynomials.evaluate(exactPolynomials.derivative(asPolynomialIn(value, name) ?? []), parameter(name));
  const jacobian = numerators.map((value) => unknowns.map((name) => slope(value, name)));
  if (unknowns.length === 1 || jacobian.some((row) => row.every(exact.isZero))) return false;
  return (
    reduceFractionFree(exact, jacobian, unknowns.length, false).pivots.length <
    Math.min(unknowns.length, jacobian.length)
  );
}

/** Zeroes error terms, one formula after another, until the solutions at which no gap vanishes are finitely many. */
export function eliminate(
  series: readonly ErrorSeries[],
  unknowns: readonly string[],
  gaps: readonly Exact[],
): Assignment[] {
  const equations: Exact[] = [];
  for (const level of range(unknowns.length + SPARE_ERROR_TERMS)) {
    for (const termOf of series) {
      equations.push(termOf(level));
      const denominators = equations.map((equation) => fromPolynomial(numeratorAndDenominator(equation)[1]));
      const result = solvePolynomialSystem(equations, unknowns, [...gaps, ...denominators]);
      if (result.kind === "continuum") continue;
      if (result.solutions.length > 0 || !areDependent(equations, unknowns)) return result.solutions;
      throw continuum("depend only on a combination of the parameters");
    }
  }
  throw continuum(`do not determine the parameters, even when ${equations.length} of them vanish`);
}
