import fc from "fast-check";
import { expect, test } from "vitest";
import { algebraicPolynomials, algebraics, evaluateAt } from "../../symbolic/algebraic/algebraic.js";
import { nthRoot } from "../../symbolic/algebraic/roots.js";
import { product } from "../../symbolic/field.js";
import { integers } from "../../symbolic/integer.js";
import { determinant, multiplyMatrices, nullSpace, solveMatrix } from "../../symbolic/linear-system.js";
import { resultant } from "../../symbolic/polynomial/euclid.js";
import { factorIntegerPolynomial } from "../../symbolic/polynomial/factor.js";
import { integerPolynomials } from "../../symbolic/polynomial/integer-polynomial.js";
import {
  complexAlgebraics,
  isHurwitz,
  positiveSamplePoints,
  rootsInDisc,
} from "../../symbolic/polynomial/root-location.js";
import { polynomialsOver } from "../../symbolic/polynomial/polynomial.js";
import { ratio, rationals } from "../../symbolic/rational.js";
import { holds } from "../support/exact.js";

const small = fc.bigInt({ min: -9n, max: 9n });
const square = (n) => fc.array(fc.array(small, { minLength: n, maxLength: n }), { minLength: n, maxLength: n });

test("factoring recovers a product of polynomials that Eisenstein's criterion shows irreducible", () => {
  const eisenstein = fc
    .tuple(fc.array(small, { maxLength: 5 }), small)
    .map(([middle, k]) => [2n * (2n * k + 1n), ...middle.map((c) => 2n * c), 1n]);
  holds(
    fc.property(fc.array(eisenstein, { minLength: 1, maxLength: 4 }), (factors) => {
      const found = factorIntegerPolynomial(product(integerPolynomials, [[-6n], ...factors]));
      expect(found.flatMap(({ base, exponent }) => Array(exponent).fill(base.join())).sort()).toEqual(
        factors.map(String).sort(),
      );
    }),
    60,
  );
});

test("factoring where every prime splits, and with leading coefficients", () => {
  // The minimal polynomial of √2 + √3 + √5 (Swinnerton-Dyer).
  expect(factorIntegerPolynomial([576n, 0n, -960n, 0n, 352n, 0n, -40n, 0n, 1n])).toHaveLength(1);
  const cyclotomic = factorIntegerPolynomial([-1n, ...Array(29).fill(0n), 1n]);
  expect(cyclotomic.map(({ base }) => base.length - 1)).toEqual([1, 1, 2, 2, 4, 4, 8, 8]);
  const bases = [
    [0n, 1n],
    [-3n, 7n],
    [5n, 1n, 0n, 6n],
  ];
  expect(
    factorIntegerPolynomial(product(integerPolynomials, bases))
      .map(({ base }) => String(base))
      .sort(),
  ).toEqual(bases.map(String).sort());
});

test("a resultant is the product of the differences of the roots", () => {
  const roots = fc.array(small, { minLength: 1, maxLength: 5 });
  holds(
    fc.property(roots, roots, (a, b) => {
      const wanted =
        product(
          integers,
          a.flatMap((x) => b.map((y) => x - y)),
        ) *
        3n ** BigInt(b.length);
      return (
        resultant(
          integers,
          integerPolynomials.scale(integerPolynomials.fromRoots(a), 3n),
          integerPolynomials.fromRoots(b),
        ) === wanted
      );
    }),
  );
});

test("determinants match Laplace's expansion, and solutions and null vectors satisfy their systems", () => {
  const laplace = (m) =>
    m.length === 0
      ? 1n
      : m[0].reduce(
          (total, c, j) => total + (j % 2 ? -c : c) * laplace(m.slice(1).map((row) => row.toSpliced(j, 1))),
          0n,
        );
  holds(
    fc.property(square(4), square(4), (a, b) => {
      const sparse = a.map((row) => row.map((c) => c % 3n));
      expect(determinant(integers, sparse)).toBe(laplace(sparse));
      const [left, right] = [sparse, b].map((m) => m.map((row) => row.map((c) => ratio(c, 5))));
      const solution = solveMatrix(rationals, left, right);
      const kernel = nullSpace(rationals, left, 4);
      expect([solution === undefined, kernel.length > 0]).toEqual(Array(2).fill(laplace(sparse) === 0n));
      if (solution) expect(multiplyMatrices(rationals, left, solution)).toEqual(right);
      for (const vector of kernel)
        expect(
          multiplyMatrices(
            rationals,
            left,
            vector.map((c) => [c]),
          )
            .flat()
            .every(rationals.isZero),
        ).toBe(true);
    }),
  );
});

