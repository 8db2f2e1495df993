import { InputError } from "../errors.js";
import type { Arc } from "./arc.js";
import { showNumber } from "./box.js";
import type { Point } from "./curve.js";
import type { Mesh } from "./mesh.js";

/** A straight or curved line of a drawing, with the boundary names that it carries. */
export type DrawingLine = { readonly names: readonly string[] } & (
  | { readonly start: Point; readonly end: Point }
  | Arc
);

/** What a file reader gives: lines that may meet or cross anywhere. All that they enclose is filled. */
export interface Drawing {
  readonly lines: readonly DrawingLine[];
  /** Each point empties the face of the drawing in which it lies. */
  readonly holes: readonly Point[];
  /** Each point names the face in which it lies; of two in one face, the later wins. */
  readonly regions: readonly { readonly at: Point; readonly names: readonly string[] }[];
  /** Empties every face that has no point in `regions`. */
  readonly onlyRegions?: boolean;
}

/** Closed outlines that are filled together. */
export interface Figure {
  /** Each is a closed chain: a line ends where the next begins, and runs from `from` to `to`. */
  readonly loops: readonly (readonly DrawingLine[])[];
  /**
   * `nonzero` and `evenodd` fill by winding numbers, as in SVG. With `nested`, loops are alternately solid and hole;
   * with `rings`, the first is solid and the rest are holes. Those two take either sense, and refuse a loop that
   * crosses itself.
   */
  readonly rule: "nonzero" | "evenodd" | "nested" | "rings";
  /** Of the region that it paints. The names of its outline are on the lines. */
  readonly names: readonly string[];
  /** It erases the figures before it. */
  readonly cut?: boolean;
}

/** A part of a domain. Later shapes are painted over earlier ones. */
export type Shape = {
  /** Names the shape's outline, and what stays visible of the region that it paints. */
  name?: string;
  /** Removes the shape from those before it. */
  cut?: boolean;
  /** Multiplies the shape's coordinates. */
  scale?: number;
} & (
  | { kind: "interval"; a: number; b: number }
  | { kind: "rectangle"; x0: number; y0: number; x1: number; y1: number }
  | { kind: "circle"; x: number; y: number; radius: number }
  | { kind: "ellipse"; x: number; y: number; a: number; b: number }
  | { kind: "polygon"; points: readonly Point[] }
  | { kind: "drawing"; drawing: Drawing }
  /** Used as it is, or else turned into a drawing before the shapes are painted. */
  | { kind: "mesh"; mesh: Mesh }
  /** Painted over each other in order. Neighbouring parts with the same names fuse. */
  | { kind: "figures"; figures: readonly Figure[] }
);

export type ShapeOf<Kind extends Shape["kind"]> = Extract<Shape, { kind: Kind }>;

export function shapeError(index: number, cause: string, hint?: string): InputError {
  return new InputError(cause, { hint, place: { path: ["domain", index] } });
}

/** The error for a domain of which the cuts leave nothing. */
export function nothingLeft(shapes: readonly Shape[]): InputError {
  return shapeError(
    shapes.findLastIndex((shape) => shape.cut),
    "the cuts leave nothing of the domain",
    "A cut removes its shape from the shapes that are listed before it.",
  );
}

/** What a message calls the shape. */
export function nounOf(shape: Shape): string {
  return shape.kind === "figures" ? "outline" : shape.kind;
}

/** The region names that a shape paints. */
export function ownNames(shape: Shape): string[] {
  return shape.name === undefined ? [] : [shape.name];
}

/** The names of a side of a rectangle, or of an end of an interval. */
export function sideNames(shape: Shape, side: "left" | "right" | "bottom" | "top"): string[] {
  return shape.name === undefined ? [side] : [shape.name, side, `${shape.name}.${side}`];
}

/** Checks the shapes, applies their scales, and puts the corners of rectangles in order. */
export function normaliseShapes(shapes: readonly Shape[]): Shape[] {
  if (shapes.length === 0) throw new InputError("the domain has no shapes", { place: { path: ["domain"] } });
  const normal = shapes.map((shape, index) => {
    if ((shape.kind === "interval") !== (shapes[0].kind === "interval")) {
      throw shapeError(
        index,
        "the domain mixes intervals with two-dimensional shapes",
        "Use intervals only, or write a rectangle in place of the interval.",
      );
    }
    check(shape, index);
    return scaled(shape);
  });
  if (shapes.every((shape) => shape.cut)) throw nothingLeft(shapes);
  return normal;
}

