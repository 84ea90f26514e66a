import { compare, type Algebraic } from "../../symbolic/algebraic/algebraic.js";
import { polynomialWithRoots } from "../../symbolic/algebraic/conjugates.js";
import { checkpoint } from "../../symbolic/budget.js";
import { exact, exactPolynomials, isConstant, parameter, parametersOf, type Exact } from "../../symbolic/exact.js";
import { product, range } from "../../symbolic/field.js";
import { rowReduce } from "../../symbolic/linear-system.js";
import { exactRoots, type Assignment } from "../../symbolic/polynomial-system.js";
import { nodesOf } from "./interpolation.js";
import type { Comparison } from "./parameters.js";
import type { PlannedFormula } from "./plan.js";
import { sameNode } from "./sample.js";

const { mul, monomial, integral, evaluate } = exactPolynomials;

/**
 * With one value of y, and free nodes that are plain collocation points, the error terms are the moments ∫tᵐπ(t)dt of the
 * node polynomial π, and so are linear in the coefficients of its free factor. Returns that factor's distinct real roots,
 * or undefined where this route does not apply.
 */
export function optimalNodes(formulas: readonly PlannedFormula[], unknowns: readonly string[]): Exact[] | undefined {
  const { data } = formulas[0];
  if (data === undefined || formulas.some((formula) => formula.data !== data)) return undefined;
  const isFixed = (node: Exact): boolean => !parametersOf(node).some((name) => unknowns.includes(name));
  const free = data.filter(({ node }) => !isFixed(node));
  const isPlain = (name: string): boolean =>
    free.some(({ derivative, node }) => derivative === 1 && sameNode(node, parameter(name)));
  const isHermite = data.every(
    ({ derivative, node }) => derivative < 2 || nodesOf(data, derivative - 1).includes(node),
  );
  const starts = nodesOf(data, 0);
  if (starts.length !== 1 || free.length !== unknowns.length || !unknowns.every(isPlain) || !isHermite)
    return undefined;
  if (!formulas.every(({ target }) => isFixed(target.node))) return undefined;

  const orders = [...new Set(data.map(({ derivative }) => derivative))].filter((order) => order > 0);
  const fixedFactor = product(
    exactPolynomials,
    orders.map((order) => polynomialWithRoots(nodesOf(data, order).filter(isFixed))),
  );
  const n = unknowns.length;
  const antiderivatives = range(2 * n + 2).map((m) => integral(mul(monomial(m), fixedFactor)));
  const moment = (m: number, end: Exact): Exact =>
    exact.sub(evaluate(antiderivatives[m], end), evaluate(antiderivatives[m], starts[0]));
  const conditions: Exact[][] = [];
  for (const level of range(n + 2)) {
    for (const { target } of formulas) {
      conditions.push(range(n + 1).map((j) => moment(level + j, target.node)));
      if (conditions.length < n) continue;
      const { rows, pivots } = rowReduce(exact, conditions, n + 1);
      if (pivots.includes(n)) return [];
      if (pivots.length === n)
        return exactRoots([...range(n).map((j) => exact.neg(rows[j][n])), exact.one], unknowns[0]);
    }
  }
  return undefined;
}

/**
 * The ways to give each unknown its own root that the ranges allow. Roots are placed in ascending order, so that a
 * chain a < b < c leaves one choice at each turn.
 */
export function* assignments(
  roots: readonly Exact[],
  unknowns: readonly string[],
  comparisons: readonly Comparison[],
  isAllowed: (partial: Assignment, latest: string) => boolean,
): Generator<Assignment> {
  if (roots.length < unknowns.length) return;
  const isOrdered = roots.every(isConstant);
  const sorted = isOrdered ? (roots as Algebraic[]).toSorted(compare) : roots;
  const lesser = (name: string): string[] =>
    comparisons.flatMap(({ value, operator }) => {
      const [low, high] = operator.startsWith(">") ? value.toReversed() : value;
      const isLink =
        isOrdered && /[<>]/.test(operator) && low.kind === "name" && high.kind === "name" && high.name === name;
      return isLink && low.name !== name && unknowns.includes(low.name) ? [low.name] : [];
    });
  const options = unknowns.map((name) => ({
    name,
    after: lesser(name),
    fits: sorted.map((root) => isAllowed({ [name]: root }, name)),
  }));
  function* extend(partial: Assignment, k: number): Generator<Assignment> {
    checkpoint("matching nodes to their ranges");
    const open = options.filter(({ name }) => !Object.hasOwn(partial, name));
    if (open.length === 0) yield partial;
    if (open.some(({ fits }) => !fits.includes(true, k))) return;
    for (const { name, after, fits } of open) {
      const next = { ...partial, [name]: sorted[k] };
      if (fits[k] && after.every((other) => Object.hasOwn(partial, other)) && isAllowed(next, name))
        yield* extend(next, k + 1);
    }
  }
  yield* extend({}, 0);
}
