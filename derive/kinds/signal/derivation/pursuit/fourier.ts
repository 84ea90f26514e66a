import FFT from "fft.js";
import { memoize } from "../../../../../symbolic/memoize.js";

// Xⱼ = Σ xₖ·exp(−2πi·jk/N), for N a power of two. A complex list holds each real part before its imaginary part.

/** A longer transform leaves the cache, and is made from short ones. */
const LONGEST_DIRECT = 2 ** 15;
/** Lines of a table are moved this many at a time, so that each visit to memory fills whole cache lines. */
const BATCH = 8;

const directTransform = memoize((size: number): FFT => new FFT(size));

/** Multiplies by powers of exp(−2πi/N), each the product of two from tables of about √N. */
class RootsOfUnity {
  private readonly fineBits: number;
  private readonly fine: Float64Array;
  private readonly coarse: Float64Array;

  constructor(size: number) {
    this.fineBits = Math.ceil(Math.log2(size) / 2);
    const count = 2 ** this.fineBits;
    this.fine = powersOfTurn(1 / size, count);
    this.coarse = powersOfTurn(count / size, count);
  }

  /** Multiplies the entry that starts at values[at] by the root to a power below N. */
  turn(values: Float64Array, at: number, exponent: number): void {
    const { fine, coarse, fineBits } = this;
    const high = 2 * (exponent >> fineBits);
    const low = 2 * (exponent & ((1 << fineBits) - 1));
    const cosine = coarse[high] * fine[low] - coarse[high + 1] * fine[low + 1];
    const sine = coarse[high] * fine[low + 1] + coarse[high + 1] * fine[low];
    const re = values[at];
    values[at] = re * cosine - values[at + 1] * sine;
    values[at + 1] = re * sine + values[at + 1] * cosine;
  }
}

/** exp(−2πi·k·turn) for k below `count`. */
function powersOfTurn(turn: number, count: number): Float64Array {
  const powers = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    powers[2 * k] = Math.cos(2 * Math.PI * k * turn);
    powers[2 * k + 1] = -Math.sin(2 * Math.PI * k * turn);
  }
  return powers;
}

const newLines = (length: number): Float64Array[] => Array.from({ length: BATCH }, () => new Float64Array(2 * length));

/** Copies out some neighbouring columns of a table that is stored by rows. */
function readColumns(table: Float64Array, width: number, first: number, lines: readonly Float64Array[]): void {
  for (let row = 0; 2 * row < lines[0].length; row++) {
    for (let k = 0; k < BATCH; k++) {
      const at = 2 * (row * width + first + k);
      lines[k][2 * row] = table[at];
      lines[k][2 * row + 1] = table[at + 1];
    }
  }
}

function writeColumns(table: Float64Array, width: number, first: number, lines: readonly Float64Array[]): void {
  for (let row = 0; 2 * row < lines[0].length; row++) {
    for (let k = 0; k < BATCH; k++) {
      const at = 2 * (row * width + first + k);
      table[at] = lines[k][2 * row];
      table[at + 1] = lines[k][2 * row + 1];
    }
  }
}

/**
 * The four-step method (Bailey, "FFTs in external or hierarchical memory", 1990). With the input as a table, it
 * transforms the columns, turns entry (r, c) by the root to the power r·c, and transforms the rows into columns.
 */
function transformInSteps(output: Float64Array, input: Float64Array): void {
  const size = input.length / 2;
  const height = 2 ** Math.floor(Math.log2(size) / 2);
  const width = size / height;
  const roots = new RootsOfUnity(size);
  const given = newLines(height);
  const columns = newLines(height);
  for (let first = 0; first < width; first += BATCH) {
    readColumns(input, width, first, given);
    columns.forEach((column, k) => {
      directTransform(height).transform(column, given[k]);
      for (let row = 0; row < height; row++) roots.turn(column, 2 * row, row * (first + k));
    });
    writeColumns(input, width, first, columns);
  }
  const rows = newLines(width);
  for (let first = 0; first < height; first += BATCH) {
    rows.forEach((row, k) => {
      directTransform(width).transform(row, input.subarray(2 * width * (first + k), 2 * width * (first + k + 1)));
    });
    writeColumns(output, height, first, rows);
  }
}

/** It may spoil its input. */
export function complexTransform(input: Float64Array): Float64Array {
  const output = new Float64Array(input.length);
  if (input.length <= 2 * LONGEST_DIRECT) directTransform(input.length / 2).transform(output, input);
  else transformInSteps(output, input);
  return output;
}

/** The entries from 0 to N/2; the others are their conjugates. It may spoil its input. */
export function realTransform(input: Float64Array): Float64Array {
  const size = input.length;
  if (size <= LONGEST_DIRECT) {
    const whole = new Float64Array(2 * size);
    directTransform(size).realTransform(whole, input);
    return whole.subarray(0, size + 2);
  }
  // Read as complex, the input has the transform Z = E + i·O, where E and O are those of its even and odd samples.
  const output = new Float64Array(size + 2);
  transformInSteps(output, input);
  output.copyWithin(size, 0, 2);
  const roots = new RootsOfUnity(size);
  const odd = new Float64Array(2);
  for (let j = 0; j <= size / 4; j++) {
    const low = 2 * j;
    const high = size - low;
    const evenRe = (output[low] + output[high]) / 2;
    const evenIm = (output[low + 1] - output[high + 1]) / 2;
    odd[0] = (output[low + 1] + output[high + 1]) / 2;
    odd[1] = (output[high] - output[low]) / 2;
    // Xⱼ = Eⱼ + rootʲ·Oⱼ, and the entry at N/2 − j is the conjugate of Eⱼ − rootʲ·Oⱼ.
    roots.turn(odd, 0, j);
    output[low] = evenRe + odd[0];
    output[low + 1] = evenIm + odd[1];
    output[high] = evenRe - odd[0];
    output[high + 1] = odd[1] - evenIm;
  }
  return output;
}
