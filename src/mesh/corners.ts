import { type Arc, angleBetween, tangent } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import type { Facet, Mesh } from "./mesh.js";
import { curvedCells, neighbourSide } from "./select.js";

/** A place where two walls meet at an angle. */
export interface Corner {
  readonly point: Point;
  /** Between the tangents, through the domain; 2π at the free end of a line. */
  readonly angle: number;
  /** Whether the two walls have different conditions. */
  readonly mixed: boolean;
  /** The numbers of their conditions. */
  readonly walls: readonly (number | undefined)[];
}

/** Walls that turn by less than this are smooth. */
const SMOOTH = 1e-3;

export const isReentrant = ({ angle }: Corner): boolean => angle > Math.PI;

/**
 * The corners of a mesh of triangles. Its walls are the boundary, and the inner facets that have a condition.
 * `conditions` tells conditions apart by number.
 */
export function cornersOf(mesh: Mesh, conditions: ReadonlyMap<Facet, number>): Corner[] {
  const { points, cells } = mesh;
  // Slot 3c + i is vertex i of cell c, and also the side that starts there.
  const turned = (slot: number, by: number) => slot - (slot % 3) + ((slot + by) % 3);
  const walls = new Map<number, number | undefined>();
  for (const facet of mesh.facets) {
    const { cell, side, neighbour } = facet;
    if (neighbour >= 0 && !conditions.has(facet)) continue;
    walls.set(turned(3 * cell + side, 1), conditions.get(facet));
    if (neighbour >= 0)
      walls.set(turned(3 * neighbour + neighbourSide(mesh, facet), 1), conditions.get(facet));
  }
  const onWall = new Set([...walls.keys()].map((slot) => cells[slot]));
  const key = (from: number, to: number) => cells[from] * points.length + cells[to];
  const sides = new Map<number, number>();
  for (let slot = 0; slot < cells.length; slot++) {
    if (onWall.has(cells[slot])) sides.set(key(slot, turned(slot, 1)), slot);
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

  const corners: Corner[] = [];
  for (const [first, condition] of walls) {
    // Anticlockwise round the start of the wall, to the wall that ends there.
    let angle = -bend(first, "from");
    let last = first;
    for (let slot: number | undefined = first; slot !== undefined; ) {
      last = turned(slot, 2);
      angle += angleBetween(chord(slot, turned(slot, 1)), chord(slot, last));
      slot = walls.has(last) ? undefined : sides.get(key(slot, last));
    }
    angle += bend(last, "to");
    if (Math.abs(angle - Math.PI) < SMOOTH) continue;
    const point: Point = [points[2 * cells[first]], points[2 * cells[first] + 1]];
    corners.push({ point, angle, mixed: walls.get(last) !== condition, walls: [condition, walls.get(last)] });
  }
  return corners;
}
