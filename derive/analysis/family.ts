import { algebraics, compare, type Algebraic } from "../../symbolic/algebraic/algebraic.js";
import { pointsBetween } from "../../symbolic/algebraic/approximate.js";
import { realRoots } from "../../symbolic/algebraic/roots.js";
import { simplest } from "../../symbolic/algebraic/simplest.js";
import { unlessRefused } from "../../symbolic/errors.js";
import {
  clearParameterDenominators,
  exactPolynomials,
  numeratorAndDenominator,
  parameterPolynomials,
  substitute,
  type Exact,
  type ParameterPolynomial,
} from "../../symbolic/exact.js";
import { criticalPolynomials, resultantIn } from "../../symbolic/multivariate/eliminate.js";
import { isNested } from "../../symbolic/multivariate/multivariate.js";
import { leading, type Polynomial } from "../../symbolic/polynomial/polynomial.js";
import { isSatisfied, type Constraint } from "../formula/parameters.js";
import { reducedCharacteristic, type Characteristic } from "./characteristic.js";
import { crossingPolynomial, DISTANCE, growsAt, scanRay, type RayScan } from "./growth.js";
import { aStability, IMAGINARY_AXIS, NEGATIVE_AXIS, vanishesAtInfinity, type Verdict } from "./verdicts.js";
import { firstCharacteristic, rootCondition } from "./zero-stability.js";

/** An end that is undefined is infinite. A single value has from = to. */
export interface Interval {
  readonly from: Algebraic | undefined;
  readonly to: Algebraic | undefined;
  readonly fromIncluded: boolean;
  readonly toIncluded: boolean;
}

export interface FamilyRanges {
  readonly parameter: string;
  /** The values in the recipe's range at which the scheme is defined. */
  readonly domain: readonly Interval[];
  readonly zeroStableWhen: readonly Interval[];
  readonly aStableWhen: readonly Interval[];
  readonly lStableWhen: readonly Interval[];
}

export interface Family {
  readonly parameter: string;
  readonly characteristic: Characteristic;
  readonly constraints?: readonly Constraint[];
  /** The family has no member where one of these divides by zero. */
  readonly coefficients?: readonly Exact[];
}

const ring = parameterPolynomials;

/** The distinct real roots of polynomials in the one parameter, ascending. */
function rootsOfAll(polynomials: readonly ParameterPolynomial[]): Algebraic[] {
  const roots = polynomials.flatMap((p) => (isNested(p) ? realRoots(p.coefficients as Polynomial<Algebraic>) : []));
  return roots
    .map(simplest)
    .sort(compare)
    .filter((root, i, sorted) => i === 0 || compare(sorted[i - 1], root) !== 0);
}

/** The parameter's values at which a verdict can change: roots of leading coefficients, discriminants and resultants. */
function verdictCuts(characteristic: Characteristic): ParameterPolynomial[] {
  const cleared = clearParameterDenominators(characteristic.flat());
  let next = 0;
  const phi = characteristic.map((p) => cleared.slice(next, (next += p.length)));
  const inDistance = phi.map((p) => ring.fromCoefficients(DISTANCE, p));
  const crossings = ring.coefficientsIn(crossingPolynomial(phi, IMAGINARY_AXIS), DISTANCE);
  const awayFromZero = crossings.slice(crossings.findIndex((c) => !ring.isZero(c)));
  // Growth is the same at z and its conjugate, so an even polynomial can be taken in t².
  const inSquares = awayFromZero.every((c, k) => k % 2 === 0 || ring.isZero(c))
    ? awayFromZero.filter((_, k) => k % 2 === 0)
    : awayFromZero;
  const rho = phi.map((p) => p[0] ?? ring.zero);
  return [
    ...(crossings.length === 0
      ? []
      : [inSquares[0], ...criticalPolynomials(DISTANCE, ring.fromCoefficients(DISTANCE, inSquares))]),
    ...phi.flatMap((p) => p.slice(-1)),
    // Where a pole cancels.
    ...inDistance.slice(0, -1).map((p) => resultantIn(DISTANCE, p, leading(inDistance))),
    crossingPolynomial(
      rho.map((c) => [c]),
      IMAGINARY_AXIS,
    ),
    ...criticalPolynomials(DISTANCE, ring.fromCoefficients(DISTANCE, rho)),
  ];
}

/** Joins the cells where something holds. Cells alternate: piece, cut, piece, …, piece. */
function intervalsWhere(holds: readonly boolean[], cuts: readonly Algebraic[]): Interval[] {
  return holds.flatMap((isIn, first) => {
    if (!isIn || holds[first - 1]) return [];
    const last = [...holds, false].indexOf(false, first) - 1;
    return {
      from: cuts[Math.floor((first - 1) / 2)],
      to: cuts[Math.floor(last / 2)],
      fromIncluded: first % 2 === 1,
      toIncluded: last % 2 === 1,
    };
  });
}

