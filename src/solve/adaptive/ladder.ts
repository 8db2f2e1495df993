// Meets the tolerance by a ladder of runs, each more accurate than the last in all that the problem leaves open.
// The difference of two rungs is about the error of the coarser one, and bounds that of the finer.

import { entryOf } from "../../entry.js";
import { InputError, Interruption } from "../../errors.js";
import { isLinear, type Model } from "../../problem/model.js";
import { allowedInTime } from "../allowed.js";
import { runCourse } from "../course.js";
import { Log, type Observer } from "../log.js";
import { type Prepared, prepare } from "../prepare.js";
import type { Frame, Result, SolveOptions } from "../result.js";
import { doubted } from "../shortfall.js";
import type { MeshGuard } from "../stage.js";
import { type Difference, differencesOf } from "./agreement.js";
import { areSettled, type Estimate, estimatesOf, shortfallOf } from "./estimates.js";
import type { Hindsight } from "./hindsight.js";
import { coverageOf, planOf } from "./plan.js";
import { depthOf, type Rung, rungsOf } from "./rungs.js";

/** A rough run on the first mesh, which tells when the real ones will end. */
export function pilot({ model, mesh }: Rung): Log {
  const time = model.time && { ...model.time, method: "auto", saved: undefined, spacing: undefined };
  const rough = { ...model, time, tolerance: 4e-3, reports: new Map(), quantities: new Map() };
  const log = new Log(rough);
  runCourse(prepare(rough, mesh), log, { tolerance: 1e-3, depth: 1e-3 });
  return log;
}

/** A run, with the frames that it saved. */
interface Take {
  readonly log: Log;
  readonly frames: readonly Frame[];
}

function resultOf(model: Model, log: Log, estimates?: readonly Estimate[], obstacle?: string): Result {
  const errorsOf = (kind: Estimate["of"]): [string, number][] =>
    (estimates ?? [])
      .filter(({ of, diverges }) => of === kind && !diverges)
      .map(({ name, error }) => [name, error]);
  if (log.event) log.event = { ...log.event, error: log.event.error + (errorsOf("event")[0]?.[1] ?? 0) };
  const shortfall = log.status === "failed" ? undefined : shortfallOf(estimates, model.tolerance, obstacle);
  if (shortfall) log.fail(shortfall);
  const inTime = planOf(model).steps === "counted" ? allowedInTime(log, model.tolerance / 2) : {};
  const errors = errorsOf(model.reports.size > 0 ? "report" : "field").map(([name, error]) => [
    name,
    error + (entryOf(inTime, name) ?? 0),
  ]);
  return log.result(errors.length > 0 ? Object.fromEntries(errors) : undefined, coverageOf(model));
}

/** The part of the work that is done before a rung, as nearly as can be told. */
const doneBefore = (rung: number): number => 1 - 0.8 ** (2 * rung ** 2);

/** Makes the runs of a ladder, and hands on what each teaches the next. */
class Climber {
  /** Those of the run that has got furthest in time, and of the latest such run. */
  furthest: readonly Frame[] = [];
  private horizon?: number;
  private hindsight?: Hindsight;
  private checked?: Prepared;
  private solves = 0;

  constructor(
    private readonly model: Model,
    private readonly options: SolveOptions,
    private readonly observer?: Observer,
    private readonly onMesh?: MeshGuard,
  ) {
    this.horizon = model.time?.end;
  }

  /** If the input proves bad on the way, the frames so far are handed over first. */
  take(rung: Rung, index: number): Take {
    try {
      return this.runs(rung, index);
    } catch (error) {
      if (error instanceof InputError) for (const frame of this.furthest) this.options.onFrame?.(frame);
      throw error;
    }
  }

  /** The runs of one rung: one, or as many as its survey asks for. Gives the last. */
  private runs(rung: Rung, index: number): Take {
    const { model } = this;
    if (index === 0 && model.until.length > 0) {
      this.onMesh?.(rung.mesh, rung.model);
      const rough = pilot(rung);
      [this.horizon, this.solves] = [rough.last?.t || Math.min(this.horizon ?? 1, 1), rough.solves];
      this.hindsight = model.time?.saved ? undefined : rough.hindsight;
    }
    let take = this.run(rung, index);
    while (!take.log.interrupted && rung.survey?.refines(take.log)) {
      const finer = this.run({ ...rung, mesh: rung.survey.refiner.mesh }, index);
      // A whole run is worth more than the start of a finer one.
      if (finer.log.interrupted) take.log.interrupt(new Interruption());
      else take = finer;
    }
    const { hindsight, last } = take.log;
    this.hindsight = hindsight;
    if (model.until.length > 0) this.horizon = last?.t || this.horizon;
    return take;
  }

