import { ComputationError, InputError, shown } from "../errors.js";
import type { Model } from "../problem/model.js";
import { MAX_STEPS, type Timing } from "../problem/timing.js";
import { marchAdaptively } from "../time/adaptive.js";
import { arcLengthStep } from "../time/arc-length.js";
import type { Control } from "../time/control.js";
import { solveControlled } from "../time/controlled.js";
import { UnstableStep } from "../time/explicit.js";
import type { Clock } from "../time/fractional/clock.js";
import { schemeFor } from "../time/fractional/methods.js";
import { type FixedGrid, fittedGrid, type Grid, gradedGrid, pacedGrid, steeredGrid } from "../time/grids.js";
import { march } from "../time/march.js";
import type { FractionalMethod, Method } from "../time/methods.js";
import { marchToTolerance } from "../time/refine.js";
import { endOf, piecesOf, type Run } from "../time/run.js";
import type { System } from "../time/system.js";
import { orderOf, powerOf } from "./caputo.js";
import { gradingOf, refusal } from "./choice.js";
import type { Reporter } from "./reporter.js";

/** The pace of steps from a formula is judged over so many of them. */
const STALL = 200_000;

/** The steps that the user fixed, if any. */
function gridOf(
  { end, steps, grading, step, adapt }: Timing,
  reporter: Reporter,
  system: System,
  seeks: boolean,
): Grid | undefined {
  if (steps !== undefined) return gradedGrid(end, steps, grading);
  if (!step) return undefined;
  const least = step.formula.kind === "number" && Number.isFinite(end) ? end / MAX_STEPS : 0;
  let [count, checked] = [0, 0];
  return steeredGrid(end, (state) => {
    if (++count > MAX_STEPS)
      throw new ComputationError(`${MAX_STEPS} steps lead only to t = ${shown(state.t)}`);
    if (count % STALL === 0 && !seeks) {
      if ((state.t - checked) * MAX_STEPS < (end - state.t) * STALL) {
        throw new ComputationError(
          `the steps have become so short at t = ${shown(state.t)} that the end is more than ${MAX_STEPS} of them away`,
        );
      }
      checked = state.t;
    }
    const [k] = reporter.read(state, [step]);
    if (k > least) return adapt ? arcLengthStep(system, state, k) : k;
    const cause = k > 0 ? `so short that it takes more than ${MAX_STEPS} steps` : "not positive";
    throw new InputError(`the step ${shown(k)} at t = ${shown(state.t)} is ${cause}`, { place: step.place });
  });
}

const isUneven = ({ grading, step, adapt }: Timing): boolean =>
  grading !== 1 || adapt !== undefined || (step !== undefined && step.formula.kind !== "number");

export function stepThrough(
  run: Run,
  named: Method,
  { tolerance }: Model,
  time: Timing,
  reporter: Reporter,
  control?: Control,
): void {
  const { system, guide } = run;
  const { name } = named;
  const method = system.linearise && named.general ? named.general() : named;
  const { needs } = method;
  if (name.startsWith("explicit") && system.parts && system.observed < system.size)
    throw refusal(
      name,
      "an unknown has no derivative in time, or the equation is of fourth order",
      "euler or auto",
    );
  const { mass, flux, constraints } = system.nonlinear ?? {};
  if (needs === "linear diffusion" && (mass || flux || constraints))
    throw refusal(name, "more than the sources is nonlinear", "predictor-corrector or auto");
  if (needs === "linear diffusion" && system.linearise && time.steps === undefined && !time.step)
    throw refusal(
      name,
      "its predictor is stable only on short steps, and none are given",
      "time.step with time.adapt: arc-length",
    );
  if (needs === "equal steps" && isUneven(time))
    throw refusal(name, "it is stable only on equal steps", "bdf(2) or radau(3)");
  if (needs === "constant coefficients" && (!run.system.constant || run.system.linearise)) {
    const reason = run.system.constant
      ? "the problem is nonlinear, or a source has a factor that varies"
      : "the coefficients depend on time";
    throw refusal(name, reason, "radau(3), dg(2) or bdf(3)");
  }
  const grid = gridOf(time, reporter, system, guide?.seeks ?? false);
  try {
    if (grid) march(run, method, grid, time.steps);
    else if (method.estimateOrder) marchAdaptively(run, method, tolerance / 4, control);
    else if (guide?.seeks) {
      if (needs === "equal steps")
        throw refusal(
          name,
          "it is stable only on equal steps, and until leaves them open",
          "time.step, bdf(2) or auto",
        );
      march(run, method, pacedGrid(run, guide, method.order, tolerance));
    } else {
      const take = (trial: Run, steps: number): number => march(trial, method, fittedGrid(run, steps).grid);
      marchToTolerance(run, method.order, take, tolerance, (other, wanted) =>
        solveControlled(other, 1, wanted),
      );
    }
  } catch (error) {
    if (!(error instanceof UnstableStep)) throw error;
    const { t, k, limit } = error;
    const when = t > 0 ? ` at t = ${shown(t)}` : "";
    throw new InputError(
      `${name} is unstable${when}: the step is ${shown(k)}, and on this mesh the limit is ${+limit.toPrecision(3)}`,
      {
        place: time.step?.place ?? { path: ["time", "steps"] },
        hint: `Take ${Number.isFinite(time.end) ? `${Math.ceil((1.02 * time.end) / limit)} equal steps or more` : "shorter steps"}, or use euler.`,
      },
    );
  }
}

