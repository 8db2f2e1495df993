import type { Mesh } from "./mesh.js";

export interface MeshEdges {
  readonly count: number;
  /** The edge on each side of each triangle, at 3 · cell + side. An interval is its own edge, at `cell`. */
  readonly ofCell: Int32Array;
}

/** Numbers the edges in the order in which the cells first meet them. Takes linear time. */
export function meshEdges({ dimension, points, cells }: Mesh): MeshEdges {
  if (dimension === 1) {
    const count = cells.length / 2;
    return { count, ofCell: new Int32Array(count).map((_, cell) => cell) };
  }
  // Each vertex heads a list of its edges to higher vertices.
  const head = new Int32Array(points.length / 2).fill(-1);
  const following = new Int32Array(cells.length);
  const higher = new Int32Array(cells.length);
  const ofCell = new Int32Array(cells.length);
  let count = 0;
  for (let first = 0; first < cells.length; first += 3) {
    for (let side = 0; side < 3; side++) {
      const a = cells[first + (side === 2 ? 0 : side + 1)];
      const b = cells[first + (side === 0 ? 2 : side - 1)];
      const low = Math.min(a, b);
      const high = Math.max(a, b);
      let edge = head[low];
      while (edge >= 0 && higher[edge] !== high) edge = following[edge];
      if (edge < 0) {
        edge = count++;
        higher[edge] = high;
        following[edge] = head[low];
        head[low] = edge;
      }
      ofCell[first + side] = edge;
    }
  }
  return { count, ofCell };
}
