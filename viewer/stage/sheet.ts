import type { Lattice } from "../../src/film/film.js";
import { rangeOf } from "../../src/range.js";
import { Scale } from "./scale.js";
import type { Point } from "./scene.js";

/** Triangles over a rectangle of the plane: a 2D lattice, or a 1D run over x and t. */
export interface Sheet {
  readonly x: Scale;
  readonly y: Scale;
  /** Two fractions per point, of `x` and of `y`. */
  readonly points: Float32Array;
  readonly triangles: Int32Array;
  /** Pairs of points. */
  readonly outline: Int32Array;
  readonly edges: Int32Array;
  /** The extent, in fractions, of the cells beside the edge between two points. */
  cell(from: number, to: number): Point;
}

/** Remembers what is made from an object for as long as that object lives. */
export function memo<Key extends object, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new WeakMap<Key, Made>();
  return (key) => {
    const value = made.get(key) ?? make(key);
    made.set(key, value);
    return value;
  };
}

/** The range of each coordinate. */
export const boundsOf = memo(({ points, dimension }: Lattice) =>
  Array.from({ length: dimension }, (_, axis) => rangeOf(points, axis, dimension)),
);

export const sheetOf = memo((lattice: Lattice): Sheet => {
  const [x, y] = boundsOf(lattice).map((range) => new Scale(range));
  const points = new Float32Array(lattice.points.length);
  for (let i = 0; i < points.length; i++) points[i] = (i % 2 ? y : x).fraction(lattice.points[i]);
  return {
    x,
    y,
    points,
    triangles: lattice.pieces,
    outline: Int32Array.from(lattice.borders.flatMap(({ segments }) => Array.from(segments))),
    edges: lattice.edges,
    cell: (from, to) => [
      lattice.divisions * (points[2 * to] - points[2 * from]),
      lattice.divisions * (points[2 * to + 1] - points[2 * from + 1]),
    ],
  };
});

/** Writes three numbers per point: the sum of (area × gradient, area) over the triangles that meet there. */
export function sumSlopes({ points, triangles }: Sheet, data: Float32Array, sums: Float32Array): void {
  sums.fill(0);
  for (let t = 0; t < triangles.length; t += 3) {
    const a = triangles[t];
    const b = triangles[t + 1];
    const c = triangles[t + 2];
    const x1 = points[2 * b] - points[2 * a];
    const y1 = points[2 * b + 1] - points[2 * a + 1];
    const x2 = points[2 * c] - points[2 * a];
    const y2 = points[2 * c + 1] - points[2 * a + 1];
    const u1 = data[b] - data[a];
    const u2 = data[c] - data[a];
    for (let k = 0; k < 3; k++) {
      const at = 3 * triangles[t + k];
      sums[at] += u1 * y2 - u2 * y1;
      sums[at + 1] += u2 * x1 - u1 * x2;
      sums[at + 2] += x1 * y2 - x2 * y1;
    }
  }
}
