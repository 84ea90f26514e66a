import type { ComplexNumber } from "../../../../symbolic/numeric/doubles.js";

/** Samples without an object for each. Millions of objects would slow every garbage collection. */
export interface PackedSamples {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Anything that is no number becomes NaN, for the caller to refuse. */
export function packed(samples: ArrayLike<number | ComplexNumber>): PackedSamples {
  const re = new Float64Array(samples.length);
  const im = new Float64Array(samples.length);
  for (let k = 0; k < samples.length; k++) {
    const sample = samples[k];
    if (typeof sample === "number") {
      re[k] = sample;
    } else if (typeof sample?.re === "number" && typeof sample.im === "number") {
      re[k] = sample.re;
      im[k] = sample.im;
    } else {
      re[k] = NaN;
    }
  }
  return { re, im };
}

export function unpacked({ re, im }: PackedSamples): ComplexNumber[] {
  return Array.from({ length: re.length }, (_, k) => ({ re: re[k], im: im[k] }));
}

export function firstSamples({ re, im }: PackedSamples, count: number): PackedSamples {
  return { re: re.subarray(0, count), im: im.subarray(0, count) };
}
