/** Absolute errors over the whole steps 1 to N. A figure that could not be measured is null. */
export interface Errors {
  readonly maxError: number | null;
  readonly endError: number | null;
  readonly meanError: number | null;
  readonly rmsError: number | null;
  /** At each of the table's `times`. */
  readonly errorsAt?: readonly (number | null)[];
  /** log(e₁/e₂)/log(N₂/N₁) from the row before, for the largest error, or the end error if there is only that. */
  readonly observedOrder: number | null;
}

/** One scheme with one number of steps. At each step, its error is the largest over the components. */
export interface ErrorRow extends Errors {
  readonly scheme: string;
  readonly steps: number;
  readonly h: number;
  /** Calls of f, g and higher derivatives. */
  readonly evaluations: number | null;
  readonly jacobians: number | null;
  /** Why the run stopped early. */
  readonly failure?: string;
  readonly components?: Readonly<Record<string, Errors>>;
}

/** A run's values at up to a few thousand of its steps, in doubles, for drawing. */
export interface SampledSolution {
  readonly scheme: string;
  readonly steps: number;
  readonly variable: string;
  readonly t: readonly number[];
  readonly y: Readonly<Record<string, readonly number[]>>;
}

export interface ErrorTable {
  readonly kind: "errors";
  readonly problem: string;
  /** Null for doubles. */
  readonly digits: number | null;
  /** What the errors are measured against. With stated end values, errors before the end are from a finer run. */
  readonly reference: "exact" | "end values" | "finer run";
  readonly times?: readonly number[];
  readonly rows: readonly ErrorRow[];
  /** What a reader must know about the figures. */
  readonly notes: readonly string[];
  /** The first scheme's run with the most steps. */
  readonly solution: SampledSolution;
}

/** The figures for the errors at steps 0 to N, of which some may be unknown. */
export function summarise(
  errors: readonly (number | undefined)[],
  chosenSteps: readonly number[] | undefined,
  hasInterior: boolean,
): Errors {
  const known = hasInterior ? errors.slice(1).filter((error) => error !== undefined) : [];
  const most = known.reduce((a, b) => Math.max(a, b), 0);
  // Dividing by the largest keeps the squares of tiny errors from underflowing.
  const mean = (exponent: number): number =>
    most &&
    most * (known.reduce((total, error) => total + (error / most) ** exponent, 0) / known.length) ** (1 / exponent);
  return {
    maxError: known.length > 0 ? most : null,
    endError: errors.at(-1) ?? null,
    meanError: known.length > 0 ? mean(1) : null,
    rmsError: known.length > 0 ? mean(2) : null,
    ...(chosenSteps && { errorsAt: chosenSteps.map((k) => errors[k] ?? null) }),
    observedOrder: null,
  };
}

/** One scheme's rows, with the order that each shows against the one before. */
export function withOrders(rows: readonly ErrorRow[]): ErrorRow[] {
  return rows.map((row, i) => {
    const before = rows[i - 1];
    const ordered = <E extends Errors>(now: E, then: Errors | undefined): E => {
      const key = now.maxError === null || then?.maxError === null ? "endError" : "maxError";
      const order = Math.log((then?.[key] ?? NaN) / (now[key] ?? NaN)) / Math.log(row.steps / before?.steps);
      return { ...now, observedOrder: Number.isFinite(order) ? order : null };
    };
    const parts = Object.entries(row.components ?? {}).map(([name, own]) => [
      name,
      ordered(own, before?.components?.[name]),
    ]);
    return { ...ordered(row, before), ...(row.components && { components: Object.fromEntries(parts) }) };
  });
}
