#!/usr/bin/env node
import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { addCheck } from "./commands/check.js";
import { addDerive } from "./commands/derive.js";
import { addEmit } from "./commands/emit.js";
import { addGenerate } from "./commands/generate.js";
import { addList } from "./commands/list.js";
import { addPlot } from "./commands/plot.js";
import { addRun } from "./commands/run.js";
import { addSignal } from "./commands/signal.js";
import { EXIT, runScript, withExamples } from "./terminal.js";

const program = new Command("stepsmith")
  .description(`${manifest.description}.\nA RECIPE is a YAML or JSON file, or a name from stepsmith list.`)
  .version(manifest.version)
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.done : EXIT.badInput));
for (const add of [addDerive, addEmit, addCheck, addRun, addPlot, addSignal, addList, addGenerate]) add(program);
withExamples(
  program,
  "derive ramos-2017",
  "emit radau-iia-5 -o solver.ts",
  "check my-paper.yaml",
  "run ramos-2017 kaps --steps 20,40,80",
);

void runScript(() => program.parseAsync());
