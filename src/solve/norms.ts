import type { Place } from "../errors.js";
import { Coefficient, type Context } from "../fem/coefficient.js";
import { maximum } from "../fem/extremes.js";
import type { Geometry } from "../fem/geometry.js";
import { integrate } from "../fem/integration.js";
import type { Space } from "../fem/space.js";
import { add, partial, square, subtract } from "../formula/algebra.js";
import { type Expression, symbol } from "../formula/expression.js";
import { derivativeName } from "../formula/symbols.js";
import { axesOf } from "../problem/calculus.js";
import { type Model, unknownNames } from "../problem/model.js";
import type { State } from "../time/system.js";
import { contextOf } from "./discretisation.js";

/** Norms of an error over the domain; H1 is the seminorm. */
export interface Norms {
  readonly L2: number;
  readonly H1: number;
  readonly max: number;
}

/** Measures a function with the given gradient. `degree` is passed to `integrate`, and `maxDegree` to `maximum`. */
export function normMeter(
  geometry: Geometry,
  value: Expression,
  gradient: readonly Expression[],
  { degree, maxDegree, place }: { degree: number; maxDegree: number; place?: Place },
): (context: Context) => Norms {
  const [size, slope] = [square(value), add(...gradient.map(square))].map(
    (e) => new Coefficient(e, geometry, place),
  );
  return (context) => ({
    L2: Math.sqrt(integrate({ coefficient: size, degree }, context)),
    H1: Math.sqrt(integrate({ coefficient: slope, degree }, context)),
    max: Math.sqrt(maximum(size, maxDegree, context)),
  });
}

/** Those of a vector, from those of its components. */
export const joinNorms = (all: readonly Norms[]): Norms => ({
  L2: Math.hypot(...all.map(({ L2 }) => L2)),
  H1: Math.hypot(...all.map(({ H1 }) => H1)),
  max: Math.max(...all.map(({ max }) => max)),
});

/** Measures the error of states against the exact solution, if there is one. */
export function errorMeter(space: Space, model: Model): ((state: State) => Norms) | undefined {
  const { geometry, order } = space;
  const meters = model.equations.flatMap(({ unknown, exact }) => {
    if (!exact) return [];
    const { formula, place } = exact;
    const slopes = axesOf(geometry.mesh.dimension).map((axis) =>
      subtract(symbol(derivativeName(unknown, axis)), partial(formula, axis)),
    );
    return normMeter(geometry, subtract(symbol(unknown), formula), slopes, {
      degree: 2 * order,
      maxDegree: order + 1,
      place,
    });
  });
  if (meters.length === 0) return undefined;
  return (state) => joinNorms(meters.map((measure) => measure(contextOf(space, unknownNames(model), state))));
}
