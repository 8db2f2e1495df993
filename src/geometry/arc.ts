import type { Curve, Point } from "./curve.js";

/** A part of a curve. Differences are taken across its ends, so the curve must go on a little beyond them. */
export interface Arc {
  readonly curve: Curve;
  readonly from: number;
  readonly to: number;
}

/** The line with a at 0 and b at 1. A coordinate that a and b share is reproduced exactly. */
export function line(a: Point, b: Point): Curve {
  return { at: (s) => (s === 1 ? b : [a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])]) };
}

/** Anticlockwise, with period 2π. */
export function ellipse(x: number, y: number, a: number, b: number): Curve {
  return { at: (s) => [x + a * Math.cos(s), y + b * Math.sin(s)] };
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
}

export function cross(u: Point, v: Point): number {
  return u[0] * v[1] - u[1] * v[0];
}

/** The distance of p from the line through a and b, positive on the left. */
export function offset(a: Point, b: Point, p: Point): number {
  return ((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])) / distance(a, b);
}

/** Where p projects onto the line with a at 0 and b at 1. */
export function projection(a: Point, b: Point, p: Point): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  return ((p[0] - a[0]) * dx + (p[1] - a[1]) * dy) / (dx * dx + dy * dy);
}

/** The point at the fraction t of the arc's range. */
export function pointOn({ curve, from, to }: Arc, t: number): Point {
  return curve.at(t === 1 ? to : from + t * (to - from));
}

/** The unit tangent at the parameter s, pointing from `from` to `to`. Exact for lines and ellipses. */
export function tangent({ curve, from, to }: Arc, s: number): Point {
  const step = (to - from) / 128;
  const p = curve.at(s - step);
  const q = curve.at(s + step);
  const length = distance(p, q);
  return [(q[0] - p[0]) / length, (q[1] - p[1]) / length];
}

/** The angle through which the tangent turns, counted without sign over the two halves of the arc. */
export function turning(arc: Arc): number {
  const middle = tangent(arc, (arc.from + arc.to) / 2);
  const angle = (u: Point) => Math.abs(Math.atan2(cross(u, middle), u[0] * middle[0] + u[1] * middle[1]));
  return angle(tangent(arc, arc.from)) + angle(tangent(arc, arc.to));
}

/** Consecutive parts that turn by at most `angle` each, unless they are shorter than `shortest`. */
export function flatten({ curve, from, to }: Arc, angle: number, shortest: number): Arc[] {
  const parts: Arc[] = [];
  const visit = (part: Arc, depth: number) => {
    const short = distance(curve.at(part.from), pointOn(part, 0.5)) < shortest;
    if (short || depth > 40 || !(turning(part) > angle)) return void parts.push(part);
    const middle = (part.from + part.to) / 2;
    visit({ curve, from: part.from, to: middle }, depth + 1);
    visit({ curve, from: middle, to: part.to }, depth + 1);
  };
  visit({ curve, from, to }, 0);
  return parts;
}

/** How far the middle of an arc lies to the left of its chord. */
export function bulge(arc: Arc): number {
  return offset(pointOn(arc, 0), pointOn(arc, 1), pointOn(arc, 0.5));
}

/** A bound on the distance between a gently turning arc and its chord. */
export function reach(arc: Arc): number {
  const a = pointOn(arc, 0);
  const b = pointOn(arc, 1);
  return 1.5 * Math.max(...[0.25, 0.5, 0.75].map((t) => Math.abs(offset(a, b, pointOn(arc, t)))));
}

export interface Foot {
  /** Where the point projects onto the chord, from 0 to 1 if it lies abreast of it. */
  readonly along: number;
  /** The parameter of the arc's point with the same projection, or of its nearer end. */
  readonly s: number;
  /** The distance from the tangent at s, positive on the left. */
  readonly gap: number;
}

/** Where p lies with respect to a gently turning arc, which is seen as a graph over its chord. */
export function foot(arc: Arc, p: Point): Foot {
  const a = pointOn(arc, 0);
  const b = pointOn(arc, 1);
  const along = projection(a, b, p);
  let t = along <= 0 ? 0 : 1;
  if (along > 0 && along < 1) {
    // Regula falsi, Illinois variant (Dowell and Jarratt 1971).
    let [other, missOther, miss] = [0, -along, 1 - along];
    for (let i = 0; i < 30 && Math.abs(miss) > 1e-14; i++) {
      const next = t - (miss * (t - other)) / (miss - missOther);
      const missNext = projection(a, b, pointOn(arc, next)) - along;
      if (missNext * miss < 0) [other, missOther] = [t, miss];
      else missOther /= 2;
      [t, miss] = [next, missNext];
    }
  }
  const s = t === 1 ? arc.to : arc.from + t * (arc.to - arc.from);
  const q = arc.curve.at(s);
  return { along, s, gap: cross(tangent(arc, s), [p[0] - q[0], p[1] - q[1]]) };
}

/** The place between `yes` and `no` where `holds` changes, to rounding. */
export function bisect(holds: (s: number) => boolean, yes: number, no: number): number {
  for (let i = 0; i < 60; i++) {
    const middle = (yes + no) / 2;
    if (middle === yes || middle === no) break;
    if (holds(middle)) yes = middle;
    else no = middle;
  }
  return (yes + no) / 2;
}

/**
 * The length of a gently turning arc, and the area between it and its chord (positive if it lies to the
 * right), by Romberg extrapolation of inscribed polygons.
 */
export function measureArc(arc: Arc): { length: number; area: number } {
  const finest = 16;
  const points = Array.from({ length: finest + 1 }, (_, i) => pointOn(arc, i / finest));
  const [x, y] = points[0];
  const extrapolate = (term: (p: Point, q: Point) => number) => {
    const sums: number[] = [];
    for (let stride = finest; stride >= 1; stride /= 2) {
      let sum = 0;
      for (let i = 0; i < finest; i += stride) sum += term(points[i], points[i + stride]);
      sums.push(sum);
      for (let k = sums.length - 2, power = 4; k >= 0; k--, power *= 4) {
        sums[k] = sums[k + 1] + (sums[k + 1] - sums[k]) / (power - 1);
      }
    }
    return sums[0];
  };
  return {
    length: extrapolate(distance),
    area: extrapolate((p, q) => cross([p[0] - x, p[1] - y], [q[0] - x, q[1] - y]) / 2),
  };
}
