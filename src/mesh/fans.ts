import { type Arc, angleBetween, tangent } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import type { Facet, Mesh } from "./mesh.js";
import { curvedCells, facetVertices, neighbourSide } from "./select.js";

/** The triangles round a vertex, anticlockwise from one wall to the next, or all the way. */
export interface Fan {
  readonly vertex: number;
  readonly cells: readonly number[];
  /** Of each cell at the vertex, between the tangents. */
  readonly angles: readonly number[];
  /** The first and the last; absent if the fan closes. */
  readonly walls?: readonly [Facet, Facet];
  /** The positions in `cells` of those that begin at a facet that is no wall. */
  readonly lines: readonly number[];
}

/** The fans at the vertices of the facets. The walls are the boundary, and the inner facets that `isWall` names. */
export function fansOf(mesh: Mesh, isWall: (facet: Facet) => boolean): Fan[] {
  const { points, cells } = mesh;
  // Slot 3c + i is vertex i of cell c, and also the side that starts there.
  const turned = (slot: number, by: number): number => slot - (slot % 3) + ((slot + by) % 3);
  const [walls, lines] = [new Map<number, Facet>(), new Map<number, Facet>()];
  for (const facet of mesh.facets) {
    const { cell, side, neighbour } = facet;
    const kind = neighbour < 0 || isWall(facet) ? walls : lines;
    kind.set(turned(3 * cell + side, 1), facet);
    if (neighbour >= 0) kind.set(turned(3 * neighbour + neighbourSide(mesh, facet), 1), facet);
  }
  const onFacet = new Set(mesh.facets.flatMap((facet) => facetVertices(mesh, facet)));
  const key = (from: number, to: number): number => cells[from] * points.length + cells[to];
  const sides = new Map<number, number>();
  for (let slot = 0; slot < cells.length; slot++) {
    if (onFacet.has(cells[slot])) sides.set(key(slot, turned(slot, 1)), slot);
  }

  const curved = curvedCells(mesh);
  const arcOf = (slot: number): Arc | undefined => curved.get(Math.floor(slot / 3))?.[(slot + 2) % 3];
  const chord = (from: number, to: number): Point => [
    points[2 * cells[to]] - points[2 * cells[from]],
    points[2 * cells[to] + 1] - points[2 * cells[from] + 1],
  ];
  /** The angle from the chord of a side to its tangent at one end. */
  const bend = (slot: number, end: "from" | "to"): number => {
    const arc = arcOf(slot);
    return arc ? angleBetween(chord(slot, turned(slot, 1)), tangent(arc, arc[end])) : 0;
  };
  const angleAt = (slot: number): number =>
    angleBetween(chord(slot, turned(slot, 1)), chord(slot, turned(slot, 2))) -
    bend(slot, "from") +
    bend(turned(slot, 2), "to");

  const fans: Fan[] = [];
  const done = new Set<number>();
  for (const first of [...walls.keys(), ...lines.keys()]) {
    const vertex = cells[first];
    const opening = walls.get(first);
    if (!opening && done.has(vertex)) continue;
    done.add(vertex);
    const slots: number[] = [];
    let closing: Facet | undefined;
    for (let slot: number | undefined = first; slot !== undefined && slot !== slots[0] && !closing; ) {
      slots.push(slot);
      closing = walls.get(turned(slot, 2));
      slot = sides.get(key(slot, turned(slot, 2)));
    }
    fans.push({
      vertex,
      cells: slots.map((slot) => Math.floor(slot / 3)),
      angles: slots.map(angleAt),
      walls: opening && closing && [opening, closing],
      lines: slots.flatMap((slot, i) => (lines.has(slot) ? [i] : [])),
    });
  }
  return fans;
}
