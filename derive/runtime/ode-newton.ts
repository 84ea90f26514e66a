import { CoupledCorrector } from "./ode-coupled.js";
import { DecoupledCorrector } from "./ode-decoupled.js";
import { Iteration } from "./ode-iteration.js";
import type { ImplicitSolver, StageGroup, Stages } from "./ode-stages.js";
import type { Trouble } from "./ode.js";

/** Newton's iteration, which keeps its Jacobian and factorisations for as long as they converge quickly. */
export class Newton implements ImplicitSolver {
  private readonly stages: Stages;
  private readonly iteration: Iteration;
  private readonly decoupled: DecoupledCorrector;
  private readonly coupled = new Map<StageGroup, CoupledCorrector>();
  /** The groups that have no decoupling. */
  private readonly whole: readonly CoupledCorrector[];
  /** A slower contraction calls for a new Jacobian. The dearer that is, the more is put up with. */
  private readonly slowRate: number;
  private jacobianIs: "fresh" | "old" | "due" = "due";
  private factoredFor = NaN;

  constructor(stages: Stages) {
    this.stages = stages;
    this.iteration = new Iteration(stages);
    this.decoupled = new DecoupledCorrector(stages);
    const undivided = stages.method.groups.filter((group) => group.isImplicit && !group.decoupling);
    this.whole = undivided.map((group) => this.coupledFor(group));
    const { size, length } = this.decoupled.jacobian.layout;
    this.slowRate = Math.min(0.1, (1e-3 * length) / size);
  }

  get readyFor(): number {
    return this.jacobianIs === "due" ? 0 : this.factoredFor;
  }

  private coupledFor(group: StageGroup): CoupledCorrector {
    if (!this.coupled.has(group)) this.coupled.set(group, new CoupledCorrector(this.stages, group));
    return this.coupled.get(group) as CoupledCorrector;
  }

  private prepare(): void {
    const { t, y, h, run } = this.stages;
    if (this.jacobianIs === "due") {
      this.decoupled.jacobian.update(t, y);
      for (const corrector of this.whole) corrector.linearise();
      this.jacobianIs = "fresh";
    } else if (Math.abs(h / this.factoredFor - 1) < 1e-8) return;
    this.decoupled.factor(h);
    for (const corrector of this.whole) corrector.factor(h);
    this.factoredFor = h;
    run.stats.factorisations++;
  }

  solve(group: StageGroup): Trouble | undefined {
    const { iteration } = this;
    const corrector = group.decoupling ? this.decoupled : this.coupledFor(group);
    this.prepare();
    if (this.stages.run.settings.h === 0) {
      const trouble = iteration.toTolerance(group, corrector);
      if (trouble !== undefined && (this.jacobianIs === "old" || !group.decoupling)) this.jacobianIs = "due";
      return trouble;
    }

    // A fixed step cannot be shortened, so it falls back on a new Jacobian, and then on Newton's method in full.
    if (iteration.toRounding(group, corrector, false) === undefined) return undefined;
    iteration.restart(group);
    if (this.jacobianIs === "old") {
      this.jacobianIs = "due";
      return this.solve(group);
    }
    const exact = this.coupledFor(group);
    exact.isExact = true;
    const trouble = iteration.toRounding(group, exact, true);
    exact.isExact = false;
    iteration.rate = 1;
    return trouble;
  }

  filter(re: Float64Array, im: Float64Array): void {
    this.decoupled.filter(re, im);
  }

  moveOn(): void {
    this.jacobianIs = this.iteration.rate > this.slowRate ? "due" : "old";
    this.iteration.rate = 0;
  }
}
