import { Option, type Command } from "commander";
import { MOST_ERROR_TERMS } from "../../derive/formula/truncation.js";
import { toJson, toText } from "../../derive/pipeline.js";
import type { ReportOptions } from "../../derive/render/report.js";
import {
  deriveArgument,
  jsonText,
  output,
  wholeNumberUpTo,
  withBudgetOption,
  withExamples,
  working,
  type BudgetFlags,
} from "../terminal.js";

interface Flags extends ReportOptions, BudgetFlags {
  readonly json?: boolean;
  readonly symbolic?: boolean;
  readonly output?: string;
}

export function addDerive(program: Command): void {
  const command = program
    .command("derive")
    .description("derive a recipe and analyse the result")
    .argument("<recipe>")
    .addOption(new Option("--json", "print the JSON report"))
    .option("--terms <count>", "terms of each truncation error or series", wholeNumberUpTo(MOST_ERROR_TERMS))
    .option("--symbolic", "skip optimize, and leave its parameters symbolic")
    .option("--interpolant", "add the continuous interpolant")
    .option("--slopes", "add the form solved for the slopes")
    .option("--matrices", "add the block's matrix form and the Butcher tableau")
    .option("--exact", "write long exact values out instead of as decimals")
    .option("--u <value>", "for a fitted scheme: add its weights and stability at this u = omega*h")
    .option("-o, --output <file>", "write to a file")
    .action((recipe: string, flags: Flags) => {
      const report = working(flags, () => {
        const result = deriveArgument(recipe, flags);
        return flags.json ? jsonText(toJson(result, flags)) : toText(result, flags);
      });
      output(report, flags.output);
    });
  withExamples(
    withBudgetOption(command),
    "derive ramos-2017",
    "derive ramos-2017 --symbolic --terms 2",
    "derive my-scheme.yaml --json",
  );
}