/** Cuts the parameter's line at the roots of some polynomials, and takes a member in each piece and at each cut, if there is one. */
function cellsOf(
  { parameter, characteristic, constraints = [], coefficients = [] }: Family,
  critical: readonly ParameterPolynomial[],
): { cuts: Algebraic[]; members: (Characteristic<Algebraic> | undefined)[] } {
  const denominators = [...coefficients, ...characteristic.flat()]
    .map((value) => numeratorAndDenominator(value)[1])
    .filter(isNested);
  const singular = rootsOfAll(denominators);
  const ends = constraints.flatMap(({ difference }) => numeratorAndDenominator(difference));
  const cuts = rootsOfAll([...denominators, ...ends, ...critical]);
  const points = pointsBetween(cuts).flatMap((sample, i): Algebraic[] =>
    i < cuts.length ? [sample, cuts[i]] : [sample],
  );

  const members = points.map((value) => {
    const at = { [parameter]: value };
    const isInRange = unlessRefused(() =>
      constraints.every(
        ({ difference, operator }) => isSatisfied({ operator, difference: substitute(difference, at) }) !== false,
      ),
    );
    if (!isInRange || singular.some((root) => algebraics.isZero(algebraics.sub(root, value)))) return undefined;
    return characteristic.map((p) => exactPolynomials.of(p.map((c) => substitute(c, at)))) as Characteristic<Algebraic>;
  });
  return { cuts, members };
}

/** Where a one-step family does not grow on the negative real axis: there, Q − P and Q + P have one sign. */
export function a0StableRange(family: Family): Interval[] {
  const [minusP, Q] = family.characteristic;
  const sides = [exactPolynomials.add(Q, minusP), exactPolynomials.sub(Q, minusP)].map(clearParameterDenominators);
  const trimmed = sides
    .map((side) => side.slice(side.findIndex((c) => !ring.isZero(c))))
    .filter((side) => side.length > 0);
  const inDistance = trimmed.map((side) => ring.fromCoefficients(DISTANCE, side));
  const { cuts, members } = cellsOf(family, [
    ...trimmed.map((side) => side[0]),
    ...inDistance.flatMap((side) => criticalPolynomials(DISTANCE, side)),
    ...inDistance.slice(1).map((side) => resultantIn(DISTANCE, inDistance[0], side)),
  ]);
  const growthOf = (phi: Characteristic<Algebraic>): RayScan["growth"] => scanRay(phi, NEGATIVE_AXIS).growth;
  const onPieces = members.map((phi, i) => (phi && i % 2 === 0 ? { growth: growthOf(phi) } : undefined));
  const holds = members.map((phi, i) => {
    if (phi === undefined || i % 2 === 0) return phi !== undefined && !onPieces[i]?.growth;
    const neighbours = [onPieces[i - 1], onPieces[i + 1]].flatMap((piece) => piece ?? []);
    if (neighbours.some(({ growth }) => !growth)) return true;
    const growsNear = ({ growth }: (typeof neighbours)[number]): boolean =>
      growth !== undefined && growsAt(algebraics, phi, { re: algebraics.neg(growth.at), im: algebraics.zero });
    return !neighbours.some(growsNear) && !growthOf(phi);
  });
  return intervalsWhere(holds, cuts);
}

/** Cuts the parameter's line where a verdict can change, then decides each piece at one point, and each cut. */
export function familyRanges(family: Family): FamilyRanges {
  const { parameter, characteristic } = family;
  const { cuts, members } = cellsOf(family, verdictCuts(characteristic));
  const zeroStable = members.map((phi) => phi !== undefined && rootCondition(firstCharacteristic(phi)).holds);
  const decide = (phi: Characteristic<Algebraic>): Verdict =>
    aStability(reducedCharacteristic(phi) as Characteristic<Algebraic>, { holds: true });
  const onPieces = members.map((phi, i) => (phi && zeroStable[i] && i % 2 === 0 ? decide(phi) : undefined));
  const aStable = members.map((phi, i) => {
    if (phi === undefined || !zeroStable[i] || i % 2 === 0) return onPieces[i]?.holds ?? false;
    // A limit of stable schemes does not grow, and a neighbour's witness often serves; both spare work in a large field.
    const neighbours = [onPieces[i - 1], onPieces[i + 1]];
    if (neighbours.some((verdict) => verdict?.holds)) return true;
    if (
      phi.length === 2 &&
      neighbours.some((verdict) => verdict?.holds === false && growsAt(algebraics, phi, verdict.witness.z))
    )
      return false;
    return decide(phi).holds;
  });
  return {
    parameter,
    domain: intervalsWhere(members.map(Boolean), cuts),
    zeroStableWhen: intervalsWhere(zeroStable, cuts),
    aStableWhen: intervalsWhere(aStable, cuts),
    lStableWhen: intervalsWhere(
      members.map((phi, i) => aStable[i] && vanishesAtInfinity(phi as Characteristic<Algebraic>)),
      cuts,
    ),
  };
}

/** True if it holds on the whole domain, false if nowhere, and undefined if that depends on the parameter. */
export function holdsThroughout(when: readonly Interval[], domain: readonly Interval[]): boolean | undefined {
  const isSameEnd = (a?: Algebraic, b?: Algebraic): boolean => (a && b ? compare(a, b) === 0 : a === b);
  const isSame = (a: Interval, b: Interval): boolean =>
    isSameEnd(a.from, b.from) &&
    isSameEnd(a.to, b.to) &&
    a.fromIncluded === b.fromIncluded &&
    a.toIncluded === b.toIncluded;
  if (when.length === 0) return false;
  return when.length === domain.length && when.every((interval, i) => isSame(interval, domain[i])) ? true : undefined;
}
