import { type Arc, cross, line } from "./arc.js";
import { arrange, type Link } from "./arrangement.js";
import { type Box, boxAround, extent, rounding, showNumber, showPoint, tolerance } from "./box.js";
import type { Chord } from "./chords.js";
import type { Contour } from "./contours.js";
import type { Point } from "./curve.js";
import { Faces } from "./faces.js";
import { paint } from "./paint.js";
import { nothingLeft, nounOf, ownNames, type Shape, shapeError } from "./shape.js";
import { checkClosed, type Stroke, samplePoints, strokesOf } from "./strokes.js";
import { Zones } from "./zones.js";

/** A smooth line between two vertices, which may be the same one. Unlike a chord, it may turn far. */
export interface Edge extends Chord {
  /** The zone on each side, or -1 outside the domain. */
  readonly left: number;
  readonly right: number;
  readonly names: readonly string[];
}

/** A two-dimensional domain as its boundaries and interfaces, which meet only at their ends. */
export interface PlanarGraph {
  readonly points: readonly Point[];
  readonly edges: readonly Edge[];
  readonly zoneNames: readonly (readonly string[])[];
  readonly box: Box;
  /** Points closer than this have been merged. */
  readonly tolerance: number;
  /** Approximate where the outline is curved. */
  readonly area: number;
  contains(point: Point): boolean;
}

/** Lines that are to be edges where they lie in the domain. They have no names, and change no region. */
export interface InnerLines {
  readonly contours: readonly Contour[];
  /** Whether a part of one, which no other line crosses, is wanted in the zone with these names. */
  keeps(part: Arc, zone: readonly string[]): boolean;
}

interface VisibleLink extends Edge {
  readonly stroke: Stroke;
}

/** What stays visible when normalised shapes are painted over each other. */
export function planarGraph(shapes: readonly Shape[], inner?: InnerLines): PlanarGraph {
  const outlines = shapes.map(strokesOf);
  const near = commonTolerance(shapes, outlines);
  for (const strokes of outlines) checkClosed(strokes, near);
  const lines = (inner?.contours ?? []).map((contour): Stroke => ({ ...contour, shape: -1, names: [] }));
  const arrangement = arrange([...outlines.flat(), ...lines], near);
  const faces = new Faces(arrangement);
  const { top, drawings } = paint(shapes, arrangement, faces);
  if (top.every((face) => !face)) throw nothingLeft(shapes);

  const zones = new Zones();
  for (const face of top.filter((face) => face !== undefined).sort((p, q) => p.shape - q.shape))
    zones.of(face.names);
  const zoneOf = top.map((face) => (face ? zones.of(face.names) : -1));
  const visible = arrangement.links.flatMap((link: Link, i): VisibleLink[] => {
    const [left, right] = [faces.leftOf[2 * i], faces.leftOf[2 * i + 1]];
    const drawn = link.uses.some(
      ({ stroke: { shape } }) => shapes[shape]?.kind === "drawing" && top[left]?.shape === shape,
    );
    const zone = top[left]?.names;
    const kept = () => zone && link.uses.some(({ stroke }) => stroke.shape < 0) && inner?.keeps(link, zone);
    if (top[left]?.key === top[right]?.key && !drawn && !kept()) return [];
    const names = link.uses.flatMap(({ stroke }) => {
      const cover = drawings.get(stroke.shape);
      const outline = cover && !cover[left] !== !cover[right];
      return outline ? [...ownNames(shapes[stroke.shape]), ...stroke.names] : stroke.names;
    });
    const { curve, from, to, a, b, straight } = link;
    const sides = { left: zoneOf[left], right: zoneOf[right] };
    return [
      { curve, from, to, a, b, straight, ...sides, names: [...new Set(names)], stroke: link.uses[0].stroke },
    ];
  });

  const box = boxAround(visible.flatMap(({ a, b }) => [arrangement.points[a], arrangement.points[b]]));
  const local = (v: number): Point => [arrangement.points[v][0] - box[0], arrangement.points[v][1] - box[1]];
  let area = 0;
  for (const { a, b, left, right } of visible) {
    area += ((Number(left >= 0) - Number(right >= 0)) * cross(local(a), local(b))) / 2;
  }

  const points: Point[] = [];
  const numbers: number[] = new Array(arrangement.points.length);
  const keep = (v: number) => (numbers[v] ??= points.push(arrangement.points[v]) - 1);
  const edges = rejoin(visible, arrangement.points.length).map(({ stroke: _, ...edge }): Edge => {
    const [a, b] = [keep(edge.a), keep(edge.b)];
    return edge.straight
      ? { ...edge, a, b, curve: line(points[a], points[b]), from: 0, to: 1 }
      : { ...edge, a, b };
  });
  const contains = (point: Point) => zoneOf[faces.at(point)] >= 0;
  return { points, edges, zoneNames: zones.names, box, tolerance: near, area, contains };
}

/** The tolerance of the whole domain, which every shape must be much larger than. */
function commonTolerance(shapes: readonly Shape[], outlines: readonly Stroke[][]): number {
  const samples = outlines.map((strokes) => strokes.flatMap(samplePoints));
  const painted = boxAround(samples.filter((_, i) => !shapes[i].cut).flat());
  const noise = rounding(boxAround(samples.flat()));
  const near = Math.max(tolerance(painted), noise);
  shapes.forEach((shape, i) => {
    const box = boxAround(samples[i]);
    const size = extent(box);
    const where = `the ${nounOf(shape)} at ${showPoint(samples[i][0])}`;
    if (size === 0) throw shapeError(i, `${where} encloses no area`);
    // Tests on circles multiply four lengths, which must neither overflow nor underflow.
    if (size > 1e50 || size < 1e-50) {
      throw shapeError(
        i,
        `${where} measures ${showNumber(size, 3)}, which is out of range`,
        "Change the unit of length.",
      );
    }
    const width = Math.min(box[2] - box[0], box[3] - box[1]);
    // The finest detail of an ellipse is the radius of curvature at its tips.
    const detail = shape.kind === "ellipse" ? width ** 2 / size : shape.kind === "rectangle" ? width : size;
    if (detail < 100 * near || detail < 1000 * noise) {
      throw shapeError(
        i,
        `${where} is too small or too thin to be resolved beside ${near > noise ? "the whole domain" : "coordinates this large"}`,
        near > noise ? "Enlarge it or leave it out." : "Move the domain closer to the origin.",
      );
    }
  });
  return near;
}

/** Joins consecutive links of a stroke wherever nothing else meets them and nothing changes. */
function rejoin(links: readonly VisibleLink[], vertices: number): VisibleLink[] {
  const degree = new Int32Array(vertices);
  for (const { a, b } of links) for (const v of [a, b]) degree[v]++;
  const continues = (p: VisibleLink, q: VisibleLink) =>
    p.stroke === q.stroke && p.b === q.a && degree[p.b] === 2 && String(p.names) === String(q.names);

  const joined: VisibleLink[] = [];
  let first = 0;
  links.forEach((link, i) => {
    const { stroke } = link;
    const last = joined.length - 1;
    if (last >= 0 && continues(joined[last], link))
      joined[last] = { ...joined[last], b: link.b, to: link.to };
    else joined.push(link);
    if (links[i + 1]?.stroke === stroke) return;
    const tail = joined[joined.length - 1];
    if (stroke.periodic && first < joined.length - 1 && continues(tail, joined[first])) {
      joined[first] = { ...joined[first], a: tail.a, from: tail.from - (stroke.to - stroke.from) };
      joined.pop();
    }
    first = joined.length;
  });
  return joined;
}
