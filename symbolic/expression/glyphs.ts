const GREEK_NAMES =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega " +
  "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
const GREEK_LETTERS = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";

/** Each Greek letter by its LaTeX name. */
export const GREEK: ReadonlyMap<string, string> = new Map(
  GREEK_NAMES.split(" ").map((name, i) => [name, GREEK_LETTERS[i]]),
);

const PLAIN = "0123456789+-()/n";
export const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟⁿ";
export const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋₍₎⸝ₙ";

function translate(text: string, from: string, to: string): string {
  return [...text].map((character) => to[from.indexOf(character)] ?? character).join("");
}

export function superscript(value: string | number): string {
  return translate(String(value), PLAIN, SUPERSCRIPTS);
}

export function subscript(value: string | number): string {
  return translate(String(value), PLAIN, SUBSCRIPTS);
}

/** Superscripts and subscripts brought down to the line. */
export function onTheLine(text: string): string {
  return translate(translate(text, SUPERSCRIPTS, PLAIN), SUBSCRIPTS, PLAIN);
}
