// Finds the loops among loose pieces, by walking round the faces that they bound.
import { bisect, distance } from "../../geometry/arc.js";
import { showPoint } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import { Partition } from "../../geometry/partition.js";
import { areaOf, type Piece, piecesByPoint, pointAlong, type Step } from "./piece.js";

/** The rims of connected pieces are loops. What remains inside them is searched again. */
export function findLoops(pieces: readonly Piece[]): { loops: Piece[][]; open: Piece[] } {
  const loops: Piece[][] = [];
  const open: Piece[] = [];
  for (let rest = pieces, inner = false; rest.length > 0; inner = true) {
    const bridges = new Set(facesOf(rest).flatMap(walkedTwice));
    rest = rest.filter((piece) => !bridges.has(piece));
    if (inner) refuseWeb(bridges, rest);
    const rims = rimsOf(facesOf(rest));
    const used = new Set(rims.flat().map(({ piece }) => piece));
    rest = rest.filter((piece) => !used.has(piece));
    for (const piece of bridges) open.push(piece);
    for (const loop of rims.flatMap(simpleLoops)) loops.push(loop);
  }
  return { loops, open };
}

/** A loop that is tied to the rim round it in several places may be a hole, or one cell of a grid. */
function refuseWeb(ties: ReadonlySet<Piece>, cycles: readonly Piece[]): void {
  const points = new Set(cycles.flatMap(({ start, end }) => [start, end]));
  for (const { start, end, trace } of ties) {
    const point = [start, end].find((other) => points.has(other));
    if (!point) continue;
    throw trace.entity.error(
      `three or more lines meet at ${showPoint(point)}, so it is not clear what is solid and what is a hole`,
      "Remove the inner lines, or draw each outline as a closed polyline.",
    );
  }
}

/** The walks that keep a face on their left. */
function facesOf(pieces: readonly Piece[]): Step[][] {
  const fans = piecesByPoint(pieces);
  const next = new Map<Step, Step>();
  const waiting = new Map<Piece, { step: Step; onward: Step }>();
  for (const [point, steps] of fans) {
    const fan = steps.length > 2 ? anticlockwise(point, steps) : steps;
    fan.forEach((step, i) => {
      const onward = fan[(i + fan.length - 1) % fan.length];
      const twin = waiting.get(step.piece);
      if (twin) next.set(twin.step, onward).set(step, twin.onward);
      else waiting.set(step.piece, { step, onward });
    });
  }
  const faces: Step[][] = [];
  for (const first of next.keys()) {
    const face: Step[] = [];
    for (let step = first, onward = next.get(step); onward; step = onward, onward = next.get(step)) {
      next.delete(step);
      face.push(step);
    }
    faces.push(face);
  }
  return faces;
}

/** Directions are taken on a small circle, where curves with a common tangent have parted. */
function anticlockwise(centre: Point, steps: readonly Step[]): Step[] {
  const radius =
    steps.reduce((least, { away }) => Math.min(least, distance(centre, pointAlong(away, 0.5))), Infinity) /
    20;
  const angleOf = ({ away }: Step) => {
    const [x, y] = pointAlong(
      away,
      bisect((s) => distance(centre, pointAlong(away, s)) < radius, 0, 0.5),
    );
    return Math.atan2(y - centre[1], x - centre[0]);
  };
  return steps
    .map((step) => ({ step, angle: angleOf(step) }))
    .sort((a, b) => a.angle - b.angle)
    .map(({ step }) => step);
}

/** The pieces with the same face on both sides, which enclose nothing. */
function walkedTwice(face: readonly Step[]): Piece[] {
  const seen = new Set<Piece>();
  return face.map(({ piece }) => piece).filter((piece) => seen.has(piece) || !seen.add(piece));
}

/** The outer face of each connected set, which runs clockwise round all the others. */
function rimsOf(faces: readonly Step[][]): Step[][] {
  const sets = new Partition(faces.length);
  const faceOf = new Map<Piece, number>();
  faces.forEach((face, i) => {
    for (const { piece } of face) {
      sets.join(i, faceOf.get(piece) ?? i);
      faceOf.set(piece, i);
    }
  });
  const areas = faces.map((face) => areaOf(face.map(({ away }) => away)));
  const rims = new Map<number, number>();
  areas.forEach((area, i) => {
    if (area <= areas[rims.get(sets.find(i)) ?? i]) rims.set(sets.find(i), i);
  });
  return [...rims.values()].map((i) => faces[i]);
}

/** Cuts a walk where it comes back to a point. */
function simpleLoops(walk: readonly Step[]): Piece[][] {
  const loops: Piece[][] = [];
  const path: Piece[] = [];
  const visited = new Map<Point, number>();
  for (const { away } of walk) {
    visited.set(away.start, path.push(away) - 1);
    const from = visited.get(away.end);
    if (from === undefined) continue;
    const loop = path.splice(from);
    for (const { start } of loop) visited.delete(start);
    loops.push(loop);
  }
  return loops;
}
