import type { Element } from "./element.js";
import type { Geometry } from "./geometry.js";

/** The shape functions of an element at one point after another, without allocation. */
export class ShapesAt {
  readonly value: Float64Array;
  readonly dXi: Float64Array;
  readonly dEta: Float64Array;
  /** Silvester's factors R_m(λ), for each barycentric coordinate in turn, and their derivatives. */
  private readonly factors: Float64Array;
  private readonly slopes: Float64Array;
  /** Where each node's three factors are. */
  private readonly places: Int32Array;

  constructor(private readonly element: Element) {
    const { width, order, indices } = element;
    [this.value, this.dXi, this.dEta] = [0, 1, 2].map(() => new Float64Array(width));
    [this.factors, this.slopes] = [0, 1].map(() => new Float64Array(3 * (order + 1)));
    this.places = Int32Array.from(indices.flatMap((index) => index.map((m, d) => d * (order + 1) + m)));
  }

  /** Sets `value`, and with `derivatives` also `dXi` and `dEta`. */
  move(xi: number, eta: number, derivatives = false): this {
    const { factors: r, slopes: s, places, value } = this;
    const { order } = this.element;
    for (let d = 0; d < 3; d++) {
      const scaled = order * (d === 0 ? 1 - xi - eta : d === 1 ? xi : eta);
      r[d * (order + 1)] = 1;
      for (let m = 0, at = d * (order + 1); m < order; m++, at++) {
        r[at + 1] = (r[at] * (scaled - m)) / (m + 1);
        if (derivatives) s[at + 1] = (s[at] * (scaled - m) + r[at] * order) / (m + 1);
      }
    }
    for (let i = 0; i < value.length; i++) {
      const a = places[3 * i];
      const b = places[3 * i + 1];
      const c = places[3 * i + 2];
      value[i] = r[a] * r[b] * r[c];
      if (!derivatives) continue;
      this.dXi[i] = (r[a] * s[b] - s[a] * r[b]) * r[c];
      this.dEta[i] = (r[a] * s[c] - s[a] * r[c]) * r[b];
    }
    return this;
  }
}

/**
 * A cell's map at one point. The image is kept as the cell's first vertex plus an offset, which has its full
 * relative precision however small the cell is. An interval is mapped as a triangle with y = η.
 */
export class CellMap {
  x0 = 0;
  y0 = 0;
  dx = 0;
  dy = 0;
  xXi = 1;
  xEta = 0;
  yXi = 0;
  yEta = 1;
  private readonly shapes: ShapesAt;

  constructor(private readonly geometry: Geometry) {
    this.shapes = new ShapesAt(geometry.element);
  }

  move(cell: number, xi: number, eta: number): this {
    this.straight(cell, xi, eta);
    const nodes = this.geometry.curved[cell];
    if (!nodes) return this;
    const { value, dXi, dEta } = this.shapes.move(xi, eta, true);
    this.dx = this.dy = this.xXi = this.xEta = this.yXi = this.yEta = 0;
    for (let i = 1; i < value.length; i++) {
      const x = nodes[2 * i] - this.x0;
      const y = nodes[2 * i + 1] - this.y0;
      this.dx += value[i] * x;
      this.dy += value[i] * y;
      this.xXi += dXi[i] * x;
      this.xEta += dEta[i] * x;
      this.yXi += dXi[i] * y;
      this.yEta += dEta[i] * y;
    }
    return this;
  }

  /** The affine map with the same vertices. */
  straight(cell: number, xi: number, eta: number): this {
    const { dimension, points, cells } = this.geometry.mesh;
    const a = dimension * cells[(dimension + 1) * cell];
    const b = dimension * cells[(dimension + 1) * cell + 1];
    this.x0 = points[a];
    this.xXi = points[b] - points[a];
    if (dimension === 2) {
      const c = 2 * cells[3 * cell + 2];
      this.y0 = points[a + 1];
      this.yXi = points[b + 1] - points[a + 1];
      this.xEta = points[c] - points[a];
      this.yEta = points[c + 1] - points[a + 1];
    }
    this.dx = xi * this.xXi + eta * this.xEta;
    this.dy = xi * this.yXi + eta * this.yEta;
    return this;
  }

  get determinant(): number {
    return this.xXi * this.yEta - this.xEta * this.yXi;
  }

  /** The ξ-component of the vector that the derivative takes to (x, y). */
  xiOf(x: number, y: number): number {
    return (this.yEta * x - this.xEta * y) / this.determinant;
  }

  etaOf(x: number, y: number): number {
    return (this.xXi * y - this.yXi * x) / this.determinant;
  }

  /** The image, with `dimension` coordinates. */
  point(): number[] {
    const x = this.x0 + this.dx;
    return this.geometry.mesh.dimension === 1 ? [x] : [x, this.y0 + this.dy];
  }
}
