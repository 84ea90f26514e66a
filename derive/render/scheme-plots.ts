import type { Scheme } from "../formula/scheme.js";
import type { Plot, PlotOptions } from "./plot.js";

export const schemePlots: (scheme: Scheme) => Record<string, (options: PlotOptions) => Plot> = () => ({});
