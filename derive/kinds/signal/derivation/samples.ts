import { InputError } from "../../../../symbolic/errors.js";
import { checkWhole } from "../../../../symbolic/numeric/checked-numbers.js";
import { modulus, type ComplexNumber } from "../../../../symbolic/numeric/doubles.js";
import { packed, type PackedSamples } from "../recipe/packed.js";

export function largestSample({ re, im }: PackedSamples): number {
  let size = 0;
  for (let k = 0; k < re.length; k++) size = Math.max(size, modulus({ re: re[k], im: im[k] }));
  return size;
}

export function packedWithin(samples: ArrayLike<number | ComplexNumber>, most: number): PackedSamples {
  checkWhole(samples.length, 2, most, "the number of samples");
  return packed(samples);
}

export function checkSamples(samples: PackedSamples): void {
  const spoilt = samples.re.findIndex((re, k) => !Number.isFinite(re) || !Number.isFinite(samples.im[k]));
  if (spoilt >= 0) throw new InputError(`sample ${spoilt} is not a finite number`);
  const size = largestSample(samples);
  if (size === 0) throw new InputError("every sample is zero");
  if (size < 1e-200 || size > 1e200) throw new InputError("the largest sample is outside the limits, 1e-200 to 1e200");
}
