import type { Timing } from "../problem/timing.js";
import { solveControlled, stagesFor } from "../time/controlled.js";
import { onClock } from "../time/fractional/clock.js";
import type { Run } from "../time/run.js";
import type { System } from "../time/system.js";
import { clockOf, orderOf } from "./caputo.js";
import { chosenMethod, isFractional, refusal } from "./choice.js";
import type { Discretisation, Setup } from "./discretisation.js";
import { spectralSystem } from "./fraclap.js";
import { withReaction } from "./reaction.js";
import type { Reporter } from "./reporter.js";
import { solveByContour, solveByKrylov } from "./stepless.js";
import { stepThrough, stepWithMemory } from "./stepping.js";

const MAX_NODES = 2000;

/** Kept up to date, so that a run that fails can say how far it came. */
export interface Outcome {
  method: string;
  steps: number;
}

/** The whole equation, as a stepper sees it. */
export function systemOf(setup: Setup, { system, reaction }: Discretisation): System {
  const linear = setup.model.equation.powers ? spectralSystem(system, setup) : system;
  return reaction ? withReaction(linear, system, reaction) : linear;
}

/** Runs to the end time by the method of the problem. */
export function evolve(
  wanted: Omit<Run, "system"> & { taken: Outcome },
  setup: Setup,
  discretisation: Discretisation,
  time: Timing,
  reporter: Reporter,
): void {
  const { model } = setup;
  const { system: matrices, reaction } = discretisation;
  const { taken, warn } = wanted;
  // A source that is out of range for the initial data is the user's fault, not a step's.
  reaction?.load({ t: Number.MIN_VALUE ** 0.25 * time.end, u: wanted.initial });
  const clock = clockOf(model.equation, time.end);
  const plain = { ...wanted, system: systemOf(setup, discretisation) };
  const run = clock ? onClock(plain, clock) : plain;
  const method = chosenMethod(model, time);
  if (typeof method !== "string") {
    taken.method = method.name;
    if (isFractional(method)) {
      if (/^cq\([2-6]/.test(method.name) && (reaction || !matrices.constant)) {
        warn?.(
          `${method.name} has its order only for linear equations with coefficients that do not depend on time. l2-1sigma has order 2 here.`,
        );
      }
      stepWithMemory(run, method, model, time, clock);
      return;
    }
    if (method.aStable === false && !matrices.isSymmetric(time.end)) {
      warn?.(`${method.name} is not A-stable, so with advection it can be unstable. Compare with radau(3).`);
    }
    stepThrough(run, method, model, time, reporter);
    return;
  }

  const name = method === "auto" ? "krylov" : method;
  if (time.step || time.grading !== 1 || (time.steps ?? 0) > (name === "contour" ? MAX_NODES : 0)) {
    const reason = name === "contour" ? `; time.steps is its number of nodes, at most ${MAX_NODES}` : "";
    throw refusal(name, `it takes no time steps${reason}`, "auto, or leave the steps out");
  }
  taken.method = name;
  const reason = (name === "contour" ? solveByContour : solveByKrylov)(run, matrices, setup, clock);
  if (!reason) return;
  const order = orderOf(model.equation);
  if (method !== "auto") throw refusal(name, reason, order < 1 ? "auto or l2-1sigma" : "auto or radau(3)");
  taken.method = `radau(${stagesFor(model.tolerance / 4)})`;
  solveControlled(run, order, model.tolerance / 4);
}
