import { Worker } from "node:worker_threads";
import { afterEach, describe, expect, it, vi } from "vitest";
import { memoize } from "../../../../symbolic/memoize.js";
import { range } from "../../../../symbolic/field.js";
import { loadEmitted } from "../../../support/emitted.js";

const emitted = memoize((recipe: string) => loadEmitted(recipe));
const PADE = "{approximate: exp, method: pade, degrees: [4, 5]}";
const hasWorkers = process.getBuiltinModule !== undefined;

/** Records the workers that a run starts. `change` may rewrite the script of each. */
function watchWorkers(change: (script: string, k: number) => string = (script) => script) {
  const running = new Set();
  let count = 0;
  class Watched extends Worker {
    constructor(script, options) {
      super(change(script, count++), options);
      running.add(this);
      this.on("exit", () => running.delete(this));
    }
  }
  vi.spyOn(process, "getBuiltinModule").mockImplementation((name) =>
    name === "os" ? { availableParallelism: () => 2 } : { Worker: Watched },
  );
  return { running, started: () => count };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** Heat on a shuffled grid, with the mass matrix I + N/20. It starts at an eigenvector, and so decays at `rate`. */
function heat(side) {
  const size = side * side;
  const place = (x, y) => ((y * side + x) * 101) % size;
  const angle = Math.PI / (side + 1);
  const [entries, y0] = [[], []];
  for (const x of range(side)) {
    for (const y of range(side)) {
      y0[place(x, y)] = Math.sin((x + 1) * angle) * Math.sin((y + 1) * angle);
      entries.push([place(x, y), place(x, y), -4]);
      if (x > 0) entries.push([place(x, y), place(x - 1, y), 1], [place(x - 1, y), place(x, y), 1]);
      if (y > 0) entries.push([place(x, y), place(x, y - 1), 1], [place(x, y - 1), place(x, y), 1]);
    }
  }
  const mass = [...range(size).map((i) => [i, i, 1]), ...entries.map(([i, j, value]) => [i, j, value / 20])];
  const eigenvalue = 4 * Math.cos(angle) - 4;
  const problem = { N: { size, entries }, M: { size, entries: mass }, y0, t0: 0, t1: 10 };
  return { problem, rate: eigenvalue / (1 + eigenvalue / 20) };
}

it("a linear stepper takes sparse M and N, in any order of the unknowns", async () => {
  const { problem, rate } = heat(24);
  const { y } = (await emitted(PADE)).solve(problem, { steps: 2 });
  expect(Math.max(...problem.y0.map((value, i) => Math.abs(y[2][i] - value * Math.exp(10 * rate))))).toBeLessThan(
    1e-12,
  );
});

describe.runIf(hasWorkers)("solveParallel of a linear stepper", () => {
  const { problem } = heat(24);

  it("gives the very answers of solve, with forcing and a shorter last step, and leaves no worker", async () => {
    const { solve, solveParallel } = await emitted(PADE);
    const forced = { ...problem, s: (t, out) => out.fill(Math.cos(t)) };
    const { running, started } = watchWorkers();
    const { at, ...parallel } = await solveParallel(forced, { h: 3 });
    const { at: serialAt, ...serial } = solve(forced, { h: 3 });
    expect(parallel).toEqual({ ...serial, workers: 2 });
    expect(at(4)).toEqual(serialAt(4));
    expect([started(), running.size]).toEqual([2, 0]);
  });

  it.each([
    ["no shared memory", PADE, () => vi.stubGlobal("SharedArrayBuffer", undefined), /no shared memory/],
    ["no workers", PADE, () => vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined), /no workers/],
    ["workers barred", PADE, () => watchWorkers(() => JSON.parse("barred")), /may not start/],
    ["one pole", "swayne-l21", () => undefined, /needs the one before/],
  ])("runs on one thread with %s, and says so", async (_, recipe, arrange, reason) => {
    const { solve, solveParallel } = await emitted(recipe);
    arrange();
    const result = await solveParallel(problem, { steps: 1, workers: 2 });
    expect(result).toMatchObject({ workers: 1, fallback: expect.stringMatching(reason) });
    expect(result.y).toEqual(solve(problem, { steps: 1 }).y);
  });

  it.each([
    ["throws", 'throw new Error("out of order");', /a worker failed: .*out of order/],
    ["ends", "process.exit(7);", /a worker failed: .*code 7/],
  ])("rejects if a worker %s, and leaves none", async (_, fault, message) => {
    const { solveParallel } = await emitted(PADE);
    const { running } = watchWorkers((script, k) => (k === 1 ? fault : script));
    await expect(solveParallel(problem, { steps: 3 })).rejects.toThrow(message);
    expect(running.size).toBe(0);
  });

  it("rejects with the StepError of solve if a shift is singular", async () => {
    const { solveParallel, StepError } = await emitted(PADE);
    const { running } = watchWorkers();
    const error = await solveParallel({ N: [0, 1], M: [0, 1], y0: [1, 1], t0: 0, t1: 1 }, { steps: 2 }).catch((e) => e);
    expect(error).toBeInstanceOf(StepError);
    expect([error.message, error.solution.t, running.size]).toEqual([expect.stringMatching(/singular/), [0], 0]);
  });

  it.each([1, 2])("reads its input during the call, so that arrays can be reused, with %i workers", async (workers) => {
    const { solveParallel } = await emitted(PADE);
    const [N, M, y0] = range(3).map(() => new Float64Array(2));
    const runs = [1, 2].map((k) =>
      solveParallel(
        {
          N: { lower: 0, upper: 0, values: N.fill(-k) },
          M: { lower: 0, upper: 0, values: M.fill(k * k) },
          y0: y0.fill(k),
          t0: 0,
          t1: 1,
        },
        { steps: 4, workers },
      ),
    );
    const ends = (await Promise.all(runs)).map(({ y }) => y[4][0]);
    expect(ends).toEqual([expect.closeTo(Math.exp(-1), 11), expect.closeTo(2 * Math.exp(-1 / 2), 11)]);
  });

  it("leaves no worker if a matrix is refused, or if only the first worker can start", async () => {
    const { solveParallel } = await emitted(PADE);
    const { running, started } = watchWorkers((script, k) => (k === 3 ? JSON.parse("barred") : script));
    await expect(solveParallel({ ...problem, N: [1] }, { steps: 1 })).rejects.toThrow(/N has 1 rows/);
    expect((await solveParallel(problem, { steps: 1 })).fallback).toMatch(/may not start/);
    expect([started(), running.size]).toEqual([4, 0]);
  });

  it("refuses a bad number of workers", async () => {
    const { solveParallel } = await emitted(PADE);
    await expect(solveParallel(problem, { steps: 1, workers: 0 })).rejects.toThrow(/workers must be a whole number/);
  });
});

