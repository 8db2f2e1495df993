import { distance } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import type { DrawingLine } from "../geometry/shape.js";

/** The sides of a closed polygon. Repeated points give none, so fewer than three sides enclose nothing. */
export function sidesOf(points: readonly Point[], names: readonly string[] = []): DrawingLine[] {
  return points
    .map((start, i) => ({ start, end: points[(i + 1) % points.length], names }))
    .filter(({ start, end }) => distance(start, end) > 0);
}
