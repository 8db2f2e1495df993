import { type Arc, distance, flatten, foot, pointOn, reach } from "./arc.js";
import { boxAround } from "./box.js";
import { BoxTree } from "./box-tree.js";
import { type Chord, untangle } from "./chords.js";
import { arcContacts, segmentContacts } from "./contacts.js";
import type { Point } from "./curve.js";
import { cutAtKinks } from "./kinks.js";
import type { Stroke } from "./strokes.js";

/** A part of one stroke, or of several that coincide there. It has the curve and direction of the first. */
export interface Link extends Chord {
  readonly uses: { readonly stroke: Stroke; readonly forward: boolean }[];
}

/** Strokes cut into links that meet only at their ends. The links of a stroke are in order along it. */
export interface Arrangement {
  readonly points: readonly Point[];
  readonly links: readonly Link[];
}

interface Piece extends Arc {
  readonly stroke: Stroke;
  readonly stops: { s: number; vertex: number }[];
}

/** Curves are compared in pieces that turn by no more than this. */
const PIECE_ANGLE = 0.2;

export function arrange(outlines: readonly Stroke[], tolerance: number): Arrangement {
  const strokes = outlines.flatMap((stroke) => cutAtKinks(stroke, tolerance));
  const vertices = new Vertices(tolerance);
  // Corners come first, so that they keep their coordinates when other points merge with them.
  for (const stroke of strokes) {
    if (stroke.straight) for (const end of [0, 1]) vertices.at(pointOn(stroke, end));
  }
  const corners = vertices.points.length;

  const pieces = strokes.flatMap((stroke): Piece[] => {
    if (stroke.straight && distance(pointOn(stroke, 0), pointOn(stroke, 1)) === 0) return [];
    return (stroke.straight ? [stroke] : flatten(stroke, PIECE_ANGLE, 8 * tolerance)).map(
      ({ curve, from, to }) => {
        const stops = [from, to].map((s) => ({ s, vertex: vertices.at(curve.at(s)) }));
        return { curve, from, to, stroke, stops };
      },
    );
  });
  const boxes = pieces.map((piece) =>
    boxAround([pointOn(piece, 0), pointOn(piece, 1)], tolerance + (piece.stroke.straight ? 0 : reach(piece))),
  );
  const tree = BoxTree.of(boxes);
  const { points } = vertices;

  const meet = (first: Piece, second: Piece) => {
    if (first.stroke === second.stroke && first.stroke.periodic) return;
    const contacts = first.stroke.straight ? segmentContacts : arcContacts;
    for (const { point, s, t } of contacts(first, second, tolerance)) {
      const vertex = vertices.at(point);
      // Where a curve meets a line, the vertex goes on the line: x = 0 then holds exactly on the axis.
      if (vertex >= corners && !first.stroke.straight && second.stroke.straight)
        points[vertex] = second.curve.at(t);
      first.stops.push({ s, vertex });
      second.stops.push({ s: t, vertex });
    }
  };
  pieces.forEach((piece, i) => {
    tree.search(boxes[i], (j) => {
      if (j <= i) return;
      if (piece.stroke.straight) meet(pieces[j], piece);
      else meet(piece, pieces[j]);
    });
  });

  const links = untangle(points, linkUp(pieces, points, tolerance), (link): [Link, Link] => {
    const middle = (link.from + link.to) / 2;
    const vertex = points.push(link.curve.at(middle)) - 1;
    return [
      { ...link, b: vertex, to: middle },
      { ...link, a: vertex, from: middle },
    ];
  });
  return { points, links };
}

/** Cuts the pieces at their stops, and merges the parts that coincide. */
function linkUp(pieces: readonly Piece[], points: readonly Point[], tolerance: number): Link[] {
  const links: Link[] = [];
  const between = new Map<number, Link[]>();
  for (const { curve, stroke, stops } of pieces) {
    stops.sort((p, q) => p.s - q.s);
    let start = stops[0];
    for (const stop of stops) {
      const [a, b] = [start.vertex, stop.vertex];
      if (a === b) continue;
      const link: Link = { curve, from: start.s, to: stop.s, a, b, straight: stroke.straight, uses: [] };
      const key = Math.min(a, b) * points.length + Math.max(a, b);
      const rivals = between.get(key) ?? [];
      const same = rivals.find(
        (rival) =>
          (rival.straight && link.straight) || Math.abs(foot(rival, pointOn(link, 0.5)).gap) <= 2 * tolerance,
      );
      if (!same) {
        links.push(link);
        between.set(key, [...rivals, link]);
      }
      (same ?? link).uses.push({ stroke, forward: (same ?? link).a === a });
      start = stop;
    }
  }
  return links;
}

/** Numbers points, giving one number to those within the tolerance of an earlier one. */
class Vertices {
  readonly points: Point[] = [];
  private readonly buckets = new Map<number, number[]>();

  constructor(private readonly tolerance: number) {}

  at(point: Point): number {
    const radius = 1.2 * this.tolerance;
    const cell = (value: number) => Math.floor(value / (64 * radius) + 0.37);
    const key = (i: number, j: number) => (Math.imul(i % 2 ** 30, 40503) + (j % 2 ** 30)) & (2 ** 30 - 1);
    const [x, y] = point;
    for (const i of [cell(x - radius), cell(x + radius)]) {
      for (const j of [cell(y - radius), cell(y + radius)]) {
        const found = this.buckets.get(key(i, j))?.find((v) => distance(this.points[v], point) <= radius);
        if (found !== undefined) return found;
      }
    }
    const home = key(cell(x), cell(y));
    const vertex = this.points.push(point) - 1;
    this.buckets.set(home, [...(this.buckets.get(home) ?? []), vertex]);
    return vertex;
  }
}
