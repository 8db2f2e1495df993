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
import type { LinearSystem, Reserve } from "./linear-system.js";
import { fromLinear, fromNested } from "./nesting.js";

/** The bytes that a factor can have. Tests lower it. */
export const memory = { limit: 2 ** 32 };

const suitsEquation = (model: Model): boolean =>
  model.equations.length === 1 &&
  !model.equation.nonlinearFlux &&
  !holdsState(model, model.equation.capacity) &&
  !model.equation.nonlocal;

const suitsSpace = (space: Discretisation["space"], system: LinearSystem): space is LagrangeSpace =>
  space instanceof LagrangeSpace && space.continuous && space.size === system.size;

/** Multigrid as the reserve of the direct solver, unless the problem asks for a solver or does not suit it. */
export function reserveOf(model: Model, { space, system }: Discretisation): Reserve | undefined {
  const { time, equation } = model;
  if ((time?.solver ?? "auto") !== "auto" || equation.powers) return undefined;
  if (!suitsEquation(model) || !suitsSpace(space, system)) return undefined;
  // The entries of L per unknown, fitted to nested dissection of a square, and those of the matrix.
  const fill = space.geometry.mesh.dimension === 2 ? Math.max(0, 3.75 * Math.log2(system.size) - 22) : 0;
  const bytes = 8 * (fill * system.size + system.operators.pattern.columns.length);
  return {
    isNeeded: (complex) => (complex ? 2 : 1) * bytes > memory.limit,
    solver: () => new MultigridSolver(() => structureOf(space, system, time?.end ?? Infinity)),
  };
}

/** Tells where one solver has taken the place of the other. */
export function solverWarnings({ outgrown, iterative }: LinearSystem): string[] {
  const warnings = [
    outgrown &&
      "The factors of the direct solver do not fit in its 4 GB of memory, so multigrid was used. It is as accurate, but each solve takes longer.",
    iterative instanceof MultigridSolver &&
      iterative.work.factorised > 0 &&
      "Multigrid could not solve with some of the matrices, so the direct solver factorised them.",
  ];
  return warnings.filter((warning) => typeof warning === "string");
}

/** The solver that `time.solver` asks for in place of the direct one, if any. */
export function iterativeSolver(
  model: Model,
  { space, system }: Discretisation,
  timeline: Timeline,
): LinearSolver | undefined {
  const { time } = model;
  if (!time || (time.solver !== "multigrid" && time.cycles === undefined)) return undefined;
  if (time.cycles !== undefined) checkCycles(time, timeline);
  if (!suitsEquation(model) || !Number.isFinite(time.end)) {
    throw new InputError(
      "multigrid is for one equation of second order with linear diffusion and an end time",
      {
        place: { path: ["time", time.cycles === undefined ? "solver" : "cycles"] },
        hint: "Use the direct solver.",
      },
    );
  }
  if (!suitsSpace(space, system)) {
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

/** The model is the symmetric part of the matrix of one Euler step over the whole run, or of K if that has no end. */
export function structureOf(
  space: LagrangeSpace,
  { operators, fixed }: LinearSystem,
  end: number,
): Structure {
  const { pattern, mass, stiffness } = operators;
  const { size, rowStart, columns } = pattern;
  const { mesh } = space.geometry;
  const values = Number.isFinite(end)
    ? addScaled(stiffness.at(end).slice(), 1 / end, mass.at(end))
    : stiffness.at(0).slice();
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
