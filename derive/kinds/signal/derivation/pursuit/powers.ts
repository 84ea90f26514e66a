import { complexDoubles, type ComplexNumber } from "../../../../../symbolic/numeric/doubles.js";
import type { Channels } from "./record.js";

const { one, zero } = complexDoubles;

// The shared complex arithmetic serves every field, which makes it several times slower than these on doubles.
const add = (a: ComplexNumber, b: ComplexNumber): ComplexNumber => ({ re: a.re + b.re, im: a.im + b.im });
const scale = (a: ComplexNumber, factor: number): ComplexNumber => ({ re: a.re * factor, im: a.im * factor });
const squaredModulus = (a: ComplexNumber): number => a.re * a.re + a.im * a.im;
const mul = (a: ComplexNumber, b: ComplexNumber): ComplexNumber => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

/** Powers are tabled for one block of samples, so that the inner loops have no chain of products to wait for. */
const BLOCK = 512;
/** A power whose square is below this adds nothing to any sum. Going on would only reach slow subnormal numbers. */
export const NEGLIGIBLE = 1e-44;

export interface PowerTable {
  readonly re: Float64Array;
  readonly im: Float64Array;
  /** The first power past the table. */
  readonly stride: ComplexNumber;
}

export function powerTable(z: ComplexNumber, length: number): PowerTable {
  const re = new Float64Array(Math.min(BLOCK, length));
  const im = new Float64Array(re.length);
  let x = 1;
  let y = 0;
  for (let j = 0; j < re.length && x * x + y * y > NEGLIGIBLE; j++) {
    re[j] = x;
    im[j] = y;
    const next = x * z.re - y * z.im;
    y = x * z.im + y * z.re;
    x = next;
  }
  return { re, im, stride: { re: x, im: y } };
}

/** Calls `visit` with the start of each block, and zᵏ there, until the powers have died out. */
function forEachBlock(table: PowerTable, length: number, visit: (start: number, power: ComplexNumber) => void): void {
  let power = one;
  for (let start = 0; start < length && squaredModulus(power) > NEGLIGIBLE; start += BLOCK) {
    visit(start, power);
    power = mul(power, table.stride);
  }
}

function subtractBlock(values: Float64Array, start: number, { re, im }: PowerTable, x: number, y: number): void {
  const count = Math.min(BLOCK, values.length - start);
  for (let j = 0; j < count; j++) values[start + j] -= x * re[j] - y * im[j];
}

/** Takes weight·zᵏ from each sample k; from real samples, its real part. */
export function subtractPowers(channels: Channels, z: ComplexNumber, weight: ComplexNumber): void {
  const [real, imaginary] = channels;
  const table = powerTable(z, real.length);
  forEachBlock(table, real.length, (start, power) => {
    const { re, im } = mul(weight, power);
    subtractBlock(real, start, table, re, im);
    if (imaginary) subtractBlock(imaginary, start, table, im, -re);
  });
}

function blockMoments(values: Float64Array, start: number, { re, im }: PowerTable): [ComplexNumber, ComplexNumber] {
  const count = Math.min(BLOCK, values.length - start);
  let plainRe = 0;
  let plainIm = 0;
  let timedRe = 0;
  let timedIm = 0;
  for (let j = 0; j < count; j++) {
    const x = values[start + j] * re[j];
    const y = values[start + j] * im[j];
    plainRe += x;
    plainIm += y;
    timedRe += j * x;
    timedIm += j * y;
  }
  return [
    { re: plainRe, im: plainIm },
    { re: timedRe, im: timedIm },
  ];
}

/** Σ s̄ₖ·zᵏ and Σ s̄ₖ·k·zᵏ over the samples s. */
export function momentsOf(channels: Channels, z: ComplexNumber): [ComplexNumber, ComplexNumber] {
  const { length } = channels[0];
  const table = powerTable(z, length);
  let plain = zero;
  let timed = zero;
  forEachBlock(table, length, (start, power) => {
    channels.forEach((values, channel) => {
      const factor = channel === 0 ? power : { re: power.im, im: -power.re };
      const [first, second] = blockMoments(values, start, table);
      plain = add(plain, mul(factor, first));
      timed = add(timed, mul(factor, add(second, scale(first, start))));
    });
  });
  return [plain, timed];
}

/** Σ wᵏ, Σ k·wᵏ and Σ k²·wᵏ over k < length, by doubling the count m. The closed forms would cancel near w = 1. */
export function powerSums(w: ComplexNumber, length: number): [ComplexNumber, ComplexNumber, ComplexNumber] {
  let [s0, s1, s2] = [one, zero, zero];
  let power = w;
  let m = 1;
  for (let bit = 30 - Math.clz32(length); bit >= 0 && squaredModulus(power) > NEGLIGIBLE; bit--) {
    s2 = add(s2, mul(power, add(s2, add(scale(s1, 2 * m), scale(s0, m * m)))));
    s1 = add(s1, mul(power, add(s1, scale(s0, m))));
    s0 = add(s0, mul(power, s0));
    power = mul(power, power);
    m *= 2;
    if (((length >> bit) & 1) === 0) continue;
    s2 = add(s2, scale(power, m * m));
    s1 = add(s1, scale(power, m));
    s0 = add(s0, power);
    power = mul(power, w);
    m++;
  }
  return [s0, s1, s2];
}
