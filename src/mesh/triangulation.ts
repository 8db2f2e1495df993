import { incircle, orient2d } from "robust-predicates";

export const next = (e: number) => (e % 3 === 2 ? e - 2 : e + 1);
export const previous = (e: number) => (e % 3 === 0 ? e + 2 : e - 1);
export const triangleOf = (e: number) => (e / 3) | 0;

function grown<T extends Int32Array | Float64Array>(array: T, empty: T): T {
  empty.set(array);
  return empty;
}

/**
 * A constrained Delaunay triangulation that takes new vertices. Triangle t has the half-edges 3t, 3t + 1 and
 * 3t + 2, anticlockwise. Every decision is taken by exact predicates (Shewchuk 1997).
 */
export class Triangulation {
  vertices = 0;
  triangles = 0;
  xy: Float64Array;
  /** A half-edge that starts at each vertex. */
  leaving: Int32Array;
  /** The vertex at which each half-edge starts. */
  origin: Int32Array;
  /** The opposite half-edge, or -1. */
  twin: Int32Array;
  /** The number of the segment on each half-edge, or -1 if the edge is free to flip. */
  segment: Int32Array;
  /** Each triangle's zone, or -1 outside the domain. */
  zone: Int32Array;

  /** After `dig`: the half-edges round the cavity, anticlockwise. */
  rim = new Int32Array(64);
  rimSize = 0;
  /** After `dig`: the triangles of the cavity. After `fill`: the new triangle on each edge of the rim. */
  cavity = new Int32Array(64);
  private visited: Int32Array;
  private visit = 0;
  private saved = new Int32Array(256);
  private readonly stack: number[] = [];

  /** `capacity` is the number of vertices to make room for at first. */
  constructor(capacity: number) {
    this.xy = new Float64Array(2 * capacity);
    this.leaving = new Int32Array(capacity);
    this.origin = new Int32Array(6 * capacity);
    this.twin = new Int32Array(6 * capacity);
    this.segment = new Int32Array(6 * capacity);
    this.zone = new Int32Array(2 * capacity);
    this.visited = new Int32Array(2 * capacity);
  }

  /** Adds a vertex that belongs to no triangle yet. The arrays may be replaced by larger ones. */
  addVertex(x: number, y: number): number {
    if (this.vertices === this.leaving.length) {
      const n = Math.ceil(1.6 * this.vertices);
      this.xy = grown(this.xy, new Float64Array(2 * n));
      this.leaving = grown(this.leaving, new Int32Array(n));
      this.origin = grown(this.origin, new Int32Array(6 * n));
      this.twin = grown(this.twin, new Int32Array(6 * n));
      this.segment = grown(this.segment, new Int32Array(6 * n));
      this.zone = grown(this.zone, new Int32Array(2 * n));
      this.visited = new Int32Array(2 * n);
    }
    this.xy[2 * this.vertices] = x;
    this.xy[2 * this.vertices + 1] = y;
    return this.vertices++;
  }

