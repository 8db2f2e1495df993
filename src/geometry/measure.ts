import { type Arc, cross, distance, minus, pointOn } from "./arc.js";
import type { Point } from "./curve.js";

const FINEST = 16;

/**
 * The length of a gently turning arc, and the area between it and its chord (positive if it lies to the right), by
 * Romberg extrapolation of inscribed polygons. Where the curve is not smooth enough for that, the arc is halved.
 */
export function measureArc(arc: Arc, halvings = 12): { length: number; area: number } {
  const points = Array.from({ length: FINEST + 1 }, (_, i) => pointOn(arc, i / FINEST));
  const [start, middle, end] = [points[0], points[FINEST / 2], points[FINEST]];
  const triangle = (p: Point, q: Point) => cross(minus(p, start), minus(q, start)) / 2;
  const [length, area] = [extrapolate(points, distance), extrapolate(points, triangle)];
  const accuracy = 1e-12 * length.value + 64 * Number.EPSILON * distance([0, 0], start);
  const rough = length.error > accuracy || area.error > accuracy * length.value;
  if (!rough || halvings === 0) return { length: length.value, area: area.value };
  const s = (arc.from + arc.to) / 2;
  const first = measureArc({ ...arc, to: s }, halvings - 1);
  const second = measureArc({ ...arc, from: s }, halvings - 1);
  return { length: first.length + second.length, area: first.area + second.area + triangle(middle, end) };
}

function extrapolate(points: readonly Point[], term: (p: Point, q: Point) => number) {
  const sums: number[] = [];
  for (let stride = FINEST; stride >= 1; stride /= 2) {
    let sum = 0;
    for (let i = 0; i < FINEST; i += stride) sum += term(points[i], points[i + stride]);
    sums.push(sum);
    for (let k = sums.length - 2, power = 4; k >= 0; k--, power *= 4) {
      sums[k] = sums[k + 1] + (sums[k + 1] - sums[k]) / (power - 1);
    }
  }
  return { value: sums[0], error: Math.abs(sums[0] - sums[1]) };
}
