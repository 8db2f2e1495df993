import type { Curve, Point } from "./curve.js";

/** A part of a curve. The curve is not evaluated beyond its ends. */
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

export function minus(p: Point, q: Point): Point {
  return [p[0] - q[0], p[1] - q[1]];
}

/** The signed angle from u to v. */
export function angleBetween(u: Point, v: Point): number {
  return Math.atan2(cross(u, v), u[0] * v[0] + u[1] * v[1]);
}

/** Over a shorter distance from p, rounding blurs directions. */
function blur(p: Point): number {
  return 1e5 * Number.EPSILON * Math.max(Math.abs(p[0]), Math.abs(p[1]));
}

/**
 * The unit tangent at the parameter s, pointing from `from` to `to`. It is that of the circle through three close
 * points of the arc, so it holds also where the curve comes to rest, or has a cusp at the arc's end.
 */
export function tangent({ curve, from, to }: Arc, s: number): Point {
  const p = curve.at(s);
  const t = (s - from) / (to - from);
  for (let share = 1 / 256; ; share *= 2) {
    const step = share * (to - from);
    const ahead = curve.at(s + (t + share > 1 ? -2 : 1) * step);
    const behind = curve.at(s + (t < share ? 2 : -1) * step);
    const [a, b] = [distance(p, ahead), distance(p, behind)];
    if (share < 1 / 4 && Math.min(a, b) <= blur(p)) continue;
    const x = (ahead[0] - p[0]) / (a * a) - (behind[0] - p[0]) / (b * b);
    const y = (ahead[1] - p[1]) / (a * a) - (behind[1] - p[1]) / (b * b);
    const length = Math.sqrt(x * x + y * y);
    return [x / length, y / length];
  }
}

/** Unevenly spaced, so that no regular wave passes between them. */
const STATIONS = [0.11, 0.24, 0.38, 0.53, 0.65, 0.79, 0.9, 1];

/** The angle through which the tangent turns, counted without sign along an inscribed polygon. */
export function turning(arc: Arc): number {
  let [p, heading, sum] = [pointOn(arc, 0), tangent(arc, arc.from), 0];
  for (const t of STATIONS) {
    const q = pointOn(arc, t);
    if (t < 1 && distance(p, q) <= blur(p)) continue;
    sum += Math.abs(angleBetween(heading, minus(q, p)));
    [p, heading] = [q, minus(q, p)];
  }
  return sum + Math.abs(angleBetween(heading, tangent(arc, arc.to)));
}

/** Whether the arc stays within `radius` of its start. */
function isShort(arc: Arc, radius: number): boolean {
  const start = pointOn(arc, 0);
  return STATIONS.every((t) => distance(start, pointOn(arc, t)) < radius);
}

/** Consecutive parts that turn by at most `angle` each, unless they are shorter than `shortest`. */
export function flatten({ curve, from, to }: Arc, angle: number, shortest: number): Arc[] {
  const parts: Arc[] = [];
  const visit = (part: Arc, depth: number) => {
    const turn = turning(part);
    // Where squares of lengths underflow or overflow, no part has a direction.
    const deepest = Number.isNaN(turn) ? 8 : 40;
    if (depth > deepest || turn <= angle || isShort(part, 2 * shortest)) return void parts.push(part);
    const middle = (part.from + part.to) / 2;
    visit({ curve, from: part.from, to: middle }, depth + 1);
    visit({ curve, from: middle, to: part.to }, depth + 1);
  };
  visit({ curve, from, to }, 0);
  return parts;
}

/**
 * The slopes at which an arc stands off its chord, to the left and to the right: those with which parabolas that
 * enclose it would leave the chord.
 */
export function lean(arc: Arc): { left: number; right: number } {
  const [a, b] = [pointOn(arc, 0), pointOn(arc, 1)];
  const slopes = [0.05, 0.5, 0.95].map((t) => offset(a, b, pointOn(arc, t)) / (t * (1 - t) * distance(a, b)));
  return { left: Math.max(0, ...slopes), right: -Math.min(0, ...slopes) };
}

/** A bound on the distance between a gently turning arc and its chord. */
export function reach(arc: Arc): number {
  const a = pointOn(arc, 0);
  const b = pointOn(arc, 1);
  return 1.5 * STATIONS.reduce((most, t) => Math.max(most, Math.abs(offset(a, b, pointOn(arc, t)))), 0);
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
  const s = abreast(arc, a, b, along);
  const q = arc.curve.at(s);
  return { along, s, gap: cross(tangent(arc, s), [p[0] - q[0], p[1] - q[1]]) };
}

/** The parameter of the point that projects onto the arc's chord, from a to b, at the fraction `along`. */
function abreast(arc: Arc, a: Point, b: Point, along: number): number {
  if (!(along > 0 && along < 1)) return along <= 0 ? arc.from : arc.to;
  // Regula falsi, Illinois variant (Dowell and Jarratt 1971).
  let [t, miss, other, missOther] = [1, 1 - along, 0, -along];
  const enough = Math.max(1e-14, (1e-5 * blur(a)) / distance(a, b));
  for (let i = 0; i < 100 && Math.abs(miss) > enough; i++) {
    const next = t - (miss * (t - other)) / (miss - missOther);
    const missNext = projection(a, b, pointOn(arc, next)) - along;
    if (missNext * miss < 0) [other, missOther] = [t, miss];
    else missOther /= 2;
    [t, miss] = [next, missNext];
  }
  return t === 1 ? arc.to : arc.from + t * (arc.to - arc.from);
}

/**
 * The curve of a gently turning arc, at a nearly steady pace over the same range. An element on it would fold
 * where the curve slows down, as a Bézier curve does at an end that is also a control point.
 */
export function steady(arc: Arc): Curve {
  const { curve, from, to } = arc;
  const [a, b] = [pointOn(arc, 0), pointOn(arc, 1)];
  const keepsPace = (t: number) => Math.abs(projection(a, b, pointOn(arc, t)) - t) < 0.04 * t * (1 - t);
  if ([0.05, 0.3, 0.7, 0.95].every(keepsPace)) return curve;
  return { at: (s) => curve.at(abreast(arc, a, b, (s - from) / (to - from))) };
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

/** Ternary search for the minimum of f between a and b, down to the given width. */
export function minimise(f: (t: number) => number, a: number, b: number, width: number): number {
  for (let i = 0; i < 80 && b - a > width; i++) {
    const [p, q] = [a + 0.45 * (b - a), a + 0.55 * (b - a)];
    if (f(p) < f(q)) b = q;
    else a = p;
  }
  return (a + b) / 2;
}
