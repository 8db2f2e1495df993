import {
  type Arc,
  angleBetween,
  distance,
  flatten,
  line,
  minimise,
  minus,
  pointOn,
  tangent,
  turning,
} from "./arc.js";
import type { Stroke } from "./strokes.js";

/** A curve that turns by more than this within the length `TIGHT` has a kink. */
const ANGLE = 0.1;
/** In tolerances. */
const TIGHT = 200;

/**
 * A curved stroke in smooth parts. It is cut at cusps, corners and bends too tight to be resolved, and what
 * remains of such a bend at the end of a part is made straight. So is a part that does not bend.
 */
export function cutAtKinks(stroke: Stroke, tolerance: number): Stroke[] {
  if (stroke.straight || stroke.periodic) return [stroke];
  const cuts = [stroke.from, ...kinksOf(smoothParts(stroke, tolerance)), stroke.to];
  return cuts.slice(1).flatMap((to, i) => {
    const from = cuts[i];
    const chord = (s: number, t: number): Stroke[] => {
      const curve = line(stroke.curve.at(s), stroke.curve.at(t));
      return s < t ? [{ ...stroke, curve, from: 0, to: 1, straight: true }] : [];
    };
    const parts = from < to ? smoothParts({ curve: stroke.curve, from, to }, tolerance) : [];
    if (parts.length === 0 || (parts.length === 1 && isFlat({ ...stroke, from, to }, tolerance)))
      return chord(from, to);
    const [start, end] = [parts[0].from, parts[parts.length - 1].to];
    return [...chord(from, start), { ...stroke, from: start, to: end }, ...chord(end, to)];
  });
}

function isFlat(arc: Arc, tolerance: number): boolean {
  const turn = turning(arc);
  return turn <= ANGLE && turn * distance(pointOn(arc, 0), pointOn(arc, 1)) <= tolerance;
}

/** Gently turning parts, with gaps at the tight bends. */
function smoothParts(arc: Arc, tolerance: number): Arc[] {
  return flatten(arc, ANGLE, TIGHT * tolerance).filter((part) => turning(part) <= ANGLE);
}

/** Wherever the direction jumps from one part to the next, the parameter of the outermost point. */
function kinksOf(parts: readonly Arc[]): number[] {
  return parts.slice(1).flatMap((after, i) => {
    const before = parts[i];
    const [u, v] = [tangent(before, before.to), tangent(after, after.from)];
    if (before.to === after.from && Math.abs(angleBetween(u, v)) < ANGLE / 4) return [];
    const [origin, inward] = [pointOn(before, 1), minus(v, u)];
    const depth = (s: number) => {
      const [x, y] = minus(before.curve.at(s), origin);
      return x * inward[0] + y * inward[1];
    };
    return [minimise(depth, (before.from + before.to) / 2, (after.from + after.to) / 2, 0)];
  });
}
