import { InputError } from "../errors.js";
import { Assembler } from "../fem/assemble.js";
import { LagrangeSpace } from "../fem/space.js";
import { partial } from "../formula/algebra.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import type { State } from "../time/system.js";
import { balancer } from "./balance.js";
import type { Discretisation, Setup } from "./discretisation.js";
import { galerkinForm } from "./forms.js";
import { type Fixed, LinearSystem } from "./linear-system.js";
import { boundaryValues, interpolate } from "./nodal.js";
import { l2Projection, ritzError, ritzProjection } from "./projection.js";
import { assembleForm } from "./weak-form.js";

/** Continuous Lagrange elements, with boundary values imposed at the nodes. */
export function galerkin(setup: Setup): Discretisation {
  const { model, geometry, conditions } = setup;
  const space = new LagrangeSpace(geometry, model.space.order);
  const assembler = new Assembler(space);
  const form = galerkinForm(setup);
  const fixed = boundaryValues(space, conditions);
  const coordinates = { dimension: geometry.mesh.dimension, points: space.nodes };
  const system = new LinearSystem(assembleForm(assembler, form), fixed, coordinates);

  const initial = (): Float64Array => {
    const { projection } = model.space;
    if (projection === "l2") return l2Projection(assembler, form, system, model.initial);
    const nodal = interpolate(space, model.initial);
    const gap = new Float64Array(space.size);
    system.constrain(gap, 0, nodal, 1);
    if (projection === "nodal") return addScaled(nodal, 1, gap);
    if (maxNorm(gap) > 0.01 * maxNorm(nodal))
      throw ritzError(model.initial, "they differ from the boundary values");
    return ritzProjection(assembler, form, system, model);
  };

  let changes: Fixed | undefined;
  /** How fast the boundary values change. At the start they may have no derivative, as √t has none. */
  const boundaryRate = (t: number): Float64Array => {
    changes ??= boundaryValues(space, conditions, (formula) => partial(formula, "t"));
    try {
      return changes.values.at(t);
    } catch (error) {
      if (t > 0 || !(error instanceof InputError)) throw error;
      return new Float64Array(fixed.dofs.length);
    }
  };
  const rate = ({ t, u }: State): Float64Array => {
    if (!model.time) return new Float64Array(space.size);
    const b = system.force(t, u);
    boundaryRate(t).forEach((value, j) => {
      b[fixed.dofs[j]] = value;
    });
    system.solveMass(t, b);
    return b;
  };

  return {
    space,
    system,
    initial,
    rate,
    inflow: balancer(setup, space, assembler, form, system.operators, rate),
  };
}
