import { ComputationError } from "../errors.js";
import { excessOf } from "../linalg/anderson.js";
import { addScaled } from "../linalg/vector.js";
import { Control } from "./control.js";
import { UnstableStep } from "./explicit.js";
import type { Run } from "./run.js";
import { type State, sizesOf } from "./system.js";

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
  const { system } = run;
  const collect = (solve: (run: Run) => void): State[] => {
    const states: State[] = [];
    solve({ ...run, emit: (state) => states.push(state), warn: undefined, guide: undefined });
    return states;
  };
  const wanted = collect((silent) =>
    reference({ ...silent, progress: undefined, taken: undefined }, tolerance / 20),
  );
  const control = new Control(system);
  for (const u of [run.initial, ...wanted.map((state) => state.u)]) control.reach(system, u);
  // A pulse may be over by the first wanted time, so the size found here can only err on the safe side.
  const allowed = control.allowed(tolerance / 2);
  for (let target = 16; ; ) {
    let steps = 0;
    let states: State[];
    try {
      states = collect((silent) => {
        steps = take(silent, target);
      });
    } catch (error) {
      // The reference has got through, so a nonlinear step that fails is only too long.
      if (!(error instanceof UnstableStep || error instanceof ComputationError) || target >= MAX_STEPS)
        throw error;
      target = Math.min(
        MAX_STEPS,
        Math.ceil(target * (error instanceof UnstableStep ? (1.1 * error.k) / error.limit : 4)),
      );
      continue;
    }
    const errors = states.map(({ u }, i) =>
      excessOf(sizesOf(system, addScaled(u.slice(), -1, wanted[i].u)), allowed),
    );
    const excess = errors.reduce((a, b) => Math.max(a, b));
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
