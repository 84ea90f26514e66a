import { checkpoint } from "../../../../../symbolic/budget.js";
import type { ComplexNumber } from "../../../../../symbolic/numeric/doubles.js";
import { momentsOf, subtractPowers } from "./powers.js";
import type { Channels, SampleRecord } from "./record.js";
import type { Term } from "./terms.js";

/** Σ s̄ₖ·zᵏ and Σ s̄ₖ·k·zᵏ over the samples s. */
export type Moments = readonly [plain: ComplexNumber, timed: ComplexNumber];

/** What is left of a record while terms are taken from it. Nearly all of a fit's time goes here. */
export interface Remainder {
  subtract(terms: readonly Term[]): void;
  /** For each term's pole z. */
  moments(terms: readonly Term[]): Moments[];
  /** Ends the work, and gives the samples that are left. */
  finish(): Channels;
}

/** Goes through the samples once for each term. */
export function plainRemainder(record: SampleRecord): Remainder {
  const channels = record.channels.map((values) => values.slice());
  return {
    subtract: (terms) => {
      for (const { pole, weight } of terms) subtractPowers(channels, pole, weight);
    },
    moments: (terms) =>
      terms.map(({ pole }) => {
        checkpoint("fitting the modes");
        return momentsOf(channels, pole);
      }),
    finish: () => channels,
  };
}
