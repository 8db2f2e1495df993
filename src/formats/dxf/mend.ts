// Makes the pieces of a drawing meet exactly.
import { distance, offset, projection } from "../../geometry/arc.js";
import { boxAround, showNumber, showPoint } from "../../geometry/box.js";
import { BoxTree } from "../../geometry/box-tree.js";
import type { Point } from "../../geometry/curve.js";
import { counted } from "../../numerals.js";
import { append, type Piece, piecesByPoint, pointAlong, withEnds } from "./piece.js";
import type { Plan } from "./plan.js";

/** Finds those of the points that lie in the box round some others, by their indices. */
export function finder(points: readonly Point[]): (around: readonly Point[], margin: number) => number[] {
  const tree = BoxTree.of(points.map(([x, y]) => [x, y, x, y]));
  return (around, margin) => {
    const found: number[] = [];
    tree.search(boxAround(around, margin), (i) => found.push(i));
    return found;
  };
}

/** Moves ends, and drops the pieces that shrink to a point. */
function shifted(pieces: readonly Piece[], moves: ReadonlyMap<Point, Point>, tolerance: number): Piece[] {
  return pieces
    .map((piece) => withEnds(piece, moves.get(piece.start) ?? piece.start, moves.get(piece.end) ?? piece.end))
    .filter(
      (piece) => piece.start !== piece.end || distance(piece.start, pointAlong(piece, 0.5)) > 2 * tolerance,
    );
}

/** Ends within the tolerance become one point. Those of curves stay, so that arcs remain true. */
export function weld({ paths, tolerance }: Plan): Piece[][] {
  const pieces = paths.flat().sort((a, b) => Number(!a.curve) - Number(!b.curve));
  const ends = pieces.flatMap(({ start, end }) => [start, end]);
  const near = finder(ends);
  const moves = new Map<Point, Point>();
  for (const end of ends) {
    if (moves.has(end)) continue;
    for (const i of near([end], tolerance)) if (!moves.has(ends[i])) moves.set(ends[i], end);
  }
  return paths.map((path) => shifted(path, moves, tolerance)).filter((path) => path.length > 0);
}

/** Loose pieces without duplicates or small gaps, and cut where one ends on another that is straight. */
export function mend(loose: readonly Piece[], plan: Plan, warn: (warning: string) => void): Piece[] {
  const joined = closeGaps(distinct(loose, plan), plan, warn);
  return distinct(cutAtEnds(joined, plan), plan);
}

/** Of pieces that coincide, the first on a layer with a name is kept. */
function distinct(pieces: readonly Piece[], { tolerance }: Plan): Piece[] {
  const kept = new Map<Point, Piece[]>();
  const namedFirst = pieces.toSorted((a, b) => Number(a.trace.layer === "0") - Number(b.trace.layer === "0"));
  return namedFirst.filter((piece) => {
    const meets = (other: Piece, s: number, t: number) =>
      distance(pointAlong(piece, s), pointAlong(other, t)) <= 4 * tolerance;
    const repeats = (other: Piece) =>
      (other.start === piece.start &&
        other.end === piece.end &&
        [0.3, 0.7].every((s) => meets(other, s, s))) ||
      (other.start === piece.end &&
        other.end === piece.start &&
        [0.3, 0.7].every((s) => meets(other, s, 1 - s)));
    if (kept.get(piece.start)?.some(repeats)) return false;
    for (const point of [piece.start, piece.end]) append(kept, point, piece);
    return true;
  });
}

/** Joins each loose end to the nearest end within reach, nearest pairs first. */
function closeGaps(
  pieces: readonly Piece[],
  { gap, tolerance }: Plan,
  warn: (warning: string) => void,
): Piece[] {
  const at = piecesByPoint(pieces);
  const points = [...at.keys()].filter((point) => at.get(point)?.length !== 2);
  const near = finder(points);
  const pairs = points
    .flatMap((from) => {
      const [{ away }, second] = at.get(from) ?? [];
      if (second) return [];
      return near([from], gap)
        .map((i) => ({ from, to: points[i], width: distance(from, points[i]), curved: Number(!!away.curve) }))
        .filter(({ to, width }) => to !== from && width < distance(from, pointAlong(away, 0.5)));
    })
    .sort((a, b) => a.width - b.width || a.curved - b.curved);
  const moves = new Map<Point, Point>();
  const targets = new Set<Point>();
  let widest: (typeof pairs)[number] | undefined;
  for (const pair of pairs) {
    if (moves.has(pair.from) || targets.has(pair.from) || moves.has(pair.to)) continue;
    moves.set(pair.from, pair.to);
    targets.add(pair.to);
    widest = pair;
  }
  if (widest) {
    const width = showNumber(widest.width, 3);
    warn(`Closed ${counted(moves.size, "gap")} of up to ${width}, the widest at ${showPoint(widest.to)}.`);
  }
  return shifted(pieces, moves, tolerance);
}

function cutAtEnds(pieces: readonly Piece[], { tolerance }: Plan): Piece[] {
  const points = [...new Set(pieces.flatMap(({ start, end }) => [start, end]))];
  const near = finder(points);
  return pieces.flatMap((piece) => {
    const { start, end, curve } = piece;
    if (curve) return [piece];
    const along = (point: Point) => projection(start, end, point);
    const cuts = near([start, end], tolerance)
      .map((i) => points[i])
      .filter(
        (point) => along(point) > 0 && along(point) < 1 && Math.abs(offset(start, end, point)) <= tolerance,
      )
      .sort((a, b) => along(a) - along(b));
    return [start, ...cuts].map((point, i) => ({ ...piece, start: point, end: cuts[i] ?? end }));
  });
}
