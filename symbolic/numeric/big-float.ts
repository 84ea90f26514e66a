import { abs, bitLength, integerSqrt, signOf } from "../integer.js";
import { dyadic, numeratorOf, quotientToDouble, rationalFromDouble, type Rational } from "../rational.js";
import type { RealField } from "./real-field.js";

/** mantissa·2^exponent. A nonzero mantissa has exactly the `bits` of its field. */
export interface BigFloat {
  readonly mantissa: bigint;
  readonly exponent: number;
}

export interface BigFloatField extends RealField<BigFloat> {
  /** mantissa·2^exponent, rounded to this field. Values of another precision must come in through it. */
  readonly fromParts: (mantissa: bigint, exponent: number) => BigFloat;
}

/** The bits that hold this many decimal digits. */
export function bitsForDigits(digits: number): number {
  return Math.ceil(digits * Math.log2(10));
}

/** Binary floating point on BigInt, good to one unit in the last of `bits` places. */
export function bigFloats(bits: number): BigFloatField {
  const zero: BigFloat = { mantissa: 0n, exponent: 0 };
  const width = BigInt(bits);
  const top = 1n << width;
  const probe = Math.max(0, bits - 28);

  /** `excess` is a guess at how many bits are too many; a near guess spares counting them all. */
  const normalise = (mantissa: bigint, exponent: number, excess: number): BigFloat => {
    if (mantissa === 0n) return zero;
    const size = abs(mantissa);
    const lead = Number(size >> BigInt(probe + excess));
    const drop = (lead >= 1 && lead < 2 ** 32 ? probe + excess + 32 - Math.clz32(lead) : bitLength(size)) - bits;
    if (drop <= 0) return { mantissa: drop === 0 ? mantissa : mantissa << BigInt(-drop), exponent: exponent + drop };
    const rounded = ((size >> BigInt(drop - 1)) + 1n) >> 1n;
    const kept = rounded === top ? top >> 1n : rounded;
    return { mantissa: mantissa < 0n ? -kept : kept, exponent: exponent + drop + (rounded === top ? 1 : 0) };
  };
  const fromParts = (mantissa: bigint, exponent: number): BigFloat => normalise(mantissa, exponent, 0);
  const neg = (a: BigFloat): BigFloat => ({ mantissa: -a.mantissa, exponent: a.exponent });
  const add = (a: BigFloat, b: BigFloat): BigFloat => {
    if (a.mantissa === 0n || b.mantissa === 0n) return a.mantissa === 0n ? b : a;
    const gap = a.exponent - b.exponent;
    if (gap < 0) return add(b, a);
    return gap > bits + 1 ? a : normalise((a.mantissa << BigInt(gap)) + b.mantissa, b.exponent, gap);
  };
  const div = (a: BigFloat, b: BigFloat): BigFloat =>
    normalise((a.mantissa << (width + 2n)) / b.mantissa, a.exponent - b.exponent - bits - 2, 2);
  const fromRational = (value: Rational): BigFloat => {
    const shift = Math.max(0, bits + 2 + bitLength(value.d) - bitLength(value.n));
    return fromParts((numeratorOf(value) << BigInt(shift)) / value.d, -shift);
  };
  const logMagnitude = ({ mantissa, exponent }: BigFloat): number =>
    Math.log2(Math.abs(Number(mantissa >> BigInt(bits - 53)))) + exponent + bits - 53;

  return {
    bits,
    zero,
    one: fromParts(1n, 0),
    fromParts,
    fromInteger: (value) => fromParts(BigInt(value), 0),
    fromRational,
    fromNumber: (value) => fromRational(rationalFromDouble(value)),
    toNumber: ({ mantissa, exponent }) => {
      // Far outside the range of doubles, only the side matters.
      const clamped = Math.max(-bits - 1200, Math.min(1200, exponent));
      return clamped >= 0 ? Number(mantissa << BigInt(clamped)) : quotientToDouble(mantissa, 1n << BigInt(-clamped));
    },
    toRational: (a) => dyadic(a.mantissa, a.exponent),
    add,
    sub: (a, b) => add(a, neg(b)),
    mul: (a, b) => normalise(a.mantissa * b.mantissa, a.exponent + b.exponent, bits),
    div,
    neg,
    abs: (a) => (a.mantissa < 0n ? neg(a) : a),
    sqrt: ({ mantissa, exponent }) => {
      if (mantissa < 0n) throw new RangeError("square root of a negative number");
      const shift = bits + 4 + ((exponent - bits) & 1);
      return normalise(integerSqrt(mantissa << BigInt(shift)), (exponent - shift) / 2, 2);
    },
    isZero: (a) => a.mantissa === 0n,
    sign: (a) => signOf(a.mantissa),
    logMagnitude,
  };
}
