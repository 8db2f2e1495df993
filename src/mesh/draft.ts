import { distance } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import { type Boundary, halves, middleOf, type Ray, type Segment } from "./boundary.js";
import { triangulateBoundary } from "./constrained.js";
import { GRADING } from "./size.js";
import { next, type Triangulation, triangleOf } from "./triangulation.js";

/** What `Draft.insert` returns if no segment stands in the way. */
export const INSERTED = -1;
const REFUSED = -2;

/**
 * A mesh in the making: a triangulation that knows its outline and its sizes, and the two ways to add a
 * vertex to it. No vertex ever comes to lie between a curved segment and its chord.
 */
export class Draft {
  readonly mesh: Triangulation;
  readonly segments: Segment[];
  /** The wanted edge length at each vertex. */
  readonly sizes: number[];
  /** The vertices that lie on rays, except their apexes. */
  readonly rays = new Map<number, Ray>();

  /** `shortest` is the length below which nothing is refined. */
  constructor(
    boundary: Boundary,
    readonly sizeAt: (x: number, y: number) => number,
    readonly shortest: number,
    capacity: number,
    readonly growth = GRADING,
  ) {
    this.mesh = triangulateBoundary(boundary, capacity);
    this.segments = [...boundary.segments];
    this.sizes = [...boundary.sizes, Infinity, Infinity, Infinity, Infinity];
    for (const { a, b, ray } of this.segments) {
      for (const v of [a, b]) if (ray && v !== ray.apex) this.rays.set(v, ray);
    }
  }

  point(v: number): Point {
    return [this.mesh.xy[2 * v], this.mesh.xy[2 * v + 1]];
  }

  /**
   * Inserts a point of triangle t's circumcircle. If a segment hides it from t, or would face an obtuse
   * angle at it, nothing changes and that segment's half-edge is returned.
   */
  insert(t: number, x: number, y: number): number {
    const { mesh } = this;
    const hiding = mesh.dig(t, x, y);
    for (let k = 0; k < mesh.rimSize; k++) {
      const e = mesh.rim[k];
      if (mesh.segment[e] >= 0 && mesh.encroaches(e, x, y)) return e;
    }
    if (hiding >= 0) return mesh.segment[hiding] >= 0 ? hiding : REFUSED;
    this.fill(x, y, this.sizeAt(x, y));
    return INSERTED;
  }

  /**
   * Halves the segment on half-edge e, on its true curve. Where the chord of another curve is in the way,
   * that one is halved instead. False means that nothing could be changed.
   */
  split(e: number, depth = 0): boolean {
    const { mesh, segments, sizes } = this;
    const number = mesh.segment[e];
    const segment = segments[number];
    const { a, b, ray } = segment;
    const [p, q] = [this.point(a), this.point(b)];
    if (distance(p, q) < this.shortest) return false;

    const s = middleOf(segment, p, q);
    const [x, y] = segment.curve.at(s);
    const open = mesh.side(mesh.origin[e], mesh.origin[next(e)], x, y) >= 0 ? e : mesh.twin[e];
    const hiding = mesh.dig(triangleOf(open), x, y, open);
    if (hiding >= 0)
      return mesh.segment[hiding] >= 0 && hiding !== open && depth < 50 && this.split(hiding, depth + 1);

    const zoneBehind = mesh.zone[triangleOf(mesh.twin[open])];
    const v = this.fill(x, y, Math.min(this.sizeAt(x, y), (sizes[a] + sizes[b]) / 2));
    if (ray) this.rays.set(v, ray);
    const [first, second] = halves(segment, s, v);
    segments[number] = first;
    const added = segments.push(second) - 1;
    for (let k = 0; k < mesh.rimSize; k++) {
      const f = 3 * mesh.cavity[k];
      if (mesh.segment[f] === number) {
        // The old chord survives as an ordinary edge, and the sliver on it changes sides.
        mesh.link(f, mesh.twin[f], -1);
        mesh.zone[mesh.cavity[k]] = zoneBehind;
      }
      if (mesh.origin[f] === a) mesh.link(f + 2, mesh.twin[f + 2], number);
      if (mesh.origin[f] === b) mesh.link(f + 2, mesh.twin[f + 2], added);
    }
    return true;
  }

  /** Fills the cavity from a new vertex, whose size is graded from those of its neighbours in the domain. */
  private fill(x: number, y: number, size: number): number {
    const { mesh, sizes } = this;
    for (let k = 0; k < mesh.rimSize; k++) {
      const w = mesh.origin[mesh.rim[k]];
      if (sizes[w] >= size || mesh.zone[triangleOf(mesh.rim[k])] < 0) continue;
      size = Math.min(
        size,
        sizes[w] + this.growth * Math.sqrt((mesh.xy[2 * w] - x) ** 2 + (mesh.xy[2 * w + 1] - y) ** 2),
      );
    }
    sizes.push(size);
    const v = mesh.addVertex(x, y);
    mesh.fill(v);
    return v;
  }
}
