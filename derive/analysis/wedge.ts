import { algebraics, type Algebraic } from "../../symbolic/algebraic/algebraic.js";
import { approximate, toDouble } from "../../symbolic/algebraic/approximate.js";
import { isRational, ratio, rationalFromDouble, simplestBetween } from "../../symbolic/rational.js";
import { valueAtOne, withRootAtOne, type Characteristic } from "./characteristic.js";
import { polesOf, scanRay } from "./growth.js";

const DECIMALS = 10;
const TO_DEGREES = 180 / Math.PI;

/** An angle that is stable and one that is not. Each window in `first` is tried before the bisection starts. */
function bracket(
  phi: Characteristic<Algebraic>,
  limit: number,
  first: readonly [number, number][],
  tolerance?: Algebraic,
): [number, number] {
  let [stable, unstable] = [0, limit];
  const windows = [...first];
  while (stable.toFixed(DECIMALS) !== unstable.toFixed(DECIMALS) && unstable - stable > 1e-13) {
    const window = windows.shift() ?? [0.4, 0.6].map((part) => stable + part * (unstable - stable));
    if (window[0] <= stable || window[1] >= unstable) continue;
    // The simplest slope in the window keeps the exact test in short integers.
    const [low, high] = window.map((angle) => rationalFromDouble(Math.tan(angle / TO_DEGREES)));
    if (!low.lt(high)) break;
    const slope = simplestBetween(low, high);
    const angle = Math.atan(toDouble(slope)) * TO_DEGREES;
    if (scanRay(phi, { re: ratio(-1), im: slope }, tolerance).growth) unstable = angle;
    else stable = angle;
  }
  return [stable, unstable];
}

/** A(α), by bisection with an exact test of each ray. Below the first pole, a stable ray means a stable wedge. */
export function wedgeAngle(phi: Characteristic<Algebraic>, tolerance?: Algebraic): number {
  const poleAngles = polesOf(phi).map(({ re, im }) => Math.atan2(Math.abs(toDouble(im)), -toDouble(re)) * TO_DEGREES);
  const limit = Math.min(90, ...poleAngles);
  const first: [number, number][] = [];
  if (!phi.flat().every(isRational)) {
    // Exact tests in a large field are slow, so a rounded copy suggests the two rays that should settle it.
    const rounded = phi.map((p) => p.map((c) => approximate(c, 70)));
    const isConsistent = algebraics.isZero(valueAtOne(phi));
    const guess = Number(bracket(isConsistent ? withRootAtOne(rounded) : rounded, limit, [])[0].toFixed(DECIMALS));
    const unit = 10 ** -DECIMALS;
    first.push([guess - 0.49 * unit, guess - 0.48 * unit], [guess + 0.48 * unit, guess + 0.49 * unit]);
  }
  return Number(bracket(phi, limit, first, tolerance)[0].toFixed(DECIMALS));
}
