import { addScaled, maxNorm } from "../linalg/vector.js";
import { implicitSolver } from "./implicit.js";
import { attempt } from "./newton.js";
import { StepFailure } from "./stepper.js";
import { type System, sizesOf } from "./system.js";

const MAX_STEPS = 400;

/**
 * A zero of f. Where Newton's method fails from the guess, Euler steps that grow as fast as they can lead
 * towards a stable state first, and it is tried again from there (Kelley and Keyes 1998).
 */
export function steadyFrom(system: System, guess: Float64Array): Float64Array {
  const euler = implicitSolver(system, { careful: true });
  const step = (u: Float64Array, shift: number): Float64Array | StepFailure =>
    attempt(() => addScaled(euler({ shift, t: 0, u }), 1, u));
  let last = step(guess, 0);
  if (!(last instanceof StepFailure)) return last;

  // The first step is about the time in which the fastest mode decays.
  const rough = guess.map((_, i) => Math.sin(i * i + 1));
  system.linearise?.(0, guess);
  const image = system.linearised?.(0, rough) ?? system.stiffness(0, rough);
  system.constrain(image, 0, guess, 0);
  system.solveMass(0, image);
  const first = Math.max(...sizesOf(system, image)) || 1;
  for (
    let u = guess, shift = first, n = 0, due = first / 100;
    n < MAX_STEPS && shift < 1e9 * first && maxNorm(u) < 1e100;
    n++
  ) {
    const next = step(u, shift);
    if (next instanceof StepFailure) {
      [last, shift] = [next, 8 * shift];
      continue;
    }
    [u, shift] = [next, shift / 4];
    if (shift > due) continue;
    const found = step(u, 0);
    if (!(found instanceof StepFailure)) return found;
    due = shift / 100;
    if (shift < 1e-20 * first) break;
  }
  throw last;
}
