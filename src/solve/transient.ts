import { ComputationError, shown } from "../errors.js";
import { unknownNames } from "../problem/model.js";
import type { Timing } from "../problem/timing.js";
import { Control } from "../time/control.js";
import type { Target } from "../time/events/approach.js";
import { Watch } from "../time/events/watch.js";
import type { State } from "../time/system.js";
import { carried, Follower } from "./adaptive/follower.js";
import { hindsightOf, lenienceOf } from "./adaptive/hindsight.js";
import { orderOf } from "./caputo.js";
import { checkRanges } from "./degenerate.js";
import { eventOf, placeOf } from "./event.js";
import { evolve } from "./evolve.js";
import { explain } from "./failure.js";
import type { Log } from "./log.js";
import { lookoutOf } from "./lookout.js";
import { MovingGrid, splined } from "./moving-grid.js";
import { type Prepared, systemOf } from "./prepare.js";
import type { Course, Stage } from "./stage.js";
import { barriersOf, initialState, startOf, targetsOf } from "./start.js";

const MAX_MESHES = 2000;

/** Takes the states that a run emits: saved ones, and glimpses. */
function emitterOf(stage: Stage, log: Log, time: Timing, { glimpses = [] }: Course): (state: State) => void {
  const { saved = [time.end], spacing } = time;
  const wanted = new Set(saved);
  return ({ t, u }) => {
    const snapshot = { t, u, on: stage.on };
    if (t === 0) log.measure(snapshot);
    if (t === 0) checkRanges(snapshot, log);
    if (wanted.has(t) || (spacing && +(Math.round(t / spacing) * spacing).toPrecision(15) === t)) {
      log.save(snapshot);
      if (log.rows.length < 20 || log.rows.length % 20 === 0 || t === time.end) checkRanges(snapshot, log);
    } else if (t > 0 || glimpses.includes(0)) log.glimpse(snapshot);
  };
}

/** The time from a jump in the data to the next result. */
function wayAfter(since: number, { saved, spacing, end }: Timing, horizon: number): number {
  const next = spacing
    ? (Math.floor(since / spacing + 1e-9) + 1) * spacing
    : saved?.find((t) => t > since * (1 + 1e-9));
  return Math.min(next ?? end, Math.max(horizon, 2 * since)) - since;
}

function conclude(watch: Watch, named: readonly Target[], on: Prepared, log: Log): void {
  const { arrival, settled } = watch;
  if (arrival && !arrival.reached.some(({ target }) => named.includes(target))) {
    const {
      time,
      unknowns: [unknown],
      points: [point],
    } = eventOf(on, arrival, () => {});
    const level = `${unknown} = ${shown(arrival.reached[0].target.value)}`;
    log.fail(
      `the solution quenches: it reaches ${level}, where the equation is infinite, at t = ${shown(time)} and ${placeOf(point)}. With until: ${level} that is the result`,
      { t: time, u: arrival.u, on },
    );
  } else if (arrival) {
    [log.status, log.event] = ["event", eventOf(on, arrival, log.warn)];
    log.save({ t: arrival.time, u: arrival.u, on });
  } else if (settled) {
    log.status = "steady";
    log.save({ ...settled, on });
  } else if (named.length > 0 && log.last && watch.limitFrom(log.last)) log.status = "steady";
}

/** Marches to the end, to a level or to a steady state, and changes the mesh on the way if there is a refiner. */
export function runInTime(stage: Stage, log: Log, time: Timing, course: Course): void {
  const { refiner, glimpses = [], horizon = time.end, grace = 1 } = course;
  const { setup, discretisation, timeline } = stage.on;
  const emit = emitterOf(stage, log, time, course);
  const times = [...new Set([...(time.saved ?? [time.end]), ...glimpses])].sort((a, b) => a - b);
  const data = initialState(stage.on);
  const named = targetsOf(stage.on, data);
  const targets = refiner || named.length > 0 ? [...named, ...barriersOf(stage.on, data, named)] : [];
  const begin = (u: Float64Array): State => {
    const controlled = time.steps === undefined && !time.step && orderOf(setup.model.equation) === 1;
    const start = startOf(stage.on, u, targets, controlled);
    emit({ t: 0, u });
    log.landmarks = [{ t: 0, u, on: stage.on }];
    return start;
  };
  let start = begin(data);
  let origin = start.t;
  const watched = refiner || targets.length > 0 || discretisation.remainder;
  const endless = Number.isFinite(time.end) ? undefined : timeline;
  const watch = watched ? new Watch(targets, lookoutOf(stage.on), start, { ...course, endless }) : undefined;
  const control = refiner && new Control(systemOf(stage.on));
  const follower =
    refiner &&
    watch &&
    control &&
    new Follower(
      refiner,
      watch,
      control,
      (since) => grace * wayAfter(since, time, horizon),
      (part, t) => lenienceOf(course.hindsight, part, t, setup.model.tolerance),
    );
  const moving = setup.model.domain.adapt && watch && new MovingGrid(setup.geometry.mesh, watch);
  const [changer, meshes] = [follower ?? moving, refiner ?? moving];
  const progress = (fraction: number): void => {
    const now = watch?.latest?.after;
    // The first steps after rough data undershoot more than is allowed.
    if (now && log.steps > 100 && log.steps % 25 === 0 && (follower?.isSound(now) ?? true))
      checkRanges({ ...now, on: stage.on }, log, follower?.isSound(now));
    course.progress?.(now && named.length > 0 ? now.t / Math.max(horizon, now.t) : fraction);
  };
  try {
    for (let count = 1; ; count++) {
      const { on } = stage;
      const guide = changer?.guide({ ...start, on }) ?? watch?.guide;
      const later = times.filter((t) => t > start.t * (1 + 1e-11));
      const run = {
        initial: start.u,
        start: start.t,
        timeline,
        times: later,
        spacing: time.spacing,
        guide,
        horizon,
      };
      evolve({ ...run, emit, progress, warn: log.warn, taken: log }, on, time, control);
      const from = changer?.resume;
      if (!from || !meshes) break;
      if (count === MAX_MESHES)
        throw new ComputationError(`the mesh has changed ${MAX_MESHES} times by t = ${shown(from.t)}`);
      const next = stage.moveTo(meshes);
      start =
        from.t > origin
          ? { t: from.t, u: (moving ? splined : carried)(from, next) }
          : begin(initialState(next));
      if (from.t <= origin) origin = start.t;
      watch?.resume(lookoutOf(next), start);
    }
  } catch (error) {
    if (!(error instanceof ComputationError) || !watch) throw error;
    if (!watch.salvage()) {
      log.fail(explain(error.message, stage.on, watch), { ...(watch.latest?.after ?? start), on: stage.on });
      throw error;
    }
  }
  log.vanishing = unknownNames(setup.model).filter(
    (_, part) => watch && control && watch.extents[part]?.magnitude < 1e4 * control.noise[part],
  );
  if (follower?.peak) log.landmarks = [...log.landmarks, follower.peak];
  if (!watch) return;
  conclude(watch, named, stage.on, log);
  log.hindsight = hindsightOf(log, watch);
}