/** With a clock, `run` is on it already; the user's steps are in t. */
export function stepWithMemory(
  run: Run,
  method: FractionalMethod,
  model: Model,
  time: Timing,
  clock?: Clock,
): void {
  const { name } = method;
  const alpha = orderOf(model.equation);
  const end = endOf(run);
  const grading = gradingOf(model, time);
  const ownGrading = grading * powerOf(clock, time.end);
  const length = time.step?.formula.kind === "number" ? time.step.formula.value : undefined;
  if (time.step && !(!time.adapt && length && length > time.end / MAX_STEPS)) {
    throw refusal(name, "its step must be a positive number, known beforehand", "time.steps");
  }
  const whole = length && Math.abs(time.end / length - Math.round(time.end / length)) <= 1e-9;
  if (!method.grading && (Math.abs(ownGrading - 1) > 1e-6 || (length && !whole))) {
    throw refusal(
      name,
      `it needs equal steps${clock ? " in the scale" : ""}`,
      "time.steps without grading, or l2-1sigma",
    );
  }
  const take = (trial: Run, grid: FixedGrid, steps: number): number => {
    let shortest = end;
    for (let n = 1; n <= steps; n++) shortest = Math.min(shortest, grid(n).k);
    if (!(shortest > 1e-280 * Math.max(1, end))) {
      throw new InputError("with this grading a step is too short to be a number", {
        place: { path: ["time", "grading"] },
      });
    }
    return march(trial, schemeFor(method, { alpha, shortest, end }, ownGrading), grid, steps);
  };

  const steps = time.steps ?? (length && Math.ceil(time.end / length - 1e-9));
  if (steps) {
    const timeAt = (n: number): number =>
      n === steps ? time.end : length && !whole ? n * length : time.end * (n / steps) ** grading;
    const read = (n: number): number => clock?.read(timeAt(n)) ?? timeAt(n);
    const equal = !method.grading || (!clock && grading === 1 && (!length || whole));
    take(run, equal ? gradedGrid(end, steps) : (n) => ({ to: read(n), k: read(n) - read(n - 1) }), steps);
    return;
  }
  if (run.guide?.seeks)
    throw refusal(name, "with until it needs its steps to be given", "time.steps, or auto");
  if (!method.grading && piecesOf(run).length > 1) {
    throw refusal(
      name,
      "its equal steps cannot be fitted to data that jump or bend in time",
      "time.steps, l2-1sigma or auto",
    );
  }
  const attempt = (trial: Run, target: number): number => {
    const { grid, count } = fittedGrid(run, target, method.grading ? ownGrading : 1);
    return take(trial, grid, count);
  };
  const reference = (other: Run, wanted: number): void => solveControlled(other, alpha, wanted);
  marchToTolerance(run, method.orders(alpha, ownGrading).end, attempt, model.tolerance, reference);
}
