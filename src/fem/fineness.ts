import type { Mesh } from "../mesh/mesh.js";

const MOST = 24;
/** For the sake of its large cells, a graded mesh gets up to so many times the pieces. */
const GRADED = 3;

/** Of a straight interval or triangle, up to a constant factor. */
export function measureOf(
  { dimension, points, cells }: Pick<Mesh, "dimension" | "points" | "cells">,
  cell: number,
): number {
  const first = (dimension + 1) * cell;
  const side = (to: number, axis: number): number =>
    points[dimension * cells[first + to] + axis] - points[dimension * cells[first] + axis];
  return Math.abs(dimension === 1 ? side(1, 0) : side(1, 0) * side(2, 1) - side(2, 0) * side(1, 1));
}

/** The parts into which to cut each edge, for a picture as smooth as one of `wanted` equal pieces. */
export function divisionsFor(mesh: Mesh, wanted: number): number {
  const { dimension, zones } = mesh;
  let [largest, sum] = [0, 0];
  for (let cell = 0; cell < zones.length; cell++) {
    const measure = measureOf(mesh, cell);
    [largest, sum] = [Math.max(largest, measure), sum + measure];
  }
  // The largest cell of an even mesh is up to twice the mean.
  const grading = Math.min(GRADED, Math.max(1, (largest * zones.length) / (2 * sum)));
  const divisions = Math.floor(((grading * wanted) / zones.length) ** (1 / dimension));
  return Math.max(1, Math.min(MOST, divisions));
}
