import { showNumber } from "../../geometry/box.js";
import type { RawMesh } from "./raw.js";

/** Two coordinates for each node, in the coordinate plane to which the cells are parallel. */
export function planeOf(raw: RawMesh): Float64Array {
  const { nodes, cells } = raw;
  const [lowest, highest] = [0, 1].map(() => new Int32Array(3).fill(cells[3]));
  for (let at = 0; at < raw.length; at += 3 + cells[at] * cells[at + 1]) {
    for (let i = 0; i < cells[at] * cells[at + 1]; i++) {
      const v = cells[at + 3 + i];
      for (let axis = 0; axis < 3; axis++) {
        const x = nodes[3 * v + axis];
        if (!(Math.abs(x) < 1e50)) throw raw.error(`a node has the coordinate ${x}, which is out of range`);
        if (x < nodes[3 * lowest[axis] + axis]) lowest[axis] = v;
        if (x > nodes[3 * highest[axis] + axis]) highest[axis] = v;
      }
    }
  }
  const widths = [0, 1, 2].map((axis) => nodes[3 * highest[axis] + axis] - nodes[3 * lowest[axis] + axis]);
  const middle = widths.toSorted((a, b) => a - b)[1];
  const normal = [2, 1, 0].find((axis) => widths[axis] <= 1e-6 * middle);
  if (normal === undefined) {
    const [from, to] = [lowest[2], highest[2]].map((v) =>
      [0, 1, 2].map((axis) => showNumber(nodes[3 * v + axis])).join(", "),
    );
    throw raw.error(
      `the mesh is a surface in 3D that is not flat, or is tilted: z changes from (${from}) to (${to})`,
      "Give a mesh in the xy plane.",
    );
  }
  const [first, second] = [0, 1, 2].filter((axis) => axis !== normal);
  if (normal !== 2 && middle > 0) {
    const [p, q] = ["xyz"[first], "xyz"[second]];
    raw.warn(`The mesh lies in the ${p}${q} plane, so its ${p} and ${q} are taken as x and y.`);
  }
  const points = new Float64Array((2 * nodes.length) / 3);
  for (let v = 0; 2 * v < points.length; v++) {
    points[2 * v] = nodes[3 * v + first];
    points[2 * v + 1] = nodes[3 * v + second];
  }
  return points;
}
