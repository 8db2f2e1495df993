import { Bernstein, type Spot } from "./bernstein.js";
import { Element } from "./element.js";
import { lobattoNodes, perElement, rowTimes } from "./lattice.js";
import type { LagrangeSpace } from "./space.js";

/** A lattice that is fine enough to show the hills of the element's polynomials. */
function latticeOf(element: Element) {
  const { dimension, order, width } = element;
  const fine = Element.of(dimension, order === 1 ? 1 : (dimension === 1 ? 4 : 2) * order + 2);
  const rule = lobattoNodes(fine);
  const [shapes] = element.tabulate(rule);
  const neighbours = fine.indices.map(([k, i, j]) =>
    fine.indices.flatMap(([c, a, b], q) =>
      Math.abs(a - i) + Math.abs(b - j) + Math.abs(c - k) === 2 ? [q] : [],
    ),
  );
  // The sum of the negative shape functions, with a margin for the places between the points.
  let overshoot = 0;
  for (let q = 0; q < rule.count; q++) {
    const row = shapes.subarray(q * width, (q + 1) * width);
    overshoot = Math.max(overshoot, -1.5 * row.reduce((sum, value) => sum + Math.min(0, value), 0));
  }
  return {
    points: rule.points,
    indices: fine.indices,
    spacing: 1 / fine.order,
    shapes,
    neighbours,
    overshoot,
  };
}

/** The function sign·u_h - level in one cell after another: its bounds, samples and local maxima. */
export class Relief {
  readonly lattice: ReturnType<typeof latticeOf>;
  readonly polynomial: Bernstein;
  /** The values at the lattice's points, after `sample`. */
  readonly samples: Float64Array;
  private readonly nodal: Float64Array;

  static readonly of = perElement((element) => new Relief(element));

  private constructor(element: Element) {
    this.lattice = latticeOf(element);
    this.polynomial = new Bernstein(element);
    this.samples = new Float64Array(this.lattice.indices.length);
    this.nodal = new Float64Array(element.width);
  }

  /**
   * Moves to a cell, unless its values cannot reach `least`. A cell whose nodal values differ only by their
   * rounding is taken to be flat.
   */
  load(
    { width, dofs }: LagrangeSpace,
    u: Float64Array,
    sign: number,
    level: number,
    cell: number,
    least: number,
  ): boolean {
    const { nodal } = this;
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < width; i++) {
      const value = sign * u[dofs[cell * width + i]] - level;
      nodal[i] = value;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    const flat = high - low <= 4 * Number.EPSILON * Math.abs(level);
    if (!(high + (flat ? 0 : this.lattice.overshoot * (high - low)) >= least)) return false;
    this.polynomial.set(nodal);
    return high >= least || this.polynomial.upper >= least;
  }

  sample(): void {
    const { samples, nodal } = this;
    for (let q = 0; q < samples.length; q++) samples[q] = rowTimes(this.lattice.shapes, q, nodal);
  }

  spot(q: number): Spot {
    return { xi: this.lattice.points[2 * q], eta: this.lattice.points[2 * q + 1], value: this.samples[q] };
  }

  /**
   * The local maximum, over the cell or over one side, that belongs to a sample. There is none if a
   * neighbour is higher, or if the hill is too gentle to reach `least` between the samples.
   */
  hilltop(q: number, least: number, side?: number): Spot | undefined {
    const { samples } = this;
    const { points, indices, neighbours, spacing } = this.lattice;
    let drop = 0;
    for (const other of neighbours[q]) {
      if (side !== undefined && indices[other][side] > 0) continue;
      if (samples[other] > samples[q]) return undefined;
    }
    // The nearest neighbour may lie just across the top, so the drop is measured two steps away too.
    for (const other of neighbours[q]) {
      drop = Math.max(drop, samples[q] - samples[other]);
      for (const next of neighbours[other]) drop = Math.max(drop, samples[q] - samples[next]);
    }
    if (samples[q] + drop / 4 < least) return undefined;
    return this.polynomial.climb(points[2 * q], points[2 * q + 1], spacing / 2, side);
  }

  /** The highest point of the cell, if it is above `least`. */
  top(least: number): Spot | undefined {
    this.sample();
    let best: Spot | undefined;
    for (let q = 0; q < this.samples.length; q++) {
      const top = this.hilltop(q, best?.value ?? least);
      if (top && top.value > (best?.value ?? least)) best = top;
    }
    return best;
  }
}
