import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { analyzeSignal, deriveAs, plot, toText } from "../../../../derive/index.js";
import { Allowance } from "../../../../derive/kinds/signal/derivation/pursuit/allowance.js";
import { range } from "../../../../symbolic/field.js";
import { c, gaussian } from "../../../support/data.js";

const { PI, cos, exp, sin, sqrt } = Math;

/** Modes are [frequency, damping, amplitude, phase]. */
function samplesOf(modes, count, spacing, noise, seed = 11) {
  const next = gaussian(seed);
  const at = (t) => modes.reduce((sum, [f, d, a, p = 0]) => sum + a * exp(-d * t) * cos(2 * PI * f * t + p), 0);
  return range(count).map((k) => at(k * spacing) + noise * next());
}

function expectModes({ modes, warnings }, expected) {
  expect([modes.length, warnings]).toEqual([expected.length, []]);
  modes.forEach((mode, j) =>
    ["frequency", "damping", "amplitude", "phase"].forEach((name, i) =>
      expect(Math.abs(mode[name] - (expected[j][i] ?? 0))).toBeLessThan(4.5 * mode[`${name}Error`] + 1e-8),
    ),
  );
}

const THREE_TONES = [
  [30, 2, 1],
  [70, 0.5, 0.4, 1],
  [72, 1, 0.2, 2],
];

