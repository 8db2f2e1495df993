import { type Arc, foot, offset, reach } from "../geometry/arc.js";
import { type Box, boxAround, extent, rounding, tolerance } from "../geometry/box.js";
import { BoxTree } from "../geometry/box-tree.js";
import type { Point } from "../geometry/curve.js";
import type { Mesh } from "./mesh.js";
import { curvedCells, facetVertices } from "./select.js";

/** Building the index costs about as much as this many scans of all cells. */
const SCANS_BEFORE_INDEX = 24;

interface CurvedCell {
  /** By side, in the direction of the side. */
  readonly arcs: (Arc | undefined)[];
  /** How far the cell may stick out of its straight triangle. */
  readonly reach: number;
}

/** Finds the cell that holds a point of the closed domain, with its true curves and up to rounding. */
export class Locator {
  private readonly tolerance: number;
  private readonly curved = new Map<number, CurvedCell>();
  private scans = 0;
  private index?: BoxTree;

  constructor(private readonly mesh: Mesh) {
    const box = boxOf(mesh);
    this.tolerance = mesh.dimension === 1 ? Math.max(1e-12 * extent(box), rounding(box)) : tolerance(box);
    for (const [cell, arcs] of curvedCells(mesh)) {
      this.curved.set(cell, { arcs, reach: Math.max(...arcs.map((arc) => (arc ? reach(arc) : 0))) });
    }
  }

  /** The cell that holds the point, or -1. Of several, it is the one in which the point lies deepest. */
  find(x: number, y = 0): number {
    if (!Number.isFinite(x) || !Number.isFinite(y)) return -1;
    const point: Point = [x, this.mesh.dimension === 1 ? 0 : y];
    const near = this.tolerance;
    const box: Box = [x - near, point[1] - near, x + near, point[1] + near];
    let found = -1;
    let deepest = -near;
    const consider = (cell: number) => {
      const depth = this.depth(cell, point);
      if (depth > deepest || (depth === deepest && (found < 0 || cell < found)))
        [found, deepest] = [cell, depth];
    };
    if (this.scans++ < SCANS_BEFORE_INDEX) this.scan(box, consider);
    else {
      this.index ??= this.buildIndex();
      this.index.search(box, consider);
    }
    return found;
  }

  /** The distance of the point from the nearest side of the cell, negative outside. */
  private depth(cell: number, point: Point): number {
    const { dimension, points, cells } = this.mesh;
    if (dimension === 1)
      return Math.min(point[0] - points[cells[2 * cell]], points[cells[2 * cell + 1]] - point[0]);
    const arcs = this.curved.get(cell)?.arcs;
    let depth = Infinity;
    for (let side = 0; side < 3; side++) {
      const a = 2 * cells[3 * cell + ((side + 1) % 3)];
      const b = 2 * cells[3 * cell + ((side + 2) % 3)];
      const arc = arcs?.[side];
      const abreast = arc && foot(arc, point);
      const gap =
        abreast && abreast.along > 0 && abreast.along < 1
          ? abreast.gap
          : offset([points[a], points[a + 1]], [points[b], points[b + 1]], point);
      depth = Math.min(depth, gap);
    }
    return depth;
  }

  /** Visits the same cells as a search of the index. */
  private scan(box: Box, visit: (cell: number) => void): void {
    for (const cell of cellsMeeting(this.mesh, box)) visit(cell);
    const bounds = new Float64Array(4);
    for (const [cell, { reach }] of this.curved) {
      this.bound(cell, reach, bounds, 0);
      if (bounds[0] <= box[2] && bounds[1] <= box[3] && bounds[2] >= box[0] && bounds[3] >= box[1])
        visit(cell);
    }
  }

  private buildIndex(): BoxTree {
    const count = this.mesh.zones.length;
    const boxes = new Float64Array(4 * count);
    for (let cell = 0; cell < count; cell++) this.bound(cell, 0, boxes, 4 * cell);
    for (const [cell, { reach }] of this.curved) this.bound(cell, reach, boxes, 4 * cell);
    return new BoxTree(boxes);
  }

  /** Writes the cell's box, widened by the margin, to `out` from `at` on. */
  private bound(cell: number, margin: number, out: Float64Array, at: number): void {
    const { dimension, points, cells } = this.mesh;
    const first = (dimension + 1) * cell;
    for (let axis = 0; axis < dimension; axis++) {
      const p = points[dimension * cells[first] + axis];
      const q = points[dimension * cells[first + 1] + axis];
      const r = points[dimension * cells[first + dimension] + axis];
      out[at + axis] = Math.min(p, q, r) - margin;
      out[at + axis + 2] = Math.max(p, q, r) + margin;
    }
  }
}

/** The cells whose straight sides' box meets the given one. */
function cellsMeeting({ dimension, points, cells }: Mesh, [x0, y0, x1, y1]: Box): number[] {
  const found: number[] = [];
  for (let first = 0; first < cells.length; first += dimension + 1) {
    const a = dimension * cells[first];
    const b = dimension * cells[first + 1];
    const c = dimension * cells[first + dimension];
    if (misses(points[a], points[b], points[c], x0, x1)) continue;
    if (dimension === 1 || !misses(points[a + 1], points[b + 1], points[c + 1], y0, y1))
      found.push(first / (dimension + 1));
  }
  return found;
}

function misses(p: number, q: number, r: number, low: number, high: number): boolean {
  return p < low ? q < low && r < low : p > high && q > high && r > high;
}

/** The box round the vertices of the facets, which is that of the whole mesh; without facets, round all. */
function boxOf(mesh: Mesh): Box {
  const { dimension, points } = mesh;
  const vertices =
    mesh.facets.length > 0
      ? mesh.facets.map((facet) => facetVertices(mesh, facet)[0])
      : Array.from({ length: points.length / dimension }, (_, v) => v);
  return boxAround(
    vertices.map((v): Point => [points[dimension * v], dimension === 1 ? 0 : points[2 * v + 1]]),
  );
}
