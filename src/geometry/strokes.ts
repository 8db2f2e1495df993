import { type Arc, distance, ellipse, line, pointOn } from "./arc.js";
import { showPoint } from "./box.js";
import type { Point } from "./curve.js";
import { type DrawingLine, ownNames, type Shape, shapeError, sideNames } from "./shape.js";

/** A smooth part of a shape's outline, with `from` < `to`. */
export interface Stroke extends Arc {
  /** The index of the shape, or -1 for a line that belongs to none. */
  readonly shape: number;
  /** In figures, the number of its loop, counted through all of them. */
  readonly loop?: number;
  readonly straight: boolean;
  /** The curve closes smoothly, and repeats itself beyond `to`. */
  readonly periodic?: boolean;
  readonly names: readonly string[];
}

/** The outline of a normalised shape. Except in a drawing, the strokes follow each other round loops. */
export function strokesOf(shape: Shape, index: number): Stroke[] {
  const segment = (a: Point, b: Point, names: readonly string[]): Stroke => {
    return { curve: line(a, b), from: 0, to: 1, shape: index, straight: true, names };
  };
  const drawn = (part: DrawingLine): Stroke => {
    if (!("curve" in part)) return segment(part.start, part.end, part.names);
    const { curve, from, to, names } = part;
    const rising = from < to ? part : { curve: { at: (s: number) => curve.at(-s) }, from: -from, to: -to };
    return { ...rising, shape: index, straight: false, names };
  };
  const own = ownNames(shape);
  switch (shape.kind) {
    case "interval":
    case "mesh":
      return [];
    case "rectangle": {
      const { x0, y0, x1, y1 } = shape;
      return [
        segment([x0, y0], [x1, y0], sideNames(shape, "bottom")),
        segment([x1, y0], [x1, y1], sideNames(shape, "right")),
        segment([x1, y1], [x0, y1], sideNames(shape, "top")),
        segment([x0, y1], [x0, y0], sideNames(shape, "left")),
      ];
    }
    case "circle":
    case "ellipse": {
      const [a, b] = shape.kind === "circle" ? [shape.radius, shape.radius] : [shape.a, shape.b];
      const curve = ellipse(shape.x, shape.y, a, b);
      return [{ curve, from: 0, to: 2 * Math.PI, shape: index, straight: false, periodic: true, names: own }];
    }
    case "polygon":
      return shape.points.map((p, i, points) => segment(p, points[(i + 1) % points.length], own));
    case "drawing":
      return shape.drawing.lines.map(drawn);
    case "figures":
      return shape.figures
        .flatMap((figure) => figure.loops)
        .flatMap((lines, loop) => lines.map((part) => ({ ...drawn(part), loop })));
  }
}

/** Refuses a gap in a loop of a figure, since winding numbers would then mean nothing. */
export function checkClosed(strokes: readonly Stroke[], tolerance: number): void {
  let first = 0;
  strokes.forEach((stroke, i) => {
    if (stroke.loop === undefined) return;
    if (strokes[first].loop !== stroke.loop) first = i;
    const next = strokes[strokes[i + 1]?.loop === stroke.loop ? i + 1 : first];
    const end = pointOn(stroke, 1);
    if (distance(end, pointOn(next, 0)) > tolerance)
      throw shapeError(stroke.shape, `the outline is open at ${showPoint(end)}`);
  });
}

/** Points that span nearly the same box as the stroke. */
export function samplePoints(stroke: Stroke): Point[] {
  const n = stroke.straight ? 1 : 16;
  return Array.from({ length: n + 1 }, (_, i) => pointOn(stroke, i / n));
}
