import { ComputationError, InputError } from "../errors.js";
import { Assembler } from "../fem/assemble.js";
import { LagrangeSpace, type Space } from "../fem/space.js";
import { add, substitute, times } from "../formula/algebra.js";
import { dependsOn, type Expression, isZero, literal, ONE, symbol } from "../formula/expression.js";
import { gauss } from "../linalg/legendre.js";
import { addScaled, maxNorm } from "../linalg/vector.js";
import type { Model, Unknown } from "../problem/model.js";
import { planOf } from "./adaptive/plan.js";
import { contextOf, type Setup } from "./discretisation.js";
import { holdsState } from "./forms.js";
import type { Fixed } from "./linear-system.js";
import { boundaryValues, interpolate } from "./nodal.js";
import { ritzError, separateL2Projection } from "./projection.js";

function withFixed(u: Float64Array, { dofs, values }: Fixed): Float64Array {
  values.at(0).forEach((value, j) => {
    u[dofs[j]] = value;
  });
  return u;
}

const fixedOf = ({ conditions }: Setup, space: LagrangeSpace, { unknown }: Unknown): Fixed =>
  boundaryValues(
    space,
    conditions.filter((condition) => condition.unknown === unknown),
  );

/**
 * With a capacity c(u), what must be kept of the data v are the moments of the heat ∫ c du, or else a jump leaves an
 * error of first order. They are kept by the projection whose weight is the mean of c between it and v.
 */
function withSameHeat(assembler: Assembler, fixed: Fixed, model: Model, start: Float64Array): Float64Array {
  const { unknown, capacity, initial } = model.equation;
  const { nodes, weights } = gauss(8);
  const at = (s: number): Expression =>
    substitute(capacity, (name) =>
      name === unknown
        ? add(times(literal(s), symbol(unknown)), times(literal(1 - s), initial.formula))
        : model.equations.find((other) => other.unknown === name)?.initial.formula,
    );
  const equation = {
    ...model.equation,
    capacity: add(...Array.from(nodes, (s, q) => times(literal(weights[q]), at(s)))),
  };
  let [u, change] = [start, maxNorm(start)];
  try {
    for (let round = 0; round < 30 && change > 1e-3 * model.tolerance * maxNorm(start); round++) {
      const { lookup } = contextOf(assembler.trial, unknown, { t: 0, u });
      const next = separateL2Projection(assembler, fixed, { ...model, equation }, lookup);
      const step = maxNorm(addScaled(next.slice(), -1, u));
      if (!(step < change)) break;
      [u, change] = [next, step];
    }
  } catch (error) {
    // Where a projection overshoots, the capacity may have no value.
    if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
  }
  return u;
}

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
    const plain = separateL2Projection(assembler, fixed, { ...model, equation: weighted });
    const keepsHeat = dependsOn(capacity, equation.unknown) && planOf(model).mesh !== "fixed";
    u.set(
      keepsHeat ? withSameHeat(assembler, fixed, { ...model, equation }, plain) : plain,
      block * space.size,
    );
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
