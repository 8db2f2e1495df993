import { Rule } from "./quadrature.js";

/** The Lagrange element Pk on equally spaced nodes: vertices, then the sides in turn, then the interior. */
export class Element {
  /** Each node's barycentric coordinates, times the order. */
  readonly indices: (readonly [number, number, number])[] = [];
  readonly nodes: Rule;

  private constructor(
    readonly dimension: 1 | 2,
    readonly order: number,
  ) {
    const { indices } = this;
    const k = order;
    if (k === 0) indices.push([0, 0, 0]);
    else indices.push([k, 0, 0], [0, k, 0]);
    if (dimension === 1) for (let m = 1; m < k; m++) indices.push([k - m, m, 0]);
    else if (k > 0) {
      indices.push([0, 0, k]);
      for (let m = 1; m < k; m++) indices.push([0, k - m, m]);
      for (let m = 1; m < k; m++) indices.push([m, 0, k - m]);
      for (let m = 1; m < k; m++) indices.push([k - m, m, 0]);
      for (let j = 1; j < k; j++) for (let i = 1; i + j < k; i++) indices.push([k - i - j, i, j]);
    }
    const middle = dimension === 1 ? [1 / 2, 0] : [1 / 3, 1 / 3];
    this.nodes = new Rule(
      k === 0 ? middle : indices.flatMap(([, i, j]) => [i / k, j / k]),
      indices.map(() => 0),
    );
  }

  private static readonly made: Element[] = [];

  static of(dimension: 1 | 2, order: number): Element {
    Element.made[2 * order + dimension] ??= new Element(dimension, order);
    return Element.made[2 * order + dimension];
  }

  /** The number of nodes. */
  get width(): number {
    return this.indices.length;
  }

  /** The nodes that lie on a side. */
  onSide(side: number): number[] {
    return this.indices.flatMap((index, i) => (index[side] === 0 ? [i] : []));
  }

  /** Values, ξ-derivatives and η-derivatives of the shape functions, `width` of them per point. */
  tabulate(rule: Rule): readonly Float64Array[] {
    const key = 2 * this.order + this.dimension;
    rule.tables[key] ??= this.evaluate(rule);
    return rule.tables[key];
  }

  /** φ = Π R_m(λ) over the barycentric coordinates, R_m(λ) = Π_(j<m) (kλ - j)/(j + 1) (Silvester 1969). */
  private evaluate({ points, count }: Rule): Float64Array[] {
    const { order, width, indices } = this;
    const [value, dXi, dEta] = [0, 1, 2].map(() => new Float64Array(count * width));
    const r = [[1], [1], [1]];
    const slope = [[0], [0], [0]];
    for (let q = 0; q < count; q++) {
      const lambda = [1 - points[2 * q] - points[2 * q + 1], points[2 * q], points[2 * q + 1]];
      for (let d = 0; d < 3; d++) {
        for (let m = 0; m < order; m++) {
          r[d][m + 1] = (r[d][m] * (order * lambda[d] - m)) / (m + 1);
          slope[d][m + 1] = (slope[d][m] * (order * lambda[d] - m) + r[d][m] * order) / (m + 1);
        }
      }
      for (let i = 0; i < width; i++) {
        const [a, b, c] = indices[i];
        const first = slope[0][a] * r[1][b] * r[2][c];
        value[q * width + i] = r[0][a] * r[1][b] * r[2][c];
        dXi[q * width + i] = r[0][a] * slope[1][b] * r[2][c] - first;
        if (this.dimension === 2) dEta[q * width + i] = r[0][a] * r[1][b] * slope[2][c] - first;
      }
    }
    return [value, dXi, dEta];
  }

  /** The nodes joined into intervals or triangles, `dimension + 1` per piece. */
  pieces(): number[] {
    const at = (i: number, j: number): number => this.indices.findIndex((n) => n[1] === i && n[2] === j);
    const pieces: number[] = [];
    for (let i = 0; i < this.order; i++) {
      if (this.dimension === 1) pieces.push(at(i, 0), at(i + 1, 0));
      for (let j = 0; this.dimension === 2 && i + j < this.order; j++) {
        pieces.push(at(i, j), at(i + 1, j), at(i, j + 1));
        if (i + j + 1 < this.order) pieces.push(at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
      }
    }
    return pieces;
  }
}
