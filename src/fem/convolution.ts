import { DenseProduct } from "../linalg/dense-product.js";
import { CellMap, ShapesAt } from "./cell-map.js";
import { Points } from "./geometry.js";
import { lineRule, type Rule, standardRule } from "./quadrature.js";
import { type Profile, ripple } from "./radial-profile.js";
import { alongSegment, overTriangle, type Visit } from "./ring-rule.js";
import type { LagrangeSpace } from "./space.js";

/** By dimension: the degree that a rule spends on the kernel. */
const DEGREE = { 1: 13, 2: 4 };

/** A cell, as a source of the integral. */
interface Source {
  /** x, y of each vertex. */
  readonly vertices: readonly number[];
  /** A circle that holds it. */
  readonly centre: readonly [number, number];
  readonly radius: number;
  /** The points of the plain rule, and there its weights times the shape functions. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly shapes: Float64Array;
  /** The radii at which the kernel is too rough for that rule. */
  readonly rough: readonly number[];
}

/** The integrals ∫ J(|x - y|) φ(y) dy of shape functions over single cells. */
export class Convolution {
  private readonly sources: Source[];
  private readonly map: CellMap;
  private readonly shapes: ShapesAt;
  private readonly reach: number;
  private readonly degree: number;

  /** `accuracy` is the error allowed in one cell, relative to the kernel's whole integral. */
  constructor(
    private readonly space: LagrangeSpace,
    private readonly profile: Profile,
    accuracy: number,
  ) {
    const { geometry, width, order } = space;
    const { dimension, cells, points: coordinates } = geometry.mesh;
    [this.map, this.shapes] = [new CellMap(geometry), new ShapesAt(space.element)];
    this.reach = Math.max(...profile.radii);
    this.degree = order + DEGREE[dimension];
    const points = new Points(geometry);
    this.sources = Array.from({ length: geometry.cellCount }, (_, cell): Source => {
      const { x, y, weight, count } = points.move(cell, standardRule(dimension, this.degree));
      const corners = [...cells.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1))].map((v) =>
        dimension === 1 ? [coordinates[v], 0] : [coordinates[2 * v], coordinates[2 * v + 1]],
      );
      const [cx, cy] = [0, 1].map((axis) => corners.reduce((sum, v) => sum + v[axis] / corners.length, 0));
      const radius = Math.max(...corners.map(([a, b]) => Math.hypot(a - cx, b - cy)));
      const isRough = (r: number): boolean =>
        dimension === 1 ||
        radius > profile.width ||
        0.3 * radius ** 2 * ripple(profile.at, r, radius / 4, 6) > accuracy * profile.mass;
      return {
        vertices: corners.flat(),
        centre: [cx, cy],
        radius: geometry.curved[cell] ? 1.3 * radius : radius,
        x: x.slice(0, count),
        y: y.slice(0, count),
        shapes: space.shapes(points, "value").map((value, i) => value * weight[Math.floor(i / width)]),
        rough: profile.radii.filter(isRough),
      };
    });
  }

  /** The same for the same cell of another mesh. */
  keyOf(cell: number): string {
    return `${this.sources[cell].vertices.join()} ${this.space.geometry.mesh.zones[cell]}`;
  }

  /** The size of a cell in widths of the kernel. */
  coarseness(cell: number): number {
    return (2 * this.sources[cell].radius) / this.profile.width;
  }

  /** Whether the kernel may join two cells. */
  joins(first: number, second: number): boolean {
    const [a, b] = [this.sources[first], this.sources[second]];
    return (
      Math.hypot(a.centre[0] - b.centre[0], a.centre[1] - b.centre[1]) < this.reach + a.radius + b.radius
    );
  }

  /** A rule for a shape function times these integrals. */
  outerRule(cell: number): Rule {
    const { geometry, order } = this.space;
    if (geometry.mesh.dimension === 1) return standardRule(1, order + this.degree);
    const count = Math.max(2, order, Math.ceil(2 * this.coarseness(cell)));
    // A jump of the kernel leaves a root of power 3/2 in the integrals, at its distance from the boundary.
    return standardRule(
      2,
      2 * (this.profile.jumps ? count + Math.ceil(2 * Math.sqrt(this.coarseness(cell))) : count),
    );
  }

  /** On a line: that rule cut at the kinks of the integrals over the source, if the cell has any. */
  cutRule(cell: number, source: number): Rule | undefined {
    if (this.space.geometry.mesh.dimension === 2) return undefined;
    const [[a, , b], [c, , d]] = [this.sources[cell].vertices, this.sources[source].vertices];
    const cuts = [0, 1];
    for (const r of this.profile.radii) {
      for (const x of [c - r, c + r, d - r, d + r]) {
        const s = (x - a) / (b - a);
        if (s > 1e-9 && s < 1 - 1e-9) cuts.push(s);
      }
    }
    cuts.sort((p, q) => p - q);
    return cuts.length > 2 ? lineRule(cuts, this.space.order + this.degree, -1) : undefined;
  }

  /** The integrals over a cell, with a row for each of the points. */
  moments(x: Float64Array, y: Float64Array, cell: number): Float64Array {
    const { centre, radius, shapes, rough, x: xs, y: ys } = this.sources[cell];
    const { width } = this.space;
    const product = new DenseProduct(x.length, xs.length, width);
    const { left } = product;
    const cut: number[] = [];
    for (let p = 0, k = 0; p < x.length; p++) {
      const distance = Math.sqrt((centre[0] - x[p]) ** 2 + (centre[1] - y[p]) ** 2);
      for (let i = 0; i < rough.length && cut.at(-1) !== p; i++)
        if (Math.abs(distance - rough[i]) < radius) cut.push(p);
      for (let q = 0; q < xs.length; q++) {
        const dx = xs[q] - x[p];
        const dy = ys[q] - y[p];
        left[k++] = Math.sqrt(dx * dx + dy * dy);
      }
    }
    this.profile.overwrite(left);
    product.right.set(shapes);
    product.multiply();
    const moments = product.result.slice();
    for (const p of cut)
      this.cutMoments(x[p], y[p], cell, moments.subarray(p * width, (p + 1) * width).fill(0));
    return moments;
  }

  private cutMoments(x: number, y: number, cell: number, out: Float64Array): void {
    const { map, shapes, profile } = this;
    const { vertices, rough } = this.sources[cell];
    const visit: Visit = (xi, eta, weight) => {
      map.move(cell, xi, eta);
      const r = Math.sqrt((map.x0 - x + map.dx) ** 2 + (map.y0 - y + map.dy) ** 2);
      const factor = weight * map.determinant * profile.at(r);
      if (factor === 0) return;
      const { value } = shapes.move(xi, eta);
      for (let j = 0; j < out.length; j++) out[j] += factor * value[j];
    };
    const rings = { radii: rough, reach: rough.includes(this.reach) ? this.reach : Number.POSITIVE_INFINITY };
    const n = (this.degree >> 1) + 1;
    const seen = vertices.map((value, i) => value - (i % 2 ? y : x));
    if (seen.length === 6) overTriangle(seen, rings, n, visit);
    else
      alongSegment([seen[0], 0, vertices[2] - vertices[0], 0], 1, rings, n, (s, weight) =>
        visit(s, 0, weight),
      );
  }
}
