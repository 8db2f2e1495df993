import { type Box, boxAround, rounding, showNumber } from "../geometry/box.js";
import type { Point } from "../geometry/curve.js";
import { nothingLeft, ownNames, type ShapeOf, sideNames } from "../geometry/shape.js";
import { Zones } from "../geometry/zones.js";
import type { Facet, Mesh } from "./mesh.js";
import { type Foresee, MAX_CELLS, meshError, tooManyCells } from "./size.js";

type Rectangle = ShapeOf<"rectangle">;

/** The number of the grid line at `value`, on a grid of n cells from a to b; -1 or n + 1 beyond its ends. */
export function gridLine(axis: "x" | "y", value: number, a: number, b: number, n: number): number {
  const noise = rounding([a, 0, b, 0]) / (b - a);
  if (4 * noise * n > 1)
    throw meshError("cells", "the cells are too small for the precision of the coordinates");
  const position = (value - a) / (b - a);
  const fits = (cells: number) => Math.abs(position - Math.round(position * cells) / cells) <= 1e-9 + noise;
  if (position < -1e-9 - noise) return -1;
  if (position > 1 + 1e-9 + noise) return n + 1;
  if (fits(n)) return Math.round(position * n);
  let period = 2;
  while (period <= 1000 && !fits(period)) period++;
  throw meshError(
    "cells",
    `with ${n} equal cells from ${axis} = ${showNumber(a)} to ${showNumber(b)}, the edge of a shape at ${axis} = ${showNumber(value)} falls inside a cell`,
    period <= 1000
      ? `Use a multiple of ${period} cells, or give mesh.size instead.`
      : "Give mesh.size instead.",
  );
}

/** A grid of squares, of which those with a negative `paint` are left out. */
interface Grid {
  readonly nx: number;
  readonly ny: number;
  /** The zone of each square, row by row. */
  readonly paint: Int32Array;
}

/**
 * Meshes normalised rectangles on a grid of nx by ny squares over their bounding box, each cut by its
 * rising diagonal. Vertices and squares are numbered row by row; a square's lower triangle comes first.
 */
export function structuredMesh(
  shapes: readonly Rectangle[],
  nx: number,
  ny: number,
  foresee?: Foresee,
): Mesh {
  if (2 * nx * ny > MAX_CELLS) throw tooManyCells("cells", 2 * nx * ny);
  foresee?.(2 * nx * ny);
  const box = boxAround(
    shapes.flatMap(({ cut, x0, y0, x1, y1 }): Point[] =>
      cut
        ? []
        : [
            [x0, y0],
            [x1, y1],
          ],
    ),
  );
  const column = (x: number) => gridLine("x", x, box[0], box[2], nx);
  const row = (y: number) => gridLine("y", y, box[1], box[3], ny);
  const spans = shapes.map(({ x0, y0, x1, y1 }): Box => {
    const outside = x1 < box[0] || y1 < box[1] || x0 > box[2] || y0 > box[3];
    return outside ? [-1, -1, -1, -1] : [column(x0), row(y0), column(x1), row(y1)];
  });

  const zoneTable = new Zones();
  const grid = { nx, ny, paint: new Int32Array(nx * ny).fill(-1) };
  shapes.forEach((shape, k) => {
    const [i0, j0, i1, j1] = spans[k];
    const zone = shape.cut ? -1 : zoneTable.of(ownNames(shape));
    for (let j = Math.max(j0, 0); j < Math.min(j1, ny); j++) {
      grid.paint.fill(zone, j * nx + Math.max(i0, 0), j * nx + Math.max(Math.min(i1, nx), 0));
    }
  });
  const shown = zoneTable.names.map((_, zone) => zone).filter((zone) => grid.paint.includes(zone));
  if (shown.length === 0) throw nothingLeft(shapes);
  if (shown.length < zoneTable.names.length) grid.paint = grid.paint.map((zone) => shown.indexOf(zone));

  const { firstCell, ...arrays } = triangulate(grid, box);
  const zoneNames = shown.map((zone) => zoneTable.names[zone]);
  return { dimension: 2, ...arrays, zoneNames, facets: gridFacets(grid, firstCell, shapes, spans) };
}

