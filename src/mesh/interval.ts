import { line } from "../geometry/arc.js";
import { type Box, boxAround, extent, rounding, showNumber } from "../geometry/box.js";
import type { Point } from "../geometry/curve.js";
import { nothingLeft, ownNames, type ShapeOf, shapeError, sideNames } from "../geometry/shape.js";
import { Zones } from "../geometry/zones.js";
import type { Facet, Mesh } from "./mesh.js";
import { MAX_CELLS, meshError, type Size, sizeFunction, tooManyCells } from "./size.js";
import { divide, partsFor } from "./spacing.js";
import { gridLine } from "./structured.js";

type Interval = ShapeOf<"interval">;

/** A stretch on which one shape is on top. */
interface Piece {
  readonly a: number;
  b: number;
  readonly shape: Interval;
}

const DEFAULT_CELLS = 64;

/** The points, in order, that must be vertices between a and b, in the zone with these names. */
export type Breaks = (a: number, b: number, zone: readonly string[]) => readonly number[];

/** Meshes normalised intervals, with `cells` equal cells from end to end, or else by `size`. A constant size heeds `breaks`. */
export function intervalMesh(
  shapes: readonly Interval[],
  size?: Size,
  cells?: number,
  breaks?: Breaks,
): Mesh {
  const painted = shapes.filter((shape) => !shape.cut);
  const box = boxAround(painted.flatMap(({ a, b }) => [a, b].map((x): Point => [x, 0])));
  const near = Math.max(1e-12 * extent(box), rounding(box));
  const thin = shapes.findIndex(({ a, b }) => b - a < 4 * near);
  if (thin >= 0) {
    throw shapeError(thin, `the interval at x = ${showNumber(shapes[thin].a)} is too short to be resolved`);
  }
  const pieces = visiblePieces(shapes, near, cells !== undefined);
  const inner = cells === undefined ? nodesBySize(pieces, box, size, breaks) : nodesOnGrid(pieces, cells);

  const count = inner.reduce((sum, nodes) => sum + nodes.length + 1, 0);
  if (count > MAX_CELLS) throw tooManyCells("size", count);
  const joined = (i: number) => i > 0 && i < pieces.length && pieces[i - 1].b === pieces[i].a;
  const points = new Float64Array(count + pieces.filter((_, i) => !joined(i)).length);
  const vertices = new Int32Array(2 * count);
  const zones = new Int32Array(count);
  const zoneTable = new Zones();
  const facets: Facet[] = [];
  const namesAt = (x: number) => [
    ...new Set(
      shapes.flatMap((shape) => [
        ...(Math.abs(shape.a - x) <= near ? sideNames(shape, "left") : []),
        ...(Math.abs(shape.b - x) <= near ? sideNames(shape, "right") : []),
      ]),
    ),
  ];
  let cell = 0;
  let vertex = -1;
  pieces.forEach(({ a, b, shape }, i) => {
    if (!joined(i)) {
      points[++vertex] = a;
      facets.push({ cell, side: 1, neighbour: -1, names: namesAt(a) });
    }
    const nodes = inner[i];
    zones.fill(zoneTable.of(ownNames(shape)), cell, cell + nodes.length + 1);
    for (let k = 0; k <= nodes.length; k++, cell++) {
      vertices[2 * cell] = vertex;
      vertices[2 * cell + 1] = ++vertex;
      points[vertex] = k < nodes.length ? nodes[k] : b;
    }
    facets.push({ cell: cell - 1, side: 0, neighbour: joined(i + 1) ? cell : -1, names: namesAt(b) });
  });
  return { dimension: 1, points, cells: vertices, zones, zoneNames: zoneTable.names, facets };
}

/** With `fuse`, neighbours of the same name make one piece. */
function visiblePieces(shapes: readonly Interval[], near: number, fuse: boolean): Piece[] {
  const marks = shapes
    .flatMap(({ a, b }) => [a, b])
    .sort((p, q) => p - q)
    .filter((x, i, all) => i === 0 || x - all[i - 1] > near);
  const pieces: Piece[] = [];
  for (let i = 1; i < marks.length; i++) {
    const [a, b] = [marks[i - 1], marks[i]];
    const shape = shapes.findLast((shape) => shape.a <= a + near && shape.b >= b - near);
    if (!shape || shape.cut) continue;
    const last = pieces.at(-1);
    if (last?.b === a && (last.shape === shape || (fuse && last.shape.name === shape.name))) last.b = b;
    else pieces.push({ a, b, shape });
  }
  if (pieces.length === 0) throw nothingLeft(shapes);
  return pieces;
}

function equalParts({ a, b }: Pick<Piece, "a" | "b">, parts: number): Float64Array {
  return new Float64Array(parts - 1).map((_, i) => a + ((b - a) * (i + 1)) / parts);
}

function nodesOnGrid(pieces: readonly Piece[], cells: number): Float64Array[] {
  if (cells > MAX_CELLS) throw tooManyCells("cells", cells);
  const lineAt = (x: number) => gridLine("x", x, pieces[0].a, pieces[pieces.length - 1].b, cells);
  return pieces.map((piece) => {
    const parts = lineAt(piece.b) - lineAt(piece.a);
    if (parts > 0) return equalParts(piece, parts);
    throw meshError(
      "cells",
      `the interval at x = ${showNumber(piece.a)} is shorter than a cell`,
      "Use mesh.size.",
    );
  });
}

function nodesBySize(
  pieces: readonly Piece[],
  box: Box,
  wanted?: Size,
  breaks?: Breaks,
): ArrayLike<number>[] {
  const length = pieces.reduce((sum, { a, b }) => sum + b - a, 0);
  const size = wanted ?? length / DEFAULT_CELLS;
  if (typeof size === "number") {
    if (length / size > MAX_CELLS) throw tooManyCells("size", length / size);
    const divided = (a: number, b: number) => equalParts({ a, b }, partsFor((b - a) / size));
    return pieces.map(({ a, b, shape }) => {
      if (!breaks) return divided(a, b);
      const marks = [a, ...breaks(a, b, ownNames(shape))];
      return marks.flatMap((from, i) => [from, ...divided(from, marks[i + 1] ?? b)]).slice(1);
    });
  }
  const sizeAt = sizeFunction(size, 1, 4 * rounding(box), length);
  const curve = line([0, 0], [1, 0]);
  let fewest = 0;
  return pieces.map((piece) => {
    const marks = [piece.a, ...equalParts(piece, 256), piece.b];
    const stretches = marks.slice(1).map((to, i) => ({ curve, from: marks[i], to, ceiling: Infinity }));
    for (const { from, to } of stretches) fewest += (to - from) / Math.max(sizeAt(from, 0), sizeAt(to, 0));
    if (fewest > MAX_CELLS) throw tooManyCells("size");
    return divide(stretches, ([x]) => sizeAt(x, 0)).at;
  });
}
