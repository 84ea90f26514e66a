import { demandKeys } from "../core/checks.js";
import { sharedIntegers, sharedVector } from "../threads/shared.js";
import { startTeam, wantedWorkers, type ThreadReport, type WorkerOptions } from "../threads/team.js";
import { advanceAdvection, checkedGrid, lineCount, advectionSolution, advectionStart } from "./run.js";
import type { AdvectionMethod, AdvectionOptions, AdvectionProblem, AdvectionSolution, AdvectionSteps } from "./run.js";
import type { AdvectionShare } from "./worker.js";

/** Each worker takes a strip of the grid and then helps with the others, and all wait for each other after every pass. */
export async function advanceAdvectionInParallel(
  method: AdvectionMethod,
  data: Float64Array,
  options: AdvectionSteps & WorkerOptions,
): Promise<ThreadReport> {
  demandKeys(options, "options", ["cells", "courant", "steps", "workers"]);
  const { workers, ...run } = options;
  const grid = checkedGrid(method, data, run);
  const lines = lineCount(grid);
  const { program, kernels, tables } = method.forWorkers();
  // The kernels name nothing but their own arguments, so their text can run anywhere.
  const script = `${program}\nconst respond = program.advectionResponder(program.prepare, [${kernels.join(", ")}]);`;
  const team = startTeam(script, Math.min(wantedWorkers(workers), lines));
  try {
    const { size, fallback } = team;
    if (fallback !== undefined) {
      advanceAdvection(method, data, run);
      return { workers: 1, fallback };
    }
    const shared = sharedVector(data.length);
    shared.set(data);
    const edges = Array.from({ length: size + 1 }, (_, k) => Math.floor((k * lines) / size));
    const common = { tables, grid, data: shared, spare: sharedVector(data.length), steps: run.steps, edges };
    const counters = { taken: sharedIntegers(size), barrier: sharedIntegers(2) };
    await team.ask((ownStrip): AdvectionShare<object> => ({ ...common, ...counters, ownStrip }));
    data.set(shared);
    return { workers: size };
  } finally {
    await team.stop();
  }
}

export async function solveAdvectionInParallel(
  method: AdvectionMethod,
  problem: AdvectionProblem<(...place: number[]) => number>,
  options: AdvectionOptions & WorkerOptions,
): Promise<AdvectionSolution & ThreadReport> {
  demandKeys(options, "options", ["courant", "steps", "workers"]);
  const { workers, ...rest } = options;
  const start = advectionStart(method, problem, rest);
  const { data, cells, courant, steps } = start;
  const report = await advanceAdvectionInParallel(method, data, { cells, courant, steps, workers });
  return { ...advectionSolution(method, start), ...report };
}
