import Decimal from "decimal.js";
import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test } from "vitest";
import { gcd, integerSqrt, splitSquare } from "../../symbolic/integer.js";
import { bigFloats } from "../../symbolic/numeric/big-float.js";
import { complexRoots } from "../../symbolic/numeric/complex-roots.js";
import { quotientToDecimal, quotientToDouble, ratio, rationals, simplestBetween } from "../../symbolic/rational.js";
import { holds } from "../support/exact.js";

const long = fc.bigInt({ min: -(1n << 700n), max: 1n << 700n });
const positive = fc.bigInt({ min: 1n, max: 1n << 300n });
const Precise = Decimal.clone({ precision: 400 });

test("Lehmer's gcd is Euclid's", () => {
  const euclid = (a, b) => (b === 0n ? (a < 0n ? -a : a) : euclid(b, a % b));
  holds(
    fc.property(long, long, positive, (a, b, c) => gcd(a * c, b * c) === euclid(a * c, b * c)),
    300,
  );
});

test("integer square roots and square parts", () => {
  holds(fc.property(positive, (n) => integerSqrt(n) ** 2n <= n && (integerSqrt(n) + 1n) ** 2n > n));
  expect(splitSquare(2n ** 5n * 9n * 7n * 1000003n ** 2n)).toEqual({ outside: 12n * 1000003n, inside: 14n });
});

test("rational arithmetic agrees with fraction.js's own", () => {
  const operations = fc.constantFrom("add", "sub", "mul", "div");
  holds(
    fc.property(long, positive, positive, positive, operations, (a, b, c, d, name) => {
      expect(rationals[name](ratio(a, b), ratio(c, d)).toFraction()).toBe(
        new Fraction(a, b)[name](new Fraction(c, d)).toFraction(),
      );
    }),
  );
});

test("doubles are rounded as the engine rounds a decimal literal, subnormals and ties too", () => {
  holds(
    fc.property(
      fc.bigInt({ min: 1n, max: 10n ** 19n }),
      fc.integer({ min: 0, max: 345 }),
      (n, k) => quotientToDouble(n, 10n ** BigInt(k)) === Number(`${n}e-${k}`),
    ),
    500,
  );
  expect([1n, 3n].map((k) => quotientToDouble(2n ** 53n + k, 1n))).toEqual([2 ** 53, 2 ** 53 + 4]);
  expect(quotientToDouble(10n ** 400n, 1n)).toBe(Infinity);
});

test("decimals are rounded as decimal.js rounds them", () => {
  holds(
    fc.property(long, positive, fc.integer({ min: 1, max: 50 }), (n, d, digits) =>
      new Precise(`${n}`)
        .div(`${d}`)
        .toSignificantDigits(digits, Decimal.ROUND_HALF_EVEN)
        .eq(quotientToDecimal(n, d, digits)),
    ),
  );
  expect(quotientToDecimal(9999n, 10000n, 3)).toBe("1");
});

test("the simplest fraction in an interval has no simpler one beside it", () => {
  holds(
    fc.property(fc.integer({ min: -500, max: 500 }), fc.integer({ min: 1, max: 40 }), (a, width) => {
      const found = simplestBetween(ratio(a, 97), ratio(a + width, 97));
      let d = 1;
      while ((Math.floor((a * d) / 97) + 1) * 97 >= (a + width) * d) d++;
      return Number(found.d) === d && found.gt(ratio(a, 97)) && found.lt(ratio(a + width, 97));
    }),
  );
});

test("big floats are good to their last place", () => {
  const real = bigFloats(200);
  const asDecimal = ({ s, n, d }) => new Precise(`${s * n}`).div(`${d}`);
  holds(
    fc.property(positive, positive, fc.constantFrom("add", "sub", "mul", "div", "sqrt"), (a, b, name) => {
      const [x, y] = [ratio(a, 7), ratio(b, 11)].map(real.fromRational);
      const wanted = asDecimal(real.toRational(x))[name](asDecimal(real.toRational(y)));
      return asDecimal(real.toRational(real[name](x, y)))
        .sub(wanted)
        .abs()
        .lte(wanted.abs().mul(2 ** -199));
    }),
  );
});

test("complex roots of Wilkinson's polynomial", () => {
  const real = bigFloats(200);
  let p = [1n];
  for (let k = 1n; k <= 20n; k++) p = [...p, 0n].map((c, i) => (p[i - 1] ?? 0n) - k * c);
  const { roots, converged } = complexRoots(
    real,
    p.map((c) => ({ re: real.fromInteger(c), im: real.zero })),
  );
  expect(converged).toBe(true);
  expect(roots.map(({ re }) => real.toNumber(re)).sort((a, b) => a - b)).toEqual(p.slice(1).map((_, i) => i + 1));
});