const gaussianRoots = (most) =>
  fc.array(fc.tuple(fc.integer({ min: -most, max: most }), fc.integer({ min: -most, max: most })), {
    minLength: 1,
    maxLength: 4,
  });

test("Routh's test, degenerate rows included", () => {
  holds(
    fc.property(gaussianRoots(2), (roots) => {
      const factors = roots.map(([a, b]) => (b === 0 ? [-a, 1] : [a * a + b * b, -2 * a, 1]).map((c) => ratio(c)));
      return isHurwitz(product(algebraicPolynomials, factors)) === roots.every(([a]) => a < 0);
    }),
    300,
  );
});

test("the Schur–Cohn test, with roots on the circle", () => {
  const onCircle = fc.array(fc.constantFrom([5, 0], [-5, 0], [3, 4], [0, 5]), { maxLength: 3 });
  holds(
    fc.property(gaussianRoots(4), onCircle, (some, more) => {
      const roots = [...some.slice(1), ...more];
      const p = polynomialsOver(complexAlgebraics).fromRoots(
        roots.map(([a, b]) => ({ re: ratio(a, 5), im: ratio(b, 5) })),
      );
      const sizes = roots.map(([a, b]) => a * a + b * b);
      const boundary = roots.filter((_, i) => sizes[i] === 25).map(String);
      const within = sizes.every((size) => size <= 25);
      expect(
        ["inside", "simple on the circle", "inside or on"].map((condition) => rootsInDisc(algebraics, p, condition)),
      ).toEqual([within && boundary.length === 0, within && new Set(boundary).size === boundary.length, within]);
    }),
    300,
  );
});

test("sample points fall between all positive roots, dyadic and repeated ones too", () => {
  holds(
    fc.property(fc.array(fc.integer({ min: -8, max: 30 }), { minLength: 1, maxLength: 6 }), (eighths) => {
      const samples = positiveSamplePoints(algebraicPolynomials.fromRoots(eighths.map((k) => ratio(k, 8))));
      const edges = [0, ...new Set(eighths.filter((k) => k > 0).sort((a, b) => a - b)), 1e9];
      expect(samples.map((t, i) => t.gt(ratio(edges[i], 8)) && t.lt(ratio(edges[i + 1], 8)))).toEqual(
        edges.slice(1).map(() => true),
      );
    }),
  );
});

test("sample points part irrational roots, however close, and repeated ones", () => {
  const { add, mul, sign, sub } = algebraics;
  const root = fc.record({ whole: fc.integer({ min: -3, max: 6 }), surds: fc.integer({ min: -2, max: 2 }) });
  const gapBits = fc.constantFrom(3n, 50n, 300n);
  holds(
    fc.property(fc.array(root, { minLength: 1, maxLength: 4 }), gapBits, (parts, bits) => {
      const roots = parts.map(({ whole, surds }) => add(ratio(whole), mul(ratio(surds), nthRoot(ratio(2), 2))));
      roots.push(add(roots[0], ratio(1n, 1n << bits)));
      const samples = positiveSamplePoints(algebraicPolynomials.fromRoots(roots));
      const positive = roots.filter((each) => sign(each) > 0);
      const rootsBelow = (t) => positive.filter((each) => sign(sub(each, t)) < 0).length;
      expect(samples.flatMap((t) => [ratio(0), ...positive].filter((each) => sign(sub(each, t)) === 0))).toEqual([]);
      expect(new Set(samples.map(rootsBelow))).toEqual(new Set([...positive.map(rootsBelow), positive.length]));
    }),
  );
});

test("evaluating on whole numerators gives the product of the distances to the roots", () => {
  const { add, mul, sub, isZero } = algebraics;
  const surds = [nthRoot(ratio(2, 3), 3), nthRoot(ratio(5), 2)];
  const fraction = fc.tuple(small, fc.bigInt({ min: 1n, max: 9n })).map(([n, d]) => ratio(n, d));
  const number = fc.tuple(fraction, fraction, fc.nat(1)).map(([a, b, which]) => add(a, mul(b, surds[which])));
  holds(
    fc.property(fc.array(number, { maxLength: 5 }), number, (roots, x) => {
      const expected = product(
        algebraics,
        roots.map((root) => sub(x, root)),
      );
      expect(isZero(sub(evaluateAt(algebraicPolynomials.fromRoots(roots), x), expected))).toBe(true);
    }),
  );
});
