import { describe, expect, it } from "vitest";
import { InputError, leastSquaresPade, sweepResponse } from "../../../../derive/index.js";
import { projectedSolver } from "../../../../derive/kinds/response/derivation/projection.js";
import { solvedTogether } from "../../../../derive/kinds/response/derivation/responses.js";
import { range } from "../../../../symbolic/field.js";
import { complexDoubles, distance, modulus, spaced } from "../../../../symbolic/numeric/doubles.js";
import { gaussian } from "../../../support/data.js";

const { add, sub, div, mul, fromReal, zero } = complexDoubles;
const SIZE = 200;
const h = Math.PI / (SIZE + 1);

/** Linear elements for a string on (0, π), with K times `factor` and a unit load at the first node. */
function string(factor) {
  const tridiagonal = (middle, side) => ({
    size: SIZE,
    entries: range(SIZE).flatMap((i) => [
      [i, i, middle],
      ...[i - 1, i + 1].filter((j) => j >= 0 && j < SIZE).map((j) => [i, j, side]),
    ]),
  });
  return {
    stiffness: tridiagonal(mul(factor, fromReal(2 / h ** 2)), mul(factor, fromReal(-1 / h ** 2))),
    mass: tridiagonal(4 / 6, 1 / 6),
    load: range(SIZE).map((i) => (i === 0 ? 1 : 0)),
  };
}

/** Its response at one node, as a sum over the eigenvectors sin(k·x). */
function modalSum(factor, z, node) {
  return range(SIZE).reduce((total, index) => {
    const angle = (index + 1) * h;
    const stiffness = mul(factor, fromReal((2 * Math.sin(angle / 2)) ** 2 / h ** 2));
    const share = (2 * Math.sin(angle) * Math.sin((node + 1) * angle)) / (SIZE + 1);
    return add(total, div(fromReal(share), sub(stiffness, fromReal((z * (2 + Math.cos(angle))) / 3))));
  }, zero);
}

describe("values of z that share factorisations", () => {
  it.each([
    ["a few resonances", { re: 1, im: 0 }, 2, 20],
    ["damped resonances", { re: 1, im: 0.05 }, 2, 20],
    ["too many resonances for one centre", { re: 1, im: 0 }, 2, 6000],
    ["more resonances than values", { re: 1e-2, im: 0 }, 2, 400],
  ])("each get the response once, over %s", (_, factor, from, to) => {
    const values = spaced(from, to, 101);
    const solved = [...solvedTogether(string(factor), values)];
    expect(solved.map(([z]) => z).sort((a, b) => a - b)).toEqual(values);
    for (const [z, { re, im }] of solved) {
      const expected = modalSum(factor, z, 70);
      expect(distance({ re: re[70], im: im[70] }, expected)).toBeLessThan(1e-7 * modulus(expected));
    }
  });

  it("are all served by one centre if few resonances lie among them, and a far one is not", () => {
    const values = spaced(2, 20, 101);
    const solveAt = projectedSolver(string(fromReal(1)), { re: 11, im: 0.2 }, values);
    expect(values.filter((z) => solveAt(z) === undefined)).toEqual([]);
    expect(solveAt(5000)).toBeUndefined();
  });

  it("are refused if a resonance at the centre has spoilt the space", () => {
    // The third eigenvalue, from the modal sum's denominator.
    const resonance = (3 * (2 * Math.sin(1.5 * h)) ** 2) / h ** 2 / (2 + Math.cos(3 * h));
    const solveAt = projectedSolver(string(fromReal(1)), { re: resonance, im: 1e-11 }, [2, 20]);
    expect([solveAt(2), solveAt(20)]).toEqual([undefined, undefined]);
  });

  it("may have no load, or one that is an eigenvector", () => {
    const values = spaced(2, 3, 21);
    const firstEntries = (load) =>
      Array.from(
        solvedTogether(
          {
            stiffness: [
              [1, 0],
              [0, 4],
            ],
            load,
          },
          values,
        ),
        ([, { re }]) => re[0],
      );
    expect(firstEntries([0, 0]).map(Math.abs)).toEqual(values.map(() => 0));
    expect(firstEntries([1, 0])).toEqual(values.map((z) => expect.closeTo(1 / (1 - z), 14)));
  });
});

it("a sweep refuses factors past the limit as bad input", () => {
  // The factors of a random graph fill in almost wholly.
  const size = 50_000;
  const next = gaussian(1);
  const entries = range(4 * size).map((k) => [k % size, Math.floor(1e9 * Math.abs(next())) % size, 1]);
  const approximant = leastSquaresPade({ stiffness: [[2]], load: [1] }, { degrees: [0, 1] });
  const system = { stiffness: { size, entries }, load: new Float64Array(size).fill(1) };
  expect(() => sweepResponse(system, approximant, { from: 0, to: 1 })).toThrow(
    expect.toSatisfy((error) => error instanceof InputError && /too large/.test(error.message)),
  );
});
