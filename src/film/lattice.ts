import { Element } from "../fem/element.js";
import { divisionsFor } from "../fem/fineness.js";
import { LagrangeSpace, type Space } from "../fem/space.js";
import { meshEdges } from "../mesh/edges.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Applied } from "../solve/meshing.js";
import type { Border, Lattice } from "./film.js";

/** Interpolation on more equally spaced points than this magnifies the rounding of the stored values. */
const MAX_DEGREE = { 1: 10, 2: 8 };

/** Gives each zone its own copy of the points that it shares, so that a flux can jump there. */
function splitByZone({ dofs, nodes, size, width }: LagrangeSpace, { zones, dimension }: Mesh) {
  const owner = new Int32Array(size).fill(-1);
  const copies = new Map<string, number>();
  const originals: number[] = [];
  const split = dofs.map((point, i) => {
    const zone = zones[Math.floor(i / width)];
    if (owner[point] < 0) owner[point] = zone;
    if (owner[point] === zone) return point;
    const key = `${point} ${zone}`;
    const copy = copies.get(key) ?? size + originals.push(point) - 1;
    copies.set(key, copy);
    return copy;
  });
  const points = new Float64Array(nodes.length + dimension * originals.length);
  points.set(nodes);
  originals.forEach((point, i) => {
    points.set(nodes.subarray(dimension * point, dimension * (point + 1)), dimension * (size + i));
  });
  return { points, nodes: split };
}

/** Pairs of the element's nodes along a side. */
function segmentsOn(element: Element, side: number): number[] {
  const along = (node: number): number => element.indices[node][(side + 1) % 3];
  const nodes = element.onSide(side).sort((a, b) => along(b) - along(a));
  return nodes.length === 1 ? [nodes[0], nodes[0]] : nodes.slice(1).flatMap((node, i) => [nodes[i], node]);
}

function edgesOf(mesh: Mesh, element: Element, nodes: Int32Array): Int32Array {
  const { width, order } = element;
  if (mesh.dimension === 1)
    return new Int32Array(2 * mesh.cells.length).map((_, i) => nodes[(i >> 2) * width + ((i >> 1) & 1)]);
  const { count, ofCell } = meshEdges(mesh);
  const sides = [0, 1, 2].map((side) => segmentsOn(element, side));
  const edges = new Int32Array(2 * order * count);
  ofCell.forEach((edge, i) => {
    const [first, local] = [Math.floor(i / 3) * width, sides[i % 3]];
    for (let j = 0; j < local.length; j++) edges[2 * order * edge + j] = nodes[first + local[j]];
  });
  return edges;
}

function bordersOf(
  mesh: Mesh,
  element: Element,
  nodes: Int32Array,
  conditions: readonly Applied[],
): Border[] {
  const written = new Map(mesh.facets.map((facet) => [facet, [] as string[]]));
  for (const { facets, text } of conditions) for (const facet of facets) written.get(facet)?.push(text);
  const sides = [0, 1, 2].slice(0, mesh.dimension + 1).map((side) => segmentsOn(element, side));
  const borders = new Map<string, Omit<Border, "segments"> & { segments: number[] }>();
  for (const [{ cell, side, neighbour, names }, texts] of written) {
    const own = { names, conditions: texts, inner: neighbour >= 0 };
    const key = JSON.stringify(own);
    const border = borders.get(key) ?? { ...own, segments: [] };
    borders.set(key, border);
    border.segments.push(...sides[side].map((node) => nodes[cell * element.width + node]));
  }
  return [...borders.values()].map((border) => ({ ...border, segments: Int32Array.from(border.segments) }));
}

/** A lattice of about `wanted` pieces, or as many more as it takes to hold the functions of the space. */
export function latticeOf(space: Space, conditions: readonly Applied[], wanted: number): Lattice {
  const { geometry } = space;
  const { mesh, cellCount } = geometry;
  const { dimension, zones } = mesh;
  const [least, smooth] = [Math.max(1, space.order, geometry.element.order), divisionsFor(mesh, wanted)];
  const degree = smooth > MAX_DEGREE[dimension] ? least : Math.max(least, smooth);
  const divisions = degree * Math.max(1, Math.round(smooth / degree));
  const element = Element.of(dimension, divisions);
  const { points, nodes } = splitByZone(new LagrangeSpace(geometry, divisions, space.continuous), mesh);
  const local = element.pieces();
  const pieces = new Int32Array(cellCount * local.length).map(
    (_, i) => nodes[Math.floor(i / local.length) * element.width + local[i % local.length]],
  );
  const edges = edgesOf(mesh, element, nodes);
  const borders = bordersOf(mesh, element, nodes, conditions);
  return { dimension, points, divisions, degree, nodes, zones, pieces, edges, borders };
}