describe("a long record", () => {
  // prettier-ignore
  it.each([
    ["two close tones", [[10, 0.05, 1], [10.5, 0.05, 1]], 10_000, 1e-3, 0.05],
    ["three tones, oversampled", THREE_TONES, 20_000, 5e-5, 0.02],
    ["three tones, past the length of a recipe", THREE_TONES, 50_000, 2e-5, 0.02],
    ["one tone without noise", [[10, 0.0343, 2.1]], 10_000, 1e-3, 0],
    ["tones a fifth of the Fourier resolution apart", [[100, 0.1, 1], [100.2, 0.1, 1, 1]], 2000, 5e-4, 1e-3],
    ["three plain decays", [[0, 0.3, 1], [0, 2, 2], [0, 15, 1]], 2000, 2.5e-3, 1e-3],
    ["an offset and less than half a cycle", [[0, 0, 1], [0.4, 0.2, 1, 1]], 2000, 5e-4, 1e-4],
    ["a mode that lasts 30 samples, one that grows, and one at the Nyquist frequency", [[0.1, -1e-3, 0.01], [0.3, 0.03, 2, 1], [0.5, 1e-3, 1]], 4000, 1, 0.01],
  ])("gives the modes of %s, within their standard errors", (_, modes, count, spacing, noise) => {
    expectModes(analyzeSignal(samplesOf(modes, count, spacing, noise), { spacing }), modes);
  });

  it("keeps two close modes that cancel, in coloured noise", () => {
    const next = gaussian(9);
    let noise = 0;
    const clean = samplesOf(
      [
        [100, 1, 1],
        [100.2, 1, 1, 3],
      ],
      3000,
      1 / 3000,
      0,
    );
    const { modes } = analyzeSignal(
      clean.map((x) => x + (noise = 0.5 * noise + 1e-4 * next())),
      { spacing: 1 / 3000 },
    );
    expect(modes.map(({ frequency }) => frequency)).toEqual([expect.closeTo(100, 1.5), expect.closeTo(100.2, 1.5)]);
  });

  it("gives better modes with more samples", () => {
    const errors = [700, 7000].map((count) => {
      const found = analyzeSignal(samplesOf(THREE_TONES, count, 1 / count, 0.02), { spacing: 1 / count });
      expectModes(found, THREE_TONES);
      return found.modes[2].frequencyError;
    });
    expect(errors[0] / errors[1] / sqrt(10)).toBeCloseTo(1, 0.7);
  });

  it("has frequencies within a few times the Cramér–Rao bound, which their standard errors estimate", () => {
    const mode = fc.record({
      place: fc.integer({ min: 10, max: 90 }),
      decay: fc.integer({ min: 0, max: 12 }),
      amplitude: fc.integer({ min: 2, max: 20 }),
      phase: fc.integer({ min: -3, max: 3 }),
    });
    const scores = [];
    const property = fc.property(
      fc.array(mode, { minLength: 1, maxLength: 4 }),
      fc.integer({ min: 700, max: 3000 }),
      fc.boolean(),
      fc.integer({ min: 1000, max: 1e9 }),
      (drawn, count, isComplex, seed) => {
        const noise = 0.4;
        const modes = drawn.map((m, j) => [(j + m.place / 100) / 8, m.decay / count, m.amplitude, m.phase]);
        const re = samplesOf(modes, count, 1, noise, seed);
        const quadrature = modes.map(([f, d, a, p]) => [f, d, a, p - PI / 2]);
        const im = samplesOf(quadrature, count, 1, noise, seed + 12_345);
        const found = analyzeSignal(isComplex ? re.map((x, k) => c(x, im[k])) : re).modes;
        expect(found).toHaveLength(modes.length);
        modes.forEach(([frequency, damping, amplitude], j) => {
          // For one mode, var ω ≥ σ²/(A²·Σ (k − mean k)²·e^(−2dk)); real samples carry half the information.
          const [s0, s1, s2] = [0, 1, 2].map((p) =>
            range(count).reduce((s, k) => s + k ** p * exp(-2 * damping * k), 0),
          );
          const bound = (noise * sqrt((isComplex ? 1 : 2) / (s2 - (s1 * s1) / s0))) / amplitude / (2 * PI);
          scores.push((found[j].frequency - frequency) / bound);
          expect(Math.abs(scores.at(-1))).toBeLessThan(4.5);
          expect(Math.abs(Math.log(found[j].frequencyError / bound))).toBeLessThan(0.25);
        });
      },
    );
    fc.assert(property, { seed: 17, numRuns: 30 });
    expect(sqrt(scores.reduce((sum, z) => sum + z * z, 0) / scores.length)).toBeLessThan(1.3);
  });

  it("gives no false modes for the rounding of a converter or of printed digits", () => {
    const clean = samplesOf([[0.05, 0.01, 1]], 3000, 1, 0);
    for (const rounded of [clean.map((x) => Math.round(3000 * x) / 3000), clean.map((x) => +x.toPrecision(4))])
      expect(analyzeSignal(rounded).modes).toMatchObject([{ frequency: expect.closeTo(0.05, 6) }]);
  });

  it("gives heavily overlapping modes when there is no noise", () => {
    const modes = range(8).map((j) => [0.02 + 0.013 * j, 0.03 + 0.01 * (j % 3), 1, j / 4]);
    const found = analyzeSignal(samplesOf(modes, 1000, 1, 0)).modes;
    expect(found.map(({ frequency }) => frequency)).toEqual(modes.map(([f]) => expect.closeTo(f, 6)));
  });

  it("has one account: its poles and residues are the modes, and rebuild the samples", () => {
    const samples = samplesOf(THREE_TONES, 2000, 5e-4, 1e-6);
    const signal = deriveAs("signal", { approximate: "signal", samples, spacing: 5e-4 });
    expect(signal.pairs.map(({ noise }) => noise)).toEqual(Array(6).fill(false));
    const rebuilt = signal.pairs.reduce((sum, { pole, residue }) => {
      const [size, angle] = [Math.hypot(pole.re, pole.im) ** 999, 999 * Math.atan2(pole.im, pole.re)];
      return sum + size * (residue.re * cos(angle) - residue.im * sin(angle));
    }, 0);
    expect(rebuilt).toBeCloseTo(samples[1000], 5);
    expect(toText(signal)).toMatch(/standard errors[^]*the sum of the modes[^]*They are the modes' own/);
  });

  it("gives the harmonics of a sawtooth, though those still missing look like coloured noise", () => {
    const next = gaussian(6);
    const samples = range(10_000).map((k) => ((0.00613 * k) % 1) + 0.01 * next());
    const { modes } = analyzeSignal(samples);
    // Its Fourier series has the amplitudes 1/(πj).
    for (const j of [1, 5, 20, 40])
      expect(modes.find((m) => Math.abs(m.frequency - 0.00613 * j) < 1e-5).amplitude * PI * j).toBeCloseTo(1, 0.5);
  });

  it.each([30_000, 1e6, 1e7])("of %i samples has work enough for ten modes, but no endless search", (length) => {
    const isSpentBy = (fits, terms, isLimited) => {
      const allowance = new Allowance(length, isLimited);
      for (let fit = 0; fit < fits; fit++) allowance.chargeFit(terms);
      return allowance.isSpent;
    };
    expect([isSpentBy(500, 10, true), isSpentBy(500, 100, true), isSpentBy(500, 100, false)]).toEqual([
      false,
      true,
      false,
    ]);
  });

  it("keeps the modes that it has, with a warning, once its work is spent", () => {
    const chargeFit = vi.spyOn(Allowance.prototype, "chargeFit");
    const isSpent = vi.spyOn(Allowance.prototype, "isSpent", "get");
    isSpent.mockImplementation(() => chargeFit.mock.calls.length > 2);
    const weak = [[500, 1, 0.01]];
    const { modes, warnings } = analyzeSignal(samplesOf([THREE_TONES[0], ...weak], 2000, 5e-4, 1e-4), {
      spacing: 5e-4,
    });
    vi.restoreAllMocks();
    expect(modes).toMatchObject([{ frequency: expect.closeTo(30, 2) }]);
    expect(warnings.join()).toMatch(/stopped at its limit of work/);
  });

  it("keeps to the number of poles that the degrees allow", () => {
    const { modes, warnings } = analyzeSignal(samplesOf(THREE_TONES, 21_000, 5e-5, 0.02), { degrees: [1, 2] });
    expect([modes.length, warnings]).toEqual([1, [expect.stringMatching(/not white noise/)]]);
  });
});

describe("a record that is no sum of exponentials", () => {
  it("gets its few dominant modes and a warning", () => {
    // A cycle of about 130 samples whose length and height wander, above an offset, as sunspot numbers do.
    const next = gaussian(4);
    let [phase, height] = [0, 0];
    const samples = range(3000).map(() => {
      phase += (2 * PI) / 130 + 0.04 * next();
      height = 0.995 * height + 0.04 * next();
      return 50 * exp(height) * (1 + sin(phase)) * (1 + 0.2 * next());
    });
    const { modes, warnings } = analyzeSignal(samples);
    expect(modes.length).toBeLessThan(8);
    expect(modes.some(({ frequency }) => Math.abs(130 * frequency - 1) < 0.15)).toBe(true);
    expect(Math.max(...modes.map(({ amplitude }) => amplitude))).toBeLessThan(Math.max(...samples));
    expect(warnings.join()).toMatch(/not a sum of exponentials.*only the dominant modes/);
  });

  it("still shows a weak tone above a random walk", () => {
    const next = gaussian(8);
    let walk = 0;
    const samples = range(5000).map((k) => (walk += next()) + 0.3 * cos(2 * k));
    const tone = analyzeSignal(samples).modes.at(-1);
    expect(Math.abs(tone.frequency - 1 / PI)).toBeLessThan(4 * tone.frequencyError);
    expect(tone.amplitudeError).toBeLessThan(0.05);
  });

  it("is told where the signal starts, if silence comes first", () => {
    const samples = [...samplesOf([], 900, 1, 0.01), ...samplesOf([[0.1, 0.003, 1]], 2000, 1, 0.01)];
    expect(analyzeSignal(samples).warnings.join()).toMatch(/first 900 samples are quiet/);
  });
});

it("the spectrum peaks at a steady tone's amplitude, and marks the mode there", () => {
  const samples = samplesOf([[125, 0, 3]], 4096, 1e-3, 0.01);
  const { layers } = plot(deriveAs("signal", { approximate: "signal", samples, spacing: 1e-3 }), { kind: "spectrum" });
  const [whole, rest, marks] = layers.map(({ points }) => points.reduce((a, b) => (b[1] > a[1] ? b : a)));
  for (const peak of [whole, marks]) expect(peak).toEqual([expect.closeTo(125, 2), expect.closeTo(3, 2)]);
  expect(rest[1]).toBeLessThan(0.002);
});
