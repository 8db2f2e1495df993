import { meshEdges } from "../mesh/edges.js";
import { CellMap, ShapesAt } from "./cell-map.js";
import { onSide } from "./quadrature.js";
import type { LagrangeSpace } from "./space.js";

/** By order, the error that goes with a unit of h·[∂u/∂n]. */
const KINK = [0, 1 / 5, 1 / 12, 1 / 30];
/** The same for h²·[∂²u/∂n²] at order 2, where the jumps of ∂u/∂n cancel on a uniform mesh. */
const BEND = 1 / 64;

export interface Jumps {
  /** Whether each cell has an edge on which jumps are measured. */
  readonly covered: Uint8Array;
  /** Raises each cell's entry to the error that the jumps on its edges indicate. */
  raise(u: Float64Array, out: Float64Array): void;
}

/**
 * Error indicators for orders 1 to 3, from the jumps of normal derivatives (Kelly et al. 1983), with h the
 * cell's height over the edge. Facets are left out, since the solution itself may have a kink there.
 */
export function jumps(space: LagrangeSpace): Jumps {
  const { geometry, order, width, dofs } = space;
  const { dimension } = geometry.mesh;
  const slots = innerSides(space);
  const cells = slots.map((slot) => Math.floor(slot / (dimension + 1)));
  const places = dimension === 1 || order === 1 ? [0.5] : [0.2, 0.8];
  const rows = places.length + (order === 2 ? 1 : 0);
  // For each side of each edge: the weights of each derivative, and what turns its jump into an error.
  const weights = new Float64Array(slots.length * rows * width);
  const scales = new Float64Array(slots.length * rows);
  const covered = new Uint8Array(geometry.cellCount);
  const map = new CellMap(geometry);
  const shapes = new ShapesAt(space.element);

  /** Adds a multiple of the shape functions' derivatives in the direction (nx, ny) to a row. */
  const addSlopes = (row: number, cell: number, xi: number, eta: number, nx: number, ny: number): void => {
    map.move(cell, xi, eta);
    const { dXi, dEta } = shapes.move(xi, eta, true);
    const a = map.xiOf(nx, ny);
    const b = map.etaOf(nx, ny);
    for (let i = 0; i < width; i++) weights[row * width + i] += a * dXi[i] + b * dEta[i];
  };
  slots.forEach((slot, k) => {
    const cell = cells[k];
    const side = slot % (dimension + 1);
    const at = (s: number) => (dimension === 1 ? [1 - side, 0] : onSide(side, k % 2 ? 1 - s : s));
    covered[cell] = 1;
    // The gradient of the opposite vertex's barycentric coordinate is the inward normal over the height.
    map.straight(cell, 0, 0);
    const a = side === 0 ? -1 : 2 - side;
    const b = dimension === 1 ? 0 : side === 0 ? -1 : side - 1;
    const gx = a * map.xiOf(1, 0) + b * map.etaOf(1, 0);
    const gy = a * map.xiOf(0, 1) + b * map.etaOf(0, 1);
    const h = 1 / Math.sqrt(gx * gx + gy * gy);
    const [nx, ny] = [h * gx, h * gy];
    places.forEach((s, row) => {
      const [xi, eta] = at(s);
      addSlopes(k * rows + row, cell, xi, eta, nx, ny);
      scales[k * rows + row] = KINK[order] * h;
    });
    if (order !== 2) return;
    // The second derivative as a difference of first ones, with opposite signs on the two sides.
    const row = (k + 1) * rows - 1;
    const [xi, eta] = at(0.5);
    const step = h / 16;
    const factor = (k % 2 ? -1 : 1) / step;
    map.move(cell, xi, eta);
    const [dXi, dEta] = [step * map.xiOf(nx, ny), step * map.etaOf(nx, ny)];
    addSlopes(row, cell, xi + dXi, eta + dEta, factor * nx, factor * ny);
    addSlopes(row, cell, xi, eta, -factor * nx, -factor * ny);
    scales[row] = BEND * h * h;
  });

  const raise = (u: Float64Array, out: Float64Array): void => {
    for (let k = 0; k < cells.length; k += 2) {
      const p = cells[k];
      const q = cells[k + 1];
      const uP = u[dofs[p * width]];
      const uQ = u[dofs[q * width]];
      for (let row = k * rows; row < (k + 1) * rows; row++) {
        let jump = 0;
        for (let i = 1; i < width; i++) {
          jump += weights[row * width + i] * (u[dofs[p * width + i]] - uP);
          jump += weights[(row + rows) * width + i] * (u[dofs[q * width + i]] - uQ);
        }
        out[p] = Math.max(out[p], scales[row] * Math.abs(jump));
        out[q] = Math.max(out[q], scales[row + rows] * Math.abs(jump));
      }
    }
  };
  return { covered, raise };
}

/** Pairs of (dimension + 1) · cell + side, for the edges that are no facets; in 1D, for such vertices. */
function innerSides({ geometry: { mesh } }: LagrangeSpace): Int32Array {
  const { dimension, cells, facets } = mesh;
  const edges = dimension === 1 ? cells.map((_, slot) => cells[slot ^ 1]) : meshEdges(mesh).ofCell;
  const [UNSEEN, FACET] = [-1, -2];
  const seen = new Int32Array(cells.length).fill(UNSEEN);
  for (const { cell, side } of facets) seen[edges[(dimension + 1) * cell + side]] = FACET;
  const pairs: number[] = [];
  edges.forEach((edge, slot) => {
    if (seen[edge] === UNSEEN) seen[edge] = slot;
    else if (seen[edge] !== FACET) pairs.push(seen[edge], slot);
  });
  return Int32Array.from(pairs);
}
