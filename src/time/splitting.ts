// The splitting of Beauregard, Padgett and Parshad, for u' = (P + R)(c + D(u)) u + f(t, u), where P and R are the
// second differences along two axes. Crank-Nicolson is factored into sweeps of Douglas and Gunn (1964).
import { addScaled, scale } from "../linalg/vector.js";
import { UnstableStep } from "./explicit.js";
import { checkPoles } from "./newton.js";
import type { Scheme } from "./stepper.js";
import { straightStep } from "./theta.js";

export type Axis = 0 | 1;

/** At each node of each unknown. */
export interface Terms {
  /** D(u) */
  readonly ratio: Float64Array;
  readonly source: Float64Array;
}

export interface TermSlopes {
  /** u D'(u) */
  readonly excess: Float64Array;
  /** ∂f/∂u for the unknown itself, and by how much the other unknowns can move that rate. */
  readonly rate: Float64Array;
  readonly coupling: Float64Array;
}

/** A system by directions. */
export interface Directions {
  /** c at each node of each unknown. */
  readonly linear: Float64Array;
  /** 1 at the nodes of the unknowns that have a D, and else 0. */
  readonly nonlinear: Float64Array;
  /** The largest eigenvalues of -P and -R. */
  readonly fastest: readonly [number, number];
  readonly fixed: Int32Array;
  /** The values of the fixed unknowns. */
  given(t: number): Float64Array;
  terms(t: number, u: Float64Array): Terms;
  slopes(t: number, u: Float64Array): TermSlopes;
  /** Adds a · (P or R) v to the rows of `out` that are not fixed. */
  addDifference(axis: Axis, a: number, v: Float64Array, out: Float64Array): void;
  /** Solves (I - a (P or R) diag(d)) x = b in place, with x = b in the fixed rows. */
  sweep(axis: Axis, a: number, d: Float64Array, b: Float64Array): void;
}

/**
 * Von Neumann's test with the coefficients frozen at each node: a step of length k must not amplify the fastest
 * mode more than the source does, nor be too long for the source itself.
 */
function isStable(
  { linear, nonlinear, fastest }: Directions,
  { ratio }: Terms,
  slopes: TermSlopes,
  k: number,
): boolean {
  const [x, y] = [(k / 2) * fastest[0], (k / 2) * fastest[1]];
  const { excess, rate, coupling } = slopes;
  for (let i = 0; i < linear.length; i++) {
    const c = linear[i];
    const d = ratio[i];
    const e = excess[i];
    for (let side = -1; side <= 1; side += 2) {
      const z = k * (rate[i] + side * coupling[i]);
      const predicted = z - 2 * (x + y) * (c + d + e);
      const third = (predicted / ((1 + c * x) * (1 + c * y)) - x * e * predicted) / (1 + d * x);
      const pushed = (z / 2) * predicted;
      const change = !nonlinear[i]
        ? third + pushed / (1 + c * y)
        : (third - y * e * predicted + pushed) / (1 + d * y);
      if (z < -2 || Math.abs(1 + change) > 1 + 1e-9 + (z > 0 ? z * (2 + z) : 0)) return false;
    }
  }
  return true;
}

function checkStable(directions: Directions, terms: Terms, t: number, u: Float64Array, k: number): void {
  const slopes = directions.slopes(t, u);
  if (isStable(directions, terms, slopes, k)) return;
  let limit = k;
  while (limit > 1e-12 * k && !isStable(directions, terms, slopes, limit)) limit *= 0.9;
  for (let i = 0; i < 10 && isStable(directions, terms, slopes, 1.01 * limit); i++) limit *= 1.01;
  throw new UnstableStep(t, k, limit);
}

/**
 * With a = k/2, and stars for Euler's explicit step u* = u + kF, the change of u comes from
 *   (I - acP) δ₁ = kF,   (I - acR) δ₂ = δ₁,   (I - aPD*) δ₃ = δ₂ + aP(D* - D)u,   (I - aRD*) δ = δ₃ + aR(D* - D)u,
 * with a(f* - f) added to the right of the last sweep. An unknown without D has only the first two sweeps, which
 * are then Peaceman and Rachford's (1955).
 */
export const splittingOn = (directions: Directions): Pick<Scheme, "stepper"> => ({
  stepper(system) {
    const { linear, nonlinear, fixed } = directions;
    return ({ from, to, k }, { past: [{ u }] }) => {
      const a = k / 2;
      const now = directions.terms(from, u);
      checkStable(directions, now, from, u, k);
      const [change, potential] = [scale(now.source.slice(), k), new Float64Array(u.length)];
      for (let i = 0; i < u.length; i++) potential[i] = (linear[i] + now.ratio[i]) * u[i];
      directions.addDifference(0, k, potential, change);
      directions.addDifference(1, k, potential, change);
      directions.given(to).forEach((value, j) => {
        change[fixed[j]] = value - u[fixed[j]];
      });
      const predicted = addScaled(change.slice(), 1, u);
      checkPoles(system, to, u, predicted);
      const next = directions.terms(to, predicted);
      const push = scale(addScaled(next.source.slice(), -1, now.source), a);
      for (const i of fixed) push[i] = 0;

      directions.sweep(0, a, linear, change);
      for (let i = 0; i < u.length; i++) if (!nonlinear[i]) change[i] += push[i];
      directions.sweep(1, a, linear, change);
      for (let i = 0; i < u.length; i++) potential[i] = (next.ratio[i] - now.ratio[i]) * u[i];
      directions.addDifference(0, a, potential, change);
      directions.sweep(0, a, next.ratio, change);
      directions.addDifference(1, a, potential, change);
      for (let i = 0; i < u.length; i++) if (nonlinear[i]) change[i] += push[i];
      directions.sweep(1, a, next.ratio, change);
      return straightStep(u, change);
    };
  },
});

/** Its stepper comes from `splittingOn`, since a `System` alone does not tell the directions. */
export const splitting: Scheme = {
  order: 2,
  damps: false,
  lags: true,
  needs: "directions",
  stepper() {
    throw new Error("splitting needs the directions of its grid");
  },
};
