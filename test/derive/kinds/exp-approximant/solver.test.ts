import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { derive, emit, toText } from "../../../../derive/index.js";
import { emitted, largestGap, oneStep, pade, recipe } from "../../../support/approximants.js";
import { strictErrors } from "../../../support/emitted.js";

describe("any R, in either form", () => {
  const [M, N] = [
    [
      [2, 1],
      [0, 1],
    ],
    [
      [-3, 1],
      [2, -4],
    ],
  ];
  /** The forcing that makes y(t) = (p(t), 1 − p(t)) a solution. */
  const forcingFor = (p) => (t, out) => {
    const [y, slope] = [p, p.slice(1).map((c, k) => c * (k + 1))].map((side) =>
      side.reduceRight((total, c) => total * t + c, 0),
    );
    M.forEach(([a, b], i) => (out[i] = (a - b) * slope - N[i][0] * y - N[i][1] * (1 - y)));
  };

  test.each(
    [
      pade(3, 4),
      pade(5, 2),
      pade(4, 0),
      "method: repeated-pole, degrees: [4, 5], rule: norsett, index: 2",
      `${pade(2, 2)}, combine: averaged`,
    ].flatMap((keys) => ["partial-fractions", "product"].map((form) => `${keys}, form: ${form}`)),
  )("%s follows every cubic solution exactly", async (keys) => {
    const { solve } = await emitted(keys);
    fc.assert(
      fc.property(fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 4, maxLength: 4 }), (p) => {
        const { y } = solve({ M, N, s: forcingFor(p), y0: [p[0], 1 - p[0]], t0: 0, t1: 1 }, { h: 0.7 });
        const end = p.reduce((a, b) => a + b);
        expect(largestGap(y[2], [end, 1 - end])).toBeLessThan(1e-11);
      }),
      { seed: 1, numRuns: 10 },
    );
  });

  test.each([
    ["method: best-uniform, degrees: [10, 10]", 1e-6],
    ["unitary-8", 1e-2],
  ])("%s, which has no order, follows forcing too", async (keys, most) => {
    const p = [1, 2, -1];
    expect(largestGap(await oneStep(keys, { M, N, s: forcingFor(p) }, [1, 0], 1), [2, -1])).toBeLessThan(most);
  });

  test("the product form keeps the digits that large residues lose", async () => {
    const errorOf = async (more) =>
      Math.abs((await oneStep(pade(20, 20, more), { N: [[-1]] }, [1], 1))[0] - Math.exp(-1));
    expect(await errorOf("")).toBeLessThan(1e-13);
    expect(await errorOf(", form: partial-fractions")).toBeGreaterThan(1e-8);
  });

  test.each(["1e200", "1e-200"])("weights 2 and −1 magnify rounding by 3, even with a pole at %s", (pole) => {
    const text = toText(derive(recipe(`function: "2/(1 - z/${pole})^2 - 1/(1 - z)"`)));
    expect(text.replace(/\s+/g, " ")).toContain("partial fractions, which magnify rounding by 3.");
  });

  test.each(["", ", form: product"])("a repeated pole is factorised once%s", async (more) => {
    const { solve } = await emitted(`method: repeated-pole, degrees: [2, 4], rule: norsett, index: 2${more}`);
    expect(solve({ N, y0: [1, 0], t0: 0, t1: 1 }, { h: 0.1 }).stats).toMatchObject({ factorisations: 1, solves: 40 });
  });

  test("the table of poles sums to R(−4) = (4·0² + 1/3)/3", async () => {
    const { POLES, POLYNOMIAL } = await emitted("swayne-e11");
    const terms = POLES.flatMap(({ pole, residues }) => residues.map(([c], k) => c / (-4 - pole[0]) ** (k + 1)));
    expect(terms.reduce((a, b) => a + b, POLYNOMIAL[0])).toBeCloseTo(1 / 9, 14);
  });
});

describe("the emitted module", () => {
  const span = { y0: [1, 1], t0: 0, t1: 1 };
  const N = [
    [-1, 0],
    [0, -2],
  ];

  test("compiles under strict", () => {
    expect(strictErrors(emit(derive("swayne-l21")), emit(derive(recipe(pade(3, 0)))))).toEqual([]);
  });

  test("takes the user's own solver and product with M", async () => {
    const { solve } = await emitted("mori-6");
    const shifted = (a, b) => (re, im) =>
      [-1, -2].forEach((rate, i) => {
        const [x, y] = [3 - a * rate, -b * rate];
        [re[i], im[i]] = [re[i] * x + im[i] * y, im[i] * x - re[i] * y].map((part) => part / (x * x + y * y));
      });
    const { y } = solve({ shifted, M: (x, out) => out.set(x.map((each) => 3 * each)), ...span }, { steps: 10 });
    expect(largestGap(y[10], [Math.exp(-1 / 3), Math.exp(-2 / 3)])).toBeLessThan(1e-9);
  });

  test("a singular M holds its algebraic row", async () => {
    const [y, z] = await oneStep(
      "swayne-l21",
      {
        M: [
          [1, 0],
          [0, 0],
        ],
        N: [
          [-1, 0],
          [2, -1],
        ],
      },
      [1, 7],
      0.1,
    );
    expect(z).toBeCloseTo(2 * y, 14);
    expect(y).toBeCloseTo(Math.exp(-0.1), 4);
  });

  test("a run ends at t1, either way, and gives any state between", async () => {
    const { t, at, stats } = (await emitted("pade-8-8")).solve({ N, y0: [1, 1], t0: 1, t1: 0 }, { h: 0.3 });
    expect([t.length, t[4], stats.factorisations]).toEqual([5, 0, 8]);
    expect(at(0.5)[1]).toBeCloseTo(Math.E, 12);
    expect(() => at(2)).toThrow("outside the run");
  });

  test.each([
    [{ N: [[-1]] }, "N has 1 rows, but y has 2"],
    [{ N, M: [[1, 0], [1]] }, "row 1 of M has 1 entries"],
    [{ N: { lower: 1, upper: 1, values: [1, 2, 3] } }, "need 6"],
    [
      {
        N: [
          [NaN, 0],
          [0, 1],
        ],
      },
      "not a finite number",
    ],
    [{ N: () => {} }, "shifted"],
    [{ A: N }, "problem.A is unknown"],
    [
      {
        N: [
          [2, 0],
          [0, 1],
        ],
      },
      "singular for the shift σ = 0.5",
    ],
    [
      {
        N: [
          [1.4, 0.6],
          [0.6, 1.4],
        ],
      },
      "singular for the shift",
    ],
    [{ N, s: (t, out) => out.fill(1 / t) }, "forcing s is not finite"],
  ])("refuses %j", async (system, message) => {
    const { solve } = await emitted(pade(1, 1));
    expect(() => solve({ ...system, ...span }, { h: 1 })).toThrow(message);
  });

  test("a run that overflows throws, with the solution so far", async () => {
    const { solve } = await emitted(pade(1, 0));
    const attempt = () => solve({ N: [[1e200]], y0: [1], t0: 0, t1: 5 }, { h: 1 });
    expect(attempt).toThrow(expect.objectContaining({ name: "StepError", t: 1 }));
  });
});
