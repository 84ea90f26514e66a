import fc from "fast-check";
import { expect, test } from "vitest";
import { exactValue } from "../../../derive/index.js";
import { product } from "../../../symbolic/field.js";
import { coefficientBounds, isSurelyHurwitz } from "../../../symbolic/polynomial/enclosed.js";
import { polynomialsOver } from "../../../symbolic/polynomial/polynomial.js";
import { ratio, rationals } from "../../../symbolic/rational.js";

test("Routh's table in intervals tells products of stable quadratics from all others", () => {
  const factors = fc.array(fc.tuple(fc.integer({ min: 1, max: 99 }), fc.integer({ min: -1, max: 12 })), {
    minLength: 1,
    maxLength: 8,
  });
  fc.assert(
    fc.property(factors, (pairs) => {
      const p = product(
        polynomialsOver(rationals),
        pairs.map(([c, b]) => [ratio(c, 7), ratio(b, 1000), ratio(1)]),
      );
      expect(isSurelyHurwitz(p)).toBe(pairs.every(([, b]) => b > 0));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("the bounds enclose an irrational coefficient tightly, and keep a zero", () => {
  const [lower, upper] = coefficientBounds(
    ["1", "0", "-sqrt(2)"].map((text) => exactValue(text)),
    64,
  );
  const one = (lower[0] + upper[0]) / 2n;
  expect([lower[1], upper[1]]).toEqual([0n, 0n]);
  expect(upper[2] < 0n && upper[2] ** 2n < 2n * one ** 2n && 2n * one ** 2n < lower[2] ** 2n).toBe(true);
  expect((upper[2] - lower[2]) << 60n < one).toBe(true);
});
