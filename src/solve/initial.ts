import { Assembler } from "../fem/assemble.js";
import { LagrangeSpace, type Space } from "../fem/space.js";
import { isZero, ONE } from "../formula/expression.js";
import type { Unknown } from "../problem/model.js";
import type { Setup } from "./discretisation.js";
import { holdsState } from "./forms.js";
import type { Fixed } from "./linear-system.js";
import { boundaryValues, interpolate } from "./nodal.js";
import { ritzError, separateL2Projection } from "./projection.js";

export function withFixed(u: Float64Array, { dofs, values }: Fixed): Float64Array {
  values.at(0).forEach((value, j) => {
    u[dofs[j]] = value;
  });
  return u;
}

export const fixedOf = ({ conditions }: Setup, space: LagrangeSpace, { unknown }: Unknown): Fixed =>
  boundaryValues(
    space,
    conditions.filter((condition) => condition.unknown === unknown),
  );

/** The initial data of each unknown, projected by itself. Those without a time derivative are still to be settled. */
export function initialOfEach(setup: Setup, space: LagrangeSpace): Float64Array {
  const { model } = setup;
  const { projection } = model.space;
  const u = new Float64Array(space.size * model.equations.length);
  let assembler: Assembler | undefined;
  model.equations.forEach((equation, block) => {
    const { initial, capacity } = equation;
    const fixed = fixedOf(setup, space, equation);
    if (projection === "ritz") throw ritzError(initial, "it is for one equation with linear diffusion");
    if (projection === "nodal" || isZero(capacity)) {
      u.set(withFixed(interpolate(space, initial), fixed), block * space.size);
      return;
    }
    assembler ??= new Assembler(space);
    const weighted = { ...equation, capacity: holdsState(model, capacity) ? ONE : capacity };
    u.set(separateL2Projection(assembler, fixed, { ...model, equation: weighted }), block * space.size);
  });
  return u;
}

/** The first guess of a steady problem: `initial`, or else the mean of an unknown's values on the boundary. */
export function guessOf(setup: Setup, space: Space): Float64Array {
  const u = new Float64Array(space.size * setup.model.equations.length);
  if (!(space instanceof LagrangeSpace)) return u;
  setup.model.equations.forEach((equation, block) => {
    const given = equation.started ? [] : [...fixedOf(setup, space, equation).values.at(0)];
    const mean = given.reduce((sum, value) => sum + value / given.length, 0);
    u.set(
      interpolate(space, equation.initial).map((value) => value + mean),
      block * space.size,
    );
  });
  return u;
}
