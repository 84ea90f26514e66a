/**
 * A two-dimensional Hermite–Taylor step as plain loops: H·U·Hᵀ in each cell, then the Taylor recurrence. It keeps to
 * typed arrays and allocates nothing, so that the emitted code is measured against a fair peer. The data are laid out as
 * in an emitted stepper.
 */
export function recurrenceStep(
  H: Float64Array,
  m: number,
  cells: number,
  [inX, inY]: readonly number[],
  isTruncated: boolean,
): (data: Float64Array) => void {
  const [size, width] = [m + 1, 2 * m + 2];
  // A row and a column of zeros stand for the absent coefficients.
  const padded = width + 1;
  const [U, half, c] = [width, width, padded].map((side) => new Float64Array(side * side));
  const spare = new Float64Array((cells * size) ** 2);
  const nodeAt = (i: number, j: number): number => ((j % cells) * cells + (i % cells)) * size * size;

  const interpolate = (from: Float64Array, i: number, j: number): void => {
    for (let corner = 0; corner < 4; corner++) {
      const node = nodeAt(i + (corner & 1), j + (corner >> 1));
      const at = ((corner >> 1) * width + (corner & 1)) * size;
      for (let l = 0; l < size; l++) for (let k = 0; k < size; k++) U[at + l * width + k] = from[node + l * size + k];
    }
    for (let l = 0; l < width; l++) {
      for (let k = 0; k < width; k++) {
        let total = 0;
        for (let p = 0; p < width; p++) total += H[k * width + p] * U[l * width + p];
        half[l * width + k] = total;
      }
    }
    for (let l = 0; l < width; l++) {
      for (let k = 0; k < width; k++) {
        let total = 0;
        for (let p = 0; p < width; p++) total += H[l * width + p] * half[p * width + k];
        c[l * padded + k] = total;
      }
    }
  };

  const evolve = (to: Float64Array, at: number): void => {
    for (let l = 0; l < size; l++) for (let k = 0; k < size; k++) to[at + l * size + k] = c[l * padded + k];
    for (let s = 1; s <= (isTruncated ? 2 * m + 1 : 4 * m + 2); s++) {
      const kept = isTruncated ? width - s : width;
      const x = inX / (2 * s);
      const y = inY / (2 * s);
      for (let l = 0; l < kept; l++) {
        for (let k = 0; k < kept; k++)
          c[l * padded + k] = x * (k + 1) * c[l * padded + k + 1] + y * (l + 1) * c[(l + 1) * padded + k];
      }
      const used = Math.min(size, kept);
      for (let l = 0; l < used; l++) for (let k = 0; k < used; k++) to[at + l * size + k] += c[l * padded + k];
    }
  };

  const halfStep = (from: Float64Array, to: Float64Array, offset: number): void => {
    for (let j = 0; j < cells; j++) {
      for (let i = 0; i < cells; i++) {
        interpolate(from, i, j);
        evolve(to, nodeAt(i + offset, j + offset));
      }
    }
  };
  return (data) => {
    halfStep(data, spare, 0);
    halfStep(spare, data, 1);
  };
}