function triangulate({ nx, ny, paint }: Grid, [x0, y0, x1, y1]: Box) {
  const firstCell = new Int32Array(nx * ny);
  let count = 0;
  for (let k = 0; k < paint.length; k++) {
    firstCell[k] = paint[k] < 0 ? -1 : count;
    if (paint[k] >= 0) count += 2;
  }
  const cells = new Int32Array(3 * count);
  const zones = new Int32Array(count);
  const points = new Float64Array(2 * ((nx + 1) * (ny + 1) + nx * ny - count / 2));
  let vertex = -1;
  for (let j = 0; j <= ny; j++) {
    const y = j === ny ? y1 : y0 + ((y1 - y0) * j) / ny;
    for (let i = 0; i <= nx; i++) {
      // The lower triangles of the four squares round this node.
      const southWest = i > 0 && j > 0 ? firstCell[(j - 1) * nx + i - 1] : -1;
      const southEast = i < nx && j > 0 ? firstCell[(j - 1) * nx + i] : -1;
      const northWest = i > 0 && j < ny ? firstCell[j * nx + i - 1] : -1;
      const northEast = i < nx && j < ny ? firstCell[j * nx + i] : -1;
      const south = southWest >= 0 || southEast >= 0;
      const north = northWest >= 0 || northEast >= 0;
      const x = i === nx ? x1 : x0 + ((x1 - x0) * i) / nx;
      if (south) {
        points[2 * ++vertex] = x;
        points[2 * vertex + 1] = y;
        if (southWest >= 0) cells[3 * southWest + 2] = cells[3 * southWest + 4] = vertex;
        if (southEast >= 0) cells[3 * southEast + 5] = vertex;
      }
      if (!north) continue;
      // Squares that touch only at this node get a vertex each.
      if (!((southWest >= 0 && northWest >= 0) || (southEast >= 0 && northEast >= 0))) {
        points[2 * ++vertex] = x;
        points[2 * vertex + 1] = y;
      }
      if (northWest >= 0) cells[3 * northWest + 1] = vertex;
      if (northEast >= 0) {
        cells[3 * northEast] = cells[3 * northEast + 3] = vertex;
        zones[northEast] = zones[northEast + 1] = paint[j * nx + i];
      }
    }
  }
  return { points: points.subarray(0, 2 * vertex + 2), cells, zones, firstCell };
}

/** Zones can change only along the sides of the rectangles, whose grid lines `spans` gives. */
function gridFacets(
  grid: Grid,
  firstCell: Int32Array,
  shapes: readonly Rectangle[],
  spans: readonly Box[],
): Facet[] {
  const { nx, ny, paint } = grid;
  const facets = new Map<number, Facet>();
  const square = (i: number, j: number) => (i >= 0 && i < nx && j >= 0 && j < ny ? j * nx + i : -1);
  const zoneOf = (k: number) => (k < 0 ? -1 : paint[k]);
  /** The left or the bottom side of square (i, j). */
  const add = (i: number, j: number, vertical: boolean, names: readonly string[]) => {
    const here = square(i, j);
    const there = vertical ? square(i - 1, j) : square(i, j - 1);
    if (zoneOf(here) === zoneOf(there)) return;
    const near = zoneOf(here) < 0 ? -1 : firstCell[here] + (vertical ? 1 : 0);
    const far = zoneOf(there) < 0 ? -1 : firstCell[there] + (vertical ? 0 : 1);
    const [cell, side, neighbour] = near >= 0 ? [near, vertical ? 1 : 2, far] : [far, 0, -1];
    const earlier = facets.get(3 * cell + side)?.names;
    facets.set(3 * cell + side, {
      cell,
      side,
      neighbour,
      names: earlier ? [...new Set([...earlier, ...names])] : names,
    });
  };
  shapes.forEach((shape, k) => {
    const [i0, j0, i1, j1] = spans[k];
    const [left, right, bottom, top] = (["left", "right", "bottom", "top"] as const).map((side) =>
      sideNames(shape, side),
    );
    for (let j = j0; j < j1; j++) add(i0, j, true, left);
    for (let j = j0; j < j1; j++) add(i1, j, true, right);
    for (let i = i0; i < i1; i++) add(i, j0, false, bottom);
    for (let i = i0; i < i1; i++) add(i, j1, false, top);
  });
  return [...facets.values()];
}
