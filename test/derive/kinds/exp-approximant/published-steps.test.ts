import { describe, expect, test } from "vitest";
import {
  emitted,
  expectAll,
  expectPrinted,
  heat,
  largestGap,
  list,
  oneStep,
  pade,
} from "../../../support/approximants.js";

describe("published steps", () => {
  test("Mori's rotation, and Swayne's forced step", async () => {
    expectAll(
      await oneStep(
        "method: continued-fraction, index: 5",
        {
          N: [
            [0, 1],
            [-1, 0],
          ],
        },
        [1, 0],
        1,
      ),
      ["85/157", "-132/157"],
    );
    expectAll(await oneStep("swayne-l21", { N: [[-2]], s: (t, out) => (out[0] = t) }, [1], 0.5), ["0.438050328450352"]);
  });

  test.each([
    [pade(1, 1), [0.121062, 0.262556, 0.197573]],
    ["pade-2-2", [0.008328, 0.205997, 0.350259]],
    ["pade-1-2", [0.058106, 0.232247, 0.298236]],
    ["method: family, degrees: [1, 2], set: {beta: 0.306}", [0.053538, 0.234518, 0.325056]],
    ["method: best-uniform, degrees: [8, 8]", [0.049579, 0.224139, 0.317037]],
    ["makinson", [0.103199, 0.257188, 0.236084]],
  ])("Blue and Gummel's table for %s", async (keys, expected) => {
    const { N, mode } = heat(19);
    const y = await oneStep(
      keys,
      { N },
      mode(1).map((x) => x * x),
      0.1,
    );
    expect([0, 4, 9].map((j) => Number(y[j].toFixed(6)))).toEqual(expected);
  });

  test("Blue and Gummel's twenty steps with β = 0.306", async () => {
    const [{ N, mode, evolved }, { solve }] = [
      heat(19),
      await emitted("method: family, degrees: [1, 2], set: {beta: 0.306}"),
    ];
    const y0 = mode(1).map((x) => x * x);
    expectPrinted(largestGap(solve({ N, y0, t0: 0, t1: 0.5 }, { h: 0.025 }).y[20], evolved(y0, 0.5)), "1.098e-4");
  });

  test.each([
    [pade(4, 4), "2.716e-2"],
    ["method: best-uniform, degrees: [4, 4]", "1.179e-4"],
  ])("the relative error of %s on rough data", async (keys, printed) => {
    const { N, mode, evolved } = heat(20);
    const y0 = list(20, (j) => list(20, (k) => mode(k + 1)[j] / (k + 1)).reduce((a, b) => a + b));
    const expected = evolved(y0, 0.01);
    expectPrinted(largestGap(await oneStep(keys, { N }, y0, 0.01), expected) / Math.max(...expected), printed);
  });

  test.each([
    [1, 4.91e-4, 2037, 9.98e-10],
    [2, 0.0195, 52, 8.612e-10],
    [4, 0.16, 7, 2.863e-10],
    [6, 0.4, 3, 2.868e-10],
    [8, 0.5, 2, 1.973e-11],
  ])("Gallopoulos and Saad's table for diagonal Padé %i", async (n, h, steps, error) => {
    const [{ N, mode, evolved }, { solve }] = [heat(98), await emitted(pade(n, n))];
    const { y, stats } = solve({ N, y0: mode(1), t0: 0, t1: h * steps }, { h, keep: "ends" });
    expect(largestGap(y[1], evolved(mode(1), h * steps)) / error).toBeCloseTo(1, 3);
    expect(stats).toMatchObject({ steps, factorisations: Math.ceil(n / 2), solves: steps * Math.ceil(n / 2) });
  });

  test.each([
    [40, "-1.84349e-6"],
    [80, "-4.76061e-7"],
    [160, "-1.20867e-7"],
  ])("the quasilinear variant in %i steps", async (steps, printed) => {
    const { solveQuasilinear } = await emitted("swayne-l21");
    expectPrinted(
      solveQuasilinear({ G: (y, out) => (out[0] = -y[0]), y0: [1], t0: 0, t1: 1 }, { steps }).y.at(-1)[0] - 0.5,
      printed,
    );
  });
});
