import type { Point } from "../geometry/curve.js";
import { fansOf } from "./fans.js";
import type { Facet, Mesh } from "./mesh.js";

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
  return fansOf(mesh, (facet) => conditions.has(facet)).flatMap(({ vertex, angles, walls: facets }) => {
    const angle = angles.reduce((a, b) => a + b);
    if (!facets || Math.abs(angle - Math.PI) < SMOOTH) return [];
    const walls = facets.map((facet) => conditions.get(facet));
    const point: Point = [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]];
    return { point, angle, mixed: walls[0] !== walls[1], walls };
  });
}
