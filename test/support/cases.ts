import Decimal from "decimal.js";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "./command.js";

/** The recipes in test/cases or one of its folders, with their independently computed answers. */
export function casesIn(folder = "") {
  const path = join(ROOT, "test/cases", folder);
  return readdirSync(path)
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => ({
      name: name.replace(".yaml", ""),
      file: join(path, name),
      text: readFileSync(join(path, name), "utf8"),
      expected: () => JSON.parse(readFileSync(join(path, name.replace(".yaml", ".expected.json")), "utf8")),
    }));
}

/** Compares a report with an answer in which a number is a fraction or its 40 digits. */
export function expectReport(actual, expected, path = "report") {
  if (typeof expected === "string" && expected.includes(".")) {
    expect(new Decimal(actual.decimal).toString(), path).toBe(new Decimal(expected).toString());
    expect(actual.exact, path).toMatch(/[a-zA-Z]/);
  } else if (typeof expected === "string") expect(actual.exact, path).toBe(expected);
  else if (typeof expected !== "object" || expected === null) expect(actual, path).toBe(expected);
  else {
    if (Array.isArray(expected)) expect(actual, path).toHaveLength(expected.length);
    for (const key of Object.keys(expected)) expectReport(actual[key], expected[key], `${path}.${key}`);
  }
}
