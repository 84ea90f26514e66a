import { expect } from "vitest";
import { derive, exactValue, toJson, toNumber } from "../../derive/index.js";
import { memoize } from "../../symbolic/memoize.js";
import { loadEmitted } from "./emitted.js";

export const recipe = (keys) => (keys.includes(":") ? `{approximate: exp, ${keys}}` : keys);
export const report = (keys, options?) => toJson(derive(recipe(keys)), options);
export const emitted = memoize((keys) => loadEmitted(recipe(keys)));
export const exacts = (numbers) => numbers.map(({ exact }) => exact);
export const value = ({ decimal }) => Number(decimal);
export const list = (length, entry) => Array.from({ length }, (_, i) => entry(i));

export const pade = (m, n, more = "") => `method: pade, degrees: [${m}, ${n}]${more}`;
export const oneStep = async (keys, system, y0, h) =>
  (await emitted(keys)).solve({ ...system, y0, t0: 0, t1: h }, { steps: 1 }).y[1];
export const expectAll = (actual, expected) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((text, i) => expect(actual[i]).toBeCloseTo(toNumber(exactValue(text)), 14));
};

/** The value, rounded to as many digits as a reference prints, is the reference. */
export function expectPrinted(actual, printed) {
  const digits = printed.replace(/e.*|\D/g, "").replace(/^0+/, "").length;
  expect(Number((typeof actual === "number" ? actual : value(actual)).toPrecision(digits))).toBe(Number(printed));
}

/** The second difference on a unit interval with `size` inner points, with its eigenvalues and eigenvectors. */
export function heat(size) {
  const scale = (size + 1) ** 2;
  const mode = (k) => list(size, (j) => Math.sin((k * (j + 1) * Math.PI) / (size + 1)));
  const rate = (k) => -4 * scale * Math.sin((k * Math.PI) / (2 * size + 2)) ** 2;
  const N = { lower: 1, upper: 1, values: list(3 * size, (i) => (i % 3 === 1 ? -2 : 1) * scale) };
  const times = (x, out) => x.forEach((each, j) => (out[j] = scale * ((x[j - 1] ?? 0) - 2 * each + (x[j + 1] ?? 0))));
  const evolved = (y0, t) =>
    list(size, (k) => mode(k + 1)).reduce(
      (total, v, k) => {
        const share = (2 / (size + 1)) * Math.exp(t * rate(k + 1)) * v.reduce((sum, x, j) => sum + x * y0[j], 0);
        return total.map((x, j) => x + share * v[j]);
      },
      list(size, () => 0),
    );
  return { N, times, mode, rate, evolved };
}

export const largestGap = (a, b) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);