function check(shape: Shape, index: number): void {
  const fail = (cause: string, hint?: string) => {
    throw shapeError(index, cause, hint);
  };
  const { scale = 1 } = shape;
  if (!(scale > 0 && scale < Infinity)) fail(`the scale must be a positive number, but it is ${scale}`);
  const values = numbersOf(shape);
  const wrong = values.find((value) => !Number.isFinite(value * scale));
  if (wrong !== undefined)
    fail(`the ${nounOf(shape)} has the coordinate ${wrong * scale}, which is not finite`);
  const shown = () => `the ${shape.kind} [${values.map((value) => showNumber(value)).join(", ")}]`;
  if (shape.kind === "interval" && !(shape.a < shape.b)) {
    fail(`${shown()} is empty`, "Write [a, b] with a < b.");
  } else if (shape.kind === "rectangle" && (shape.x0 === shape.x1 || shape.y0 === shape.y1)) {
    fail(
      `${shown()} has no ${shape.x0 === shape.x1 ? "width" : "height"}`,
      "Write two opposite corners: [x0, y0, x1, y1].",
    );
  } else if (shape.kind === "circle" && !(shape.radius > 0)) {
    fail(`${shown()} needs a positive radius`, "Write [x, y, radius].");
  } else if (shape.kind === "ellipse" && !(shape.a > 0 && shape.b > 0)) {
    fail(`${shown()} needs positive semi-axes`, "Write [x, y, a, b].");
  } else if (shape.kind === "polygon" && shape.points.length < 3) {
    fail(`a polygon needs at least three points, but this one has ${shape.points.length}`);
  } else if (shape.kind === "drawing" && shape.drawing.lines.length === 0) {
    fail("the drawing has no lines, so it encloses nothing");
  } else if (shape.kind === "figures" && values.length === 0) {
    fail("there is no outline, so nothing is enclosed");
  }
}

function numbersOf(shape: Shape): number[] {
  switch (shape.kind) {
    case "interval":
      return [shape.a, shape.b];
    case "rectangle":
      return [shape.x0, shape.y0, shape.x1, shape.y1];
    case "circle":
      return [shape.x, shape.y, shape.radius];
    case "ellipse":
      return [shape.x, shape.y, shape.a, shape.b];
    case "polygon":
      return shape.points.flat();
    case "mesh":
      return [shape.mesh.points.reduce((most, x) => Math.max(most, Math.abs(x)))];
    case "drawing":
      return shape.drawing.lines.flatMap(endsOf);
    case "figures":
      return shape.figures.flatMap(({ loops }) => loops.flat().flatMap(endsOf));
  }
}

function endsOf(line: DrawingLine): number[] {
  return "curve" in line
    ? [...line.curve.at(line.from), ...line.curve.at(line.to)]
    : [...line.start, ...line.end];
}

function scaled({ scale: k = 1, ...shape }: Shape): Shape {
  const point = ([x, y]: Point): Point => [k * x, k * y];
  const scaledLine = (line: DrawingLine): DrawingLine => {
    if (k === 1) return line;
    return "curve" in line
      ? { ...line, curve: { at: (s: number) => point(line.curve.at(s)) } }
      : { ...line, start: point(line.start), end: point(line.end) };
  };
  switch (shape.kind) {
    case "interval":
      return { ...shape, a: k * shape.a, b: k * shape.b };
    case "rectangle": {
      const [x0, y0] = point([Math.min(shape.x0, shape.x1), Math.min(shape.y0, shape.y1)]);
      const [x1, y1] = point([Math.max(shape.x0, shape.x1), Math.max(shape.y0, shape.y1)]);
      return { ...shape, x0, y0, x1, y1 };
    }
    case "circle":
      return { ...shape, x: k * shape.x, y: k * shape.y, radius: k * shape.radius };
    case "ellipse":
      return { ...shape, x: k * shape.x, y: k * shape.y, a: k * shape.a, b: k * shape.b };
    case "polygon":
      return { ...shape, points: shape.points.map(point) };
    case "mesh":
      return { ...shape, scale: k };
    case "drawing": {
      const { lines, holes, regions } = shape.drawing;
      const drawing: Drawing = {
        ...shape.drawing,
        lines: lines.map(scaledLine),
        holes: holes.map(point),
        regions: regions.map((region) => ({ ...region, at: point(region.at) })),
      };
      return { ...shape, drawing };
    }
    case "figures": {
      const figures = shape.figures.map((figure) => {
        return { ...figure, loops: figure.loops.map((loop) => loop.map(scaledLine)) };
      });
      return { ...shape, figures };
    }
  }
}
