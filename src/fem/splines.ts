import type { Facet } from "../mesh/mesh.js";
import type { Geometry, Points } from "./geometry.js";
import { type Operator, ShapeBuffers, type Space } from "./space.js";

/** The condition ∂v/∂n + ratio · v = 0 at an end of a piece; an infinite ratio means v = 0. */
export interface SplineEnd {
  readonly facet: Facet;
  readonly ratio: number;
}

/** An end with the unknown that lifts its condition: that unknown is `scale` times the left side. */
export interface LiftedEnd extends SplineEnd {
  readonly dof: number;
  readonly scale: number;
}

/** A derivative of the Bernstein polynomials of a degree, at s. */
function bernstein(degree: number, derivative: number, s: number, out: Float64Array): void {
  out.fill(0)[0] = 1;
  for (let n = 1; n <= degree; n++) {
    const [rising, falling] = n <= degree - derivative ? [s, 1 - s] : [n, -n];
    for (let i = n; i >= 0; i--) out[i] = falling * out[i] + (i > 0 ? rising * out[i - 1] : 0);
  }
}

/**
 * C¹ piecewise polynomials on intervals, in the basis of B-splines, whose coefficients are near the values. The
 * unknowns of a cell are its inner Bernstein coefficients; an outer one is a mean of its two neighbours.
 */
export class SplineSpace implements Space {
  readonly continuous = true;
  readonly width: number;
  readonly size: number;
  readonly dofs: Int32Array;
  readonly nodes: Float64Array;
  /** Empty unless the space is lifted. */
  readonly ends: LiftedEnd[] = [];
  /** For the left and the right outer coefficient of each cell: the shares of the unknown beyond it and within. */
  private readonly shares: Float64Array;
  private readonly buffers = new ShapeBuffers();
  private readonly polynomials: Float64Array;

  /**
   * @param ends All ends of the mesh. The splines obey their conditions.
   * @param lifted Each end gets one more spline, which breaks its condition. Those of slopes are numbered last.
   */
  constructor(
    readonly geometry: Geometry,
    readonly order: number,
    ends: readonly SplineEnd[],
    lifted: boolean,
  ) {
    const { cellCount } = geometry;
    const { points, cells } = geometry.mesh;
    const length = (cell: number): number => points[cells[2 * cell + 1]] - points[cells[2 * cell]];
    const width = order + 1;
    this.width = width;
    this.polynomials = new Float64Array(width);
    this.size = cellCount * (order - 1) + (lifted ? ends.length : 0);
    this.dofs = new Int32Array(cellCount * width);
    this.nodes = new Float64Array(this.size);
    this.shares = new Float64Array(4 * cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      const first = cell * (order - 1) - 1;
      for (let i = 0; i < width; i++) this.dofs[cell * width + i] = first + i;
      for (let i = 1; i < order; i++)
        this.nodes[first + i] = points[cells[2 * cell]] + (i / order) * length(cell);
      [cell - 1, cell + 1].forEach((next, hand) => {
        const beyond = length(cell) / (length(cell) + length(next));
        this.shares.set([beyond, 1 - beyond], 4 * cell + 2 * hand);
      });
    }
    let [values, slopes] = [cellCount * (order - 1), this.size];
    for (const end of ends) {
      const { cell, side } = end.facet;
      const [outer, inner] = side === 1 ? [0, 1] : [order, order - 1];
      // ∂v/∂n is (outer - inner) · order/length.
      const steepness = order / length(cell);
      this.shares.set([Number(lifted), steepness / (steepness + end.ratio)], 4 * cell + 2 * (1 - side));
      const held = end.ratio === Number.POSITIVE_INFINITY;
      const dof = lifted ? (held ? values++ : --slopes) : this.dofs[cell * width + inner];
      this.dofs[cell * width + outer] = dof;
      if (!lifted) continue;
      this.nodes[dof] = points[cells[2 * cell + 1 - side]];
      this.ends.push({ ...end, dof, scale: held ? 1 : 1 / (steepness + end.ratio) });
    }
  }

  shapes(points: Points, operator: Operator): Float64Array {
    const { order, width, polynomials: b, shares } = this;
    const out = this.buffers.of(operator, points.count * width);
    const derivative = operator === "value" ? 0 : operator === "dx" ? 1 : 2;
    const scale = points.inverse[0] ** derivative;
    const at = 4 * points.cell;
    for (let q = 0; q < points.count; q++) {
      bernstein(order, derivative, points.rule.points[2 * q], b);
      b[1] += shares[at + 1] * b[0];
      b[order - 1] += shares[at + 3] * b[order];
      b[0] *= shares[at];
      b[order] *= shares[at + 2];
      for (let i = 0; i < width; i++) out[q * width + i] = scale * b[i];
    }
    return out;
  }
}
