import { factorial } from "../formula/special.js";
import { Element } from "./element.js";
import { leftDivided, perElement, rowTimes } from "./lattice.js";

/** A point of the reference cell, with a polynomial's value there. */
export interface Spot {
  readonly xi: number;
  readonly eta: number;
  readonly value: number;
}

/** The matrix from nodal values to Bernstein coefficients. The degree is at least 2, for the Hessian's sake. */
const bernsteinForm = perElement((element) => {
  const degree = Math.max(2, element.order);
  const { indices, nodes, width } = Element.of(element.dimension, degree);
  const values = indices.flatMap((node) =>
    indices.map((powers) =>
      powers.reduce((product, m, d) => (product * (node[d] / degree) ** m) / factorial(m), factorial(degree)),
    ),
  );
  const matrix = leftDivided(width, Float64Array.from(values), element.tabulate(nodes)[0]);
  return { degree, matrix, places: Int32Array.from(indices, ([, i, j]) => j * (degree + 1) + i) };
});

/** A polynomial on the reference cell in Bernstein form, whose coefficients bound it (Farin 1986). */
export class Bernstein {
  /** Bounds on the values. */
  lower = 0;
  upper = 0;
  private readonly form: ReturnType<typeof bernsteinForm>;
  private readonly coefficients: Float64Array;
  private readonly work: Float64Array;
  /** The derivatives by ξ, η, ξξ, ξη and ηη at the last point evaluated. */
  private readonly slopes = new Float64Array(5);

  constructor(private readonly element: Element) {
    this.form = bernsteinForm(element);
    [this.coefficients, this.work] = [0, 1].map(
      () => new Float64Array((this.form.degree + 1) ** element.dimension),
    );
  }

  /** Becomes the polynomial with these values at the element's nodes. */
  set(nodal: Float64Array): void {
    const { matrix, places } = this.form;
    this.lower = Infinity;
    this.upper = -Infinity;
    for (let row = 0; row < places.length; row++) {
      const coefficient = rowTimes(matrix, row, nodal);
      this.coefficients[places[row]] = coefficient;
      this.lower = Math.min(this.lower, coefficient);
      this.upper = Math.max(this.upper, coefficient);
    }
  }

  /** By de Casteljau's algorithm, whose last two stages hold the derivatives. */
  at(xi: number, eta: number): number {
    const { work: b, slopes } = this;
    const { degree } = this.form;
    const flat = this.element.dimension === 1;
    const up = flat ? 0 : degree + 1;
    const rest = 1 - xi - eta;
    b.set(this.coefficients);
    for (let n = degree; n > 0; n--) {
      if (n === 2) {
        slopes[2] = degree * (degree - 1) * (b[2] - 2 * b[1] + b[0]);
        slopes[3] = degree * (degree - 1) * (b[up + 1] - b[up] - b[1] + b[0]);
        slopes[4] = degree * (degree - 1) * (b[2 * up] - 2 * b[up] + b[0]);
      } else if (n === 1) {
        slopes[0] = degree * (b[1] - b[0]);
        slopes[1] = degree * (b[up] - b[0]);
      }
      for (let j = 0; j < (flat ? 1 : n); j++) {
        for (let k = j * up; k < j * up + n - j; k++) b[k] = rest * b[k] + xi * b[k + 1] + eta * b[k + up];
      }
    }
    return b[0];
  }

  /**
   * Climbs to a local maximum over the closed cell, or over one side, by Newton's method in a trust region.
   * The region is the triangle in which no barycentric coordinate falls by more than `radius`, or below 0.
   */
  climb(xi: number, eta: number, radius: number, side = this.element.dimension === 1 ? 2 : -1): Spot {
    const noise = 1e-14 * Math.max(this.upper, -this.lower);
    const model = new Float64Array(5);
    let value = this.at(xi, eta);
    model.set(this.slopes);
    for (let iteration = 0; iteration < 100 && radius > 1e-10; iteration++) {
      const room = [1 - xi - eta, xi, eta].map((lambda) => Math.max(0, Math.min(lambda, radius)));
      const step = bestStep(model, room, side);
      if (!(step.value > 0)) break;
      const next = this.at(xi + step.xi, eta + step.eta);
      if (next - value < 0.1 * step.value - noise) {
        radius = Math.min(radius, Math.abs(step.xi) + Math.abs(step.eta)) / 4;
        continue;
      }
      xi += step.xi;
      eta += step.eta;
      value = next;
      model.set(this.slopes);
      if (step.value <= noise) break;
    }
    return { xi, eta, value };
  }
}

/** Maximises a quadratic that is 0 at the origin over a triangle round it, or over one side of that. */
function bestStep(model: Float64Array, room: readonly number[], only: number): Spot {
  const [gx, gy, xx, xy, yy] = model;
  const spot = (x: number, y: number): Spot => {
    return { xi: x, eta: y, value: gx * x + gy * y + (xx * x * x + yy * y * y) / 2 + xy * x * y };
  };
  const determinant = xx * yy - xy * xy;
  if (only < 0 && xx < 0 && determinant > 0) {
    const top = spot((xy * gy - yy * gx) / determinant, (xy * gx - xx * gy) / determinant);
    if (top.xi >= -room[1] && top.eta >= -room[2] && top.xi + top.eta <= room[0]) return top;
  }
  const xs = [-room[1], room[0] + room[2], -room[1]];
  const ys = [-room[2], -room[2], room[0] + room[1]];
  let best = spot(0, 0);
  for (let side = 0; side < 3; side++) {
    if (only >= 0 && side !== only) continue;
    const x = xs[(side + 1) % 3];
    const y = ys[(side + 1) % 3];
    const tx = xs[(side + 2) % 3] - x;
    const ty = ys[(side + 2) % 3] - y;
    const slope = (gx + xx * x + xy * y) * tx + (gy + xy * x + yy * y) * ty;
    const bend = xx * tx * tx + 2 * xy * tx * ty + yy * ty * ty;
    const s = bend < 0 ? Math.min(1, Math.max(0, -slope / bend)) : slope + bend / 2 > 0 ? 1 : 0;
    const top = spot(x + s * tx, y + s * ty);
    if (top.value > best.value) best = top;
  }
  return best;
}
