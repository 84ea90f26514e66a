import { describe, expect, test } from "vitest";
import { format } from "../../../../derive/index.js";
import { padeOfExp } from "../../../../derive/kinds/exp-approximant/derivation/exact-forms.js";
import { momentsOf } from "../../../../derive/kinds/exp-approximant/solver/weights.js";
import { expectAll, pade, report, value } from "../../../support/approximants.js";

describe("forcing weights", () => {
  test("Q times the moments of Padé (2, 2)", () => {
    const moments = momentsOf(padeOfExp(2, 2), 4).map((p) => p.map((c) => format(c)).join());
    expect(moments).toEqual(["1", "1/2,-1/12", "1/3,-1/12", "1/4,-1/12"]);
  });

  test.each([
    ["swayne-l21", ["1 - 1/sqrt(2), (1 - 1/sqrt(2))*(sqrt(2) - 1)", "1/sqrt(2), 1/2 - 1/sqrt(2)"], 1],
    [pade(0, 2, ", nodes: [0, 1]"), ["1/2", "1/2, -1/2"], 1],
    ["pade-1-2", ["3/4", "1/4, -1/6"], 2],
    [pade(2, 2, ", nodes: [(3 - sqrt(3))/6, (3 + sqrt(3))/6]"), ["1/2, sqrt(3)/12", "1/2, -sqrt(3)/12"], 2],
    ["pade-2-2", ["1/6, 1/12", "2/3", "1/6, -1/12"], 3],
    ["swayne-e11", ["1/6, 0, -5/96", "2/3, -1/3", "1/6, -1/6, 1/32"], 2],
  ])("Q·W of %s", (keys, expected, degree) => {
    const { weights, exactnessDegree } = report(keys).stepper;
    expected.forEach((row, i) => expectAll(weights[i].map(value), row.split(", ")));
    expect(exactnessDegree).toBe(degree);
  });

  test.each([
    [pade(0, 2, ", nodes: [0, 1]"), "1/2, 1/2, 1, -1, 1/2, 0, 0, 1/2"],
    ["pade-1-2", "1/3, sqrt(2)/6, 1, -2*sqrt(2), 5/12, sqrt(2)/12, -1/12, sqrt(2)/12"],
    ["pade-2-2", "1/4, sqrt(3)/12, 0, -4*sqrt(3), 1/8, sqrt(3)/72, 1/6, sqrt(3)/18, -1/24, sqrt(3)/72"],
  ])("μ, c and κ of %s", (keys, expected) => {
    const [{ shift, weight, forcing }] = report(keys).stepper.factors[0].solves;
    const [mu, [a, b], ...rest] = [shift, weight, ...forcing].map(({ re, im }) => [value(re), value(im)]);
    const kappas = rest.flatMap(([x, y]) => [(x * a + y * b) / (a * a + b * b), (y * a - x * b) / (a * a + b * b)]);
    expectAll([...mu, a, b, ...kappas], expected.split(", "));
  });
});
