import { describe, expect, it } from "vitest";
import { derive, plot, run, toSvg } from "../../../derive/index.js";
import { frameOf } from "../../../derive/render/svg-axes.js";
import { levelPaths, linePath } from "../../../derive/render/svg-paths.js";

const EULER = { name: "euler", formulas: ["y(1) from y(0), f(0)"] };
const pixelsOf = (path) => [...path.matchAll(/[ML](\S+?) ([-\d.]+)/g)].map(([, x, y]) => [+x, +y]);
const layerOf = (recipe, kind) => plot(derive(recipe), { kind }).layers[0];
const figure = (x, y, points) => ({
  kind: "plot",
  title: "",
  x: { label: "x", ...x },
  y: { label: "y", ...y },
  layers: [{ kind: "line", points }],
});

describe("stability plots", () => {
  it("outlines Euler's disc to a fraction of a pixel, inside the chosen ranges", () => {
    const disc = plot(derive(EULER));
    const frame = frameOf(disc);
    const outline = pixelsOf(levelPaths(disc.layers[0].value, [0], frame)[0]);
    expect(outline.length).toBeGreaterThan(30);
    for (const [x, y] of outline) expect(Math.hypot(frame.x.fromPixel(x) + 1, frame.y.fromPixel(y))).toBeCloseTo(1, 2);
    expect(frame.x.toPixel(1) - frame.x.toPixel(0)).toBeCloseTo(frame.y.toPixel(0) - frame.y.toPixel(1), 6);
  });

  it("marks the poles 2 ± i√2 and the zero −3 of two-stage Radau IIA", () => {
    const [, poles, zeros] = plot(derive("radau-iia-2")).layers;
    const rounded = ({ points }) =>
      points.map((point) => point.map((x) => +x.toFixed(9) + 0)).sort((a, b) => a[1] - b[1]);
    expect([rounded(poles), rounded(zeros)]).toEqual([
      [
        [2, -1.414213562],
        [2, 1.414213562],
      ],
      [[-3, 0]],
    ]);
  });

  it.each([
    ["adams-bashforth-2", -1],
    ["adams-moulton-2", -6],
    ["bdf-2", 4],
  ])("ends the real stability interval of %s at %d", (name, end) => {
    const { value } = layerOf(name);
    expect([value(end - 0.01, 0) <= 0, value(end + 0.01, 0) <= 0]).toEqual([false, true]);
  });

  it("draws the locus of BDF2 on z = (1 − 1/w) + (1 − 1/w)²/2", () => {
    const points = layerOf("bdf-2", "boundary-locus").points.filter(([x]) => Number.isFinite(x));
    expect(points.length).toBeGreaterThan(100);
    for (const [x, y] of points) {
      const cosine = 1 - Math.sqrt(Math.max(0, x));
      expect(y * y).toBeCloseTo((1 - cosine ** 2) * (2 - cosine) ** 2, 5);
    }
  });

  it.each([
    ["gauss-5", 10],
    ["ramos-2017", 6],
    ["bdf-3", 3],
  ])("gives the order star of %s its %i + 1 sectors, even close to the origin", (name, order) => {
    const { value } = layerOf(name, "Order Star");
    const signs = Array.from(
      { length: 200 },
      (_, k) => value(0.02 * Math.cos((k + 0.3) * 0.01 * Math.PI), 0.02 * Math.sin((k + 0.3) * 0.01 * Math.PI)) <= 0,
    );
    expect(signs.filter((sign, k) => sign && !signs.at(k - 1))).toHaveLength(order + 1);
  });

  it("says why there is no such plot", () => {
    expect(() => plot(derive(EULER), { kind: "order-stra" })).toThrow("did you mean order-star?");
    expect(() => plot(derive({ formulas: ["y(1) = y(0) + h*(a*f(0) + (1 - a)*f(1))"] }))).toThrow("a is symbolic");
    expect(() => toSvg(plot(derive(EULER), { xRange: [1, 1] }))).toThrow("the smaller first");
  });
});

describe("SVG", () => {
  it("puts decades evenly on a log axis, and breaks a line where it has no value", () => {
    const chart = figure({ range: [0, 4] }, { scale: "log", range: [1e-8, 1] }, [
      [0, 1],
      [1, 1e-4],
      [2, 0],
      [3, 1e-8],
      [4, 1e-8],
    ]);
    const frame = frameOf(chart);
    expect(linePath(chart.layers[0].points, frame)).toBe("M0 0L140 190M420 380L560 380");
    expect(frame.y.ticks.map(({ label }) => label)).toContain("10⁻⁸");
  });

  it.each([
    [[]],
    [[[1, 1]]],
    [
      [
        [0, NaN],
        [Infinity, 1e308],
        [-1e308, 5e-324],
      ],
    ],
  ])("draws %j without NaN", (points) => {
    for (const scale of ["linear", "log"])
      expect(toSvg(figure({ scale }, { scale }, points))).not.toMatch(/NaN|Infinity|undefined/);
  });

  it("plots a table's errors and solution", async () => {
    const table = await run(
      [EULER, "gauss-1"],
      { equations: "y' = -y", initial: 1, span: [0, 1], exact: "exp(-t)" },
      { steps: [1, 2] },
    );
    const [convergence, efficiency, solution] = ["convergence", "efficiency", "solution"].map((kind) =>
      plot(table, { kind }),
    );
    expect(convergence.layers.map(({ label }) => label)).toEqual(["euler", "gauss-1"]);
    expect(convergence.layers[0].points).toEqual([
      [1, Math.exp(-1)],
      [0.5, Math.exp(-1) - 0.25],
    ]);
    expect(efficiency.layers[0].points.map(([evaluations]) => evaluations)).toEqual([1, 2]);
    expect(solution.layers[0].points).toEqual([
      [0, 1],
      [0.5, 0.5],
      [1, 0.25],
    ]);
    expect(toSvg(convergence)).toMatch(/>step h<[^]*>largest error<[^]*>gauss-1</);
  });
});
