// Places where cells meet without sharing nodes. All of them show on the rim of the mesh.
import { offset, projection } from "../../geometry/arc.js";
import { type Box, boxAround, showPoint } from "../../geometry/box.js";
import { BoxTree } from "../../geometry/box-tree.js";
import type { Point } from "../../geometry/curve.js";
import { Partition } from "../../geometry/partition.js";
import { extentOf } from "../triangle.js";
import { showNode } from "./raw.js";
import { cellOf, next, type Triangles } from "./triangles.js";

/** A gap or an overlap below this part of a cell's height comes from the digits of the file. */
const NOISE = 1e-3;

const pointOf = ({ points }: Triangles, v: number): Point => [points[2 * v], points[2 * v + 1]];

const heightOf = ({ points, vertices }: Triangles, t: number): number => extentOf(points, vertices, t).height;

/** Joins nodes of the rim that are at the same place. Gives the node that stands for each. */
export function weld(mesh: Triangles): Partition {
  const { vertices, points, raw } = mesh;
  const reach = new Float64Array(points.length / 2).fill(Infinity);
  for (let t = 0; t < mesh.count; t++) {
    const near = (NOISE / 10) * heightOf(mesh, t);
    for (let i = 3 * t; i < 3 * t + 3; i++) reach[vertices[i]] = Math.min(reach[vertices[i]], near);
  }
  const rim = mesh.rim();
  const nodes = [...new Set(rim.map((slot) => vertices[slot]))];
  const boxes = nodes.map((v) => boxAround([pointOf(mesh, v)], reach[v]));
  const tree = BoxTree.of(boxes);
  const same = new Partition(reach.length);
  for (const v of nodes) {
    const [x, y] = pointOf(mesh, v);
    tree.search([x, y, x, y], (i) => {
      const w = nodes[i];
      if (Math.abs(points[2 * w] - x) + Math.abs(points[2 * w + 1] - y) <= reach[v]) same.join(v, w);
    });
  }
  const moved = nodes.filter((v) => same.find(v) !== v);
  if (moved.length === 0) return same;
  mesh.vertices = vertices.map((v) => same.find(v));
  mesh.connect();
  if (mesh.rim().length < rim.length) {
    raw.warn(
      `Nodes at the same place were welded, so that heat passes between their cells (${moved.length} in all, the first at ${showNode(points, moved[0])}).`,
    );
  }
  return same;
}

/** Whether triangle u lies beyond a side of t, give or take `near`. */
function beyond({ points, vertices }: Triangles, t: number, u: number, near: number): boolean {
  for (let slot = 3 * t; slot < 3 * t + 3; slot++) {
    const a = 2 * vertices[slot];
    const dx = points[2 * vertices[next(slot)]] - points[a];
    const dy = points[2 * vertices[next(slot)] + 1] - points[a + 1];
    let depth = -Infinity;
    for (let i = 3 * u; i < 3 * u + 3; i++) {
      const p = 2 * vertices[i];
      depth = Math.max(depth, dx * (points[p + 1] - points[a + 1]) - dy * (points[p] - points[a]));
    }
    if (depth <= near * Math.sqrt(dx * dx + dy * dy)) return true;
  }
  return false;
}

function boxOf({ points, vertices }: Triangles, t: number): Box {
  const a = 2 * vertices[3 * t];
  const b = 2 * vertices[3 * t + 1];
  const c = 2 * vertices[3 * t + 2];
  return [
    Math.min(points[a], points[b], points[c]),
    Math.min(points[a + 1], points[b + 1], points[c + 1]),
    Math.max(points[a], points[b], points[c]),
    Math.max(points[a + 1], points[b + 1], points[c + 1]),
  ];
}

/** What is covered twice ends at the rim, so only the cells there need to be compared with the others. */
export function checkOverlaps(mesh: Triangles): void {
  const outer = [...new Set(mesh.rim().map(cellOf))];
  const tree = BoxTree.of(outer.map((t) => boxOf(mesh, t)));
  let t = 0;
  const compare = (i: number): void => {
    const u = outer[i];
    const near = NOISE * Math.min(heightOf(mesh, t), heightOf(mesh, u));
    if (u === t || beyond(mesh, t, u, near) || beyond(mesh, u, t, near)) return;
    const [first, second] = [t, u].map((cell) =>
      [0, 1, 2].map((k) => showNode(mesh.points, mesh.vertices[3 * cell + k])).join(" "),
    );
    throw mesh.raw.error(
      `cells overlap: ${first} and ${second}`,
      "Fuse or fragment the surfaces before they are meshed.",
    );
  };
  for (; t < mesh.count; t++) tree.search(boxOf(mesh, t), compare);
}

/** Warns of edges of the rim that lie along each other. */
export function checkHanging(mesh: Triangles): void {
  const edges = mesh.rim().map((slot) => ({
    a: pointOf(mesh, mesh.vertices[slot]),
    b: pointOf(mesh, mesh.vertices[next(slot)]),
    near: NOISE * heightOf(mesh, cellOf(slot)),
  }));
  const tree = BoxTree.of(edges.map(({ a, b, near }) => boxAround([a, b], near)));
  const hanging = edges.flatMap((edge) => {
    const middle: Point = [(edge.a[0] + edge.b[0]) / 2, (edge.a[1] + edge.b[1]) / 2];
    let touches = false;
    tree.search([...middle, ...middle], (i) => {
      const { a, b, near } = edges[i];
      const gap = Math.abs(offset(a, b, middle));
      touches ||=
        edges[i] !== edge &&
        gap <= Math.min(near, edge.near) &&
        Math.abs(projection(a, b, middle) - 0.5) <= 0.5;
    });
    return touches ? [middle] : [];
  });
  if (hanging.length === 0) return;
  mesh.raw.warn(
    `The mesh has hanging nodes: ${hanging.length} edges touch cells whose nodes they do not share, the first at ${showPoint(hanging[0])}. No heat passes there unless the domain is meshed anew, as with mesh.size.`,
  );
}
