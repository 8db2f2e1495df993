import { anderson } from "../linalg/anderson.js";
import { complex } from "../linalg/complex.js";
import { addScaled, scale } from "../linalg/vector.js";
import { attempt, checkPoles, newton } from "./newton.js";
import { noiseOf, type System, sizesOf, splitByPart } from "./system.js";

/** M (shift · δ + lag) = f(t, u + θδ), for the change δ. The constraints hold for u + δ at `end`. */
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
  /** Newton's method from the start, which keeps to the nearest solution where there are several. */
  readonly careful?: boolean;
}

/** A factor serves the shifts within this ratio of its own. */
const BAND = 1.2;
/** With more iterations than this, the next stage gets a new factor. */
const STALE = 8;
/** Below this size a factorisation is cheaper than an iteration. */
const SMALL = 3000;

/**
 * Solves the stages of a scheme with one solve per step. A linear stage is one solve. A nonlinear one is
 * iterated with the last factor, and by Newton's method with halving if that fails. All tests are relative.
 */
export function implicitSolver(
  system: System,
  { lagged, reuse, careful }: ImplicitOptions = {},
): (stage: Stage) => Float64Array {
  const nonlinear = lagged ? undefined : system.linearise?.bind(system);
  let frozen: { shift: number; t: number } | undefined;
  let lastShift = 0;

  return ({ shift: whole, t, u, lag, inside, extra, guess }) => {
    // The unknown is w = θδ.
    const theta = inside?.theta ?? 1;
    const shift = whole / theta;
    const stateAt = (w: Float64Array): Float64Array => addScaled(u.slice(), 1, w);
    const rateAt = (w: Float64Array): Float64Array =>
      addScaled(lag?.slice() ?? new Float64Array(w.length), shift, w);
    const right = (w?: Float64Array): Float64Array => {
      const state = w ? stateAt(w) : u;
      const b = system.force(t, state);
      if (inside) system.constrain(b, inside.end, w ? addScaled(u.slice(), 1 / theta, w) : u, theta);
      if (extra) addScaled(b, 1, extra);
      const rate = w ? rateAt(w) : lag;
      return rate ? addScaled(b, -1, system.mass(t, rate, state)) : b;
    };
    const solved = (b: Float64Array, at: { shift: number; t: number }): Float64Array => {
      system.solve(complex(at.shift), at.t, b);
      return b;
    };
    const finish = (w: Float64Array): Float64Array => (theta === 1 ? w : scale(w, 1 / theta));
    const trend = lastShift > 0 ? Math.sign(shift - lastShift) : 0;
    const repeats = system.constant && Math.abs(shift - lastShift) <= 1e-14 * shift;
    lastShift = shift;
    if (lagged && system.nonlinear?.flux) system.linearise?.(t, u, { kind: "picard" });
    if (!nonlinear && (!reuse || repeats || system.size < SMALL || system.nonlinear?.flux))
      return finish(solved(right(), { shift, t }));

    const fixed = nonlinear ? undefined : right();
    const start = guess ? scale(guess.slice(), theta) : new Float64Array(system.size);
    const [floors, sizes] = [sizesOf(system, u).map((size) => 1e-15 * size), sizesOf(system, start)];
    const accuracy = (x: Float64Array): number[] =>
      sizesOf(system, x).map((size, i) => floors[i] + (fixed ? 1e-8 : 1e-11) * Math.max(sizes[i], size));
    const check = (w: Float64Array): void => checkPoles(system, t, u, addScaled(u.slice(), 1 / theta, w));

    const iterate = (): Float64Array | undefined => {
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
      const found = anderson(system.size, correction, { accuracy, split: (v) => splitByPart(system, v) });
      if (!found || found.iterations > STALE) frozen = undefined;
      if (found) check(addScaled(found.x, 1, start));
      return found?.x;
    };
    const quick = careful ? undefined : attempt(iterate);
    if (quick instanceof Float64Array) return finish(quick);
    frozen = undefined;
    if (fixed) return finish(solved(fixed, { shift, t }));

    let noise: number[] | undefined;
    const equations = {
      linearise(w: Float64Array): void {
        nonlinear?.(t, stateAt(w), { rate: rateAt(w) });
        noise = noiseOf(system, { t, u: stateAt(w) }, shift);
      },
      correction: (w: Float64Array) => solved(right(w), { shift, t }),
      accuracy: (w: Float64Array) => accuracy(w).map((value, i) => 10 * (value + (noise?.[i] ?? 0))),
      check,
    };
    return finish(newton(system, equations, careful ? start : new Float64Array(system.size)));
  };
}
