import { InputError } from "../../errors.js";
import { SingularMatrixError } from "../../linalg/direct.js";
import { addScaled } from "../../linalg/vector.js";
import { implicitSolver } from "../implicit.js";
import { StepFailure } from "../stepper.js";
import { noiseOf, type State, type System, sizesOf } from "../system.js";

const PROBES = { count: 6, growth: 30 };

/**
 * The limit of a solution that stays within `allowed` of this state for ever, if it does. Ever longer Euler steps
 * must move it less and less, which a solution that is only slow, as in a bottleneck, does not pass.
 */
export function limitOf(system: System, start: State, allowed: readonly number[]): Float64Array | undefined {
  const euler = implicitSolver(system, { careful: true });
  let { t, u } = start;
  let last = allowed;
  try {
    for (let k = 3 * t, probe = 0; probe < PROBES.count; probe++, k *= PROBES.growth) {
      t += k;
      const change = euler({ shift: 1 / k, t, u });
      const noise = noiseOf(system, { t, u }, 1 / k);
      const magnitudes = sizesOf(system, u);
      const sizes = sizesOf(system, change).map((size, i) =>
        size > 100 * noise[i] + 1e-14 * magnitudes[i] ? size : 0,
      );
      if (sizes.some((size, i) => !(size <= last[i]))) return undefined;
      if (sizes.some(Boolean)) u = addScaled(change, 1, u);
      last = sizes.map((size, i) => Math.max(size, 1e-9 * allowed[i]));
    }
  } catch (error) {
    // A quantity that is conserved makes very long steps singular.
    if (error instanceof SingularMatrixError) return last === allowed ? undefined : u;
    if (error instanceof StepFailure || error instanceof InputError) return undefined;
    throw error;
  }
  return u;
}
