import fc from "fast-check";
import { expect, test } from "vitest";
import { complexTransform, realTransform } from "../../../../derive/kinds/signal/derivation/pursuit/fourier.js";

/** One entry, from the definition. */
function entryOf(values, width, j) {
  const size = values.length / width;
  let [re, im] = [0, 0];
  for (let k = 0; k < size; k++) {
    const angle = (-2 * Math.PI * ((j * k) % size)) / size;
    const [x, y] = [values[width * k], width === 2 ? values[2 * k + 1] : 0];
    re += x * Math.cos(angle) - y * Math.sin(angle);
    im += x * Math.sin(angle) + y * Math.cos(angle);
  }
  return [re, im];
}

test.each([4, 15, 16, 17].flatMap((bits) => [1, 2].map((width) => [bits, width])))(
  "a transform of 2^%d samples with %d parts agrees with the definition",
  (bits, width) => {
    const size = 2 ** bits;
    const values = Float64Array.from({ length: width * size }, (_, k) => Math.sin(1 + 7 * k * k));
    const output = (width === 1 ? realTransform : complexTransform)(values.slice());
    const last = width === 1 ? size / 2 : size - 1;
    expect(output.length).toBe(2 * last + 2);
    for (const j of [0, 1, size / 4, last, ...fc.sample(fc.noBias(fc.nat(last)), { seed: bits, numRuns: 8 })]) {
      const [re, im] = entryOf(values, width, j);
      expect(Math.hypot(output[2 * j] - re, output[2 * j + 1] - im)).toBeLessThan(1e-9);
    }
  },
);
