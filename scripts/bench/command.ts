import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { COMMAND, formatSeconds, outputOfFreshNode } from "./measure.js";

/** Loaded before the command, it prints the peak memory in kB as the command's only output. */
const MEMORY_PROBE = "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

/** Runs the built command on files in a scratch folder, and gives its JSON report with the time and memory that it took. */
export function runCommand<Report>(folder: string, args: readonly string[]): { report: Report; cost: string[] } {
  const file = join(folder, "report.json");
  const start = performance.now();
  const memory = outputOfFreshNode([
    "--import",
    MEMORY_PROBE,
    COMMAND,
    ...args,
    "--json",
    "--time-budget",
    "600",
    "-o",
    file,
  ]);
  const seconds = (performance.now() - start) / 1000;
  if (memory === undefined) throw new Error(`stepsmith ${args.join(" ")} failed`);
  const report = JSON.parse(readFileSync(file, "utf8")) as Report;
  return { report, cost: [formatSeconds(seconds), `${Math.round(Number(memory) / 1000)} MB`] };
}

export function inScratchFolder(work: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), "stepsmith-"));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
