import { withBudget, type BudgetOptions } from "../../symbolic/budget.js";
import { InputError } from "../../symbolic/errors.js";
import type { Result } from "../kind.js";
import { kindOf } from "../kinds.js";
import { printable } from "../printable.js";
import { normalKey } from "../recipe/document.js";
import { quoted, suggestion } from "../recipe/suggest.js";
import type { Plot, PlotOptions } from "./plot.js";

export type Plots = Readonly<Record<string, (options: PlotOptions) => Plot>>;

export interface PlotChoice extends PlotOptions, BudgetOptions {
  /** Which plot to draw; by default, the first that there is. */
  readonly kind?: string;
}

export function plotsOf(result: Result): Plots {
  return kindOf(result).plots?.(result) ?? {};
}

export function choosePlot(plots: Plots, owner: string, choice: PlotChoice): Plot {
  const names = Object.keys(plots);
  if (names.length === 0) throw new InputError(`${owner} has no plots`);
  const { kind = names[0] } = choice;
  const name = names.find((each) => normalKey(each) === normalKey(kind));
  if (name === undefined) throw new InputError(`${owner} has no plot ${quoted(kind)}${suggestion(kind, names)}`);
  const figure = withBudget(choice, () => plots[name](choice));
  const labels = figure.layers.flatMap(({ label }) => label ?? []);
  return printable(figure, () => `Plot: ${figure.title} (${labels.join("; ")})`);
}
