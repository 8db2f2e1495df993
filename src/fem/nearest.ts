import { BoxTree } from "../geometry/box-tree.js";
import { CellMap } from "./cell-map.js";
import type { Geometry } from "./geometry.js";
import { CORNERS } from "./quadrature.js";

/** A point that is outside the reference cell by no more than this is inside. */
const ROUNDING = 1e-14;

/** Finds the cell that holds a point or is nearest to it, with no tolerance that depends on the domain. */
export class NearestCell {
  cell = 0;
  xi = 0;
  eta = 0;
  private distance = Infinity;
  private readonly map: CellMap;
  private readonly tree: BoxTree;
  private target: CellMap;

  /** A point further outside its cell than `reach`, in reference coordinates, is moved on to the cell. */
  constructor(
    private readonly geometry: Geometry,
    private readonly reach: number,
  ) {
    this.map = this.target = new CellMap(geometry);
    this.tree = new BoxTree(boxesOf(geometry));
  }

  /** Sets `cell`, `xi` and `eta` for the image of another map. The last cell found is tried first. */
  find(target: CellMap): this {
    this.target = target;
    this.distance = Infinity;
    this.consider(this.cell);
    const x = target.x0 + target.dx;
    const y = target.y0 + target.dy;
    for (let margin = 0; this.distance > 0; margin = this.distance) {
      const r = margin + Number.EPSILON * (Math.abs(x) + Math.abs(y));
      this.tree.search([x - r, y - r, x + r, y + r], this.consider);
      if (margin > 0) break;
    }
    return this;
  }

  private readonly consider = (cell: number): void => {
    if (this.distance === 0) return;
    const map = this.map.straight(cell, 0, 0);
    const x = this.target.x0 - map.x0 + this.target.dx;
    const y = this.target.y0 - map.y0 + this.target.dy;
    let xi = map.xiOf(x, y);
    let eta = map.etaOf(x, y);
    let miss = 0;
    if (this.geometry.curved[cell]) {
      // Newton's method, kept near the cell, where the map is one to one.
      for (let iteration = 0; iteration < 20; iteration++) {
        const outside = -Math.min(xi, eta, 1 - xi - eta);
        const limit = iteration === 0 ? -1e-3 : 0.25;
        if (outside > limit) {
          const shrink = (1 / 3 + limit) / (1 / 3 + outside);
          xi = 1 / 3 + shrink * (xi - 1 / 3);
          eta = 1 / 3 + shrink * (eta - 1 / 3);
        }
        map.move(cell, xi, eta);
        const dXi = map.xiOf(x - map.dx, y - map.dy);
        const dEta = map.etaOf(x - map.dx, y - map.dy);
        const step = Math.abs(dXi) + Math.abs(dEta);
        miss = step < 1e-9 ? 0 : Math.hypot(x - map.dx, y - map.dy);
        if (!(step < Infinity) || iteration === 19 || (outside > limit && iteration > 3)) break;
        xi += dXi;
        eta += dEta;
        if (miss === 0) break;
      }
    }
    const outside = -Math.min(xi, eta, 1 - xi - eta);
    if (outside <= ROUNDING) {
      this.offer(cell, xi, eta, miss);
      return;
    }
    for (let side = 0; side < 3; side++) {
      const a = CORNERS[side];
      const b = CORNERS[(side + 1) % 3];
      const tx = map.xXi * (b[0] - a[0]) + map.xEta * (b[1] - a[1]);
      const ty = map.yXi * (b[0] - a[0]) + map.yEta * (b[1] - a[1]);
      const px = map.xXi * (xi - a[0]) + map.xEta * (eta - a[1]);
      const py = map.yXi * (xi - a[0]) + map.yEta * (eta - a[1]);
      const s = Math.min(1, Math.max(0, (px * tx + py * ty) / (tx * tx + ty * ty)));
      const distance = miss + Math.sqrt((px - s * tx) ** 2 + (py - s * ty) ** 2);
      if (outside <= this.reach) this.offer(cell, xi, eta, distance);
      else this.offer(cell, a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1]), distance);
      if (this.geometry.mesh.dimension === 1) break;
    }
  };

  private offer(cell: number, xi: number, eta: number, distance: number): void {
    if (!(distance < this.distance)) return;
    this.cell = cell;
    this.xi = xi;
    this.eta = eta;
    this.distance = distance;
  }
}

function boxesOf({ mesh: { dimension, points, cells }, curved, cellCount }: Geometry): Float64Array {
  const boxes = new Float64Array(4 * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const nodes = curved[cell];
    for (let axis = 0; axis < dimension; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 0; i < (nodes ? nodes.length / 2 : dimension + 1); i++) {
        const c = nodes ? nodes[2 * i + axis] : points[dimension * cells[(dimension + 1) * cell + i] + axis];
        low = Math.min(low, c);
        high = Math.max(high, c);
      }
      // A parabola through three nodes passes them by at most an eighth of their range.
      const margin = nodes ? (high - low) / 8 : 0;
      boxes[4 * cell + axis] = low - margin;
      boxes[4 * cell + axis + 2] = high + margin;
    }
  }
  return boxes;
}
