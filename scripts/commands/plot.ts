import { InvalidArgumentError, type Command } from "commander";
import { choosePlot, plotsOf, type PlotChoice } from "../../derive/render/figures.js";
import { deriveArgument, output, withBudgetOption, withExamples, working } from "../terminal.js";

function interval(text: string): [number, number] {
  const ends = text
    .replaceAll("−", "-")
    .split(/,|:|\.\./)
    .map((end) => (end.trim() === "" ? NaN : Number(end)));
  if (ends.length !== 2 || !ends.every(Number.isFinite) || ends[0] >= ends[1])
    throw new InvalidArgumentError("It must be two numbers, the smaller first, as in -6,2.");
  return [ends[0], ends[1]];
}

export function addPlot(program: Command): void {
  const command = program
    .command("plot")
    .description("draw the stability region, or another plot, as SVG")
    .argument("<recipe>")
    .option("-k, --kind <plot>", "stability (the default), order-star or boundary-locus")
    .option("--x-range <from,to>", "the horizontal range", interval)
    .option("--y-range <from,to>", "the vertical range", interval)
    .option("--u <value>", "for a fitted scheme: draw it at this u = omega*h")
    .option("-o, --output <file>", "write to a file")
    .action(async (recipe: string, flags: PlotChoice & { output?: string }) => {
      const { plotToSvg } = await import("../../derive/render/svg.js");
      const image = working(flags, () => {
        const result = deriveArgument(recipe);
        return plotToSvg(choosePlot(plotsOf(result), result.recipe.name, flags));
      });
      output(image, flags.output);
    });
  withExamples(withBudgetOption(command), "plot ramos-2017 -o region.svg", "plot bdf-4 --kind order-star -o star.svg");
}
