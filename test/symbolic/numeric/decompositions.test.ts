import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { complexOver, type Complex } from "../../../symbolic/complex.js";
import { dot, product, range } from "../../../symbolic/field.js";
import { determinant } from "../../../symbolic/linear-system.js";
import { bigFloats } from "../../../symbolic/numeric/big-float.js";
import { eigenvalues } from "../../../symbolic/numeric/eigenvalues.js";
import { leastSquares } from "../../../symbolic/numeric/qr.js";
import { doubles } from "../../../symbolic/numeric/real-field.js";
import { singularValues, smallestSingularVector } from "../../../symbolic/numeric/svd.js";

const field = complexOver(doubles);
const lift = (rows: number[][]) => rows.map((row) => row.map(field.fromReal));
const norm = (v: Complex<number>[]) => Math.hypot(...v.flatMap(({ re, im }) => [re, im]));
const times = (a: Complex<number>[][], x: Complex<number>[]) => a.map((row) => dot(field, row, x));
const entry = fc.record({ re: fc.integer({ min: -2, max: 2 }), im: fc.integer({ min: -1, max: 1 }) });
const matrix = (m: number, n: number) =>
  fc.array(fc.array(entry, { minLength: n, maxLength: n }), { minLength: m, maxLength: m });
const side = fc.integer({ min: 1, max: 6 });
const options = { seed: 8, numRuns: 150 };

describe("least squares", () => {
  it("fits the regression line", () => {
    const [intercept, slope] = leastSquares(doubles, lift([1, 2, 3, 4].map((x) => [1, x])), lift([[6, 5, 7, 10]])[0]);
    expect(intercept.re).toBeCloseTo(3.5, 13);
    expect(slope.re).toBeCloseTo(1.4, 13);
  });

  it("leaves a residual orthogonal to the columns", () => {
    const property = fc.property(matrix(9, 4), (rows) => {
      const [a, b] = [rows.map((row) => row.slice(1)), rows.map((row) => row[0])];
      const residual = times(a, leastSquares(doubles, a, b)).map((x, i) => field.conjugate(field.sub(x, b[i])));
      expect(
        norm(
          range(3).map((j) =>
            dot(
              field,
              residual,
              a.map((row) => row[j]),
            ),
          ),
        ),
      ).toBeLessThan(1e-12);
    });
    fc.assert(property, options);
  });
});

describe("singular values", () => {
  it("gives orthonormal vectors whose images are orthogonal, for any shape and rank", () => {
    const property = fc.property(
      fc.tuple(side, side).chain(([m, n]) => matrix(m, n)),
      (a) => {
        const { values, vectors } = singularValues(doubles, a);
        const overlap = (u: Complex<number>[], v: Complex<number>[]) => norm([dot(field, u.map(field.conjugate), v)]);
        vectors.forEach((u, i) =>
          vectors.forEach((v, j) => {
            expect(overlap(u, v)).toBeCloseTo(i === j ? 1 : 0, 12);
            expect(overlap(times(a, u), times(a, v))).toBeCloseTo(i === j ? values[i] ** 2 : 0, 11);
          }),
        );
        expect(norm(times(a, smallestSingularVector(doubles, a)))).toBeCloseTo(Math.min(...values), 12);
      },
    );
    fc.assert(property, options);
  });

  it("finds the golden ratio to 50 digits", () => {
    const real = bigFloats(200);
    const { one, zero } = complexOver(real);
    const [phi] = singularValues(real, [
      [one, one],
      [zero, one],
    ]).values;
    expect(real.logMagnitude(real.sub(real.mul(phi, phi), real.add(phi, real.one)))).toBeLessThan(-190);
  });
});

describe("eigenvalues", () => {
  it("finds the roots of unity from a cyclic shift", () => {
    const values = eigenvalues(doubles, lift(range(8).map((i) => range(8).map((j) => +(j === (i + 1) % 8)))));
    const turns = values.map(({ re, im }) => ((Math.atan2(im, re) * 4) / Math.PI + 8.5) % 8).sort((x, y) => x - y);
    turns.forEach((turn, k) => expect(turn).toBeCloseTo(k + 0.5, 12));
  });

  it.each([false, true])("factorises the characteristic polynomial (pencil: %s)", (isPencil) => {
    const z = { re: 0.3, im: 7 };
    const property = fc.property(
      side.chain((n) => fc.tuple(matrix(n, n), matrix(n, n))),
      ([a, other]) => {
        const b = isPencil ? other : a.map((row, i) => row.map((_, j) => field.fromReal(+(i === j))));
        fc.pre(norm([determinant(field, b)]) > 0.5);
        const factors = eigenvalues(doubles, a, isPencil ? b : undefined).map((value) => field.sub(z, value));
        const shifted = a.map((row, i) => row.map((x, j) => field.sub(field.mul(z, b[i][j]), x)));
        const ratio = field.div(product(field, [determinant(field, b), ...factors]), determinant(field, shifted));
        expect(norm([field.sub(ratio, field.one)])).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, options);
  });
});
