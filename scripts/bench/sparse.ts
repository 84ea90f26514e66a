import { fileURLToPath } from "node:url";
import { formatSeconds, outputOfFreshNode, printTable } from "./measure.js";
import type { SparseRun } from "./sparse-run.js";

const RUNNER = fileURLToPath(new URL("sparse-run.ts", import.meta.url));

/** Each run has a process of its own, so that its time is a cold one and its memory is its own. */
export function benchSparse(): void {
  const cases = [
    ["71", "given"],
    ["71", "detect"],
    ["224", "given"],
  ];
  const rows = cases.map(([side, pattern]) => {
    const printed = outputOfFreshNode(["--import", "tsx", RUNNER, side, pattern]);
    if (printed === undefined) throw new Error(`the run on a grid of ${side} failed`);
    const { size, seconds, megabytes, stats, mean }: SparseRun = JSON.parse(printed);
    const counts = [stats.steps, stats.factorisations, stats.evaluations];
    return [size, pattern, formatSeconds(seconds), `${megabytes} MB`, ...counts, mean.toFixed(5)];
  });
  printTable(
    ["Unknowns", "Pattern", "Time", "Peak memory", "Steps", "Factorisations", "Evaluations", "Mean of y"],
    rows,
  );
}
