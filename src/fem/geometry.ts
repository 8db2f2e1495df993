import { ComputationError, shown } from "../errors.js";
import { Locator } from "../mesh/locate.js";
import type { Facet, Mesh } from "../mesh/mesh.js";
import { neighbourSide } from "../mesh/select.js";
import { Element } from "./element.js";
import { CORNERS, pointRule, Rule } from "./quadrature.js";

/** The power of x in the measure: 0 in the plane, 1 for a cylinder (2πx), 2 for a ball (4πx²). */
export type Symmetry = 0 | 1 | 2;

/** The map from the reference cell to each cell of a mesh: affine, or of degree `order` along curves. */
export class Geometry {
  readonly element: Element;
  readonly cellCount: number;
  /** x, y of the element's nodes, for curved cells only. */
  readonly curved: (Float64Array | undefined)[];
  private locator?: Locator;

  constructor(
    readonly mesh: Mesh,
    order: number,
    readonly symmetry: Symmetry = 0,
  ) {
    this.element = Element.of(mesh.dimension, order);
    this.cellCount = mesh.zones.length;
    const bends = order > 1 && mesh.facets.some(({ arc }) => arc);
    this.curved = new Array(bends ? this.cellCount : 0).fill(undefined);
    if (!bends) return;
    for (const facet of mesh.facets) {
      if (!facet.arc) continue;
      this.bend(facet);
      if (facet.neighbour >= 0) this.bend(reversed(mesh, facet));
    }
  }

  /**
   * Moves the nodes by λaλb d(s)/(s(1 - s)), where d is the arc less its chord and s = (1 + λb - λa)/2.
   * This blend (Szabó and Babuška 1991) is smooth, so the curved element keeps its order.
   */
  private bend({ cell, side, arc }: Facet): void {
    if (!arc) return;
    const { indices, order } = this.element;
    const { points, cells } = this.mesh;
    const corner = (i: number, axis: number): number => points[2 * cells[3 * cell + (i % 3)] + axis];
    const straight = (index: readonly number[]): number[] =>
      [0, 1].map((axis) => index.reduce((sum, m, i) => sum + (m / order) * corner(i, axis), 0));
    const nodes = this.curved[cell] ?? Float64Array.from(indices.flatMap(straight));
    this.curved[cell] = nodes;
    indices.forEach((index, i) => {
      const [a, b] = [index[(side + 1) % 3] / order, index[(side + 2) % 3] / order];
      if (a * b === 0) return;
      const s = (1 + b - a) / 2;
      const onArc = arc.curve.at(arc.from + s * (arc.to - arc.from));
      for (const axis of [0, 1]) {
        const chord = (1 - s) * corner(side + 1, axis) + s * corner(side + 2, axis);
        nodes[2 * i + axis] += (a * b * (onArc[axis] - chord)) / (s * (1 - s));
      }
    });
  }

  /** The point (x, y) in its cell, or undefined outside the closed domain. */
  locate(x: number, y = 0): Points | undefined {
    this.locator ??= new Locator(this.mesh);
    const cell = this.locator.find(x, y);
    return cell < 0 ? undefined : this.pullBack(cell, [x], [y]);
  }

  /** Points that lie in a cell, or near it, by Newton's method on the cell's map. */
  pullBack(cell: number, x: ArrayLike<number>, y: ArrayLike<number>): Points {
    const points = new Points(this);
    const flat = this.mesh.dimension === 1;
    const weights = Array.from(x, () => 1);
    let reference = weights.flatMap(() => (flat ? [1 / 2, 0] : [1 / 3, 1 / 3]));
    for (let iteration = 0; iteration < (this.curved[cell] ? 10 : 1); iteration++) {
      const { inverse } = points.move(cell, new Rule(reference, weights));
      reference = reference.map((c, i) => {
        const q = i >> 1;
        if (flat) return i % 2 ? 0 : c + inverse[2 * i] * (x[q] - points.x[q]);
        return c + inverse[2 * i] * (x[q] - points.x[q]) + inverse[2 * i + 1] * (y[q] - points.y[q]);
      });
    }
    return points.move(cell, new Rule(reference, weights));
  }
}

