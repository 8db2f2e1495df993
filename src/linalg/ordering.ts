/** Orders of elimination that keep the factors sparse. An order lists the unknowns, first pivot first. */
import { dissect } from "./dissection.js";
import { kernel } from "./kernel.js";
import type { Pattern } from "./sparse.js";
import type { Coordinates } from "./sweeps.js";

export function fillReducingOrder(pattern: Pattern, coordinates?: Coordinates): Int32Array {
  if (!coordinates) return minimumDegreeOrder(pattern);
  if (coordinates.dimension === 1) return orderAlongLine(coordinates.points);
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
