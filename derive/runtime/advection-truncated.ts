import { shiftMatrix, type AdvectionGrid, type AdvectionStep } from "./advection.js";

type InterpolateKernel = (
  from: Float64Array,
  left: number,
  right: number,
  stride: number,
  to: Float64Array,
  at: number,
  gap: number,
) => void;
type EvolveKernel = (c: Float64Array, Sx: Float64Array, Sy: Float64Array, to: Float64Array, at: number) => void;

/** Each cell is interpolated in x and then in y, and its truncated Taylor series is summed. */
export function truncatedStep(
  interpolateLine: InterpolateKernel,
  evolveCell: EvolveKernel,
  m: number,
  { cells: [nx, ny], courant }: AdvectionGrid,
): AdvectionStep {
  const [size, width, node] = [m + 1, 2 * m + 2, (m + 1) * (m + 1)];
  const [Sx, Sy] = courant.map((value) => shiftMatrix(m, value));
  const [edges, c] = [new Float64Array(width * width), new Float64Array(width * width)];

  /** The cell with the lower left corner (i, j) gives the point (i + offset, j + offset). */
  const halfStep = (offset: number, from: Float64Array, to: Float64Array): void => {
    for (let j = 0; j < ny; j++) {
      const lower = j * nx * node;
      const upper = ((j + 1) % ny) * nx * node;
      for (let i = 0; i < nx; i++) {
        const left = i * node;
        const right = i + 1 < nx ? left + node : 0;
        for (let l = 0; l < width; l++) {
          const line = l < size ? lower + l * size : upper + (l - size) * size;
          interpolateLine(from, line + left, line + right, 1, edges, l * width, 1);
        }
        for (let k = 0; k < width; k++) interpolateLine(edges, k, size * width + k, width, c, k, width);
        evolveCell(c, Sx, Sy, to, offset === 0 ? lower + left : upper + right);
      }
    }
  };
  return (data, spare) => {
    halfStep(0, data, spare);
    halfStep(1, spare, data);
  };
}
