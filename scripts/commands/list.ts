import type { Command } from "commander";
import { catalogNames, catalogRecipe } from "../../derive/recipe/recipe.js";
import { jsonText, output, withExamples } from "../terminal.js";

export function addList(program: Command): void {
  const command = program
    .command("list")
    .description("list the catalog, or print one of its recipes")
    .argument("[name]", "print this recipe, as a start for your own")
    .option("--json", "print an array of objects")
    .action((chosen: string | undefined, flags: { json?: boolean }) => {
      const recipes = (chosen === undefined ? catalogNames() : [chosen]).map(catalogRecipe);
      const width = Math.max(...recipes.map(({ name }) => name.length));
      if (flags.json)
        output(jsonText(recipes.map(({ name, description, citation }) => ({ name, description, citation }))));
      else
        output(
          recipes
            .map(({ name, description = "", source }) => (chosen ? source : `${name.padEnd(width)}  ${description}\n`))
            .join(""),
        );
    });
  withExamples(command, "list", "list ramos-2017 > my-scheme.yaml");
}