  /** Positive if (x, y) lies to the left of the line from vertex a to vertex b, and zero on it. */
  side(a: number, b: number, x: number, y: number): number {
    const { xy } = this;
    return -orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], x, y);
  }

  /** Whether (x, y) lies strictly inside the circumcircle of triangle t. */
  encircles(t: number, x: number, y: number): boolean {
    const { xy, origin } = this;
    const a = 2 * origin[3 * t];
    const b = 2 * origin[3 * t + 1];
    const c = 2 * origin[3 * t + 2];
    return incircle(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1], x, y) > 0;
  }

  /** Whether (x, y) sees the half-edge at an obtuse angle, by more than rounding. */
  encroaches(e: number, x: number, y: number): boolean {
    const { xy, origin } = this;
    const a = 2 * origin[e];
    const b = 2 * origin[next(e)];
    return (xy[a] - x) * (xy[b] - x) + (xy[a + 1] - y) * (xy[b + 1] - y) < -1e-12 * this.lengthSquared(e);
  }

  lengthSquared(e: number): number {
    const { xy, origin } = this;
    const a = 2 * origin[e];
    const b = 2 * origin[next(e)];
    return (xy[b] - xy[a]) ** 2 + (xy[b + 1] - xy[a + 1]) ** 2;
  }

  /** The next half-edge anticlockwise that starts at the same vertex. */
  turn(e: number): number {
    return this.twin[previous(e)];
  }

  /**
   * Finds the cavity of (x, y): the triangles that encircle it and can be reached from t without crossing a
   * segment, other than the half-edge `open` (Bowyer 1981, Watson 1981). Changes nothing. Returns a
   * half-edge of the rim that hides the point, preferably a segment, or -1 if the cavity can be filled.
   */
  dig(t: number, x: number, y: number, open = -1): number {
    const { origin, twin, segment, visited, stack } = this;
    const visit = ++this.visit;
    let hiding = -1;
    let count = 1;
    this.rimSize = 0;
    this.cavity[0] = t;
    visited[t] = visit;
    stack.push(3 * t + 2, 3 * t + 1, 3 * t);
    for (let e = stack.pop(); e !== undefined; e = stack.pop()) {
      const opposite = twin[e];
      const beyond = triangleOf(opposite);
      if (
        opposite >= 0 &&
        (segment[e] < 0 || e === open) &&
        visited[beyond] !== visit &&
        this.encircles(beyond, x, y)
      ) {
        if (count + 3 > this.cavity.length) this.widen();
        visited[beyond] = visit;
        this.cavity[count++] = beyond;
        stack.push(previous(opposite), next(opposite));
      } else {
        this.rim[this.rimSize++] = e;
        if ((hiding < 0 || segment[hiding] < 0) && this.side(origin[e], origin[next(e)], x, y) <= 0)
          hiding = e;
      }
    }
    return hiding;
  }

  /** Replaces the cavity by a fan round v. The k-th new triangle has the k-th edge of the rim first. */
  fill(v: number): void {
    const { origin, twin, segment, zone, leaving, rim, rimSize: n, cavity, saved } = this;
    for (let k = 0; k < n; k++) {
      const e = rim[k];
      saved[4 * k] = origin[e];
      saved[4 * k + 1] = twin[e];
      saved[4 * k + 2] = segment[e];
      saved[4 * k + 3] = zone[triangleOf(e)];
    }
    cavity[n - 2] = this.triangles++;
    cavity[n - 1] = this.triangles++;
    for (let k = 0; k < n; k++) {
      const after = k + 1 === n ? 0 : k + 1;
      const e = 3 * cavity[k];
      origin[e] = saved[4 * k];
      origin[e + 1] = saved[4 * after];
      origin[e + 2] = v;
      this.link(e, saved[4 * k + 1], saved[4 * k + 2]);
      this.link(e + 1, 3 * cavity[after] + 2, -1);
      zone[cavity[k]] = saved[4 * k + 3];
      leaving[origin[e]] = e;
    }
    leaving[v] = 3 * cavity[0] + 2;
  }

  /** Makes two half-edges each other's twins, on the given segment. */
  link(e: number, opposite: number, segment: number): void {
    this.twin[e] = opposite;
    this.segment[e] = segment;
    if (opposite < 0) return;
    this.twin[opposite] = e;
    this.segment[opposite] = segment;
  }

  /** Swaps the diagonal e of a convex quadrilateral. The new diagonal is `previous(e)`. */
  flip(e: number): void {
    const { origin, twin, segment, leaving } = this;
    const f = twin[e];
    const e0 = previous(e);
    const f0 = previous(f);
    const outer = twin[e0];
    const outerSegment = segment[e0];
    leaving[origin[e]] = next(f);
    leaving[origin[f]] = next(e);
    origin[e] = origin[f0];
    origin[f] = origin[e0];
    this.link(e, twin[f0], segment[f0]);
    this.link(f, outer, outerSegment);
    this.link(e0, f0, -1);
  }

  /**
   * Flips edges until every one that is not a segment is Delaunay (Lawson 1977). If `moved` is given, that held
   * before the vertices marked in it were moved.
   */
  legalise(moved?: Uint8Array): void {
    const { xy, origin, twin, segment, stack } = this;
    for (let start = 0; start < 3 * this.triangles; start++) {
      const back = twin[start];
      if (back < start) continue;
      if (
        moved &&
        !(
          moved[origin[start]] |
          moved[origin[back]] |
          moved[origin[previous(start)]] |
          moved[origin[previous(back)]]
        )
      )
        continue;
      for (let e: number | undefined = start; e !== undefined; e = stack.pop()) {
        const f = twin[e];
        if (f < 0 || segment[e] >= 0) continue;
        const far = 2 * origin[previous(f)];
        if (!this.encircles(triangleOf(e), xy[far], xy[far + 1])) continue;
        this.flip(e);
        stack.push(e, next(e), f, next(f));
      }
    }
  }

  private widen(): void {
    const n = 2 * this.cavity.length;
    this.cavity = grown(this.cavity, new Int32Array(n));
    this.rim = grown(this.rim, new Int32Array(n));
    this.saved = new Int32Array(4 * n);
  }
}
