import type { Point } from "../geometry/curve.js";
import { meshEdges } from "./edges.js";
import type { Facet, Mesh } from "./mesh.js";
import { curvedCells, facetMidpoint, neighbourSide } from "./select.js";
import { bentLike, isSteep } from "./slivers.js";
import { quality } from "./triangle.js";

/**
 * Halves every edge, on its true curve. Old vertices keep their numbers, and the midpoint of edge e of
 * `meshEdges(mesh)` follows them as vertex e.
 *
 * Interval c becomes 2c (left) and 2c + 1 (right). Triangle c, with vertices v0, v1, v2 and the midpoints
 * m0, m1, m2 of the sides opposite them, becomes
 *
 *     4c: (v0, m2, m1)    4c + 1: (m2, v1, m0)    4c + 2: (m1, m0, v2)    4c + 3: (m0, m1, m2).
 *
 * So child i < 3 is its parent shrunk towards vertex i, and the last is its parent shrunk and turned by 180°.
 * In slivers between curves, inner edges are curved too; they are listed as facets without names.
 */
export function refineMesh(mesh: Mesh): Mesh {
  const children = 2 * mesh.dimension;
  const zones = new Int32Array(children * mesh.zones.length);
  for (let cell = 0; cell < zones.length; cell++) zones[cell] = mesh.zones[Math.floor(cell / children)];
  const parts = mesh.dimension === 1 ? refineIntervals(mesh) : refineTriangles(mesh);
  return { dimension: mesh.dimension, ...parts, zones, zoneNames: mesh.zoneNames };
}

type Parts = Pick<Mesh, "points" | "cells" | "facets">;

function refineIntervals(mesh: Mesh): Parts {
  const old = mesh.points.length;
  const points = new Float64Array(old + mesh.zones.length);
  points.set(mesh.points);
  const cells = new Int32Array(2 * mesh.cells.length);
  for (let c = 0; c < mesh.zones.length; c++) {
    cells[4 * c] = mesh.cells[2 * c];
    cells[4 * c + 1] = cells[4 * c + 2] = old + c;
    cells[4 * c + 3] = mesh.cells[2 * c + 1];
    points[old + c] = (points[cells[4 * c]] + points[cells[4 * c + 3]]) / 2;
  }
  const facets = mesh.facets.map(({ cell, side, neighbour, names }) => {
    return { cell: 2 * cell + 1 - side, side, neighbour: neighbour < 0 ? -1 : 2 * neighbour + side, names };
  });
  return { points, cells, facets };
}

function refineTriangles(mesh: Mesh): Parts {
  const { count, ofCell } = meshEdges(mesh);
  const old = mesh.points.length / 2;
  const points = new Float64Array(2 * (old + count));
  points.set(mesh.points);
  const cells = new Int32Array(4 * mesh.cells.length);
  for (let c = 0; c < mesh.zones.length; c++) {
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const k = (i + 2) % 3;
      const middle = old + ofCell[3 * c + i];
      const a = mesh.cells[3 * c + j];
      const b = mesh.cells[3 * c + k];
      points[2 * middle] = (points[2 * a] + points[2 * b]) / 2;
      points[2 * middle + 1] = (points[2 * a + 1] + points[2 * b + 1]) / 2;
      cells[12 * c + 4 * i] = mesh.cells[3 * c + i];
      cells[12 * c + 3 * j + k] = cells[12 * c + 3 * k + j] = cells[12 * c + 9 + i] = middle;
    }
  }

  const facets = mesh.facets.flatMap((facet) => {
    const { cell, side, neighbour, names, arc } = facet;
    if (arc) points.set(facetMidpoint(mesh, facet), 2 * (old + ofCell[3 * cell + side]));
    const across = neighbour < 0 ? -1 : neighbourSide(mesh, facet);
    return [1, 2].map((half): Facet => {
      const child = {
        cell: 4 * cell + ((side + half) % 3),
        side,
        neighbour: neighbour < 0 ? -1 : 4 * neighbour + ((across + 3 - half) % 3),
        names,
      };
      if (!arc) return child;
      const middle = arc.from + 0.5 * (arc.to - arc.from);
      return { ...child, arc: half === 1 ? { ...arc, to: middle } : { ...arc, from: middle } };
    });
  });
  return { points, cells, facets: facets.concat(bentMidlines(mesh, points, cells)) };
}

/**
 * In a sliver between curves, as at a point of tangency, straight edges between the midpoints would cross the
 * curves. There each inner edge bends like the side parallel to it, as under the quadratic map of the cell.
 */
function bentMidlines(mesh: Mesh, points: Float64Array, cells: Int32Array): Facet[] {
  const vertex = (v: number): Point => [points[2 * v], points[2 * v + 1]];
  const facets: Facet[] = [];
  for (const [cell, arcs] of curvedCells(mesh)) {
    const [a, b, c] = mesh.cells.subarray(3 * cell, 3 * cell + 3);
    if (!arcs.some((arc) => isSteep(arc, quality(points, a, b, c)))) continue;
    arcs.forEach((arc, side) => {
      if (!arc) return;
      const [p, q] = [1, 2].map((k) => vertex(cells[12 * cell + 3 * side + ((side + k) % 3)]));
      facets.push({
        cell: 4 * cell + side,
        side,
        neighbour: 4 * cell + 3,
        names: [],
        arc: bentLike(arc, p, q),
      });
    });
  }
  return facets;
}
