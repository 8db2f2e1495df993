import { type Arc, pointOn } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import type { Facet, Mesh } from "./mesh.js";

/** `all` is the whole boundary. Another name means its facets on the boundary, or else those inside. */
export function facetsNamed(mesh: Mesh, name: string): Facet[] {
  if (name === "all") return mesh.facets.filter((facet) => facet.neighbour < 0);
  const named = mesh.facets.filter((facet) => facet.names.includes(name));
  const outer = named.filter((facet) => facet.neighbour < 0);
  return outer.length > 0 ? outer : named;
}

const byName = (a: string, b: string) => (a.replace(/\d+/g, padded) < b.replace(/\d+/g, padded) ? -1 : 1);
const padded = (digits: string) => digits.padStart(12, "0");

/** The names that select facets, in alphabetical order, without `all`. */
export function boundaryNames(mesh: Mesh): string[] {
  return [...new Set(mesh.facets.flatMap((facet) => facet.names))].sort(byName);
}

/** The names that select cells, in the order of the zones. */
export function regionNames(mesh: Mesh): string[] {
  return [...new Set(mesh.zoneNames.flat())];
}

/** One vertex in 1D; in 2D two, with the facet's cell on the left. */
export function facetVertices({ dimension, cells }: Mesh, { cell, side }: Facet): number[] {
  if (dimension === 1) return [cells[2 * cell + 1 - side]];
  return [cells[3 * cell + ((side + 1) % 3)], cells[3 * cell + ((side + 2) % 3)]];
}

/** The middle of a facet, on its true curve; y = 0 in 1D. */
export function facetMidpoint(mesh: Mesh, facet: Facet): Point {
  if (facet.arc) return pointOn(facet.arc, 0.5);
  const { points } = mesh;
  const [a, b] = facetVertices(mesh, facet);
  if (mesh.dimension === 1) return [points[a], 0];
  return [(points[2 * a] + points[2 * b]) / 2, (points[2 * a + 1] + points[2 * b + 1]) / 2];
}

/** The side number that an interior facet has in its neighbour. */
export function neighbourSide(mesh: Mesh, facet: Facet): number {
  const size = mesh.dimension + 1;
  const shared = facetVertices(mesh, facet);
  return mesh.cells
    .subarray(size * facet.neighbour, size * (facet.neighbour + 1))
    .findIndex((v) => !shared.includes(v));
}

/** The cells with a curved side, each with its arcs by side number and in the direction of the side. */
export function curvedCells(mesh: Mesh): Map<number, (Arc | undefined)[]> {
  const curved = new Map<number, (Arc | undefined)[]>();
  const bend = (cell: number, side: number, arc: Arc) => {
    curved.set(cell, (curved.get(cell) ?? [undefined, undefined, undefined]).with(side, arc));
  };
  for (const facet of mesh.facets) {
    const { cell, side, neighbour, arc } = facet;
    if (!arc) continue;
    bend(cell, side, arc);
    if (neighbour >= 0) bend(neighbour, neighbourSide(mesh, facet), { ...arc, from: arc.to, to: arc.from });
  }
  return curved;
}
