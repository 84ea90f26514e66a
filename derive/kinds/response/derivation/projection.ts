import { unlessRefused } from "../../../../symbolic/errors.js";
import { range } from "../../../../symbolic/field.js";
import { memoize } from "../../../../symbolic/memoize.js";
import { complexDoubles, euclideanNorm, modulus, type ComplexNumber } from "../../../../symbolic/numeric/doubles.js";
import { prepared, shiftedSolver, solveResponse, type ResponseSystem } from "./system.js";
import { apply, combination, OrthonormalBasis, toOperator, type ComplexVector, type Operator } from "./vectors.js";

// With S = (K − cB)⁻¹B, the response at any z solves (I − (z − c)·S)·x = (K − cB)⁻¹f. So one Krylov space of S serves
// many z. Arnoldi's process gives its basis V, in which S is a small Hessenberg matrix H, and x = V·y.

/** Keeping more vectors orthogonal would cost more than starting again at another centre. */
const MOST_VECTORS = 60;
/** After this many vectors, the space grows only while it serves one more z for every two, which cost a factorisation. */
const TRIAL_VECTORS = 16;
/** The space is large enough for a z once the residual that it estimates is this part of the solution. */
const CONVERGED = 1e-15;
/** A solution is accepted if it solves each equation to within this part of its terms' sizes, as a factorisation does. */
const BACKWARD_ERROR = 1e-13;

const { sub, fromReal, zero, one } = complexDoubles;

/** The system (I − (z − c)·H)·y = β·e₁, and the entry under H's last column, which weighs what it leaves out. */
interface Projection {
  readonly center: ComplexNumber;
  readonly small: ResponseSystem;
  readonly spill: number;
}

function projectionOf(center: ComplexNumber, beta: ComplexNumber, columns: readonly ComplexNumber[][]): Projection {
  const indices = range(columns.length);
  const small = {
    stiffness: indices.map((i) => indices.map((j) => (i === j ? one : zero))),
    mass: indices.map((i) => columns.map((column) => column[i] ?? zero)),
    load: indices.map((i) => (i === 0 ? beta : zero)),
  };
  return { center, small, spill: modulus(columns[columns.length - 1][columns.length] ?? zero) };
}

/** y, if the space is large enough for this z. */
function convergedAt({ center, small, spill }: Projection, z: number): ComplexNumber[] | undefined {
  const offset = sub(fromReal(z), center);
  const solved = unlessRefused(() => solveResponse(small, offset));
  if (solved === undefined) return undefined;
  const y = Array.from(solved.re, (re, k) => ({ re, im: solved.im[k] }));
  const residual = modulus(offset) * spill * modulus(y[y.length - 1]);
  return residual <= CONVERGED * euclideanNorm(y) ? y : undefined;
}

const rowSizes = memoize(({ size, rows, re, im }: Operator): Float64Array => {
  const sizes = new Float64Array(size);
  for (let k = 0; k < rows.length; k++) sizes[rows[k]] += Math.abs(re[k]) + Math.abs(im[k]);
  return sizes;
});

/** Tests x in the equations themselves, row by row, so that no large row can hide the others. */
function isSolution(system: ResponseSystem, z: number, x: ComplexVector): boolean {
  const { stiffness, mass, load } = prepared(system);
  const residual = combination([1, -1, z].map(fromReal), [load, apply(stiffness, x), apply(mass, x)]);
  const stiffnessRows = rowSizes(stiffness);
  const massRows = rowSizes(mass);
  const sizeAt = ({ re, im }: ComplexVector, i: number): number => Math.abs(re[i]) + Math.abs(im[i]);
  let largest = 0;
  for (let i = 0; i < mass.size; i++) largest = Math.max(largest, sizeAt(x, i));
  for (let i = 0; i < mass.size; i++) {
    const terms = (stiffnessRows[i] + Math.abs(z) * massRows[i]) * largest + sizeAt(load, i);
    if (!(sizeAt(residual, i) <= BACKWARD_ERROR * terms)) return false;
  }
  return largest < Infinity;
}

/**
 * Factorises at a centre, and gives a function for the response at some real values of z. That gives undefined where it
 * cannot reach the accuracy of a factorisation at z.
 */
export function projectedSolver(
  system: ResponseSystem,
  center: ComplexNumber,
  values: readonly number[],
): (z: number) => ComplexVector | undefined {
  const parts = prepared(system);
  const solve = unlessRefused(() => shiftedSolver(parts, center));
  if (solve === undefined) return () => undefined;
  const basis = new OrthonormalBasis(toOperator(undefined, "the identity", parts.mass.size));
  const includeSolved = (side: ComplexVector): ComplexNumber[] => {
    solve(side);
    return basis.include(side);
  };
  const [beta] = includeSolved(combination([one], [parts.load]));
  if (beta === undefined) return () => undefined;
  const columns: ComplexNumber[][] = [];
  const grow = (): Projection => {
    columns.push(includeSolved(apply(parts.mass, basis.vectors[columns.length])));
    return projectionOf(center, beta, columns);
  };
  let projection = grow();
  while (columns.length < Math.min(basis.vectors.length, MOST_VECTORS)) {
    const served = values.filter((z) => convergedAt(projection, z)).length;
    if (served === values.length || columns.length > TRIAL_VECTORS + 2 * served) break;
    projection = grow();
  }
  return (z) => {
    const y = convergedAt(projection, z);
    const x = y && combination(y, basis.vectors.slice(0, y.length));
    return x && isSolution(system, z, x) ? x : undefined;
  };
}
