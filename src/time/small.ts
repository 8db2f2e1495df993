import { complex } from "../linalg/complex.js";
import { contour } from "./contour.js";
import { solveControlled } from "./controlled.js";
import { endOf, type Run } from "./run.js";

/**
 * Solves a small linear system, for which solves cost next to nothing. `order` is that of the derivative, and
 * `decaying` says that the matrix is self-adjoint with no negative eigenvalue.
 */
export function solveSmall(run: Run, order: number, tolerance: number, decaying: boolean): void {
  const { system } = run;
  if (!decaying || !system.autonomous) {
    solveControlled(run, order, tolerance);
    return;
  }
  const vector = system.force(endOf(run), new Float64Array(system.size));
  const load = [{ factor: complex(1), power: 0, rate: complex(0), vector }];
  contour(
    { ...run, timeline: { breaks: [], marks: [] } },
    { load: () => load, sector: { vertex: 0, angle: 0 }, tolerance, order },
  );
}
