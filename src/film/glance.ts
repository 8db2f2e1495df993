import type { Folder } from "../problem/files.js";
import type { Model } from "../problem/model.js";
import { climbs, planOf } from "../solve/adaptive/plan.js";
import { rungsOf } from "../solve/adaptive/rungs.js";
import { runCourse } from "../solve/course.js";
import { Log, type Observer } from "../solve/log.js";
import { prepare } from "../solve/prepare.js";
import { modelOf, solveModel } from "../solve/solve.js";
import { Camera } from "./camera.js";
import type { Film } from "./film.js";
import { Reel } from "./reel.js";
import { sketch } from "./sketch.js";

const SMALL = { detail: 0.15, budget: 2e5 };
/** It stops well short of a singularity, which its mesh could not show. */
const ROUGH = { tolerance: 4e-3, depth: 1e-2 };
const CURVES = 9;

/** One rough run on the first mesh of a ladder, whatever the method and the steps. Gives the time of its end. */
function runRoughly(model: Model, observer: Observer): number | undefined {
  const open = { method: "auto", steps: undefined, step: undefined, grading: 1 };
  const time = model.time && { ...model.time, ...open, saved: undefined, spacing: undefined };
  const [rung] = rungsOf({ ...model, time, tolerance: ROUGH.tolerance });
  const rough = { ...rung.model, tolerance: ROUGH.tolerance, reports: new Map(), quantities: new Map() };
  const log = new Log(rough, undefined, observer);
  runCourse(prepare(rough, rung.mesh), log, { ...ROUGH, glimpses: observer.begin?.() });
  return log.last?.t;
}

/** A small film that is quickly made: the last state, and in 1D some before it. Its numbers may be rough. */
export async function glance(problem: unknown, folder?: Folder): Promise<Film> {
  const model = await modelOf(problem, folder);
  const fluid = model.domain.dimension === 1;
  const reel = new Reel();
  const camera = new Camera(model, { ...SMALL, onHeading: reel.onHeading, onStill: reel.onStill });
  const added = (last: number): number[] =>
    fluid ? Array.from({ length: CURVES }, (_, i) => (i * last) / CURVES) : [];
  if (planOf(model).mesh === "follows" || model.until.length > 0) {
    const run = (observer: Observer): number | undefined => runRoughly(model, observer);
    const end = camera.film({}, run);
    if (fluid && end) camera.film({ end, added }, run);
  } else if (climbs(model)) camera.film({ added, live: 0 }, (observer) => sketch(model, {}, observer));
  else camera.film({ added }, (observer) => solveModel(model, {}, observer));
  return reel.preview();
}
