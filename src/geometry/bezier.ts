// Cubic Bézier curves as lines of a drawing. The mesher needs a tangent everywhere and a fairly even speed,
// which a cubic lacks at a cusp and at an end with a short handle.
import { bisect, distance, line, offset } from "./arc.js";
import type { Curve, Point } from "./curve.js";
import type { DrawingLine } from "./shape.js";

export type Cubic = readonly [Point, Point, Point, Point];

/** A handle or a speed below this share of the curve's size bends it on a scale that no mesh should follow. */
const STANDSTILL = 1e-3;
/** An end is slow if its handle is below this share of the other legs of the control polygon. */
const SLOW = 0.25;

export function cubicLines(cubic: Cubic, names: readonly string[]): DrawingLine[] {
  const [a, b, c, d] = cubic;
  if (isStraight(cubic)) return distance(a, d) > 0 ? [{ start: a, end: d, names }] : [];
  const legs = [distance(a, b), distance(b, c), distance(c, d)];
  const least = STANDSTILL * (legs[0] + legs[1] + legs[2]);
  const both = (parts: Cubic[]) => parts.flatMap((part) => cubicLines(part, names));
  // A tiny handle is dropped from a short part only, which keeps the area.
  const cutAt = (t: number, handle: number) => (handle < 1e-4 * least ? undefined : t);
  if (legs[0] > 0 && legs[0] < least) {
    const t = cutAt(0.2, legs[0]);
    const [head, ...rest] = t ? split(cubic, t) : [cubic];
    return both([[a, a, head[2], head[3]], ...rest]);
  }
  if (legs[2] > 0 && legs[2] < least) {
    const t = cutAt(0.8, legs[2]);
    const [tail, ...rest] = t ? split(cubic, t).reverse() : [cubic];
    return both([...rest, [tail[0], tail[1], d, d]]);
  }
  const cusp = findCusp(cubic, least);
  if (cusp !== undefined) return both(split(cubic, cusp));

  const [first, last] = [legs[0] / Math.max(legs[1], legs[2]), legs[2] / Math.max(legs[0], legs[1])];
  if (first < SLOW && last < SLOW) return both(split(cubic, 0.5));
  if (last < SLOW) return [{ curve: hastened([d, c, b, a], last), from: 1, to: 0, names }];
  return [
    { curve: first < SLOW ? hastened(cubic, first) : { at: (t) => at(cubic, t) }, from: 0, to: 1, names },
  ];
}

function isStraight([a, ...others]: Cubic): boolean {
  const far = others.reduce((p, q) => (distance(a, q) > distance(a, p) ? q : p));
  const size = distance(a, far);
  const noise = 1e-9 * size + 1e-14 * Math.hypot(...a);
  return !(size > noise) || others.every((p) => Math.abs(offset(a, far, p)) <= noise);
}

function at([a, b, c, d]: Cubic, t: number): Point {
  if (t === 1) return d;
  const [p, q, r] = [3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t * t * t];
  const along = (k: number) => a[k] + (p * (b[k] - a[k]) + q * (c[k] - a[k]) + r * (d[k] - a[k]));
  return [along(0), along(1)];
}

function split([a, b, c, d]: Cubic, t: number): Cubic[] {
  const mix = (p: Point, q: Point) => line(p, q).at(t);
  const [ab, bc, cd] = [mix(a, b), mix(b, c), mix(c, d)];
  const [before, after] = [mix(ab, bc), mix(bc, cd)];
  const middle = mix(before, after);
  return [
    [a, ab, before, middle],
    [middle, after, cd, d],
  ];
}

/** An inner parameter at which a third of the speed has a minimum below `least`. */
function findCusp([a, b, c, d]: Cubic, least: number): number | undefined {
  const velocity = (t: number, k: number) =>
    (1 - t) ** 2 * (b[k] - a[k]) + 2 * t * (1 - t) * (c[k] - b[k]) + t * t * (d[k] - c[k]);
  const speed = (t: number) => Math.hypot(velocity(t, 0), velocity(t, 1));
  const slows = (t: number) => speed(t + 1e-7) < speed(t - 1e-7);
  const grid = (i: number) => STANDSTILL + ((1 - 2 * STANDSTILL) * i) / 16;
  for (let i = 0; i < 16; i++) {
    if (!slows(grid(i)) || slows(grid(i + 1))) continue;
    const t = bisect(slows, grid(i), grid(i + 1));
    if (speed(t) < least / 2) return t;
  }
  return undefined;
}

/** The cubic by the parameter s = k t + (1 - k) t², which evens out a slow start. It is mirrored before that. */
function hastened(cubic: Cubic, k: number): Curve {
  const [start] = cubic;
  const ahead = (s: number) =>
    at(cubic, s === 0 || s === 1 ? s : (2 * s) / (k + Math.sqrt(k * k + 4 * (1 - k) * s)));
  return { at: (s) => (s < 0 ? line(start, ahead(-s)).at(-1) : ahead(s)) };
}
