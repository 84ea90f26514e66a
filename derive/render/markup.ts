const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text that stays text in HTML, SVG and MathML. Characters that XML forbids become spaces. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]|(?![\n\t])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? " ");
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An element around markup that is already escaped. Numbers are rounded to two decimals. */
export function element(name: string, attributes: Attributes, ...content: string[]): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? +value.toFixed(2) : escapeMarkup(value)}"`,
  );
  return `<${name}${written.join("")}>${content.join("")}</${name}>`;
}
