import { dependsOn, isZero } from "../formula/expression.js";
import { levelsOf } from "../formula/structure.js";
import { derivativeName, inflowName } from "../formula/symbols.js";
import type { Timing } from "../problem/timing.js";
import type { Control } from "../time/control.js";
import { solveControlled, stagesFor } from "../time/controlled.js";
import { onClock } from "../time/fractional/clock.js";
import type { FractionalMethod, Method } from "../time/methods.js";
import type { Run } from "../time/run.js";
import { withSettledRates } from "../time/settled.js";
import { splittingOn } from "../time/splitting.js";
import type { System } from "../time/system.js";
import { clockOf, orderOf } from "./caputo.js";
import { chosenMethod, isFractional, refusal } from "./choice.js";
import type { Setup } from "./discretisation.js";
import { velocityOf } from "./forms.js";
import { reporterOf } from "./log.js";
import { type Prepared, systemOf } from "./prepare.js";
import { spectrumOf } from "./spectrum.js";
import { directionsOf } from "./splitting/directions.js";
import { solveByContour, solveByKrylov } from "./stepless.js";
import { stepThrough, stepWithMemory } from "./stepping.js";

const MAX_NODES = 2000;

/** Kept up to date, so that a run that fails can say how far it came. */
export interface Outcome {
  method: string;
  steps: number;
}

/** Whether the reports magnify errors in the fast modes: dt(u) does, and heat flows do at a high contrast. */
function needsRates({ model, geometry }: Setup, method: string): boolean {
  const uses = (name: string): boolean =>
    [...model.quantities.values()].some(({ of }) => dependsOn(of, name));
  const contrasts = geometry.mesh.zoneNames.length > 1 || levelsOf(model.equation.flux[0], true).length > 0;
  return (
    uses(derivativeName(model.equation.unknown, "t")) ||
    (uses(inflowName(model.equation.unknown)) && (contrasts || method === "contour"))
  );
}

/** `outrun` says that σM + K was indefinite for one of the user's steps: a mode grows faster than 1/step. */
function doubtsAbout(
  method: Method | FractionalMethod,
  { model }: Setup,
  system: System,
  outrun: boolean,
): string[] {
  const { name } = method;
  const doubts = [
    outrun &&
      "The solution can grow faster than a step can follow, so the result may be wholly wrong, even in sign. Take much shorter steps, or leave them to method auto.",
    /^cq\([2-6]/.test(name) &&
      (system.linearise || !system.constant) &&
      `${name} has its order only for linear equations with coefficients that do not depend on time. l2-1sigma has order 2 here.`,
    !isFractional(method) &&
      method.aStable === false &&
      velocityOf(model.equation).some((b) => !isZero(b)) &&
      `${name} is not A-stable, so with advection it can be unstable. Compare with radau(3).`,
  ];
  return doubts.filter((doubt) => typeof doubt === "string");
}

/** Runs by the method of the problem. `control` carries controlled steps on from an earlier stretch. */
export function evolve(
  wanted: Omit<Run, "system"> & { taken: Outcome },
  prepared: Prepared,
  time: Timing,
  control?: Control,
): void {
  const { setup } = prepared;
  const { model } = setup;
  const matrices = prepared.discretisation.system;
  const { taken, warn } = wanted;
  const clock = clockOf(model.equation, time.end);
  const plain = { ...wanted, system: systemOf(prepared) };
  const run = clock ? onClock(plain, clock) : plain;
  const method = chosenMethod(model, time);
  if (typeof method !== "string") {
    taken.method = method.name;
    const before = matrices.work.indefinite;
    if (isFractional(method)) stepWithMemory(run, method, model, time, clock);
    else
      stepThrough(
        run,
        method.needs === "directions" ? { ...method, ...splittingOn(directionsOf(prepared)) } : method,
        model,
        time,
        reporterOf(prepared),
        control,
      );
    const outrun =
      matrices.work.indefinite > before &&
      !run.guide?.seeks &&
      model.equations.length === 1 &&
      (time.steps !== undefined || time.step !== undefined);
    for (const doubt of doubtsAbout(method, setup, run.system, outrun)) warn?.(doubt);
    return;
  }

  const name = method === "auto" ? "krylov" : method;
  if (time.step || time.grading !== 1 || (time.steps ?? 0) > (name === "contour" ? MAX_NODES : 0)) {
    const reason = name === "contour" ? `; time.steps is its number of nodes, at most ${MAX_NODES}` : "";
    throw refusal(name, `it takes no time steps${reason}`, "auto, or leave the steps out");
  }
  taken.method = name;
  const order = orderOf(model.equation);
  const delicate = needsRates(setup, name);
  const reason =
    delicate && order < 1 && method === "auto"
      ? "the heat flows need controlled steps"
      : (name === "contour" ? solveByContour : solveByKrylov)(
          delicate && order === 1 ? withSettledRates(run) : run,
          matrices,
          setup,
          clock,
        );
  if (!reason) return;
  if (method !== "auto") throw refusal(name, reason, order < 1 ? "auto or l2-1sigma" : "auto or radau(3)");
  // A growing mode magnifies the errors that are made early.
  const growth =
    control || run.guide?.seeks ? 1 : Math.exp(spectrumOf(setup).growth ** (1 / order) * time.end);
  const tolerance = Math.min(model.tolerance / 4, Math.max(model.tolerance / 4 / growth, 1e-10));
  taken.method = `radau(${stagesFor(tolerance)})`;
  solveControlled(run, order, tolerance, control);
}
