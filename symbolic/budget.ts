import { LimitError } from "./errors.js";

export interface BudgetOptions {
  /** Seconds that exact work may take before it is refused. */
  readonly timeBudget?: number;
  /** Called about twice a second during long work. Throwing from it cancels the work. */
  readonly onProgress?: (task: string, seconds: number) => void;
}

export const DEFAULT_TIME_BUDGET = 60;
const PROGRESS_SECONDS = 0.5;

let running: { readonly options: BudgetOptions; readonly start: number; reported: number } | undefined;

/** Runs synchronous `work` under a time budget. Inside another budget, the outer one holds. */
export function withBudget<T>(options: BudgetOptions, work: () => T): T {
  if (running !== undefined) return work();
  running = { options, start: Date.now(), reported: 0 };
  try {
    return work();
  } finally {
    running = undefined;
  }
}

/** Long loops call this with what they are doing. It reports progress, and throws once the budget is spent. */
export function checkpoint(task: string): void {
  if (running === undefined) return;
  const seconds = (Date.now() - running.start) / 1000;
  const { timeBudget = DEFAULT_TIME_BUDGET, onProgress } = running.options;
  if (seconds > timeBudget) {
    throw new LimitError(
      `the time budget of ${timeBudget} s ran out while ${task}; raise it with --time-budget (timeBudget in the library)`,
    );
  }
  if (seconds - running.reported < PROGRESS_SECONDS) return;
  running.reported = seconds;
  onProgress?.(task, seconds);
}
