import { Points } from "../fem/geometry.js";
import { standardRule } from "../fem/quadrature.js";
import { evaluate, type Operator, type Space } from "../fem/space.js";
import { symbol } from "../formula/expression.js";
import { blockOf } from "../solve/discretisation.js";
import { joinNorms, type Norms, normMeter } from "../solve/norms.js";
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
  unknowns: number,
): (coarser: State, finer: State) => Norms {
  const { geometry, order } = fine;
  const carry = transfer(coarse, fine, nested);
  const slopes = ["dx", "dy"].slice(0, geometry.mesh.dimension).map((name) => symbol(name));
  const measure = normMeter(geometry, symbol("value"), slopes, {
    degree: Math.max(0, 2 * order - 4),
    maxDegree: Math.max(1, order),
  });
  const between = (u: Float64Array, v: Float64Array, t: number): Norms => {
    const lookup = (name: string, points: Points): Float64Array => {
      const gap = evaluate(fine, v, points, name as Operator, undefined, t);
      let q = 0;
      for (const group of carry(points))
        for (const other of evaluate(coarse, u, group, name as Operator, undefined, t)) gap[q++] -= other;
      return gap;
    };
    return measure({ t, lookup });
  };
  return ({ u }, { t, u: v }) =>
    joinNorms(
      Array.from({ length: unknowns }, (_, block) =>
        unknowns === 1 ? between(u, v, t) : between(blockOf(coarse, u, block), blockOf(fine, v, block), t),
      ),
    );
}
