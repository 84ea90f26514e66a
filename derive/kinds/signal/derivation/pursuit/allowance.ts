/** Ten modes need a few hundred passes, and a hundred harmonics about 3,000. */
const MOST_PASSES = 12_000;
/** A shorter record is allowed as much work as one of this length. */
const LEAST_COUNTED_LENGTH = 1_000_000;
/** In samples, for each cube of the number of terms. */
const CUBIC_COST = 40;

/**
 * The work that the search of a long record may do. A reverberant room has more modes than any fit can hold, and there
 * the search would trade one for another for minutes. Work is counted and not timed, so every machine gives one result.
 */
export class Allowance {
  private readonly length: number;
  private left: number;

  constructor(length: number, isLimited: boolean) {
    this.length = length;
    this.left = isLimited ? MOST_PASSES * Math.max(length, LEAST_COUNTED_LENGTH) : Infinity;
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }

  /** A fit passes over the samples for each term, and solves normal equations whose cost is cubic in the terms. */
  chargeFit(terms: number): void {
    this.left -= terms * (this.length + CUBIC_COST * terms * terms);
  }
}
