import fc from "fast-check";
import { expect } from "vitest";
import { exactValue, format } from "../../derive/index.js";
import { exact } from "../../symbolic/exact.js";

/** Runs a property with a fixed seed, so that a failure repeats. */
export function holds(property, numRuns = 100) {
  fc.assert(property, { seed: 20170, numRuns });
}

/** An exact value, or its text, equals the expression. */
export function expectExact(actual, expected) {
  const value = typeof actual === "string" ? exactValue(actual) : actual;
  expect(exact.isZero(exact.sub(value, exactValue(expected))), `${format(value)} should be ${expected}`).toBe(true);
}

export const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);