describe.runIf(hasWorkers)("solveParallel of a Hermite–Taylor stepper", () => {
  const initial = (x, ...rest) => Math.sin(x + rest.reduce((sum, each) => 1.3 * sum + each, 0));
  const plane = { initial, domain: [0, 6], cells: [5, 7], speed: [1, -0.5], t1: 2 };

  it.each([
    ["hermite-taylor-wave", { initial, domain: [0, 6], cells: 11, t1: 2 }],
    ["hermite-taylor-2d", plane],
    ["hermite-taylor-2d-truncated", plane],
  ])("gives the very answers of solve for %s, on strips of unequal width", async (recipe, problem) => {
    const { solve, solveParallel } = await emitted(recipe);
    expect(await solveParallel(problem, { workers: 3 })).toEqual({ ...solve(problem), workers: 3 });
  });

  it("reads its options during the call, so that their lists can be reused", async () => {
    const { advance, advanceParallel, solve } = await emitted("hermite-taylor-2d");
    const [serial, parallel] = range(2).map(() => solve(plane).data);
    const options = { cells: [5, 7], courant: [0.5, 0.25], steps: 4 };
    advance(serial, options);
    const run = advanceParallel(parallel, { ...options, workers: 2 });
    options.courant.reverse();
    await run;
    expect(parallel).toEqual(serial);
  });

  it("ends the workers that wait for one that failed, and leaves the data as they were", async () => {
    const { advanceParallel, solve } = await emitted("hermite-taylor-2d");
    const { running } = watchWorkers((script, k) => (k === 1 ? "const respond = () => null.x;" : script));
    const { data } = solve(plane);
    const before = data.slice();
    await expect(advanceParallel(data, { cells: [5, 7], courant: 0.5, steps: 4 })).rejects.toThrow(/a worker failed/);
    expect([data, running.size]).toEqual([before, 0]);
  });
});
