import { ComputationError } from "../errors.js";
import { anderson } from "../linalg/anderson.js";
import { complex } from "../linalg/complex.js";
import { addScaled, maxNorm, scale } from "../linalg/vector.js";
import { StepFailure } from "./stepper.js";
import type { System } from "./system.js";

/** M(t) (shift · δ + lag) = f(t, u + θδ), for the change δ. The constraints hold for u + δ at `end`. */
export interface Stage {
  readonly shift: number;
  readonly t: number;
  readonly u: Float64Array;
  readonly lag?: Float64Array;
  /** θ and the end of the step, if t is inside it. */
  readonly inside?: { readonly theta: number; readonly end: number };
  /** Added to f. */
  readonly extra?: Float64Array;
  /** A good guess of δ. */
  readonly guess?: Float64Array;
}

export interface ImplicitOptions {
  /** The part of f that K leaves out is taken at u. */
  readonly lagged?: boolean;
  /** A factor may serve nearby shifts and times, through an iteration. */
  readonly reuse?: boolean;
}

/** A factor serves the shifts within this ratio of its own. */
const BAND = 1.2;
/** With more iterations than this, the next stage gets a new factor. */
const STALE = 8;
/** Below this size a factorisation is cheaper than an iteration. */
const SMALL = 3000;
const MAX_NEWTON = 40;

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

/**
 * Solves the stages of a scheme with one solve per step. A linear stage is one solve. A nonlinear one is
 * iterated with the last factor, and by Newton's method with halving if that fails. All tests are relative.
 */
export function implicitSolver(
  system: System,
  { lagged, reuse }: ImplicitOptions = {},
): (stage: Stage) => Float64Array {
  const nonlinear = lagged ? undefined : system.linearise?.bind(system);
  let frozen: { shift: number; t: number } | undefined;
  let lastShift = 0;

  return ({ shift: whole, t, u, lag, inside, extra, guess }) => {
    // The unknown is w = θδ.
    const theta = inside?.theta ?? 1;
    const shift = whole / theta;
    const right = (w?: Float64Array): Float64Array => {
      const b = system.force(t, w ? addScaled(u.slice(), 1, w) : u);
      if (inside) system.constrain(b, inside.end, w ? addScaled(u.slice(), 1 / theta, w) : u, theta);
      if (extra) addScaled(b, 1, extra);
      const rate = w ? addScaled(lag?.slice() ?? new Float64Array(w.length), shift, w) : lag;
      return rate ? addScaled(b, -1, system.mass(t, rate)) : b;
    };
    const solved = (b: Float64Array, at: { shift: number; t: number }): Float64Array => {
      system.solve(complex(at.shift), at.t, b);
      return b;
    };
    const finish = (w: Float64Array): Float64Array => (theta === 1 ? w : scale(w, 1 / theta));
    const trend = lastShift > 0 ? Math.sign(shift - lastShift) : 0;
    const repeats = system.constant && Math.abs(shift - lastShift) <= 1e-14 * shift;
    lastShift = shift;
    if (!nonlinear && (!reuse || repeats || system.size < SMALL))
      return finish(solved(right(), { shift, t }));

    const fixed = nonlinear ? undefined : right();
    const start = guess ? scale(guess.slice(), theta) : new Float64Array(system.size);
    const [floor, size] = [1e-15 * maxNorm(u), maxNorm(start)];
    const accuracy = (x: Float64Array): number => floor + (fixed ? 1e-8 : 1e-11) * Math.max(size, maxNorm(x));
    if (!frozen || Math.abs(Math.log(shift / frozen.shift)) > Math.log(BAND)) {
      // The shifts move one way, so the factor is made for the middle of those to come.
      frozen = { shift: shift * BAND ** (0.95 * trend), t };
      nonlinear?.(t, u);
    }
    const at = frozen;
    const correction = (x: Float64Array): Float64Array => {
      const w = addScaled(x.slice(), 1, start);
      if (!fixed) return solved(right(w), at);
      const b = addScaled(scale(system.mass(t, w), system.constant ? at.shift - shift : -shift), 1, fixed);
      // If only the shift differs from the factor's, K drops out.
      return system.constant
        ? addScaled(solved(b, at), -1, w)
        : solved(addScaled(b, -1, system.stiffness(t, w)), at);
    };
    const found = attempt(() => anderson(system.size, correction, accuracy));
    const success = found instanceof StepFailure ? undefined : found;
    if (!success || success.iterations > STALE) frozen = undefined;
    if (success) return finish(addScaled(success.x, 1, start));
    if (fixed) return finish(solved(fixed, { shift, t }));

    let w: Float64Array = new Float64Array(system.size);
    for (let iteration = 0; iteration < MAX_NEWTON; iteration++) {
      nonlinear?.(t, addScaled(u.slice(), 1, w));
      const step = solved(right(w), { shift, t });
      const length = maxNorm(step);
      if (length <= 10 * accuracy(w)) return finish(addScaled(w, 1, step));
      // The natural monotonicity test (Deuflhard 2004): the next correction must be shorter.
      const part = [1, 1 / 2, 1 / 4, 1 / 16, 1 / 64, 1 / 256].find((p) => {
        const next = attempt(() => maxNorm(solved(right(addScaled(w.slice(), p, step)), { shift, t })));
        return typeof next === "number" && next <= (1 - p / 4) * length;
      });
      if (!part) break;
      w = addScaled(w, part, step);
    }
    throw new StepFailure(
      "Newton's method finds no solution, as when it blows up or leaves the range of the source",
    );
  };
}
