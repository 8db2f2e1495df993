// Meets the tolerance by a ladder of runs, each more accurate than the last in all that the problem leaves open.
// The difference of two rungs is about the error of the coarser one, and bounds that of the finer.

import type { Model } from "../../problem/model.js";
import { runCourse } from "../course.js";
import { Log, type Observer } from "../log.js";
import { prepare } from "../prepare.js";
import type { Frame, Result, SolveOptions } from "../result.js";
import type { MeshGuard } from "../stage.js";
import { type Agreement, agreementOf, scaledAgreement } from "./agreement.js";
import type { Hindsight } from "./hindsight.js";
import { depthOf, type Rung, rungsOf } from "./rungs.js";

/** A rough run on the first mesh, which tells when the real ones will end. */
export function pilot({ model, mesh }: Rung): Log {
  const time = model.time && { ...model.time, method: "auto", saved: undefined, spacing: undefined };
  const rough = { ...model, time, tolerance: 4e-3, reports: new Map(), quantities: new Map() };
  const log = new Log(rough);
  runCourse(prepare(rough, mesh), log, { tolerance: 1e-3, depth: 1e-3 });
  return log;
}

function resultOf(log: Log, agreement: Agreement | undefined, tolerance: number): Result {
  if (log.event) log.event = { ...log.event, error: log.event.error + (agreement?.time ?? 0) };
  if (log.status !== "failed" && !(agreement && agreement.excess <= 1)) {
    const size =
      agreement && Number.isFinite(agreement.excess)
        ? ` by ${+(agreement.excess * tolerance).toPrecision(2)} of its size`
        : "";
    const cause = agreement
      ? `${agreement.worst} still changes${size} between the two finest runs`
      : "there is no finer run to compare with";
    log.fail(`the tolerance ${tolerance} is not met: ${cause}`);
  }
  return log.result(log.model.reports.size > 0 ? agreement?.reports : undefined);
}

/** The part of the work that is done before a rung, as nearly as can be told. */
const doneBefore = (rung: number): number => 1 - 0.8 ** (2 * rung ** 2);

export function climb(model: Model, options: SolveOptions, observer?: Observer, onMesh?: MeshGuard): Result {
  const { tolerance } = model;
  let best: { log: Log; frames: Frame[] } | undefined;
  let agreement: Agreement | undefined;
  let difference: Agreement | undefined;
  let horizon = model.time?.end;
  let hindsight: Hindsight | undefined;
  let [solves, count] = [0, 0];
  for (const rung of rungsOf(model)) {
    onMesh?.(rung.mesh, rung.model);
    if (!best && model.until.length > 0) {
      const rough = pilot(rung);
      [horizon, solves] = [rough.last?.t || Math.min(horizon ?? 1, 1), rough.solves];
      hindsight = model.time?.saved ? undefined : rough.hindsight;
    }
    const [from, to] = [doneBefore(count), doneBefore(++count)];
    const frames: Frame[] = [];
    const keep = (frame: Frame): void =>
      void frames.splice(frame.time === 0 ? 0 : frames.length, frames.length, frame);
    const log = new Log(rung.model, options.onFrame && keep, observer);
    const progress = (fraction: number): void => options.onProgress?.(from + fraction * (to - from));
    const glimpses = observer?.begin?.(horizon);
    runCourse(prepare(rung.model, rung.mesh), log, {
      ...rung,
      tolerance,
      depth: depthOf(model),
      horizon,
      hindsight,
      glimpses,
      onMesh,
      progress,
    });
    log.solves = solves += log.solves;

    const before = best?.log;
    if (log.exhausted && before && before.status !== "failed") {
      before.warn(`A finer run failed: ${log.reason}.`);
      break;
    }
    [best, hindsight] = [{ log, frames }, log.hindsight];
    const [then, now] = [before?.last?.t ?? 0, log.last?.t ?? 0];
    const failsAgain =
      log.status === "failed" &&
      before?.status === "failed" &&
      (count > 2 || Math.abs(now - then) <= 0.05 * now);
    const found = before && log.status !== "failed" ? agreementOf(before, log, tolerance) : undefined;
    // Once the differences are seen to shrink, the finer run is known to be well ahead of the coarser.
    const shrinks =
      found && difference && Number.isFinite(difference.excess) && found.excess < difference.excess / 5;
    [difference, agreement] = [found, found && shrinks ? scaledAgreement(found, 1 / 3) : found];
    if (log.exhausted || failsAgain || (agreement && agreement.excess <= 1)) break;
    if (model.until.length > 0) horizon = now || horizon;
  }
  if (!best) throw new Error("the ladder has no rung");
  for (const frame of best.frames) options.onFrame?.(frame);
  return resultOf(best.log, agreement, tolerance);
}
