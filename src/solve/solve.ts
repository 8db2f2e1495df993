import { loadKernel } from "../linalg/kernel.js";
import type { Folder } from "../problem/files.js";
import { type Model, readModel } from "../problem/model.js";
import type { Problem } from "../problem/problem.js";
import { lagsSources } from "../time/methods.js";
import { climb } from "./adaptive/ladder.js";
import { climbs, coverageOf } from "./adaptive/plan.js";
import { depthOf } from "./adaptive/rungs.js";
import { allowedInTime } from "./allowed.js";
import { chosenMethod } from "./choice.js";
import { runCourse } from "./course.js";
import { Log, type Observer } from "./log.js";
import { meshOf } from "./meshing.js";
import { checkMovingGrid } from "./moving-grid.js";
import { frameUnpacker, type PortableFrame } from "./portable.js";
import { type Prepared, prepare } from "./prepare.js";
import type { Result, SolveOptions } from "./result.js";
import { checkUnknowns } from "./size.js";
import { splitForms } from "./splitting/form.js";
import type { MeshGuard } from "./stage.js";
import { heeding, inThread } from "./thread.js";

/** Times that the observer adds can steer steps that are open. */
function runOnce(prepared: Prepared, options: SolveOptions, observer?: Observer): Log {
  const { model } = prepared.setup;
  const log = new Log(model, options.onFrame, observer);
  const glimpses = observer?.begin?.(model.until.length > 0 ? undefined : model.time?.end);
  // Steps that the user fixed may be many, and their law needs no great depth.
  const depth = Math.max(depthOf(model), Math.min(1e-9, model.tolerance / 10));
  runCourse(prepared, log, { tolerance: model.tolerance, depth, glimpses, progress: options.onProgress });
  return log;
}

/** One run on one mesh, with no estimate. */
export const solvePrepared = (prepared: Prepared, options: SolveOptions = {}, observer?: Observer): Result =>
  runOnce(prepared, options, observer).result(undefined, []);

export function solveModel(
  model: Model,
  options: SolveOptions = {},
  observer?: Observer,
  onMesh?: MeshGuard,
): Result {
  if (climbs(model)) return climb(model, options, observer, onMesh);
  const mesh = meshOf(model.domain, 0, (cells) => checkUnknowns(model, cells));
  onMesh?.(mesh, model);
  const log = runOnce(prepare(model, mesh), options, observer);
  const covers = coverageOf(model);
  const bounded = covers.length > 0 && log.status === "finished";
  return log.result(bounded ? allowedInTime(log, model.tolerance) : undefined, covers);
}

/** Makes every check that needs no mesh, and gets ready to solve. */
export async function modelOf(problem: unknown, folder?: Folder): Promise<Model> {
  const [model] = await Promise.all([readModel(problem, folder, lagsSources), loadKernel()]);
  const method = model.time && chosenMethod(model, model.time);
  if (typeof method === "object" && "needs" in method && method.needs === "directions") splitForms(model);
  checkMovingGrid(model);
  return model;
}

async function solveInThread(
  problem: Problem,
  model: Model,
  options: SolveOptions,
): Promise<Result | undefined> {
  const unpack = frameUnpacker(model);
  const onFrame = options.onFrame && ((frame: PortableFrame): void => options.onFrame?.(unpack(frame)));
  const sent = { ...options, onFrame };
  const done = await inThread<{ result: Result; last?: PortableFrame }>("solve", problem, sent);
  return (
    done && Object.defineProperty(done.result, "fields", { value: done.last ? unpack(done.last).fields : {} })
  );
}

/**
 * Solves a problem. Bad input throws an `InputError`; a computation that cannot be completed gives a result
 * with the status `failed`.
 */
export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Result> {
  options.signal?.throwIfAborted();
  const model = await modelOf(problem, options.directory);
  return (
    (options.signal && (await solveInThread(problem, model, options))) ?? solveModel(model, heeding(options))
  );
}
