import { power, type Ring } from "./field.js";

/** The integers modulo a prime below 2²⁶, so that products are exact in doubles. */
export function primeField(prime: number): Ring<number> {
  const field: Ring<number> = {
    zero: 0,
    one: 1,
    fromInteger: (value) => (Number(BigInt(value) % BigInt(prime)) + prime) % prime,
    add: (a, b) => (a + b) % prime,
    sub: (a, b) => (a - b + prime) % prime,
    mul: (a, b) => (a * b) % prime,
    div: (a, b) => (b === 1 ? a : (a * power(field, b, prime - 2)) % prime),
    neg: (a) => (prime - a) % prime,
    isZero: (a) => a === 0,
  };
  return field;
}

export function* oddPrimes(): Generator<number, never> {
  for (let candidate = 3; ; candidate += 2) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) yield candidate;
  }
}
