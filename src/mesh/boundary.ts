import { bisect, distance, flatten, pointOn, steady, tangent, turning } from "../geometry/arc.js";
import { type Chord, untangle } from "../geometry/chords.js";
import type { Point } from "../geometry/curve.js";
import type { Edge, PlanarGraph } from "../geometry/graph.js";
import { GRADING } from "./size.js";
import { divide, type Stretch } from "./spacing.js";

/** No triangle keeps a smaller angle, unless the outline forces it. */
export const MIN_ANGLE = (28 * Math.PI) / 180;
/** An edge of the mesh follows a curve through at most this angle: a circle gets 16 edges or more. */
const MAX_TURN = Math.PI / 8;
/** Delaunay refinement needs help at corners sharper than this (Ruppert 1995). */
const SHARP = Math.PI / 3;
/** A short side draws the size down by at most this factor; below that, only the angle bound acts. */
const MAX_DRAW = 6;

/** The start of an edge at a sharp corner. All rays of a corner are divided at the same distances from it. */
export interface Ray {
  readonly apex: number;
  /** Of the apex, which may lie a little off a curve that ends there. */
  readonly point: Point;
  /** A segment at the apex may be made straight once it is this close to its chord. */
  readonly flatness: number;
  /** The next ray anticlockwise, if the two enclose a part of the domain at less than the angle bound. */
  partner?: Ray;
  /** The least angle that triangles between this ray and its partner can be given. */
  opening: number;
}

/** A part of an edge of the domain that is to be an edge of the mesh. */
export interface Segment extends Chord {
  readonly edge: Edge;
  readonly ray?: Ray;
}

/** An edge seen from one of its vertices. */
interface End {
  readonly edge: Edge;
  /** 0 at the edge's start and 1 at its end. */
  readonly side: number;
  /** In order from this end. */
  readonly stretches: readonly Stretch[];
  /** At a sharp corner: the ray, and the parameter at which it ends. */
  guard?: { readonly ray: Ray; readonly s: number };
}

/** The edges of a domain, divided into segments of the wanted size. */
export interface Boundary {
  readonly points: readonly Point[];
  /** The wanted edge length at each point. */
  readonly sizes: readonly number[];
  readonly segments: readonly Segment[];
}

export function divideBoundary(
  graph: PlanarGraph,
  sizeAt: (x: number, y: number) => number,
  growth = GRADING,
): Boundary {
  const points = [...graph.points];
  const stretches = graph.edges.map((edge) => stretchesOf(edge, graph.tolerance));
  const fans = points.map((): End[] => []);
  const ends = graph.edges.map((edge, i) => {
    const first: End = { edge, side: 0, stretches: stretches[i] };
    const last: End = { edge, side: 1, stretches: stretches[i].toReversed() };
    fans[edge.a].push(first);
    fans[edge.b].push(last);
    return [first, last];
  });
  const sizes = cornerSizes(points, fans, sizeAt, growth);
  for (let v = 0; v < fans.length; v++) guardCorner(v, points[v], sizes[v], fans[v], graph.tolerance);

  const segments: Segment[] = [];
  graph.edges.forEach((edge, i) => {
    const { curve, straight, a, b } = edge;
    const [head, tail] = ends[i].map((end) => end.guard);
    const size = (p: Point) =>
      Math.min(
        sizeAt(p[0], p[1]),
        sizes[a] + growth * distance(p, points[a]),
        sizes[b] + growth * distance(p, points[b]),
      );
    let [vertex, from] = [a, edge.from];
    const advance = (to: number, next: number, ray?: Ray) => {
      const paced = straight ? curve : steady({ curve, from, to });
      segments.push({ curve: paced, from, to, a: vertex, b: next, straight, edge, ray });
      [vertex, from] = [next, to];
    };
    const add = (s: number, h: number) => {
      sizes.push(h);
      return points.push(curve.at(s)) - 1;
    };
    if (head) advance(head.s, add(head.s, sizes[a]), head.ray);
    const inner = divide(clip(stretches[i], from, tail?.s ?? edge.to), size, growth);
    for (let k = 0; k < inner.at.length; k++) advance(inner.at[k], add(inner.at[k], inner.sizes[k]));
    if (tail) advance(tail.s, add(tail.s, sizes[b]));
    advance(edge.to, b, tail?.ray);
  });

  if (segments.every((segment) => segment.straight)) return { points, sizes, segments };
  const untangled = untangle(points, segments, (segment) => {
    const s = middleOf(segment, points[segment.a], points[segment.b]);
    sizes.push((sizes[segment.a] + sizes[segment.b]) / 2);
    return halves(segment, s, points.push(segment.curve.at(s)) - 1);
  });
  return { points, sizes, segments: untangled };
}

/** The parameter at which to halve a segment with the ends p and q. */
export function middleOf({ curve, from, to, straight, ray }: Segment, p: Point, q: Point): number {
  if (straight || !ray) return (from + to) / 2;
  const [start, end] = [distance(ray.point, p), distance(ray.point, q)];
  return bisect((s) => distance(ray.point, curve.at(s)) < (start + end) / 2 === start < end, from, to);
}

