import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { filesIn, readText, writeIfChanged } from "./files.js";

const LIBRARY = fileURLToPath(new URL("../derive", import.meta.url));

function table(name: string, folder: string, extension: RegExp): string {
  const path = join(LIBRARY, folder);
  const padded = (file: string): string => file.replace(/\d+/g, (digits) => digits.padStart(6, "0"));
  const files = existsSync(path) ? filesIn(path, extension).sort((a, b) => (padded(a) < padded(b) ? -1 : 1)) : [];
  const entries = files.map((file) => [
    file.replace(extension, ""),
    readText(join(path, file)).replaceAll("\r\n", "\n"),
  ]);
  return `export const ${name}: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(entries), null, 2)};\n`;
}

/** The library reads no files, so the texts that it needs are copied into a module. */
export default function embed(): void {
  const tables = [
    table("CATALOG_FILES", "catalog", /\.yaml$/),
    table("PROBLEM_FILES", "experiment/problems", /\.yaml$/),
    table("RUNTIME_FILES", "runtime", /\.ts$/),
  ];
  writeIfChanged(join(LIBRARY, "embedded.ts"), ["// Written by `npm run embed`. Do not edit.\n", ...tables].join("\n"));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) embed();
