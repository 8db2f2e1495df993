import { type Arc, lean, pointOn } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";

/** Whether a side of a triangle leaves its chord by more than half the smallest angle, given as by `quality`. */
export function isSteep(arc: Arc | undefined, quality: number): boolean {
  if (!arc) return false;
  const { left, right } = lean(arc);
  return 2 * Math.max(left, right) > Math.sqrt(quality);
}

/** The parabola from p to q with a quarter of the arc's bulge. */
export function bentLike(arc: Arc, p: Point, q: Point): Arc {
  const [start, middle, end] = [0, 0.5, 1].map((t) => pointOn(arc, t));
  const at = (s: number, axis: number): number =>
    p[axis] + s * (q[axis] - p[axis]) + s * (1 - s) * (middle[axis] - (start[axis] + end[axis]) / 2);
  return { curve: { at: (s) => [at(s, 0), at(s, 1)] }, from: 0, to: 1 };
}
