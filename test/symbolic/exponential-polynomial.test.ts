import fc from "fast-check";
import { expect, it } from "vitest";
import {
  differentiate,
  exponentialPolynomials as ring,
  fromWaves,
  signForPositiveArguments,
  wavesOf,
} from "../../symbolic/exponential-polynomial.js";
import { dot } from "../../symbolic/field.js";
import { integers } from "../../symbolic/integer.js";
import { determinant } from "../../symbolic/linear-system.js";
import { determinantByMinors, kernelByMinors } from "../../symbolic/minors.js";
import { ratio } from "../../symbolic/rational.js";

const SEED = { seed: 6, numRuns: 60 };
const small = fc.integer({ min: -3, max: 3 }).map((n) => ratio(n, 2));
const wavesWith = (frequency) =>
  fc.array(fc.record({ coefficient: small, power: fc.nat(2), growth: small, frequency, isSine: fc.boolean() }), {
    maxLength: 4,
  });
const valueAt = (waves, x) =>
  waves.reduce(
    (total, w) =>
      total + w.coefficient * x ** w.power * Math.exp(w.growth * x) * (w.isSine ? Math.sin : Math.cos)(w.frequency * x),
    0,
  );

it("multiplies and differentiates as functions do", () => {
  const property = fc.property(wavesWith(small), wavesWith(small), (f, g) => {
    const product = ring.mul(fromWaves(f), fromWaves(g));
    const at = (x) => valueAt(f, x) * valueAt(g, x);
    expect(valueAt(wavesOf(product), 0.7)).toBeCloseTo(at(0.7), 11);
    expect(valueAt(wavesOf(differentiate(product)), 0.7)).toBeCloseTo((at(0.70001) - at(0.69999)) / 2e-5, 5);
  });
  fc.assert(property, SEED);
});

it("proves only signs that hold", () => {
  const property = fc.property(wavesWith(fc.constant(ratio(0))), (f) => {
    const sign = signForPositiveArguments(fromWaves(f));
    if (sign) for (const x of [0.01, 0.3, 1, 2.5, 9]) expect(Math.sign(valueAt(f, x))).toBe(sign);
  });
  fc.assert(property, { ...SEED, numRuns: 300 });
  const wave = (c, power, growth) => ({
    coefficient: ratio(c),
    power,
    growth: ratio(growth),
    frequency: ratio(0),
    isSine: false,
  });
  expect(signForPositiveArguments(fromWaves([wave(1, 0, 1), wave(-1, 0, 0), wave(-1, 1, 0)]))).toBe(1);
  expect(signForPositiveArguments(fromWaves([wave(1, 0, 1), wave(-1, 0, 0), wave(-2, 1, 0)]))).toBeUndefined();
});

it("expands minors as elimination does", () => {
  const row = fc.array(fc.bigInt(-4n, 4n), { minLength: 4, maxLength: 4 });
  const property = fc.property(fc.array(row, { minLength: 4, maxLength: 4 }), (matrix) => {
    expect(determinantByMinors(integers, matrix)).toBe(determinant(integers, matrix));
    const kernel = kernelByMinors(integers, matrix.slice(1));
    expect(matrix.map((each) => dot(integers, each, kernel))).toEqual([determinant(integers, matrix), 0n, 0n, 0n]);
  });
  fc.assert(property, SEED);
});
