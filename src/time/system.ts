import { ComputationError, shown } from "../errors.js";
import { type Complex, complex } from "../linalg/complex.js";
import { addScaled, maxNorm } from "../linalg/vector.js";

/**
 * What stands for the slope of f: the exact one; that of the diffusion with its coefficients frozen; or that
 * and each sink s(u) taken as (s/u) u, which keeps u positive (Patankar 1980).
 */
export type Linearisation = "newton" | "picard" | "patankar";

/** What depends on u besides the sources. */
export interface Nonlinearity {
  readonly mass: boolean;
  readonly flux: boolean;
  readonly constraints: boolean;
}

/**
 * M(t, u) u' = f(t, u), with K = -∂f/∂u for a linear f. A row in which M is zero is a constraint, such as a boundary value.
 * This is all that a stepper sees.
 */
export interface System {
  readonly size: number;
  /** The first so many unknowns are values of the solution, with a mass unless they are fixed. */
  readonly observed: number;
  /** Where each unknown function ends, if there are several. Errors are measured on each, in its own units. */
  readonly parts?: readonly number[];
  /** Neither M nor K depends on t. */
  readonly constant: boolean;
  /** Nothing depends on t. */
  readonly autonomous: boolean;
  /** M(t, u) v. Without u, and in the solves, M is taken at the state of the last `linearise`. */
  mass(t: number, v: Float64Array, u?: Float64Array): Float64Array;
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
   * state, as far as it can; `stiffness` never does. With `rough` the solves only precondition an iteration.
   */
  linearise?(
    t: number,
    u: Float64Array,
    options?: { kind?: Linearisation; rate?: Float64Array; rough?: boolean },
  ): void;
  /** K v with that slope. */
  linearised?(t: number, v: Float64Array): Float64Array;
  readonly nonlinear?: Nonlinearity;
  /** A formula that vanishes between two states, and makes f infinite there. */
  pole?(t: number, from: Float64Array, to: Float64Array): string | undefined;
  /** Takes a vector that nothing refers to any more; fresh memory can cost more than a product. */
  recycle?(v: Float64Array): void;
  readonly condensed?: Condensed;
}

/** The leading unknowns alone, where the others follow from them linearly and need no iteration. */
export interface Condensed {
  /** Its solves are those of the whole, for right sides that vanish in the other rows. */
  readonly system: System;
  /**
   * For a collocation step from `state` with k u' = d Z, the mass takes slopes · Z / k + lags in place of u'.
   * `expand` adds the changes of the other unknowns to Z.
   */
  step(
    d: readonly (readonly number[])[],
    k: number,
    state: Float64Array,
  ): { slopes: number[][]; lags: Float64Array[]; expand(z: readonly Float64Array[]): Float64Array[] };
}

export interface State {
  readonly t: number;
  readonly u: Float64Array;
}

export const partsOf = ({ parts, observed }: System): readonly number[] => parts ?? [observed];

/** The views of a vector on each part. */
export const splitByPart = (system: System, v: Float64Array): Float64Array[] =>
  partsOf(system).map((end, i, ends) => v.subarray(ends[i - 1] ?? 0, end));

/** The maximum norm on each part. */
export const sizesOf = (system: System, v: Float64Array): number[] => splitByPart(system, v).map(maxNorm);

/**
 * For each part, what rounding makes of a step with this shift. Where terms cancel, a part may be nothing but
 * this, and its own size is then no measure for it.
 */
export function noiseOf(system: System, { t, u }: State, shift: number | Complex, solvedAt = t): number[] {
  const shaken = u.map((value, i) => value * (1 + 3e-16 * Math.sign(Math.sin(i * i + 1))));
  const b = addScaled(system.force(t, shaken), -1, system.force(t, u));
  const sigma = typeof shift === "number" ? complex(shift) : shift;
  system.solve(sigma, solvedAt, b, sigma.im === 0 ? undefined : new Float64Array(b.length));
  return sizesOf(system, b);
}

/** The vector that meets the constraints at t and has the same M u as u. */
export function settle(system: System, t: number, start: Float64Array): Float64Array {
  const { mass = false, constraints = false } = system.nonlinear ?? {};
  for (let u = start, iteration = 0; iteration < 50; iteration++) {
    const change = new Float64Array(system.size);
    system.constrain(change, t, u, 1);
    if (maxNorm(change) === 0) return u;
    if (mass || constraints) system.linearise?.(t, u);
    system.solveMass(t, change);
    const sizes = sizesOf(system, change);
    u = addScaled(change, 1, u);
    if (!constraints || splitByPart(system, u).every((part, i) => sizes[i] <= 1e-10 * maxNorm(part)))
      return u;
  }
  throw new ComputationError(
    `the equations without a time derivative cannot be solved at t = ${shown(t)}; a first guess under "initial" may help`,
  );
}
