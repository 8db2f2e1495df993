import type { Complex } from "../linalg/complex.js";
import { addScaled, maxNorm } from "../linalg/vector.js";

/**
 * M(t) u' = f(t, u), with K = -∂f/∂u for a linear f. A row in which M is zero is a constraint, such as a boundary value.
 * This is all that a stepper sees.
 */
export interface System {
  readonly size: number;
  /** The first so many unknowns are values of the solution, and errors are measured on them. */
  readonly observed: number;
  /** Neither M nor K depends on t. */
  readonly constant: boolean;
  /** Nothing depends on t. */
  readonly autonomous: boolean;
  /** M(t) v */
  mass(t: number, v: Float64Array): Float64Array;
  /** K(t) v */
  stiffness(t: number, v: Float64Array): Float64Array;
  force(t: number, u: Float64Array): Float64Array;
  /** Overwrites the constraint rows of b with those of weight · f(t, u). */
  constrain(b: Float64Array, t: number, u: Float64Array, weight: number): void;
  /** Solves (σ M(t) + K(t)) x = b in place. `im` is needed when σ is not real. Factors are reused. */
  solve(shift: Complex, t: number, re: Float64Array, im?: Float64Array): void;
  /** Solves M(t) x = b in place, with K(t) x = b in the constraint rows. */
  solveMass(t: number, b: Float64Array): void;
  /**
   * Present if f has a part that K leaves out. From then on `solve` uses the slope of that part at this
   * state, as far as it can; `stiffness` never does.
   */
  linearise?(t: number, u: Float64Array): void;
  /** Takes a vector that nothing refers to any more; fresh memory can cost more than a product. */
  recycle?(v: Float64Array): void;
}

export interface State {
  readonly t: number;
  readonly u: Float64Array;
}

/** The vector that meets the constraints at t and has the same M u as u. */
export function settle(system: System, t: number, u: Float64Array): Float64Array {
  const change = new Float64Array(system.size);
  system.constrain(change, t, u, 1);
  if (maxNorm(change) === 0) return u;
  system.solveMass(t, change);
  return addScaled(change, 1, u);
}