/** At a point of tangency the Jacobian vanishes, so its sign there, or outside the cell, shows no fold. */
function isClearOfVertices({ points }: Rule, q: number): boolean {
  const shares = [points[2 * q], points[2 * q + 1], 1 - points[2 * q] - points[2 * q + 1]];
  return shares.every((share) => share >= 0 && share < 0.999);
}

/** An interior facet as its neighbour sees it. */
export function reversed(mesh: Mesh, facet: Facet): Facet {
  const { cell, neighbour, names, arc } = facet;
  const opposite = arc && { curve: arc.curve, from: arc.to, to: arc.from };
  return { cell: neighbour, side: neighbourSide(mesh, facet), neighbour: cell, names, arc: opposite };
}

/** The points of a rule in one cell. One object is moved from cell to cell, so loops allocate nothing. */
export class Points {
  cell = 0;
  rule = pointRule(0, 0);
  count = 0;
  x = new Float64Array(0);
  y = this.x;
  /** The rule's weight times the volume or area element, symmetry included. */
  weight = this.x;
  /** The outward normal, for a rule on a side. */
  nx = this.x;
  ny = this.x;
  /** ∂ξ/∂x, ∂ξ/∂y, ∂η/∂x, ∂η/∂y for each point. */
  inverse = this.x;

  constructor(readonly geometry: Geometry) {}

  get zone(): number {
    return this.geometry.mesh.zones[this.cell];
  }

  /** Makes room for so many points. */
  resize(count: number): this {
    this.count = count;
    if (count > this.x.length) this.allocate();
    return this;
  }

  private allocate(): void {
    const { count } = this;
    [this.x, this.y, this.weight, this.nx, this.ny] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
    this.inverse = new Float64Array(4 * count);
  }

  /** Like `move`, but only x and y need be right. */
  place(cell: number, rule: Rule): this {
    const { mesh, curved } = this.geometry;
    if (mesh.dimension === 1 || curved[cell]) return this.move(cell, rule);
    this.cell = cell;
    this.rule = rule;
    this.resize(rule.count).placeStraight();
    return this;
  }

  move(cell: number, rule: Rule): this {
    this.cell = cell;
    this.rule = rule;
    this.resize(rule.count);
    const { mesh, curved, symmetry } = this.geometry;
    const nodes = curved[cell];
    if (mesh.dimension === 1) this.mapInterval();
    else if (nodes) this.mapCurved(nodes);
    else this.mapStraight();
    if (symmetry) this.revolve();
    return this;
  }

  private mapInterval(): void {
    const { points, cells } = this.geometry.mesh;
    const { rule } = this;
    const a = points[cells[2 * this.cell]];
    const b = points[cells[2 * this.cell + 1]];
    for (let q = 0; q < this.count; q++) {
      this.x[q] = (1 - rule.points[2 * q]) * a + rule.points[2 * q] * b;
      this.weight[q] = rule.weights[q] * (rule.side < 0 ? b - a : 1);
      this.inverse[4 * q] = 1 / (b - a);
      this.nx[q] = 1 - 2 * rule.side;
    }
  }

  private placeStraight(): void {
    const { points, cells } = this.geometry.mesh;
    const { x, y, count, cell } = this;
    const ax = points[2 * cells[3 * cell]];
    const ay = points[2 * cells[3 * cell] + 1];
    const bx = points[2 * cells[3 * cell + 1]];
    const by = points[2 * cells[3 * cell + 1] + 1];
    const cx = points[2 * cells[3 * cell + 2]];
    const cy = points[2 * cells[3 * cell + 2] + 1];
    const reference = this.rule.points;
    for (let q = 0; q < count; q++) {
      const xi = reference[2 * q];
      const eta = reference[2 * q + 1];
      // In this form a vertex is hit exactly.
      x[q] = (1 - xi - eta) * ax + xi * bx + eta * cx;
      y[q] = (1 - xi - eta) * ay + xi * by + eta * cy;
    }
  }

