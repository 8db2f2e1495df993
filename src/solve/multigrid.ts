import { InputError } from "../errors.js";
import { LagrangeSpace } from "../fem/space.js";
import type { Structure } from "../linalg/hierarchy.js";
import { MultigridSolver } from "../linalg/multigrid.js";
import type { LinearSolver } from "../linalg/solver.js";
import { entryIndex } from "../linalg/sparse.js";
import { addScaled } from "../linalg/vector.js";
import type { Model } from "../problem/model.js";
import type { Timeline } from "../time/run.js";
import type { Discretisation } from "./discretisation.js";
import { holdsState } from "./forms.js";
import { checkCycles, IncompleteSolver } from "./incomplete.js";
import type { LinearSystem } from "./linear-system.js";
import { fromLinear, fromNested } from "./nesting.js";

/** The solver that `time.solver` asks for in place of the direct one, if any. */
export function iterativeSolver(
  model: Model,
  { space, system }: Discretisation,
  timeline: Timeline,
): LinearSolver | undefined {
  const { time } = model;
  if (!time || (time.solver !== "multigrid" && time.cycles === undefined)) return undefined;
  if (time.cycles !== undefined) checkCycles(time, timeline);
  if (
    model.equations.length > 1 ||
    model.equation.nonlinearFlux ||
    holdsState(model, model.equation.capacity) ||
    model.equation.nonlocal ||
    !Number.isFinite(time.end)
  ) {
    throw new InputError(
      "multigrid is for one equation of second order with linear diffusion and an end time",
      {
        place: { path: ["time", time.cycles === undefined ? "solver" : "cycles"] },
        hint: "Use the direct solver.",
      },
    );
  }
  if (!(space instanceof LagrangeSpace && space.continuous && space.size === system.size)) {
    throw new InputError(
      `multigrid needs continuous Lagrange elements, which the ${model.space.method} method does not use`,
      {
        place: { path: ["time", time.cycles === undefined ? "solver" : "cycles"] },
        hint: "Use the direct solver, or galerkin or nitsche as space.method.",
      },
    );
  }
  const solver = new MultigridSolver(() => structureOf(space, system, time.end));
  if (time.cycles === undefined) return solver;
  // Two steps are exact, and before them comes the solve of a Ritz projection.
  return new IncompleteSolver(solver, time.cycles, model.space.projection === "ritz" ? 3 : 2);
}

/** The model is the symmetric part of the matrix of one Euler step over the whole run. */
export function structureOf(
  space: LagrangeSpace,
  { operators, fixed }: LinearSystem,
  end: number,
): Structure {
  const { pattern, mass, stiffness } = operators;
  const { size, rowStart, columns } = pattern;
  const { mesh } = space.geometry;
  const values = addScaled(stiffness.at(end).slice(), 1 / end, mass.at(end));
  const isFixed = new Uint8Array(size);
  for (const i of fixed.dofs) isFixed[i] = 1;
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] <= i; k++) {
      const j = columns[k];
      const mirror = entryIndex(pattern, j, i);
      values[k] = isFixed[i] || isFixed[j] ? Number(i === j) : (values[k] + values[mirror]) / 2;
      values[mirror] = values[k];
    }
  }
  return {
    model: { pattern, values },
    coordinates: { dimension: mesh.dimension, points: space.nodes },
    fixed: fixed.dofs,
    fromLinear: space.order > 1 ? fromLinear(space) : undefined,
    fromNested: fromNested(mesh),
  };
}
