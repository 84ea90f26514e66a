import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { ROOT } from "./support/command.js";

const linter = new ESLint({ cwd: ROOT });

test.each([
  ["symbolic/a.ts", "../derive/index.js", false],
  ["symbolic/numeric/a.ts", "../../scripts/files.js", false],
  ["derive/a.ts", "../scripts/files.js", false],
  ["derive/emit/a.ts", "node:fs", false],
  ["derive/a.ts", "fs", false],
  ["derive/runtime/a.ts", "../../symbolic/field.js", false],
  ["derive/emit/a.ts", "../../symbolic/field.js", true],
  ["scripts/a.ts", "../derive/index.js", true],
])("may %s import %s? %s", async (filePath, module, isAllowed) => {
  const [{ messages }] = await linter.lintText(`export * from "${module}";\n`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(isAllowed ? [] : ["no-restricted-imports"]);
});
