import { meshEdges } from "../../mesh/edges.js";
import type { Facet, Mesh } from "../../mesh/mesh.js";
import { facetMidpoint, facetVertices } from "../../mesh/select.js";

/** The nodes of elements, in the order that Gmsh and VTK share: corners, then the middles of the sides. */
export interface Nodes {
  /** If any edge is curved, all elements have the order 2. */
  readonly order: 1 | 2;
  /** x, y and z for each. */
  readonly points: Float64Array;
  ofCell(cell: number): number[];
  ofFacet(facet: Facet): number[];
}

export function nodesOf(mesh: Mesh): Nodes {
  const { dimension, cells, facets } = mesh;
  const vertices = mesh.points.length / dimension;
  const edges = facets.some(({ arc }) => arc) ? meshEdges(mesh) : undefined;
  const points = new Float64Array(3 * (vertices + (edges?.count ?? 0)));
  mesh.points.forEach((value, i) => {
    points[3 * Math.floor(i / dimension) + (i % dimension)] = value;
  });
  const corners = (cell: number) => [...cells.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1))];
  if (!edges) return { order: 1, points, ofCell: corners, ofFacet: (facet) => facetVertices(mesh, facet) };

  const middle = (cell: number, side: number) => vertices + edges.ofCell[3 * cell + side];
  edges.ofCell.forEach((edge, i) => {
    const [a, b] = [1, 2].map((step) => 3 * cells[i - (i % 3) + ((i + step) % 3)]);
    for (const axis of [0, 1])
      points[3 * (vertices + edge) + axis] = (points[a + axis] + points[b + axis]) / 2;
  });
  for (const facet of facets) points.set(facetMidpoint(mesh, facet), 3 * middle(facet.cell, facet.side));
  return {
    order: 2,
    points,
    ofCell: (cell) => [...corners(cell), middle(cell, 2), middle(cell, 0), middle(cell, 1)],
    ofFacet: (facet) => [...facetVertices(mesh, facet), middle(facet.cell, facet.side)],
  };
}
