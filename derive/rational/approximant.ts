import { algebraics, type Algebraic } from "../../symbolic/algebraic/algebraic.js";
import type { Complex } from "../../symbolic/complex.js";
import { exact, isConstant, type Exact } from "../../symbolic/exact.js";
import type { Polynomial } from "../../symbolic/polynomial/polynomial.js";

/** A complex number that is exact, or else a fraction that stands for a value found numerically. */
export interface ComplexValue extends Complex<Algebraic> {
  readonly isExact: boolean;
}

export interface Root {
  readonly value: ComplexValue;
  readonly multiplicity: number;
}

export interface Roots {
  readonly zeros: readonly Root[];
  readonly poles: readonly Root[];
}

/** R = numerator/denominator in lowest terms. The denominator's first nonzero coefficient is 1. */
export interface Approximant {
  readonly numerator: Polynomial<Complex<Exact>>;
  readonly denominator: Polynomial<Complex<Exact>>;
  /** Absent if the coefficients are exact. Otherwise they were found numerically, and reports give this many digits. */
  readonly digits?: number;
  /** All zeros and poles, if the construction has them already. They are then not sought from the coefficients. */
  readonly roots?: Roots;
}

export interface Quotient<T> {
  readonly numerator: Polynomial<T>;
  readonly denominator: Polynomial<T>;
}

export function mapQuotient<T, U>({ numerator, denominator }: Quotient<T>, convert: (value: T) => U): Quotient<U> {
  return { numerator: numerator.map((c) => convert(c)), denominator: denominator.map((c) => convert(c)) };
}

/** The approximant with these real coefficients. */
export function realApproximant(quotient: Quotient<Exact>, digits?: number): Approximant {
  return { ...mapQuotient(quotient, (re) => ({ re, im: algebraics.zero })), ...(digits !== undefined && { digits }) };
}

export function isReal({ numerator, denominator }: Quotient<Complex<Exact>>): boolean {
  return [...numerator, ...denominator].every(({ im }) => exact.isZero(im));
}

export function realParts(approximant: Approximant): Quotient<Exact> {
  return mapQuotient(approximant, ({ re }) => re);
}

/** Whether the coefficients are numbers: they depend on no parameter. */
export function hasNumbers(approximant: Approximant): approximant is Approximant & Quotient<Complex<Algebraic>> {
  return [...approximant.numerator, ...approximant.denominator].every(({ re, im }) => isConstant(re) && isConstant(im));
}
