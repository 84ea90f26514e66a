import { derive, emit } from "../../derive/index.js";
import { formatSeconds, loadEmitted, printTable } from "./measure.js";

const WORKERS = 2;

interface LinearModule {
  solve(problem: object, options: object): { y: number[][] };
  solveParallel(problem: object, options: object): Promise<{ y: number[][]; workers: number }>;
}

interface AdvectionModule {
  advance(data: Float64Array, options: object): void;
  advanceParallel(data: Float64Array, options: object): Promise<{ workers: number }>;
}

type Run = () => ArrayLike<number> | Promise<ArrayLike<number>>;

interface Timing {
  readonly answer: ArrayLike<number>;
  readonly wall: number;
  readonly processor: number;
}

function medianRun(runs: readonly Timing[]): Timing {
  return [...runs].sort((a, b) => a.wall - b.wall)[Math.floor(runs.length / 2)];
}

async function timed(run: Run): Promise<Timing> {
  const [start, used] = [performance.now(), process.cpuUsage()];
  const answer = await run();
  const { user, system } = process.cpuUsage(used);
  return { answer, wall: (performance.now() - start) / 1000, processor: (user + system) / 1e6 };
}

function leastTime(runs: readonly Timing[]): number {
  return Math.min(...runs.map(({ wall }) => wall));
}

/** The median of some runs each way, in turn. The parallel time includes starting and ending the workers. */
async function compare(label: string, serial: Run, parallel: Run, rounds: number): Promise<string[]> {
  const serialRuns: Timing[] = [];
  const parallelRuns: Timing[] = [];
  for (let round = 0; round < rounds; round++) {
    serialRuns.push(await timed(serial));
    parallelRuns.push(await timed(parallel));
  }
  const one = medianRun(serialRuns);
  const two = medianRun(parallelRuns);
  const isSame = Array.from(one.answer).every((value, i) => value === two.answer[i]);
  const bestRatio = leastTime(serialRuns) / leastTime(parallelRuns);
  const ratios = [one.wall / two.wall, bestRatio, two.processor / one.processor].map((ratio) => `${ratio.toFixed(2)}×`);
  return [label, formatSeconds(one.wall), formatSeconds(two.wall), ...ratios, isSame ? "yes" : "NO"];
}

/** The five-point Laplacian on a square. */
function heatProblem(side: number): object {
  const scale = (side + 1) ** 2;
  const entries: number[][] = [];
  for (let i = 0; i < side * side; i++) {
    entries.push([i, i, -4 * scale]);
    if (i % side > 0) entries.push([i, i - 1, scale], [i - 1, i, scale]);
    if (i >= side) entries.push([i, i - side, scale], [i - side, i, scale]);
  }
  return { N: { size: side * side, entries }, y0: new Float64Array(side * side).fill(1), t0: 0, t1: 0.1 };
}

async function heatRow(side: number, steps: number, rounds: number): Promise<string[]> {
  const recipe = { approximate: "exp", method: "best-uniform", degrees: [8, 8] };
  const { solve, solveParallel } = await loadEmitted<LinearModule>(emit(derive(recipe)));
  const problem = heatProblem(side);
  const options = { steps, keep: "ends" };
  return compare(
    `Heat, ${side} × ${side} unknowns, ${steps} steps`,
    () => solve(problem, options).y[1],
    async () => (await solveParallel(problem, { ...options, workers: WORKERS })).y[1],
    rounds,
  );
}

async function advectionRow(cells: number, steps: number, rounds: number): Promise<string[]> {
  const recipe = { method: "hermite-taylor", m: 3, dimensions: 2 };
  const { advance, advanceParallel } = await loadEmitted<AdvectionModule>(emit(derive(recipe)));
  const start = new Float64Array(16 * cells * cells).map((_, i) => Math.sin(i));
  const options = { cells, courant: 0.9, steps };
  const serial = (): Float64Array => {
    const data = start.slice();
    advance(data, options);
    return data;
  };
  const parallel = async (): Promise<Float64Array> => {
    const data = start.slice();
    await advanceParallel(data, { ...options, workers: WORKERS });
    return data;
  };
  return compare(`Advection, ${cells} × ${cells} cells, ${steps} steps`, serial, parallel, rounds);
}

export async function benchThreads(): Promise<void> {
  console.log(
    "Two-dimensional heat by `best-uniform` of type (8, 8), with four complex shifts; Hermite–Taylor with m = 3.\n",
  );
  printTable(
    ["Problem", "One thread", `${WORKERS} workers`, "Speed-up", "Of the best runs", "Processor time", "Same answers"],
    [
      await heatRow(200, 10, 21),
      await heatRow(200, 100, 7),
      await heatRow(632, 10, 3),
      await advectionRow(256, 200, 7),
      await advectionRow(810, 40, 3),
    ],
  );
}
