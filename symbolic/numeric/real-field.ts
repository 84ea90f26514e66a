import type { OrderedField, Sign } from "../field.js";
import { numeratorOf, quotientToDouble, rationalFromDouble, type Rational } from "../rational.js";

/** Real arithmetic that rounds. Nothing computed in it may be reported as exact. */
export interface RealField<T> extends OrderedField<T> {
  /** The length of the significand. */
  readonly bits: number;
  readonly logMagnitude: (a: T) => number;
  readonly sqrt: (a: T) => T;
  readonly abs: (a: T) => T;
  readonly fromNumber: (value: number) => T;
  readonly toNumber: (a: T) => number;
  readonly toRational: (a: T) => Rational;
}

export const doubles: RealField<number> = {
  bits: 53,
  zero: 0,
  one: 1,
  fromInteger: Number,
  fromRational: (value) => quotientToDouble(numeratorOf(value), value.d),
  fromNumber: (value) => value,
  toNumber: (a) => a,
  toRational: rationalFromDouble,
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  isZero: (a) => a === 0,
  sign: (a): Sign => (a > 0 ? 1 : a < 0 ? -1 : 0),
  logMagnitude: (a) => Math.log2(Math.abs(a)),
};
