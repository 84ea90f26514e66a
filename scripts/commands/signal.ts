import type { Command } from "commander";

export const addSignal: (program: Command) => void = () => {};
