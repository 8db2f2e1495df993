import { ComputationError } from "../errors.js";
import { distance, pointOn } from "../geometry/arc.js";
import type { Mesh } from "./mesh.js";
import { facetVertices } from "./select.js";
import { MAX_CELLS } from "./size.js";

/** The smallest cell size that the coordinates bear, as a function of their magnitude. */
export function smallestSize(mesh: Mesh): (magnitude: number) => number {
  const { dimension, points } = mesh;
  const [low, high] = [Infinity, -Infinity].map((bound) => [bound, bound]);
  for (let i = 0; i < points.length; i++) {
    low[i % dimension] = Math.min(low[i % dimension], points[i]);
    high[i % dimension] = Math.max(high[i % dimension], points[i]);
  }
  // A curved element of high order magnifies the rounding of its nodes, so triangles need more digits.
  const relative = (dimension === 1 ? 2 ** 12 : 2 ** 16) * Number.EPSILON;
  let least = relative * 1e-3 * Math.max(high[0] - low[0], high[1] - low[1]);
  // Where outlines meet, a vertex may lie a little off its curve.
  for (const facet of mesh.facets) {
    if (!facet.arc) continue;
    for (const [end, v] of facetVertices(mesh, facet).entries()) {
      least = Math.max(least, 64 * distance(pointOn(facet.arc, end), [points[2 * v], points[2 * v + 1]]));
    }
  }
  return (magnitude) => Math.max(least, relative * magnitude);
}

export function checkCellCount(count: number): void {
  if (count > MAX_CELLS) {
    throw new ComputationError(`the adapted mesh would have more than ${MAX_CELLS / 1e6} million cells`);
  }
}
