import type { Model } from "../problem/model.js";
import { firstRung } from "../solve/adaptive/ladder.js";
import type { Observer } from "../solve/log.js";
import type { SolveOptions } from "../solve/result.js";
import type { MeshGuard } from "../solve/stage.js";

/** The relative error that a picture may have. */
const TOLERANCE = 1e-3;

/** Solves a problem that needs a ladder only as well as a picture does, and with no estimate. */
export function sketch(model: Model, options: SolveOptions, observer: Observer, onMesh?: MeshGuard): void {
  firstRung({ ...model, tolerance: Math.max(model.tolerance, TOLERANCE) }, options, observer, onMesh);
}
