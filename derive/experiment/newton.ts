import { checkpoint } from "../../symbolic/budget.js";
import { LimitError } from "../../symbolic/errors.js";
import type { RealField } from "../../symbolic/numeric/real-field.js";
import { denseLayout } from "../runtime/layout.js";
import { createRealLu, factorReal, solveReal } from "../runtime/lu.js";
import type { Vector } from "./graph.js";

export interface Equations<T> {
  readonly residual: (x: Vector<T>) => T[];
  /** Adds the residual's Jacobian to a zero matrix, by rows. */
  readonly linearise: (x: Vector<number>, matrix: Float64Array) => void;
}

const MOST_UNKNOWNS = 2000;
const MOST_DAMPINGS = 20;
/** The matrix is renewed when more iterations than this are in prospect, unless they already gain what doubles can. */
const RENEWAL = { iterations: 5, rate: 1e-11 };

const largest = (values: ArrayLike<number>, weight: (i: number) => number = () => 1): number => {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]) / weight(i));
  return most;
};

/**
 * Newton's iteration, to the last digit of the arithmetic. Only the residual needs those digits: the matrix is in doubles,
 * and is kept from one call to the next while it converges fast. The result is undefined if it does not converge.
 */
export function newtonSolver<T>(
  real: RealField<T>,
  size: number,
): (equations: Equations<T>, guess: Vector<T>) => Vector<T> | undefined {
  if (size > MOST_UNKNOWNS)
    throw new LimitError(`a step has ${size} coupled unknowns, past the limit of ${MOST_UNKNOWNS}`);
  const { sub, toNumber, fromNumber, bits } = real;
  const lu = createRealLu(denseLayout(size));
  const unit = 2 ** (1 - bits);
  // Rounding in the residual can stall the iteration above the last digit.
  const noise = { stale: 256 * unit, fresh: Math.min(2 ** 24 * unit, Math.sqrt(unit)) };
  let isFactored = false;

  const iterate = ({ residual, linearise }: Equations<T>, guess: Vector<T>): Vector<T> | undefined => {
    const isInherited = isFactored;
    let [x, defect] = [guess, residual(guess).map(toNumber)];
    let last: Float64Array | undefined;
    for (let iteration = 0; iteration < 50 + bits / 8; iteration++) {
      const near = x.map(toNumber);
      const isFresh = !isFactored;
      if (isFresh) {
        if (size > 100) checkpoint("solving for the stages");
        linearise(near, lu.re.fill(0));
        if (!(isFactored = factorReal(lu))) return undefined;
      }
      const change = Float64Array.from(defect);
      solveReal(lu, change);
      const weight = (i: number): number => Math.abs(near[i]) + Math.abs(last?.[i] ?? change[i]) + 1e-305;
      const relative = largest(change, weight);
      if (!Number.isFinite(relative)) return undefined;
      const rate = last === undefined ? 0 : relative / largest(last, weight);
      const moved = (part: number): T[] => x.map((value, i) => sub(value, fromNumber(part * change[i])));
      const isStalled = rate > 0.5 && largest(change) <= noise[isFresh ? "fresh" : "stale"] * largest(near) + 1e-305;
      if (relative <= unit || isStalled || (rate > 0 && relative * rate < unit / 1000)) return moved(1);

      const isSlow = rate > RENEWAL.rate && relative * rate ** RENEWAL.iterations > unit;
      if (!isFresh && (isSlow || rate > 0.5)) {
        if (isInherited && iteration === 1 && rate > 0.5) return undefined;
        isFactored = false;
        continue;
      }
      // A trial value may leave the equations' domain, as under a square root.
      for (let damping = 0; ; damping++) {
        const trial = moved(2 ** -damping);
        defect = residual(trial).map(toNumber);
        if (damping === MOST_DAMPINGS) return undefined;
        if (!defect.every(Number.isFinite)) continue;
        [x, last] = [trial, damping === 0 ? change : undefined];
        break;
      }
      if (isSlow) isFactored = false;
    }
    return undefined;
  };

  return (equations, guess) => {
    const isInherited = isFactored;
    const root = iterate(equations, guess);
    if (root !== undefined) return root;
    isFactored = false;
    return isInherited ? iterate(equations, guess) : undefined;
  };
}
