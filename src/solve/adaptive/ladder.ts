// Meets the tolerance by a ladder of runs, each more accurate than the last in all that the problem leaves open.
// The difference of two rungs is about the error of the coarser one, and is given as that of the finer.
import type { Mesh } from "../../mesh/mesh.js";
import { isLinear, type Model } from "../../problem/model.js";
import { orderOf } from "../caputo.js";
import { chosenMethod, isFractional } from "../choice.js";
import { runCourse } from "../course.js";
import { Log, type Observer } from "../log.js";
import { meshOf } from "../meshing.js";
import { prepare } from "../prepare.js";
import type { Frame, Result, SolveOptions } from "../result.js";
import { type Agreement, agreementOf, scaledAgreement } from "./agreement.js";
import { baseMesh, Refiner } from "./refiner.js";

/** By dimension: the orders, the factors by which threshold and grace fall from rung to rung, and the first grace. */
const RUNGS = {
  1: { orders: [6, 7, 8, 8, 8, 8, 8], tighter: 30, sooner: 10, grace: 1e-3 },
  2: { orders: [4, 5, 6, 7, 7, 7], tighter: 10, sooner: 1.3, grace: 0.5 },
};

function controlsSteps(model: Model): boolean {
  if (!model.time) return true;
  const { steps, step } = model.time;
  const method = chosenMethod(model, model.time);
  const estimates =
    typeof method === "string" ? method === "auto" : !isFractional(method) && method.estimateOrder;
  return steps === undefined && !step && Boolean(estimates);
}

const leavesMesh = ({ domain, space }: Model): boolean =>
  domain.size === undefined &&
  domain.cells === undefined &&
  space.method === "galerkin" &&
  space.mass === "consistent";

/** A memory or a power of the Laplacian cannot be carried to another mesh. */
const followsMesh = (model: Model): boolean =>
  leavesMesh(model) &&
  orderOf(model.equation) === 1 &&
  !model.equation.powers &&
  (model.time?.solver ?? "auto") !== "multigrid" &&
  model.time?.cycles === undefined;

/** Whether the problem is solved by the ladder. */
export function climbs(model: Model): boolean {
  const hard = !isLinear(model) || model.equations.length > 1 || model.equation.nonlocal !== undefined;
  return controlsSteps(model) && (model.until.length > 0 || (hard && followsMesh(model)));
}

/** How much of a singularity's time may be left when it is extrapolated. */
export const depthOf = ({ domain, tolerance }: Model): number =>
  Math.max(1e-13, Math.min(tolerance / 10, domain.dimension === 1 ? 1e-11 : 1e-5));

/** The model of a rung, and the error that it allows in a cell. Results are far more accurate than that. */
export function rungOf(model: Model, rung: number): { model: Model; threshold: number } {
  const { orders, tighter } = RUNGS[model.domain.dimension];
  const threshold = Math.max(1e-12, Math.min(1e-3, model.tolerance ** 0.6) / tighter ** rung);
  const usual = followsMesh(model) ? orders[Math.max(0, rung)] : model.space.order + Math.max(0, rung);
  const order = model.space.orderOpen && leavesMesh(model) ? Math.min(10, usual) : model.space.order;
  return { model: { ...model, tolerance: threshold, space: { ...model.space, order } }, threshold };
}

function resultOf(log: Log, agreement: Agreement | undefined, tolerance: number): Result {
  if (log.event) log.event = { ...log.event, error: log.event.error + (agreement?.time ?? 0) };
  if (log.status !== "failed" && !(agreement && agreement.excess <= 1)) {
    const size = Number.isFinite(agreement?.excess)
      ? ` by ${+((agreement?.excess ?? 0) * tolerance).toPrecision(2)} of its size`
      : "";
    const cause = agreement
      ? `${agreement.worst} still changes${size} between the two finest runs`
      : "there is no finer run to compare with";
    log.fail(`the tolerance ${tolerance} is not met: ${cause}`);
  }
  return log.result(log.model.reports.size > 0 ? agreement?.reports : undefined);
}

export function climb(
  model: Model,
  options: SolveOptions,
  observer?: Observer,
  onMesh?: (mesh: Mesh) => void,
): Result {
  const { tolerance, domain, time } = model;
  const { orders, grace, sooner } = RUNGS[domain.dimension];
  const adapts = followsMesh(model);
  const base = adapts ? baseMesh(domain) : meshOf(domain);
  onMesh?.(base);
  let solves = 0;
  const run = (rung: number, horizon?: number): { log: Log; frames: Frame[] } => {
    const { model: own, threshold } = rungOf(model, rung);
    const refiner = adapts ? new Refiner(own, base, threshold) : undefined;
    refiner?.fitData();
    const frames: Frame[] = [];
    const keep = (frame: Frame): void =>
      void frames.splice(frame.time === 0 ? 0 : frames.length, frames.length, frame);
    const log = new Log(own, options.onFrame && keep, rung < 0 ? undefined : observer);
    const course =
      rung < 0
        ? { tolerance: 1e-3, depth: 1e-3 }
        : {
            tolerance,
            depth: depthOf(model),
            refiner,
            horizon,
            grace: grace / sooner ** rung,
            glimpses: observer?.begin?.(horizon),
            progress: (fraction: number): void =>
              options.onProgress?.(
                1 -
                  0.8 ** (2 * rung ** 2) +
                  fraction * (0.8 ** (2 * rung ** 2) - 0.8 ** (2 * (rung + 1) ** 2)),
              ),
          };
    runCourse(prepare(own, refiner?.mesh ?? base), log, course);
    log.solves = solves += log.solves;
    return { log, frames };
  };

  // A rough run tells when the real ones will end.
  let horizon = time?.end;
  if (model.until.length > 0 && (adapts || observer)) horizon = run(-1).log.last?.t || horizon;
  let best = run(0, Number.isFinite(horizon) || !time ? horizon : 1);
  let agreement: Agreement | undefined;
  let difference: Agreement | undefined;
  for (let rung = 1; rung < orders.length; rung++) {
    const next = run(rung, best.log.last?.t || horizon);
    const [before, after] = [best.log, next.log];
    const exhausted = /would need more than/.test(after.reason ?? "");
    if (after.status === "failed" && before.status !== "failed" && exhausted) {
      before.warn(`A finer run failed: ${after.reason}.`);
      break;
    }
    best = next;
    const found = after.status === "failed" ? undefined : agreementOf(before, after, tolerance);
    // Once the differences are seen to shrink, the finer run is known to be well ahead of the coarser.
    const shrinks =
      found && difference && Number.isFinite(difference.excess) && found.excess < difference.excess / 5;
    [difference, agreement] = [found, found && shrinks ? scaledAgreement(found, 1 / 3) : found];
    const [from, to] = [before.last?.t ?? 0, after.last?.t ?? 0];
    const failsAlike =
      after.status === "failed" && before.status === "failed" && Math.abs(to - from) <= 0.05 * to;
    if (exhausted || failsAlike || (agreement && agreement.excess <= 1)) break;
  }
  for (const frame of best.frames) options.onFrame?.(frame);
  return resultOf(best.log, agreement, tolerance);
}
