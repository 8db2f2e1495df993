import { addScaled, maxNorm } from "../linalg/vector.js";
import { attempt } from "./newton.js";
import { StepFailure } from "./stepper.js";
import type { State, System } from "./system.js";

/** The shortest step, as a part of the arc. Without a floor, u' → ∞ would take steps without end. */
const FLOOR = 0.01;

/**
 * The step k over which the longest of the curves (t, u') of the nodes has a given arc: k² + (Δu')² = arc²
 * (Beauregard and Sheng 2014). Δu' is taken as k u'', which makes the rule explicit.
 */
export function arcLengthStep(system: System, { t, u }: State, arc: number): number {
  const rate = (time: number, state: Float64Array): Float64Array => {
    const b = system.force(time, state);
    system.constrain(b, time, state, 0);
    if (system.nonlinear?.mass) system.linearise?.(time, state, { kind: "picard" });
    system.solveMass(time, b);
    return b;
  };
  const shortest = FLOOR * arc;
  const bend = attempt(() => {
    const now = rate(t, u);
    const soon = rate(t + shortest, addScaled(u.slice(), shortest, now));
    return maxNorm(addScaled(soon, -1, now).subarray(0, system.observed)) / shortest;
  });
  return bend instanceof StepFailure ? shortest : Math.max(shortest, arc / Math.hypot(1, bend) || 0);
}
