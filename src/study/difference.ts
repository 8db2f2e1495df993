import { Coefficient } from "../fem/coefficient.js";
import { maximum } from "../fem/extremes.js";
import { Points } from "../fem/geometry.js";
import { integrate } from "../fem/integration.js";
import { standardRule } from "../fem/quadrature.js";
import { evaluate, type Operator, type Space } from "../fem/space.js";
import { add, times } from "../formula/algebra.js";
import { type Expression, symbol } from "../formula/expression.js";
import type { Norms } from "../solve/norms.js";
import type { State } from "../time/system.js";

/** The points of a fine cell in the coarse mesh, in one group or in many. */
type Transfer = (fine: Points) => Points[];

function transfer(coarse: Space, fine: Space, nested: boolean): Transfer {
  const { geometry } = coarse;
  const { dimension } = geometry.mesh;
  if (geometry.mesh === fine.geometry.mesh) return (points) => [points];
  if (nested)
    return ({ cell, x, y, count }) => [geometry.pullBack(cell >> dimension, x.subarray(0, count), y)];
  const middle = new Points(fine.geometry);
  return ({ cell, x, y, count }) =>
    Array.from({ length: count }, (_, q) => {
      const found = geometry.locate(x[q], y[q]);
      if (found) return found;
      // A cell on a curved outline reaches a little beyond the domain.
      middle.move(cell, standardRule(dimension, 1));
      return geometry.pullBack(geometry.locate(middle.x[0], middle.y[0])?.cell ?? 0, [x[q]], [y[q]]);
    });
}

/**
 * Measures the difference between functions of two spaces, on the finer mesh. `nested` says that this is the
 * coarser one uniformly refined.
 */
export function differenceMeter(
  coarse: Space,
  fine: Space,
  nested: boolean,
): (coarser: State, finer: State) => Norms {
  const { geometry, order } = fine;
  const carry = transfer(coarse, fine, nested);
  const square = (name: Operator): Expression => times(symbol(name), symbol(name));
  const slopes = (["dx", "dy"] as const).slice(0, geometry.mesh.dimension);
  const [value, gradient] = [square("value"), add(...slopes.map(square))].map(
    (e) => new Coefficient(e, geometry),
  );
  return ({ u }, { t, u: v }) => {
    const lookup = (name: string, points: Points): Float64Array => {
      const gap = evaluate(fine, v, points, name as Operator, undefined, t);
      let q = 0;
      for (const group of carry(points))
        for (const other of evaluate(coarse, u, group, name as Operator, undefined, t)) gap[q++] -= other;
      return gap;
    };
    const context = { t, lookup };
    const degree = Math.max(0, 2 * order - 4);
    return {
      L2: Math.sqrt(integrate({ coefficient: value, degree }, context)),
      H1: Math.sqrt(integrate({ coefficient: gradient, degree }, context)),
      max: Math.sqrt(maximum(value, Math.max(1, order), context)),
    };
  };
}
