import { Coefficient } from "../fem/coefficient.js";
import { maximum } from "../fem/extremes.js";
import { integrate } from "../fem/integration.js";
import type { Space } from "../fem/space.js";
import { add, partial, subtract, times } from "../formula/algebra.js";
import { type Expression, symbol } from "../formula/expression.js";
import { derivativeName } from "../formula/symbols.js";
import { axesOf } from "../problem/calculus.js";
import type { Data } from "../problem/model.js";
import type { State } from "../time/system.js";
import { contextOf } from "./discretisation.js";

/** Norms of an error over the domain; H1 is the seminorm. */
export interface Norms {
  readonly L2: number;
  readonly H1: number;
  readonly max: number;
}

/** Measures the error of states against an exact solution. */
export function errorMeter(space: Space, unknown: string, { formula, place }: Data): (state: State) => Norms {
  const { geometry, order } = space;
  const square = (e: Expression): Expression => times(e, e);
  const error = subtract(symbol(unknown), formula);
  const slopes = axesOf(geometry.mesh.dimension).map((axis) =>
    subtract(symbol(derivativeName(unknown, axis)), partial(formula, axis)),
  );
  const [value, gradient] = [square(error), add(...slopes.map(square))].map(
    (e) => new Coefficient(e, geometry, place),
  );
  return (state) => {
    const context = contextOf(space, unknown, state);
    return {
      L2: Math.sqrt(integrate({ coefficient: value, degree: 2 * order }, context)),
      H1: Math.sqrt(integrate({ coefficient: gradient, degree: 2 * order }, context)),
      max: Math.sqrt(maximum(value, order + 1, context)),
    };
  };
}
