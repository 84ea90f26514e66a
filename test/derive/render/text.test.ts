import { inspect } from "node:util";
import { expect, test } from "vitest";
import { decimal, derive, exactValue, toJson, toText } from "../../../derive/index.js";
import { upTo } from "../../support/exact.js";

test("the report has common denominators, surds and aligned rows", () => {
  const text = toText(derive("ramos-2017"));
  expect(text).toContain("  r = 1 − √3/3");
  expect(text).toContain("  y(1) = y(0) + h/240·(31 f(0) + (72 + 45√3) f(r) + 64 f(1) + (72 − 45√3) f(s) + f(2))\n");
  expect(toText(derive("lobatto-iiia-3"))).toMatch(
    /\n {2}y\(1\/2\) = .*\n {2}y\(1\) {3}= y\(0\) \+ h\/6·\(f\(0\) \+ 4 f\(1\/2\) \+ f\(1\)\)\n/,
  );
});

test("rounded rows say so, unless exact ones are asked for", () => {
  const scheme = derive("radau-iia-5");
  expect(toText(scheme)).toMatch(/y\(c₁\) ≈ y\(0\)/);
  expect(toText(scheme, { exact: true })).toMatch(/y\(c₁\) = y\(0\)[^≈]*c₁³/);
});

test("a result prints as its report", () => expect(inspect(derive("gauss-1"))).toContain("y(1)   = y(0) + h f(1/2)"));

test.each([4, 11])("with %i Gauss nodes, every exact text in the JSON evaluates to its decimal", (stages) => {
  const names = upTo(stages + (stages % 2)).map((i) => `c${i}`);
  const report = toJson(
    derive({ interpolate: [0], collocate: names, optimize: { at: [1], where: [["0", ...names].join(" < ")] } }),
  );
  const roots = Object.fromEntries(names.map((name) => [name, exactValue(report.parameters[name].exact)]));
  const { minimalPolynomial, interval } = report.roots.c1;
  expect(exactValue(minimalPolynomial.map((c, k) => `${c}*c1^${k}`).join(" + "), roots).n).toBe(0n);
  expect(interval.map((end) => Math.sign(Number(decimal(exactValue(`${end} - c1`, roots)))))).toEqual([-1, 1]);
  const inDoubles = Object.fromEntries(names.map((name) => [name, exactValue(report.parameters[name].decimal)]));
  for (const { coefficient } of report.formulas[1].terms) {
    const [, shared, a, b] = /^(W\d+)\((\w+), (\w+)\)$/.exec(coefficient.exact) ?? [];
    const value = shared
      ? exactValue(report.definitions[`${shared}(a, b)`], { a: inDoubles[a], b: inDoubles[b] })
      : exactValue(coefficient.exact, inDoubles);
    expect(decimal(value, 15)).toBe(decimal(exactValue(coefficient.decimal), 15));
  }
  expect(report.definitions !== undefined).toBe(stages > 10);
});
