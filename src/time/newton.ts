import { ComputationError } from "../errors.js";
import { excessOf } from "../linalg/anderson.js";
import { addScaled } from "../linalg/vector.js";
import { StepFailure } from "./stepper.js";
import { type System, sizesOf } from "./system.js";

const MAX_ITERATIONS = 60;
const DAMPINGS = [1, 1 / 2, 1 / 4, 1 / 16, 1 / 64, 1 / 256, 1 / 4096];

/** Runs an iteration, in which a trial value may leave the range of a formula or overflow. */
export function attempt<T>(iteration: () => T): T | StepFailure {
  try {
    return iteration();
  } catch (error) {
    if (error instanceof StepFailure) return error;
    if (error instanceof ComputationError) return new StepFailure(error.message);
    throw error;
  }
}

/** Refuses a state that lies beyond a pole of the equation. */
export function checkPoles(system: System, t: number, from: Float64Array, to: Float64Array): void {
  const pole = system.pole?.(t, from, to);
  if (pole) throw new StepFailure(`${pole} vanishes, where the equation is infinite`);
}

/** Equations for w, with the unknowns of a system. */
export interface Equations {
  /** Takes the Jacobian at w. */
  linearise(w: Float64Array): void;
  /** The residual at w, solved with that Jacobian. */
  correction(w: Float64Array): Float64Array;
  /** For each part, the correction at which to stop. */
  accuracy(w: Float64Array): readonly number[];
  /** Throws a `StepFailure` if w must not be reached. */
  check(w: Float64Array): void;
}

/**
 * Newton's method, damped until the next correction is shorter (Deuflhard 2004). It judges corrections, not
 * residuals, so it does not depend on the units of the equations.
 */
export function newton(system: System, equations: Equations, start: Float64Array): Float64Array {
  let cause: StepFailure | undefined;
  for (let w = start, iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    equations.linearise(w);
    const step = equations.correction(w);
    const whole = addScaled(w.slice(), 1, step);
    const wanted = equations.accuracy(whole);
    const length = excessOf(sizesOf(system, step), wanted);
    if (length <= 1) return whole;
    const damping = DAMPINGS.find((part) => {
      const trial = addScaled(w.slice(), part, step);
      const next = attempt(() => {
        equations.check(trial);
        return excessOf(
          sizesOf(system, equations.correction(trial)),
          wanted.map((value) => value || Infinity),
        );
      });
      if (next instanceof StepFailure) cause = next;
      return typeof next === "number" && next <= (1 - part / 4) * length;
    });
    // Rounding stops an ill-conditioned problem short of the accuracy.
    if (!damping && length <= 100) return w;
    if (!damping) break;
    w = addScaled(w.slice(), damping, step);
  }
  throw new StepFailure(`Newton's method finds no solution${cause ? `: ${cause.message}` : ""}`);
}
