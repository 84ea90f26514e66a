import type { Command } from "commander";
import { check } from "../../derive/pipeline.js";
import {
  deriveArgument,
  EXIT,
  jsonText,
  output,
  withBudgetOption,
  withExamples,
  working,
  type BudgetFlags,
} from "../terminal.js";

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("test a recipe's claims; exit 1 unless all are proved")
    .argument("<recipe>")
    .option("--json", "print the findings as JSON")
    .action((recipe: string, flags: BudgetFlags & { json?: boolean }) => {
      const result = working(flags, () => check(deriveArgument(recipe)));
      process.exitCode = result.passed ? EXIT.done : EXIT.failed;
      output(flags.json ? jsonText(result) : result.text);
    });
  withExamples(withBudgetOption(command), "check my-paper.yaml");
}
