import { quality } from "./triangle.js";
import { next, previous, type Triangulation, triangleOf } from "./triangulation.js";

/** A move may cost quality as long as every angle round the vertex stays above 40°. */
const AMPLE = Math.sin((40 * Math.PI) / 180) ** 2;

/**
 * Moves each vertex that is on no segment towards the mean of its neighbours, unless that spoils the angles
 * round it (Freitag's smart Laplacian smoothing, 1997), and then restores the Delaunay property.
 */
export function smooth(mesh: Triangulation, sweeps: number): void {
  const { origin, leaving, zone } = mesh;
  const restless = new Uint8Array(mesh.vertices).fill(1);
  const moved = new Uint8Array(mesh.vertices);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let v = 0; v < mesh.vertices; v++) {
      if (!restless[v] || zone[triangleOf(leaving[v])] < 0) continue;
      restless[v] = 0;
      if (!relax(mesh, v)) continue;
      moved[v] = 1;
      let e = leaving[v];
      do {
        restless[origin[next(e)]] = 1;
        e = mesh.turn(e);
      } while (e !== leaving[v]);
    }
  }
  mesh.legalise(moved);
}

/** Moves one vertex, if that is allowed and worth while. */
function relax(mesh: Triangulation, v: number): boolean {
  const { xy, origin, segment } = mesh;
  const first = mesh.leaving[v];
  const x = xy[2 * v];
  const y = xy[2 * v + 1];
  let dx = 0;
  let dy = 0;
  let degree = 0;
  let e = first;
  do {
    if (segment[e] >= 0) return false;
    const w = 2 * origin[next(e)];
    dx += xy[w] - x;
    dy += xy[w + 1] - y;
    degree++;
    e = mesh.turn(e);
  } while (e !== first);
  if (dx * dx + dy * dy < 1e-4 * degree * degree * mesh.lengthSquared(first)) return false;

  const needed = Math.min(worstAround(mesh, v), AMPLE);
  for (let step = 1; step > 0.2; step /= 2) {
    xy[2 * v] = x + (step * dx) / degree;
    xy[2 * v + 1] = y + (step * dy) / degree;
    const worst = worstAround(mesh, v);
    if (worst >= needed && worst > 1e-12) return true;
  }
  xy[2 * v] = x;
  xy[2 * v + 1] = y;
  return false;
}

/** The least quality of the triangles round v, or 0 if a segment faces an obtuse angle in one of them. */
function worstAround(mesh: Triangulation, v: number): number {
  const { xy, origin, segment, leaving } = mesh;
  let worst = 1;
  let e = leaving[v];
  do {
    if (segment[next(e)] >= 0 && mesh.encroaches(next(e), xy[2 * v], xy[2 * v + 1])) return 0;
    worst = Math.min(worst, quality(xy, v, origin[next(e)], origin[previous(e)]));
    e = mesh.turn(e);
  } while (e !== leaving[v]);
  return worst;
}
