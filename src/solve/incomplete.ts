/** Incomplete iteration: a fixed number of V-cycles in each step of backward Euler (Thomée 2006, chapter 11). */
import { InputError, shown } from "../errors.js";
import type { MultigridSolver } from "../linalg/multigrid.js";
import type { LinearSolver, Solver } from "../linalg/solver.js";
import { isSymmetric } from "../linalg/sparse.js";
import { roughVector, type VCycle } from "../linalg/v-cycle.js";
import type { Timing } from "../problem/timing.js";
import type { Timeline } from "../time/run.js";

/**
 * The most that the cycles of a step may leave of the error. If they leave κ, the scheme is backward Euler with
 * a further term k² D u'' and 0 ≤ D ≤ κ/(1 - κ) (M/k + K). Up to this κ, that is of the size of its own error.
 */
const MOST_LEFT = 1 / 2;

function refusal(cause: string, fix: string): InputError {
  return new InputError(cause, {
    place: { path: ["time", "cycles"] },
    hint: `${fix} time.cycles and keep solver: multigrid, which solves each step fully.`,
  });
}

/** Refuses the runs in which the change of one step is no good start for the next. */
export function checkCycles(time: Timing, { breaks }: Timeline): void {
  const { solver, end, steps, step, grading } = time;
  if (solver === "direct") {
    throw new InputError("cycles are those of multigrid, but the solver is direct", {
      place: { path: ["time", "cycles"] },
      hint: "Leave out one of time.cycles and time.solver.",
    });
  }
  const method = time.method.trim().toLowerCase();
  if (method !== "euler") {
    throw refusal(
      `a fixed number of cycles leaves an error of first order in time, so it goes with euler and not with ${method}`,
      "Set time.method to euler, or leave out",
    );
  }
  const count = steps ?? (step?.formula.kind === "number" ? end / step.formula.value : Number.NaN);
  if (grading !== 1 || !(Math.abs(count - Math.round(count)) <= 1e-9)) {
    throw refusal(
      "a fixed number of cycles needs equal steps",
      "Give time.steps without grading, or leave out",
    );
  }
  const [first] = breaks.filter(({ before, after }) => before > 0 && after < end);
  if (first) {
    throw refusal(
      `a fixed number of cycles needs data that are smooth in time, but they change abruptly at t = ${shown(first.after)}`,
      "Leave out",
    );
  }
}

/**
 * The solves are for the change of u, so starting from the last solution is starting from 2Uⁿ⁻¹ - Uⁿ⁻².
 * The first `exact` solves are complete.
 */
export class IncompleteSolver implements LinearSolver {
  private solves = 0;
  private previous: Float64Array = new Float64Array(0);
  /** The error that the cycles reduce least. It is kept for the next matrix, if that changes with time. */
  private worst?: Float64Array;

  constructor(
    private readonly multigrid: MultigridSolver,
    private readonly cycles: number,
    private readonly exact: number,
  ) {}

  factor(real: Float64Array, imag?: Float64Array): Solver {
    const full = this.multigrid.factor(real, imag);
    let checked = false;
    return {
      bytes: full.bytes,
      free: () => full.free(),
      solve: (re, im) => {
        const { cycle } = full;
        if (this.solves++ < this.exact || !cycle) {
          full.solve(re, im);
          this.previous = re.slice();
          return;
        }
        if (!checked) this.check(cycle);
        checked = true;
        for (let i = 0; i < this.cycles; i++) cycle.improve(re, this.previous);
        re.set(this.previous);
      },
    };
  }

  free(): void {
    this.multigrid.free();
  }

  private check(cycle: VCycle): void {
    if (cycle.matrix.imag || !isSymmetric(cycle.matrix))
      throw refusal("a fixed number of cycles needs a symmetric problem, without advection", "Leave out");
    if (cycle.exact) return;
    const sweeps = this.worst ? 2 : 20;
    this.worst ??= roughVector(this.previous.length);
    const kappa = cycle.contraction(sweeps, this.worst);
    if (kappa === 0) this.worst = undefined;
    if (kappa ** this.cycles <= MOST_LEFT) return;
    if (kappa >= 0.99) throw refusal("plain V-cycles do not converge on this problem", "Leave out");
    throw refusal(
      `a V-cycle leaves ${kappa.toFixed(2)} of the error on this problem, so cycles: ${this.cycles} would spoil the accuracy`,
      `Take ${Math.ceil(Math.log(MOST_LEFT) / Math.log(kappa))} or more, or leave out`,
    );
  }
}
