/** Orders of elimination that keep the factors sparse. An order lists the unknowns, first pivot first. */
import { dissect } from "./dissection.js";
import { kernel } from "./kernel.js";
import { orderAround } from "./skeleton.js";
import { type Pattern, patternOf } from "./sparse.js";
import type { Coordinates } from "./sweeps.js";

/** With more unknowns in a cell than P4 has, an order of the vertices leaves more fill than one of all. */
const WIDEST = 15;

export function fillReducingOrder(pattern: Pattern, coordinates?: Coordinates): Int32Array {
  if (!coordinates) return minimumDegreeOrder(pattern);
  if (coordinates.dimension === 1) return orderAlongLine(coordinates.points);
  const { skeleton } = coordinates;
  if (
    skeleton &&
    skeleton.vertices < pattern.size &&
    3 * skeleton.dofs.length <= WIDEST * skeleton.cells.length
  ) {
    const points = coordinates.points.subarray(0, 2 * skeleton.vertices);
    const order = fillReducingOrder(patternOf(skeleton.vertices, skeleton.cells, 3), {
      dimension: 2,
      points,
    });
    return orderAround(skeleton, order, pattern.size);
  }
  return dissect(pattern, coordinates) ?? minimumDegreeOrder(pattern);
}

/** Eigen's approximate minimum degree ordering, which needs only the graph. */
export function minimumDegreeOrder({ size, rowStart, columns }: Pattern): Int32Array {
  if (size === 0) return new Int32Array(0);
  const core = kernel();
  return core.transaction(({ allocate, minimumDegree, release }) => {
    const graph = core.storeIntegers([rowStart, columns]);
    const result = allocate(4 * size);
    minimumDegree(size, graph, result);
    const order = core.integers(result, size).slice();
    release(result);
    release(graph);
    return order;
  });
}

/** From left to right, elements of any degree on a line make no fill. */
function orderAlongLine(points: Float64Array): Int32Array {
  return Int32Array.from(Array.from(points.keys()).sort((i, j) => points[i] - points[j]));
}
