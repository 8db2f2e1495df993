import { Assembler } from "../../fem/assemble.js";
import { Geometry } from "../../fem/geometry.js";
import { LagrangeSpace } from "../../fem/space.js";
import { dependsOn, isZero, ONE } from "../../formula/expression.js";
import { levelsOf } from "../../formula/structure.js";
import { isLinear, writtenEquations } from "../../problem/model.js";
import { Extent } from "../../time/run.js";
import { NOTHING_FIXED } from "../linear-system.js";
import { separateL2Projection } from "../projection.js";
import { rootOf } from "./influence.js";
import { type Refiner, scaleOf } from "./refiner.js";
import { spotsOf } from "./spots.js";

/** By dimension, the most cells spent on the initial data alone. */
const MAX_CELLS = { 1: 400, 2: 1200 };

/** How far a run without an end is searched. */
const FOREVER = 1e6;

/**
 * Refines until the mesh sees the data: at the start, or with `wholeRun` at all times. If that takes too many
 * cells, gives the reason why no result on this mesh can be trusted.
 */
export function fitData(refiner: Refiner, wholeRun = false): string | undefined {
  const end = wholeRun ? (refiner.model.time?.end ?? 0) : 0;
  const unseen = spotsOf(refiner).resolve([0, Number.isFinite(end) ? end : FOREVER]);
  fitInitial(refiner);
  return unseen;
}

/** Refines until the initial data are resolved, so that no narrow peak is smeared out before it can act. */
function fitInitial(refiner: Refiner): void {
  const { model, threshold } = refiner;
  const { order } = model.space;
  const { dimension } = refiner.mesh;
  // A linear equation feels a jump only through its moments, which the projection keeps.
  const readsMoments = isLinear(model) && model.until.length === 0;
  const shaped = writtenEquations(model).filter(
    ({ initial: { formula }, capacity }) =>
      !isZero(capacity) && dependsOn(formula, "x", "y") && !(readsMoments && levelsOf(formula).length > 0),
  );
  for (let round = 0; round < 30 && shaped.length > 0; round++) {
    const space = new LagrangeSpace(new Geometry(refiner.mesh, order, model.symmetry), order);
    const assembler = new Assembler(space);
    const excess = shaped
      .map((equation) => {
        const u = separateL2Projection(assembler, NOTHING_FIXED, {
          ...model,
          equation: { ...equation, capacity: ONE },
        });
        return refiner.excess(
          space,
          u,
          [scaleOf(new Extent().include(u))],
          dimension === 1 ? 0 : rootOf(threshold),
        );
      })
      .reduce((a, b) => a.map((value, cell) => Math.max(value, b[cell])));
    if (excess.every((value) => value <= 1)) return;
    if (!refiner.resize(refiner.factorsFor(excess, false), MAX_CELLS[dimension])) return;
  }
}
