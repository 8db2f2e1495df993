import type { Mesh } from "./mesh.js";

/** The length or area of each cell, with straight sides. */
export function measuresOf({ dimension, points, cells, zones }: Mesh): Float64Array {
  return Float64Array.from(zones, (_, cell) => {
    if (dimension === 1) return points[cells[2 * cell + 1]] - points[cells[2 * cell]];
    const [a, b, c] = [2 * cells[3 * cell], 2 * cells[3 * cell + 1], 2 * cells[3 * cell + 2]];
    return (
      ((points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
        (points[c] - points[a]) * (points[b + 1] - points[a + 1])) /
      2
    );
  });
}
