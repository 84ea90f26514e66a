import type { Command } from "commander";

export const addRun: (program: Command) => void = () => {};
