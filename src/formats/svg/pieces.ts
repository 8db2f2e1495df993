// The pieces of a path, held as points so that an affine map need only move those.
import { distance } from "../../geometry/arc.js";
import { cubicLines } from "../../geometry/bezier.js";
import type { Point } from "../../geometry/curve.js";
import type { DrawingLine } from "../../geometry/shape.js";
import { type Chain, closeChain } from "./join.js";

export interface Piece {
  /**
   * From start to end: two for a line, and four for a cubic or an arc. The inner two of an arc are its start plus
   * the radius there, and plus the radius a quarter of a turn further on.
   */
  readonly points: readonly Point[];
  /** The angle of an arc, which is positive. */
  readonly sweep?: number;
}

export interface Subpath {
  /** At least one. */
  readonly pieces: readonly Piece[];
  readonly closed: boolean;
}

export const startOf = ({ pieces }: Subpath): Point => pieces[0].points[0];
export const endOf = ({ pieces }: Subpath): Point => pieces[pieces.length - 1].points.slice(-1)[0];

export function moved({ pieces, closed }: Subpath, move: (point: Point) => Point): Subpath {
  return { pieces: pieces.map((piece) => ({ ...piece, points: piece.points.map(move) })), closed };
}

/** The arc of SVG's command A. Radii that are too small grow until they reach, and a zero one gives a line. */
export function arcPiece(start: Point, end: Point, [a, b, degrees, large, rising]: readonly number[]): Piece {
  if (a === 0 || b === 0 || distance(start, end) === 0) return { points: [start, end] };
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const [dx, dy] = [(start[0] - end[0]) / 2, (start[1] - end[1]) / 2];
  const [rx, ry] = [Math.abs(a), Math.abs(b)];
  // Half the chord, where the ellipse is the unit circle.
  const [x, y] = [(cos * dx + sin * dy) / rx, (cos * dy - sin * dx) / ry];
  const half = Math.hypot(x, y);
  // The root would turn rounding errors in a half ellipse into a visible shift of its centre.
  const height = half > 1 - 1e-12 ? 0 : Math.sqrt(1 - half * half);
  const side = ((large === rising ? -1 : 1) * height) / half;
  const [u, v] = [x - side * y, y + side * x];
  const beside = (p: number, q: number): Point => [
    start[0] + cos * rx * p - sin * ry * q,
    start[1] + sin * rx * p + cos * ry * q,
  ];
  const angle = 2 * Math.atan2(half, height);
  return {
    points: [start, beside(u, v), rising ? beside(-v, u) : beside(v, -u), end],
    sweep: large ? 2 * Math.PI - angle : angle,
  };
}

function pieceLines({ points, sweep }: Piece, names: readonly string[]): DrawingLine[] {
  const [a, b, c, d] = points;
  if (points.length === 2) return distance(a, b) > 0 ? [{ start: a, end: b, names }] : [];
  if (sweep === undefined) return cubicLines([a, b, c, d], names);
  const at = (s: number): Point => {
    if (s === sweep) return d;
    const [p, q] = [-2 * Math.sin(s / 2) ** 2, Math.sin(s)];
    return [a[0] + p * (b[0] - a[0]) + q * (c[0] - a[0]), a[1] + p * (b[1] - a[1]) + q * (c[1] - a[1])];
  };
  return [{ curve: { at }, from: 0, to: sweep, names }];
}

export function linesOf(subpath: Subpath, names: readonly string[], close = subpath.closed): Chain {
  const lines = subpath.pieces.flatMap((piece) => pieceLines(piece, names));
  return close && lines.length > 0 ? closeChain(lines) : lines;
}

/** The loops that a fill sees: every subpath is closed, and a mere line is left out. */
export function filledLoops(subpaths: readonly Subpath[], names: readonly string[]): Chain[] {
  return subpaths
    .map((subpath) => linesOf(subpath, names, true))
    .filter((loop) => loop.length > 2 || loop.some((line) => "curve" in line));
}
