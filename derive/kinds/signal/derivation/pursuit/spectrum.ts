import { checkpoint } from "../../../../../symbolic/budget.js";
import { complexTransform, realTransform } from "./fourier.js";
import type { Channels } from "./record.js";

/** |Σ sₖ·exp(−rate·k − i·angle·k)|² over the window's own energy, so that white noise has its mean square everywhere. */
export interface Periodogram {
  /** At the angles 0, step, …: up to π for real samples, and all round the circle for complex ones. */
  readonly power: Float64Array;
  readonly step: number;
  readonly rate: number;
}

/** A decaying window is cut where it has fallen to e to the minus this. */
const WINDOW_DECAY = 4;
/** Without decay, the angles must be this much closer than 2π/N, or a peak between two of them loses over a third. */
const PADDING = 1.5;

export function periodogramOf(channels: Channels, rate = 0): Periodogram {
  checkpoint("searching the spectrum");
  const count = Math.min(channels[0].length, Math.ceil(WINDOW_DECAY / rate));
  const size = 2 ** Math.ceil(Math.log2(Math.max(16, rate === 0 ? PADDING * count : count)));
  const width = channels.length;
  const input = new Float64Array(width * size);
  const decay = Math.exp(-rate);
  let window = 1;
  let energy = 0;
  for (let k = 0; k < count; k++) {
    for (let part = 0; part < width; part++) input[width * k + part] = window * channels[part][k];
    energy += window * window;
    window *= decay;
  }
  const output = width === 1 ? realTransform(input) : complexTransform(input);
  const power = new Float64Array(output.length / 2);
  for (let j = 0; j < power.length; j++) power[j] = (output[2 * j] ** 2 + output[2 * j + 1] ** 2) / energy;
  return { power, step: (2 * Math.PI) / size, rate };
}

/** The mean power of the noise between two places, from the median, which a peak among them hardly raises. */
export function meanFromMedian(power: Float64Array, from: number, to: number): number {
  const sorted = power.slice(Math.max(0, from), to + 1).sort();
  return sorted[sorted.length >> 1] / Math.LN2;
}
