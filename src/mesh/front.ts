import { type Draft, INSERTED } from "./draft.js";
import { MAX_CELLS, tooManyCells } from "./size.js";
import { next, previous, triangleOf } from "./triangulation.js";

/** A triangle is small enough if its circumradius is at most this times the size; 0.577 is equilateral. */
const ACCEPTED_RADIUS = 0.75;
const RANKS = 64;

/**
 * Fills the domain with vertices at the wanted spacing, by Rebay's frontal Delaunay method (1993): a
 * triangle that is too large and borders on the outline or on an accepted triangle gets the vertex that
 * makes an ideal triangle on that border. The largest go first, which keeps the cavities small.
 */
export function advanceFront(draft: Draft): void {
  const { mesh } = draft;
  /** Per triangle: 0 once it is accepted, and otherwise a measure of how much too large it is. */
  const ranks: number[] = [];
  const queues = Array.from({ length: RANKS }, (): number[] => []);
  let highest = 0;

  const onFront = (e: number) => mesh.segment[e] >= 0 || ranks[triangleOf(mesh.twin[e])] === 0;
  const enqueue = (t: number) => {
    queues[ranks[t]].push(t);
    if (ranks[t] > highest) highest = ranks[t];
  };
  /** Queues the triangle if it is on the front, or its neighbours if it has put them there. */
  const announce = (t: number) => {
    if (mesh.zone[t] < 0) return;
    if (ranks[t] > 0) {
      if (onFront(3 * t) || onFront(3 * t + 1) || onFront(3 * t + 2)) enqueue(t);
      return;
    }
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      const neighbour = triangleOf(mesh.twin[e]);
      if (ranks[neighbour] > 0) enqueue(neighbour);
    }
  };

  for (let t = 0; t < mesh.triangles; t++) ranks.push(rank(draft, t));
  for (let t = 0; t < mesh.triangles; t++) announce(t);
  while (highest > 0) {
    const t = queues[highest].pop();
    if (t === undefined) highest--;
    if (t === undefined || ranks[t] !== highest) continue;
    let base = -1;
    for (let e = 3 * t; e < 3 * t + 3; e++) {
      if (onFront(e) && (base < 0 || mesh.lengthSquared(e) < mesh.lengthSquared(base))) base = e;
    }
    if (base < 0) continue;
    if (buildOn(draft, base)) {
      if (mesh.triangles > 1.1 * MAX_CELLS) throw tooManyCells("size");
      for (let k = 0; k < mesh.rimSize; k++) ranks[mesh.cavity[k]] = rank(draft, mesh.cavity[k]);
      for (let k = 0; k < mesh.rimSize; k++) announce(mesh.cavity[k]);
    } else ranks[t] = 0;
    announce(t);
  }
}

function rank({ mesh, sizes }: Draft, t: number): number {
  if (mesh.zone[t] < 0) return 0;
  const { xy, origin } = mesh;
  const a = origin[3 * t];
  const b = origin[3 * t + 1];
  const c = origin[3 * t + 2];
  const ux = xy[2 * b] - xy[2 * a];
  const uy = xy[2 * b + 1] - xy[2 * a + 1];
  const vx = xy[2 * c] - xy[2 * a];
  const vy = xy[2 * c + 1] - xy[2 * a + 1];
  const limit = (ACCEPTED_RADIUS * 3) / (1 / sizes[a] + 1 / sizes[b] + 1 / sizes[c]);
  const sines = ((ux * ux + uy * uy) * (vx * vx + vy * vy)) / (4 * (ux * vy - uy * vx) ** 2);
  const excess = (sines * ((ux - vx) ** 2 + (uy - vy) ** 2)) / (limit * limit);
  return excess <= 1 ? 0 : Math.min(RANKS - 1, 32 - Math.clz32(Math.min(excess, 2 ** 31)));
}

/** Adds a vertex on the bisector of half-edge e, or halves a long segment that is in its way. */
function buildOn(draft: Draft, e: number): boolean {
  const { mesh, sizes } = draft;
  const { xy, origin } = mesh;
  const a = origin[e];
  const b = origin[next(e)];
  const c = origin[previous(e)];
  const half = Math.sqrt(mesh.lengthSquared(e)) / 2;
  const mx = (xy[2 * a] + xy[2 * b]) / 2;
  const my = (xy[2 * a + 1] + xy[2 * b + 1]) / 2;
  const nx = (xy[2 * a + 1] - xy[2 * b + 1]) / (2 * half);
  const ny = (xy[2 * b] - xy[2 * a]) / (2 * half);
  const cx = xy[2 * c] - mx;
  const cy = xy[2 * c + 1] - my;
  const far = cx * cx + cy * cy;
  const size = Math.min((sizes[a] + sizes[b]) / 2, sizes[c] + draft.growth * Math.sqrt(far));
  // Going no further than the circumcentre keeps the new vertex clear of all others.
  const centre = (far - half * half) / (2 * Math.abs(cx * nx + cy * ny));
  const height = Math.min(centre, Math.sqrt(Math.max(size * size - half * half, 0.25 * size * size)));
  if (!Number.isFinite(height)) return false;
  const outcome = draft.insert(triangleOf(e), mx + height * nx, my + height * ny);
  return (
    outcome === INSERTED ||
    (outcome >= 0 && mesh.lengthSquared(outcome) > 2 * size * size && draft.split(outcome))
  );
}
