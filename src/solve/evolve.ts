import { InputError } from "../errors.js";
import type { Model } from "../problem/model.js";
import { MAX_STEPS, type Timing } from "../problem/timing.js";
import { marchAdaptively } from "../time/adaptive.js";
import { type Grid, gradedGrid, march, steeredGrid } from "../time/march.js";
import { type Method, methodNamed } from "../time/methods.js";
import { marchToTolerance } from "../time/refine.js";
import { type Run, shown } from "../time/run.js";
import type { Reporter } from "./reporter.js";

const PLACE = { path: ["time", "method"] };

/** The method that the problem names; undefined for `auto`. */
export function chosenMethod({ method }: Timing): Method | undefined {
  if (method.trim().toLowerCase() === "auto") return undefined;
  try {
    return methodNamed(method);
  } catch (error) {
    if (error instanceof InputError) error.place = PLACE;
    throw error;
  }
}

/** The steps that the user fixed, if any. */
function gridOf({ end, steps, grading, step }: Timing, reporter: Reporter): Grid | undefined {
  if (steps !== undefined) return gradedGrid(end, steps, grading);
  if (!step) return undefined;
  const least = step.formula.kind === "number" ? end / MAX_STEPS : 0;
  return steeredGrid(end, (state) => {
    const [k] = reporter.read(state, [step]);
    if (k > least) return k;
    const cause = k > 0 ? `so short that it takes more than ${MAX_STEPS} steps` : "not positive";
    throw new InputError(`the step ${shown(k)} at t = ${shown(state.t)} is ${cause}`, { place: step.place });
  });
}

/** Runs to the end time by the method of the problem. Returns the name of the method and the number of steps. */
export function evolve(
  run: Run,
  time: Timing,
  { tolerance }: Model,
  reporter: Reporter,
): { method: string; steps: number } {
  const method = chosenMethod(time) ?? methodNamed("radau(3)");
  if (
    method.needs === "equal steps" &&
    (time.grading !== 1 || (time.step && time.step.formula.kind !== "number"))
  ) {
    throw new InputError(`${method.name} is stable only on equal steps`, {
      place: PLACE,
      hint: "Use bdf(2) or radau(3).",
    });
  }
  const grid = gridOf(time, reporter);
  const reference = (other: Run, wanted: number): number =>
    marchAdaptively(other, methodNamed("radau(3)"), wanted);
  const steps = grid
    ? march(run, method, grid, time.steps)
    : method.estimateOrder
      ? marchAdaptively(run, method, tolerance / 4)
      : marchToTolerance(run, method, tolerance, reference);
  return { method: method.name, steps };
}