  private mapStraight(): void {
    this.placeStraight();
    const { points, cells } = this.geometry.mesh;
    const { rule, count, inverse, weight } = this;
    const a = 2 * cells[3 * this.cell];
    const b = 2 * cells[3 * this.cell + 1];
    const c = 2 * cells[3 * this.cell + 2];
    const xXi = points[b] - points[a];
    const xEta = points[c] - points[a];
    const yXi = points[b + 1] - points[a + 1];
    const yEta = points[c + 1] - points[a + 1];
    if (rule.side >= 0) {
      for (let q = 0; q < count; q++) this.setJacobian(q, xXi, xEta, yXi, yEta);
      return;
    }
    const determinant = xXi * yEta - xEta * yXi;
    const reciprocal = 1 / determinant;
    for (let q = 0; q < count; q++) {
      inverse[4 * q] = yEta * reciprocal;
      inverse[4 * q + 1] = -xEta * reciprocal;
      inverse[4 * q + 2] = -yXi * reciprocal;
      inverse[4 * q + 3] = xXi * reciprocal;
      weight[q] = rule.weights[q] * determinant;
    }
  }

  private mapCurved(nodes: Float64Array): void {
    const { element } = this.geometry;
    const [value, dXi, dEta] = element.tabulate(this.rule);
    const { width } = element;
    const x = nodes[0];
    const y = nodes[1];
    for (let q = 0; q < this.count; q++) {
      let xSum = 0;
      let ySum = 0;
      let xXi = 0;
      let xEta = 0;
      let yXi = 0;
      let yEta = 0;
      for (let i = 1, k = q * width + 1; i < width; i++, k++) {
        const dx = nodes[2 * i] - x;
        const dy = nodes[2 * i + 1] - y;
        xSum += value[k] * dx;
        ySum += value[k] * dy;
        xXi += dXi[k] * dx;
        yXi += dXi[k] * dy;
        xEta += dEta[k] * dx;
        yEta += dEta[k] * dy;
      }
      this.x[q] = x + xSum;
      this.y[q] = y + ySum;
      this.setJacobian(q, xXi, xEta, yXi, yEta);
      if (this.weight[q] < 0 && isClearOfVertices(this.rule, q)) {
        const place = [this.x[q], this.y[q]].map(shown).join(", ");
        throw new ComputationError(`a curved element folds over near (${place}); use a smaller mesh size`);
      }
    }
  }

  private setJacobian(q: number, xXi: number, xEta: number, yXi: number, yEta: number): void {
    const { inverse, rule } = this;
    const determinant = xXi * yEta - xEta * yXi;
    const reciprocal = 1 / determinant;
    inverse[4 * q] = yEta * reciprocal;
    inverse[4 * q + 1] = -xEta * reciprocal;
    inverse[4 * q + 2] = -yXi * reciprocal;
    inverse[4 * q + 3] = xXi * reciprocal;
    if (rule.side < 0) {
      this.weight[q] = rule.weights[q] * determinant;
      return;
    }
    const from = CORNERS[(rule.side + 1) % 3];
    const to = CORNERS[(rule.side + 2) % 3];
    const tx = xXi * (to[0] - from[0]) + xEta * (to[1] - from[1]);
    const ty = yXi * (to[0] - from[0]) + yEta * (to[1] - from[1]);
    const length = Math.hypot(tx, ty);
    this.weight[q] = rule.weights[q] * length;
    this.nx[q] = ty / length;
    this.ny[q] = -tx / length;
  }

  /** A lumped point weighs the volume between it and the midpoints, so that one on the axis has a mass. */
  private revolve(): void {
    const { x, count } = this;
    const ball = this.geometry.symmetry === 2;
    for (let q = 0; q < count; q++) {
      let mean = ball ? x[q] ** 2 : x[q];
      if (this.rule.lumped) {
        const middle = (x[0] + x[1]) / 2;
        if (count === 3) mean = (15 * x[q] + 7 * (x[0] + x[1] + x[2])) / 36;
        else mean = ball ? (x[q] ** 2 + x[q] * middle + middle ** 2) / 3 : (x[q] + middle) / 2;
      }
      this.weight[q] *= (ball ? 4 : 2) * Math.PI * mean;
    }
  }
}