  private run(rung: Rung, index: number): Take {
    const { model, options, onMesh, horizon, hindsight } = this;
    onMesh?.(rung.mesh, rung.model);
    const prepared = prepare(rung.model, rung.mesh, rung.survey && this.checked);
    this.checked = prepared;
    const observer = rung.survey?.observer(prepared.timeline, this.observer) ?? this.observer;
    const frames: Frame[] = [];
    const keep = (frame: Frame): void => {
      frames.splice(frame.time === 0 ? 0 : frames.length, frames.length, frame);
      if (frame.time >= (this.furthest.at(-1)?.time ?? 0)) this.furthest = frames;
    };
    const log = new Log(rung.model, options.onFrame && keep, observer);
    const [from, to] = [doneBefore(index), doneBefore(index + 1)];
    runCourse(prepared, log, {
      ...rung,
      tolerance: model.tolerance,
      depth: depthOf(model),
      estimated: planOf(model).mesh !== "fixed",
      horizon,
      hindsight,
      glimpses: observer?.begin?.(horizon),
      onMesh,
      progress: (fraction) => options.onProgress?.(from + fraction * (to - from)),
    });
    log.solves = this.solves += log.solves;
    return { log, frames };
  }
}

/** Whether a run fails as the one before it did, so that the fault is not that of its accuracy. */
function failsAgain(before: Log | undefined, log: Log, index: number): boolean {
  const [then, now] = [before?.last?.t ?? 0, log.last?.t ?? 0];
  return (
    log.status === "failed" &&
    before?.status === "failed" &&
    (index > 1 || Math.abs(now - then) <= 0.05 * now)
  );
}

/** The runs of the first rung alone, which give no estimate. */
export function firstRung(model: Model, options: SolveOptions, observer: Observer, onMesh?: MeshGuard): void {
  const [rung] = rungsOf(model);
  new Climber(model, options, observer, onMesh).take(rung, 0);
}

export function climb(model: Model, options: SolveOptions, observer?: Observer, onMesh?: MeshGuard): Result {
  const climber = new Climber(model, options, observer, onMesh);
  const tolerance = model.tolerance / (planOf(model).steps === "counted" ? 2 : 1);
  const history: Difference[][] = [];
  let best: Take | undefined;
  let estimates: Estimate[] | undefined;
  let obstacle: string | undefined = "no finer run is within the limits";
  let index = 0;
  for (const rung of rungsOf(model)) {
    const take = climber.take(rung, index);
    const [before, { log }, known] = [best?.log, take, estimates as Estimate[] | undefined];
    if (log.interrupted && before && before.status !== "failed") {
      before.interrupt(new Interruption());
      break;
    }
    // A linear problem that was solved once has no fault of its own.
    const spent = log.exhausted || (log.status === "failed" && isLinear(model) && model.until.length === 0);
    if (spent && before && before.status !== "failed") {
      obstacle = log.reason;
      break;
    }
    [best, estimates] = [take, undefined];
    if (log.exhausted || failsAgain(before, log, index++)) break;
    const { survey, refiner = survey?.refiner, blind } = rung;
    if (blind) {
      log.fail(doubted(model.tolerance, blind));
      break;
    }
    if (!before || log.status === "failed") continue;
    const { order } = rung.model.space;
    history.push(differencesOf(before, log, tolerance, refiner?.influence.pointwise ?? false));
    const [rose, hindered] = [order > before.model.space.order, survey?.obstacle !== undefined];
    estimates =
      hindered && !rose
        ? known
        : estimatesOf(history, { dimension: model.domain.dimension, order, rose, hindered });
    obstacle = survey?.obstacle ?? obstacle;
    if (hindered || !estimates || areSettled(estimates)) break;
  }
  if (!best) throw new Error("the ladder has no rung");
  for (const frame of best.frames) options.onFrame?.(frame);
  return resultOf(model, best.log, estimates, obstacle);
}
