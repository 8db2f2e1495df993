import { ComputationError } from "../errors.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import { UnstableStep } from "./explicit.js";
import { Extent, type Run } from "./run.js";
import type { State } from "./system.js";

const MAX_STEPS = 2 ** 20;

/**
 * For a scheme with no error estimate: takes more and more steps until the result is within the
 * tolerance of that of `reference`, a more accurate method. Returns the number of steps of the last try.
 */
export function marchToTolerance(
  run: Run,
  order: number,
  take: (run: Run, steps: number) => number,
  tolerance: number,
  reference: (run: Run, tolerance: number) => void,
): number {
  const { observed } = run.system;
  const collect = (solve: (run: Run) => void): State[] => {
    const states: State[] = [];
    solve({ ...run, emit: (state) => states.push(state), warn: undefined });
    return states;
  };
  const wanted = collect((silent) => reference({ ...silent, progress: undefined }, tolerance / 20));
  const extent = new Extent(observed).include(run.initial);
  for (const { u } of wanted) extent.include(u);
  // A pulse may be over by the first wanted time, so the size found here can only err on the safe side.
  const allowed = Math.max(extent.allowed(tolerance) / 2, 1e-300);
  for (let target = 16; ; ) {
    let steps = 0;
    let states: State[];
    try {
      states = collect((silent) => {
        steps = take(silent, target);
      });
    } catch (error) {
      if (!(error instanceof UnstableStep) || target >= MAX_STEPS) throw error;
      target = Math.min(MAX_STEPS, Math.ceil((1.1 * target * error.k) / error.limit));
      continue;
    }
    const errors = states.map(({ u }, i) => maxNorm(addScaled(u.slice(0, observed), -1, wanted[i].u)));
    const excess = errors.reduce((a, b) => Math.max(a, b)) / allowed;
    if (excess <= 1 || target >= MAX_STEPS) {
      states.forEach(run.emit);
      if (excess <= 1) return steps;
      throw new ComputationError(`${steps} steps of this method do not meet the tolerance; use method auto`);
    }
    target = Math.min(
      MAX_STEPS,
      Math.ceil(target * Math.min(16, Math.max(1.5, 1.1 * excess ** (1 / order)))),
    );
  }
}
