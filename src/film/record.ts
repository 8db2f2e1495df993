import { InputError } from "../errors.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Folder } from "../problem/files.js";
import type { Model } from "../problem/model.js";
import { climbs, planOf } from "../solve/adaptive/plan.js";
import { orderOf } from "../solve/caputo.js";
import type { Frame, Result, SolveOptions } from "../solve/result.js";
import { modelOf, solveModel } from "../solve/solve.js";
import { summaryOf } from "../solve/summary.js";
import { Camera, type Filming, type Shot } from "./camera.js";
import type { Ending, Film } from "./film.js";
import { addedTimes } from "./moments.js";
import { Reel } from "./reel.js";
import { sketch } from "./sketch.js";

export interface Recording extends Omit<SolveOptions, "directory">, Filming {
  readonly folder?: Folder;
  /** Whether a run that saves few times is filmed at more. */
  readonly fluid?: boolean;
  /** Sees each mesh before it is used, and may throw to refuse the work. */
  onMesh?(mesh: Mesh, model: Model): void;
}

/** A film's ending, with the fields of the result. */
type Solved = Ending & { readonly result: Result };

/** Undefined if the input is refused. At added times, that need not be the problem's fault. */
function unlessRefused<T>(solve: () => T): T | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function filmed(model: Model, options: Recording): Result {
  const { time, until } = model;
  const camera = new Camera(model, options);
  const { mesh, steps } = planOf(model);
  const progress = (from: number, to: number): SolveOptions => ({
    onProgress: (fraction) => options.onProgress?.(from + (to - from) * fraction),
  });
  /** One solve, whose progress goes from `from` to `to`. */
  const solve = (shot: Shot, from: number, to: number, onFrame?: (frame: Frame) => void): Result =>
    camera.film(
      shot,
      (observer) => solveModel(model, { ...progress(from, to), onFrame }, observer, options.onMesh),
      (result) => result.time,
    );
  // A run that changes its mesh would keep all of its meshes alive if it were held back.
  if (!options.fluid)
    return solve(climbs(model) && mesh !== "follows" ? { live: 0 } : {}, 0, 1, options.onFrame);
  if (!time) return solve({}, 0, 1, options.onFrame);
  const added = (end: number): number[] => addedTimes(model, end);

  // With fixed steps up to a level, only a first run can tell how long the film is.
  if (until.length > 0 && !climbs(model)) {
    const result = solve({}, 0, 0.5, options.onFrame);
    const end = result.time;
    if (end && added(end).length > 0) unlessRefused(() => solve({ end, added }, 0.5, 1));
    return result;
  }
  const unmoved =
    mesh === "follows" ||
    (mesh === "fixed" && (steps === "fixed" || (until.length > 0 && orderOf(model.equation) === 1)));
  if (!unmoved && climbs(model)) {
    unlessRefused(() =>
      camera.film({ added, rough: true, live: 1 }, (observer) =>
        sketch(model, progress(0, 0.25), observer, options.onMesh),
      ),
    );
    return solve({ retouch: camera.adding, live: 0 }, 0.25, 1, options.onFrame);
  }
  const frames: Frame[] = [];
  const keep = options.onFrame && ((frame: Frame): void => void frames.push(frame));
  const result = unlessRefused(() => solve({ added }, 0, unmoved ? 1 : 0.75, keep));
  // A ladder's runs are long, and its failures do not come from the added times.
  if (!result || (camera.adding && !(unmoved && (result.status !== "failed" || climbs(model)))))
    return solve({ retouch: until.length === 0 }, 0.75, 1, options.onFrame);
  for (const frame of frames) options.onFrame?.(frame);
  return result;
}

/**
 * Solves a problem and hands over stills on the way. The result and the frames are those of `solve`: where added
 * times would steer the steps, the run is made again without them, and where they would steer the mesh, they are
 * filmed in a rough run beforehand.
 */
export async function shoot(problem: unknown, options: Recording): Promise<Solved> {
  const model = await modelOf(problem, options.folder);
  const result = filmed(model, options);
  return { result, summary: summaryOf(model, result) };
}

/** The whole film of a problem. */
export async function record(
  problem: unknown,
  options: Omit<Recording, "onStill" | "onHeading"> = {},
): Promise<Film & Solved> {
  const reel = new Reel();
  return reel.finished(
    await shoot(problem, { ...options, onHeading: reel.onHeading, onStill: reel.onStill }),
  );
}
