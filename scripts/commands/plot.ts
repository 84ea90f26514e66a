import type { Command } from "commander";

export const addPlot: (program: Command) => void = () => {};
