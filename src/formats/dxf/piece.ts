import { type Arc, distance, flatten, line, pointOn } from "../../geometry/arc.js";
import type { Curve, Point } from "../../geometry/curve.js";
import { measureArc } from "../../geometry/measure.js";
import type { DrawingLine } from "../../geometry/shape.js";
import type { Trace } from "./model.js";

/** A line in the plane. Pieces that meet share the very same point. */
export interface Piece {
  readonly start: Point;
  readonly end: Point;
  /** From 0 to 1; a straight piece has none. */
  readonly curve?: Curve;
  readonly trace: Trace;
}

const arcOf = ({ start, end, curve = line(start, end) }: Piece): Arc => ({ curve, from: 0, to: 1 });

export const pointAlong = (piece: Piece, s: number): Point => pointOn(arcOf(piece), s);

function reversed({ start, end, curve, trace }: Piece): Piece {
  return { start: end, end: start, curve: curve && { at: (s) => curve.at(1 - s) }, trace };
}

/** With other ends close by. A curve is bent to reach them. */
export function withEnds(piece: Piece, start: Point, end: Point): Piece {
  const { curve } = piece;
  if (!curve || distance(start, piece.start) + distance(end, piece.end) === 0)
    return { ...piece, start, end };
  const shift = (s: number, axis: number) =>
    (1 - s) * (start[axis] - piece.start[axis]) + s * (end[axis] - piece.end[axis]);
  const at = (s: number): Point => {
    const [x, y] = curve.at(s);
    return [x + shift(s, 0), y + shift(s, 1)];
  };
  return { ...piece, start, end, curve: { at } };
}

/** Parts that turn gently. */
export function partsOf(piece: Piece): Arc[] {
  const arc = arcOf(piece);
  if (!piece.curve) return [arc];
  const shortest = 1e-5 * distance(piece.start, pointOn(arc, 0.5));
  return [0, 0.25, 0.5, 0.75].flatMap((from) => flatten({ ...arc, from, to: from + 0.25 }, 0.5, shortest));
}

export function lengthOf(pieces: readonly Piece[]): number {
  return pieces.flatMap(partsOf).reduce((sum, part) => sum + distance(pointOn(part, 0), pointOn(part, 1)), 0);
}

/** Of a closed chain; positive if it runs anticlockwise. */
export function areaOf(pieces: readonly Piece[]): number {
  const [x, y] = pieces[0].start;
  let area = 0;
  for (const piece of pieces) {
    for (const part of partsOf(piece)) {
      const [a, b] = [pointOn(part, 0), pointOn(part, 1)];
      area += ((a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x)) / 2;
      if (piece.curve) area += measureArc(part).area;
    }
  }
  return area;
}

/** A piece, and the same in the direction of a walk. */
export interface Step {
  readonly piece: Piece;
  readonly away: Piece;
}

/** The pieces at each point, turned to start there. */
export function piecesByPoint(pieces: readonly Piece[]): Map<Point, Step[]> {
  const map = new Map<Point, Step[]>();
  for (const piece of pieces) {
    for (const away of [piece, reversed(piece)]) append(map, away.start, { piece, away });
  }
  return map;
}

export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

export const namesOf = (layer: string): string[] => (layer === "0" ? [] : [layer]);

export function drawingLine({ start, end, curve, trace }: Piece): DrawingLine {
  const names = namesOf(trace.layer);
  return curve ? { curve, from: 0, to: 1, names } : { start, end, names };
}