export function halves(
  { curve, from, to, a, b, straight, edge, ray }: Segment,
  s: number,
  vertex: number,
): [Segment, Segment] {
  return [
    { curve, from, to: s, a, b: vertex, straight, edge, ray },
    { curve, from: s, to, a: vertex, b, straight, edge, ray },
  ];
}

/** The edge in parts of nearly constant curvature, each with the size that its curvature allows. */
function stretchesOf(edge: Edge, tolerance: number): Stretch[] {
  if (edge.straight) return [{ curve: edge.curve, from: edge.from, to: edge.to, ceiling: Infinity }];
  return flatten(edge, MAX_TURN / 3.9, 4 * tolerance).map((part) => {
    const length = distance(pointOn(part, 0), pointOn(part, 1));
    // The tangents of a very short part are noise.
    return {
      ...part,
      ceiling: length < 100 * tolerance ? 400 * tolerance : (length * MAX_TURN) / turning(part),
    };
  });
}

function clip(stretches: readonly Stretch[], from: number, to: number): Stretch[] {
  return stretches
    .map((stretch) => ({ ...stretch, from: Math.max(stretch.from, from), to: Math.min(stretch.to, to) }))
    .filter((stretch) => stretch.from < stretch.to);
}

/** The size at each vertex of the graph: small beside short edges, and graded along the edges from there. */
function cornerSizes(
  points: readonly Point[],
  fans: readonly End[][],
  sizeAt: (x: number, y: number) => number,
  growth: number,
): number[] {
  const sizes = fans.map((fan, v) => {
    const wanted = sizeAt(...points[v]);
    let size = wanted;
    for (const { edge, stretches } of fan) {
      const length = 2 * distance(points[v], pointOn(edge, 0.5));
      size = ceilingAtStart(stretches, Math.min(size, Math.max(1.3 * length, wanted / MAX_DRAW)));
    }
    return size;
  });
  const queue = new Set([...sizes.keys()].sort((v, w) => sizes[v] - sizes[w]));
  for (const v of queue) {
    queue.delete(v);
    for (const { edge, side } of fans[v]) {
      const w = side === 0 ? edge.b : edge.a;
      const bound = sizes[v] + growth * distance(points[v], points[w]);
      if (bound >= 0.99 * sizes[w]) continue;
      sizes[w] = bound;
      queue.add(w);
    }
  }
  return sizes;
}

/** The size, lowered so that a first segment of that length passes no tight bend. */
function ceilingAtStart(stretches: readonly Stretch[], size: number): number {
  for (let k = 0, gone = 0; k < stretches.length && gone < size; k++) {
    size = Math.min(size, Math.max(gone, stretches[k].ceiling));
    gone += distance(pointOn(stretches[k], 0), pointOn(stretches[k], 1));
  }
  return size;
}

/** The parameter at which the edge first reaches the given distance from its end, at most that of its middle. */
function leaves({ edge: { curve, from, to }, side, stretches }: End, point: Point, radius: number): number {
  const within = (s: number) => distance(point, curve.at(s)) < radius;
  const middle = (from + to) / 2;
  const marks = stretches.map((part) =>
    side === 0 ? Math.min(part.to, middle) : Math.max(part.from, middle),
  );
  return bisect(within, side === 0 ? from : to, marks.find((s) => !within(s)) ?? middle);
}

/** If edges meet sharply at the vertex, gives each a ray of the same length. */
function guardCorner(apex: number, point: Point, size: number, fan: readonly End[], flatness: number): void {
  if (fan.length < 2) return;
  const radius = fan.reduce(
    (least, { edge }) => Math.min(least, 0.7 * distance(point, pointOn(edge, 0.5))),
    size,
  );
  const heading = ({ edge, side, stretches }: End) => {
    const [x, y] = tangent(stretches[0], side === 0 ? edge.from : edge.to);
    return side === 0 ? Math.atan2(y, x) : Math.atan2(-y, -x);
  };
  const between = (from: number, to: number) => {
    const angle = (to - from + 4 * Math.PI) % (2 * Math.PI);
    return angle > 2 * Math.PI - 1e-3 ? 0 : angle;
  };
  const headings = fan.map(heading);
  if (!headings.some((p, i) => headings.some((q, j) => i !== j && between(p, q) < SHARP))) return;

  // Tangent edges are ordered by where they are at the end of their rays.
  const spokes = fan
    .map((end, i) => {
      const s = leaves(end, point, radius);
      const [x, y] = end.edge.curve.at(s);
      const ray: Ray = { apex, point, flatness, opening: 0 };
      return { end, ray, s, heading: headings[i], order: Math.atan2(y - point[1], x - point[0]) };
    })
    .sort((p, q) => p.order - q.order);
  let sharp = false;
  spokes.forEach(({ end: { edge, side }, ray, heading }, i) => {
    const next = spokes[(i + 1) % spokes.length];
    const wide = between(spokes[i].order, next.order) > Math.PI;
    if (wide || (side === 0 ? edge.left : edge.right) < 0) return;
    const angle = between(heading, next.heading);
    sharp ||= angle < SHARP;
    if (angle > 1.001 * MIN_ANGLE) return;
    ray.partner = next.ray;
    ray.opening = edge.straight && next.end.edge.straight ? angle : 0;
  });
  if (sharp) for (const { end, ray, s } of spokes) end.guard = { ray, s };
}
