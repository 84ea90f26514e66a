import fc from "fast-check";
import { expect, test } from "vitest";
import { bigFloats } from "../../../symbolic/numeric/big-float.js";
import { elementary } from "../../../symbolic/numeric/elementary.js";
import { doubles } from "../../../symbolic/numeric/real-field.js";
import { findMaximum, findRoot } from "../../../symbolic/numeric/search.js";

test("both searches find a point that is smooth, flat or a corner", () => {
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 0.99, noNaN: true }), fc.constantFrom(0.2, 1, 2, 7), (at, power) => {
      const size = (x) => Math.abs(x - at) ** power;
      expect(findRoot(doubles, (x) => Math.sign(x - at) * size(x), 0, 1, 1e-13)).toBeCloseTo(at, 12);
      expect(findMaximum(doubles, (x) => -size(x), [0, 1], 1e-10).at).toBeCloseTo(at, 9);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("in big floats, both place π to 60 digits", () => {
  const real = bigFloats(450);
  const { pi, sin, cos } = elementary(real);
  const [from, to] = [2, 4].map(real.fromNumber);
  for (const found of [
    findRoot(real, sin, from, to, 1e-61),
    findMaximum(real, (x) => real.neg(cos(x)), [from, to], 1e-61).at,
  ])
    expect(Math.abs(real.toNumber(real.sub(found, pi)))).toBeLessThan(1e-60);
});

test("ends of one sign are refused", () => {
  expect(() => findRoot(doubles, Math.exp, 0, 1, 1e-9)).toThrow("bracket");
});
