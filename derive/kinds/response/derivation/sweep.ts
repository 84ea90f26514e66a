import { InputError } from "../../../../symbolic/errors.js";
import { checkWhole, largest } from "../../../../symbolic/numeric/checked-numbers.js";
import { spaced, complexDoubles } from "../../../../symbolic/numeric/doubles.js";
import { evaluateResponse, type ResponseApproximant } from "./pade.js";
import { solvedAt } from "./responses.js";
import { prepared, type ResponseSystem } from "./system.js";
import { combination, toOperator, weightedNorm, type MatrixInput } from "./vectors.js";

export const MOST_FREQUENCIES = 10_000;

export interface SweepOptions {
  readonly from: number;
  readonly to: number;
  /** Default: 41. */
  readonly count?: number;
  /** The norm's matrix. Default: the identity. */
  readonly weight?: MatrixInput;
}

export interface Sweep {
  /** The norm of the solved response, and the approximant's error relative to that. */
  readonly rows: readonly { readonly z: number; readonly norm: number; readonly error: number }[];
  readonly maxError: number;
}

/** Compares an approximant with a solve at each of some real values of z. A value that is exactly a pole is left out. */
export function sweepResponse(
  system: ResponseSystem,
  approximant: ResponseApproximant,
  { from, to, count = 41, weight }: SweepOptions,
): Sweep {
  if (!(from < to && Number.isFinite(to - from)))
    throw new InputError("a sweep needs two finite ends, the smaller first");
  const operator = toOperator(weight, "the weight matrix", prepared(system).mass.size);
  const { one, neg } = complexDoubles;
  const values = spaced(from, to, checkWhole(count, 2, MOST_FREQUENCIES, "count"));
  const rows = Array.from(solvedAt(system, values), ([z, solved]) => {
    const norm = weightedNorm(operator, solved);
    const gap = weightedNorm(operator, combination([one, neg(one)], [evaluateResponse(approximant, z), solved]));
    return { z, norm, error: gap === 0 ? 0 : largest([gap / norm]) };
  }).sort((a, b) => a.z - b.z);
  return { rows, maxError: largest(rows.map(({ error }) => error)) };
}
