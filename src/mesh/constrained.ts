import Delaunator from "delaunator";
import { ComputationError } from "../errors.js";
import { boxAround, extent, showPoint } from "../geometry/box.js";
import type { Boundary } from "./boundary.js";
import { next, previous, Triangulation, triangleOf } from "./triangulation.js";

/** A sweep over the points of a smooth outline takes quadratic time. */
const MOST_SWEPT = 2000;

/**
 * The constrained Delaunay triangulation of a boundary, with its zones marked. It fills a frame round the
 * domain, whose four corners follow the boundary's points, so that every other vertex has a closed fan.
 */
export function triangulateBoundary({ points, segments }: Boundary, capacity: number): Triangulation {
  const mesh = new Triangulation(Math.max(capacity, points.length + 4));
  for (const [x, y] of points) mesh.addVertex(x, y);
  const [x0, y0, x1, y1] = boxAround(points, extent(boxAround(points)));
  for (const x of [x0, x1]) for (const y of [y0, y1]) mesh.addVertex(x, y);

  if (points.length > MOST_SWEPT || !sweep(mesh, 0, x0, y0, x1 - x0)) {
    sweep(mesh, points.length, x0, y0, x1 - x0);
    insertOneByOne(mesh, points.length);
  }
  mesh.legalise();
  segments.forEach(({ a, b }, k) => {
    const e = recover(mesh, a, b);
    mesh.link(e, mesh.twin[e], k);
  });
  mesh.legalise();

  const { origin, twin, segment, zone } = mesh;
  const stack: number[] = [];
  const mark = (t: number, value: number) => {
    if (zone[t] === value) return;
    zone[t] = value;
    stack.push(t);
  };
  zone.fill(-1);
  for (let e = 0; e < 3 * mesh.triangles; e++) {
    if (segment[e] < 0 || zone[triangleOf(e)] >= 0) continue;
    const { a, edge } = segments[segment[e]];
    mark(triangleOf(e), origin[e] === a ? edge.left : edge.right);
    for (let t = stack.pop(); t !== undefined; t = stack.pop()) {
      for (let f = 3 * t; f < 3 * t + 3; f++) {
        if (twin[f] < 0) throw stuck(mesh, origin[e]);
        if (segment[f] < 0) mark(triangleOf(twin[f]), zone[t]);
      }
    }
  }
  return mesh;
}

function stuck({ xy }: Triangulation, v: number): ComputationError {
  return new ComputationError(
    `the outline could not be triangulated near ${showPoint([xy[2 * v], xy[2 * v + 1]])}`,
  );
}

/**
 * Triangulates the vertices from `first` on with Delaunator. Its circle test is not exact, so the result is
 * checked: false means that a vertex is missing or a triangle is not anticlockwise.
 */
function sweep(mesh: Triangulation, first: number, x0: number, y0: number, width: number): boolean {
  const { xy, origin } = mesh;
  const scale = 2 ** -Math.round(Math.log2(width));
  // Delaunator's y points down.
  const local = xy.slice(2 * first, 2 * mesh.vertices).map((z, i) => scale * (i % 2 === 0 ? z - x0 : y0 - z));
  const { triangles, halfedges } = new Delaunator(local);
  mesh.triangles = triangles.length / 3;
  mesh.twin.set(halfedges);
  mesh.segment.fill(-1, 0, triangles.length);
  for (let e = 0; e < triangles.length; e++) {
    origin[e] = first + triangles[e];
    mesh.leaving[origin[e]] = e;
  }
  for (let e = 0; e < triangles.length; e += 3) {
    if (mesh.side(origin[e], origin[e + 1], xy[2 * origin[e + 2]], xy[2 * origin[e + 2] + 1]) <= 0)
      return false;
  }
  return mesh.triangles === 2 * (mesh.vertices - first) - 6;
}

/** Inserts the first `count` vertices into the frame, from coarse to fine, which keeps cavities small. */
function insertOneByOne(mesh: Triangulation, count: number): void {
  const { xy, origin, twin } = mesh;
  for (let stride = 2 ** Math.floor(Math.log2(count)); stride >= 1; stride /= 2) {
    for (let v = stride - 1; v < count; v += 2 * stride) {
      const [x, y] = [xy[2 * v], xy[2 * v + 1]];
      // Points with close numbers are mostly close; vertex `count` is a corner of the frame.
      let t = triangleOf(mesh.leaving[v >= stride ? v - stride : count]);
      // A walk towards a point ends in any Delaunay triangulation (Edelsbrunner 1990).
      while (!mesh.encircles(t, x, y)) {
        const exit = [3 * t, 3 * t + 1, 3 * t + 2].find(
          (e) => mesh.side(origin[e], origin[next(e)], x, y) < 0,
        );
        if (exit === undefined) throw stuck(mesh, v);
        t = triangleOf(twin[exit]);
      }
      if (mesh.dig(t, x, y) >= 0) throw stuck(mesh, v);
      mesh.fill(v);
    }
  }
}

/** The half-edge from a to b, or -1. Turns round whichever of the two is not a corner of the frame. */
export function halfEdge(mesh: Triangulation, a: number, b: number): number {
  const [centre, other] = a < b ? [a, b] : [b, a];
  let e = mesh.leaving[centre];
  do {
    if (mesh.origin[next(e)] === other) return centre === a ? e : mesh.twin[e];
    e = mesh.turn(e);
  } while (e !== mesh.leaving[centre]);
  return -1;
}

/** Flips the edges that cross the line from a to b until it is an edge itself (Sloan 1993). */
function recover(mesh: Triangulation, a: number, b: number): number {
  const present = halfEdge(mesh, a, b);
  if (present >= 0) return present;
  const { xy, origin, twin, segment } = mesh;
  const side = (p: number, q: number, v: number) => Math.sign(mesh.side(p, q, xy[2 * v], xy[2 * v + 1]));

  let e = mesh.leaving[a];
  while (!(side(a, b, origin[next(e)]) < 0 && side(a, b, origin[previous(e)]) > 0)) {
    e = mesh.turn(e);
    if (e === mesh.leaving[a]) throw stuck(mesh, a);
  }
  let crossing: [number, number][] = [];
  for (e = next(e); ; ) {
    const far = origin[previous(twin[e])];
    if (segment[e] >= 0 || (far !== b && side(a, b, far) === 0)) throw stuck(mesh, far);
    crossing.push([origin[e], origin[next(e)]]);
    if (far === b) break;
    e = side(a, b, far) > 0 ? next(twin[e]) : previous(twin[e]);
  }

  for (let rounds = crossing.length ** 2 + 1; crossing.length > 0; rounds--) {
    if (rounds === 0) throw stuck(mesh, a);
    crossing = crossing.flatMap(([p, q]): [number, number][] => {
      const diagonal = halfEdge(mesh, p, q);
      const [r, s] = [origin[previous(diagonal)], origin[previous(twin[diagonal])]];
      if (side(r, s, p) * side(r, s, q) >= 0) return [[p, q]];
      mesh.flip(diagonal);
      return side(a, b, r) * side(a, b, s) < 0 ? [[r, s]] : [];
    });
  }
  return halfEdge(mesh, a, b);
}
