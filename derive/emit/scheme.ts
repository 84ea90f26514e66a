import type { Scheme } from "../formula/scheme.js";
import type { EmitOptions } from "../kind.js";

export function emitScheme(scheme: Scheme, options: EmitOptions): string {
  return `export const placeholder = ${JSON.stringify([scheme.kind, options])};\n`;
}
