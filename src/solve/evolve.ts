import { ComputationError, InputError } from "../errors.js";
import { MAX_STEPS, type Timing } from "../problem/timing.js";
import { marchAdaptively } from "../time/adaptive.js";
import { UnstableStep } from "../time/explicit.js";
import { type Grid, gradedGrid, march, steeredGrid } from "../time/march.js";
import { type Method, methodNamed, STEPLESS } from "../time/methods.js";
import { marchToTolerance } from "../time/refine.js";
import { type Run, shown } from "../time/run.js";
import type { Setup } from "./discretisation.js";
import type { LinearSystem } from "./linear-system.js";
import type { Reporter } from "./reporter.js";
import { solveByContour, solveByKrylov } from "./stepless.js";

const PLACE = { path: ["time", "method"] };
const MAX_NODES = 2000;
/** The pace of steps from a formula is judged over so many of them. */
const STALL = 200_000;

/** The method that the problem names. `auto` on steps that the user fixed is a scheme too. */
export function chosenMethod({ method, steps, step }: Timing): Method | keyof typeof STEPLESS {
  const word = method.trim().toLowerCase();
  if (word === "auto" && (steps !== undefined || step)) return methodNamed("radau(3)");
  if (Object.hasOwn(STEPLESS, word)) return word as keyof typeof STEPLESS;
  try {
    return methodNamed(method);
  } catch (error) {
    if (error instanceof InputError) error.place = PLACE;
    throw error;
  }
}

const refusal = (name: string, reason: string, other: string): InputError =>
  new InputError(`${name} does not apply: ${reason}`, { place: PLACE, hint: `Use ${other}.` });

/** The steps that the user fixed, if any. */
function gridOf({ end, steps, grading, step }: Timing, reporter: Reporter): Grid | undefined {
  if (steps !== undefined) return gradedGrid(end, steps, grading);
  if (!step) return undefined;
  const least = step.formula.kind === "number" ? end / MAX_STEPS : 0;
  let [count, checked] = [0, 0];
  return steeredGrid(end, (state) => {
    if (++count % STALL === 0) {
      if ((state.t - checked) * MAX_STEPS < (end - state.t) * STALL) {
        throw new ComputationError(
          `the steps have become so short at t = ${shown(state.t)} that the end is more than ${MAX_STEPS} of them away`,
        );
      }
      checked = state.t;
    }
    const [k] = reporter.read(state, [step]);
    if (k > least) return k;
    const cause = k > 0 ? `so short that it takes more than ${MAX_STEPS} steps` : "not positive";
    throw new InputError(`the step ${shown(k)} at t = ${shown(state.t)} is ${cause}`, { place: step.place });
  });
}

const controlled = (tolerance: number): Method => methodNamed(tolerance < 1e-7 ? "radau(5)" : "radau(3)");

function stepThrough(run: Run, method: Method, time: Timing, tolerance: number, reporter: Reporter): number {
  const { name, needs } = method;
  if (needs === "equal steps" && (time.grading !== 1 || (time.step && time.step.formula.kind !== "number"))) {
    throw refusal(name, "it is stable only on equal steps", "bdf(2) or radau(3)");
  }
  if (needs === "constant coefficients" && !run.system.constant) {
    throw refusal(name, "the coefficients depend on time", "radau(3), dg(2) or bdf(3)");
  }
  const grid = gridOf(time, reporter);
  try {
    if (grid) return march(run, method, grid, time.steps);
    if (method.estimateOrder) return marchAdaptively(run, method, tolerance / 4);
    return marchToTolerance(run, method, tolerance, (other, wanted) =>
      marchAdaptively(other, controlled(wanted), wanted),
    );
  } catch (error) {
    if (!(error instanceof UnstableStep)) throw error;
    const { t, k, limit } = error;
    const when = t > 0 ? ` at t = ${shown(t)}` : "";
    throw new InputError(
      `${name} is unstable${when}: the step is ${shown(k)}, and on this mesh the limit is ${+limit.toPrecision(3)}`,
      {
        place: time.step?.place ?? { path: ["time", "steps"] },
        hint: `Take ${Math.ceil((1.02 * time.end) / limit)} equal steps or more, or use euler.`,
      },
    );
  }
}

/** Kept up to date, so that a run that fails can say how far it came. */
export interface Outcome {
  method: string;
  steps: number;
}

/** Runs to the end time by the method of the problem. */
export function evolve(
  run: Run & { system: LinearSystem; taken: Outcome },
  setup: Setup,
  time: Timing,
  reporter: Reporter,
): void {
  const { system } = run;
  const { tolerance } = setup.model;
  let method = chosenMethod(time);
  if (typeof method === "string") {
    const name = method === "auto" ? "krylov" : method;
    if (time.step || time.grading !== 1 || (time.steps ?? 0) > (name === "contour" ? MAX_NODES : 0)) {
      const reason = name === "contour" ? `; time.steps is its number of nodes, at most ${MAX_NODES}` : "";
      throw refusal(name, `it takes no time steps${reason}`, "radau(3), or leave the steps out");
    }
    run.taken.method = name;
    const reason = (name === "contour" ? solveByContour : solveByKrylov)(run, system, setup);
    if (!reason) return;
    if (method !== "auto") throw refusal(name, reason, "auto or radau(3)");
    method = controlled(tolerance);
  }
  if (method.aStable === false && !system.isSymmetric(time.end)) {
    run.warn?.(
      `${method.name} is not A-stable, so with advection it can be unstable. Compare with radau(3).`,
    );
  }
  run.taken.method = method.name;
  stepThrough(run, method, time, tolerance, reporter);
}
