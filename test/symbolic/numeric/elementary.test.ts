import Decimal from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bigFloats } from "../../../symbolic/numeric/big-float.js";
import { elementary, reproducible } from "../../../symbolic/numeric/elementary.js";
import { doubles } from "../../../symbolic/numeric/real-field.js";

const Wide = Decimal.clone({ precision: 130 });
const real = bigFloats(200);
const functions = elementary(real);
const toWide = ({ mantissa, exponent }) => new Wide(String(mantissa)).mul(new Wide(2).pow(exponent));
const expectClose = (ours, theirs) =>
  expect(
    toWide(ours)
      .sub(theirs)
      .abs()
      .lte(theirs.abs().mul(2 ** -198)),
  ).toBe(true);
const numbers = fc
  .tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.integer({ min: -25, max: -6 }))
  .map(([digits, exponent]) => real.fromNumber((digits || 1) * 10 ** exponent));

test("big floats agree with decimal.js to the last places", () => {
  fc.assert(
    fc.property(numbers, numbers, (x, y) => {
      for (const name of ["exp", "sin", "cos"]) expectClose(functions[name](x), toWide(x)[name]());
      expectClose(functions.log(real.abs(x)), toWide(x).abs().ln());
      expectClose(functions.atan2(y, x), Wide.atan2(toWide(y), toWide(x)));
    }),
    { seed: 1, numRuns: 25 },
  );
});

test("results near a zero keep their relative accuracy", () => {
  const nearOne = real.add(real.one, real.fromNumber(1e-50));
  expectClose(functions.pi, Wide.acos(-1));
  expectClose(functions.sin(functions.pi), Wide.acos(-1).sub(toWide(functions.pi)));
  expectClose(functions.log(nearOne), toWide(nearOne).ln());
});

test("the axes and the edges of the domains", () => {
  const { zero, one, neg } = real;
  expect([functions.exp(zero), functions.cos(zero)]).toEqual([one, one]);
  expect([functions.sin(zero), functions.log(one), functions.atan2(zero, one)]).toEqual([zero, zero, zero]);
  expect(functions.exp(real.fromNumber(-1e30))).toEqual(zero);
  expect(real.toNumber(functions.atan2(zero, neg(one)))).toBe(Math.PI);
  expect(real.toNumber(functions.atan2(neg(one), zero))).toBe(-Math.PI / 2);
  expect(() => functions.log(zero)).toThrow("positive");
});

test("doubles have both the machine's functions and reproducible ones", () => {
  expect(elementary(doubles).log(2)).toBe(Math.LN2);
  expect([reproducible(doubles).exp(1), reproducible(doubles).pi]).toEqual([Math.E, Math.PI]);
});
