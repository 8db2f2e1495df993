import { ComputationError, Interruption, LimitError } from "../errors.js";
import { Extent } from "../time/run.js";
import { splitByPart } from "../time/system.js";
import { carried } from "./adaptive/follower.js";
import { type Refiner, scaleOf } from "./adaptive/refiner.js";
import { advectionWarning } from "./checks.js";
import { checkRanges } from "./degenerate.js";
import { failureWarnings } from "./failure.js";
import { type Log, reporterOf } from "./log.js";
import { lagrangeSpaceOf } from "./lookout.js";
import { type Prepared, type Snapshot, systemOf } from "./prepare.js";
import { type Course, Stage } from "./stage.js";
import { steadyState } from "./steady.js";
import { runInTime } from "./transient.js";

const MAX_ROUNDS = 100;

/** The steady state, on meshes that are refined until it is resolved. */
function refinedSteadyState(stage: Stage, refiner?: Refiner): Snapshot {
  let snapshot: Snapshot = { t: 0, u: steadyState(stage.on), on: stage.on };
  for (let round = 0; refiner && round < MAX_ROUNDS; round++) {
    const scales = splitByPart(systemOf(stage.on), snapshot.u).map((part) =>
      scaleOf(new Extent().include(part)),
    );
    if (!refiner.adapt(refiner.excess(lagrangeSpaceOf(stage.on), snapshot.u, scales), false)) break;
    const on = stage.moveTo(refiner);
    snapshot = { t: 0, u: steadyState(on, carried(snapshot, on)), on };
  }
  return snapshot;
}

/** One run of a model, from its start to its end. What it finds goes into the log. */
export function runCourse(first: Prepared, log: Log, course: Course): void {
  const stage = new Stage(first, log, course.onMesh);
  const { model, geometry } = first.setup;
  const { refiner, estimated = refiner !== undefined } = course;
  try {
    reporterOf(first);
    course.progress?.(0);
    if (!estimated) advectionWarning(model, geometry).forEach(log.warn);
    if (model.time) runInTime(stage, log, model.time, course);
    else {
      const snapshot = refinedSteadyState(stage, refiner);
      log.save(snapshot);
      checkRanges(snapshot, log);
    }
  } catch (error) {
    if (error instanceof Interruption) log.interrupt(error);
    else if (error instanceof ComputationError) {
      if (!log.reason) log.fail(error.message);
      log.exhausted = error instanceof LimitError;
      failureWarnings(error, stage.on).forEach(log.warn);
    } else throw error;
  } finally {
    stage.leave();
  }
}
