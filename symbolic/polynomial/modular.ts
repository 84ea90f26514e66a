import { power, type Ring } from "../field.js";
import { extendedGcd } from "./euclid.js";
import { degree, polynomialsOver, type Polynomial } from "./polynomial.js";

type Residues = Polynomial<number>;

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

/** The monic irreducible factors of a monic, square-free p modulo an odd prime (Cantor–Zassenhaus). */
export function factorModulo(p: Residues, prime: number): Residues[] {
  const field = primeField(prime);
  const ring = polynomialsOver(field);
  const modulo = (modulus: Residues): Ring<Residues> => ({
    ...ring,
    mul: (a, b) => ring.divide(ring.mul(a, b), modulus).remainder,
  });
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) % prime;

  // a^((primeᵈ − 1)/2) is ±1 modulo each factor of degree d, at random.
  const splitEqualDegree = (whole: Residues, factorDegree: number): Residues[] => {
    if (degree(whole) === factorDegree) return [whole];
    const quotientRing = modulo(whole);
    for (;;) {
      let conjugate = ring.of(whole.slice(1).map(random));
      let norm = conjugate;
      for (let i = 1; i < factorDegree; i++) {
        conjugate = power(quotientRing, conjugate, prime);
        norm = quotientRing.mul(norm, conjugate);
      }
      const part = extendedGcd(field, ring.sub(power(quotientRing, norm, (prime - 1) / 2), ring.one), whole).gcd;
      if (degree(part) === 0 || degree(part) === degree(whole)) continue;
      return [part, ring.div(whole, part)].flatMap((each) => splitEqualDegree(each, factorDegree));
    }
  };

  // The factors of degree d divide x^(primeᵈ) − x.
  const factors: Residues[] = [];
  let [rest, frobenius] = [p, ring.monomial(1)];
  for (let d = 1; 2 * d <= degree(rest); d++) {
    frobenius = power(modulo(rest), frobenius, prime);
    const part = extendedGcd(field, ring.sub(frobenius, ring.monomial(1)), rest).gcd;
    if (degree(part) === 0) continue;
    factors.push(...splitEqualDegree(part, d));
    rest = ring.div(rest, part);
  }
  return degree(rest) > 0 ? [...factors, rest] : factors;
}
