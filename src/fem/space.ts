import { meshEdges } from "../mesh/edges.js";
import type { Facet } from "../mesh/mesh.js";
import { Element } from "./element.js";
import { type Geometry, Points } from "./geometry.js";

/**
 * What a form takes of a shape function. Splines also have `dxx`. A mixed space has a flux, with its components,
 * normal component and divergence, and a `trace` on the sides.
 */
export type Operator = "value" | "dx" | "dy" | "dxx" | "qx" | "qy" | "qn" | "div" | "trace";

/** Piecewise polynomials on a mesh. */
export interface Space {
  readonly geometry: Geometry;
  /** The polynomial degree of the values. */
  readonly order: number;
  readonly continuous: boolean;
  /** The number of unknowns. */
  readonly size: number;
  /** The number of unknowns of one cell. */
  readonly width: number;
  /** `width` unknowns per cell. */
  readonly dofs: Int32Array;
  /** Where each unknown lives: `dimension` coordinates per unknown. */
  readonly nodes: Float64Array;
  /** `width` numbers per point, valid until the next call with the same operator. */
  shapes(points: Points, operator: Operator): Float64Array;
  /** A component of the gradient, for a space in which it is not that of the values. Valid until the next call. */
  slope?(u: Float64Array, t: number, points: Points, axis: 0 | 1): Float64Array;
}

/**
 * The function with coefficients u, or a derivative of it, at the points. A gradient that comes from a flux
 * needs the time `t` if the conductivity depends on it.
 */
export function evaluate(
  space: Space,
  u: Float64Array,
  points: Points,
  operator: Operator,
  out: Float64Array = new Float64Array(points.count),
  t = Number.NaN,
): Float64Array {
  if (space.slope && (operator === "dx" || operator === "dy")) {
    out.set(space.slope(u, t, points, operator === "dx" ? 0 : 1).subarray(0, points.count));
    return out;
  }
  const { width, dofs } = space;
  const shapes = space.shapes(points, operator);
  const first = points.cell * width;
  for (let q = 0; q < points.count; q++) {
    let sum = 0;
    for (let i = 0; i < width; i++) sum += shapes[q * width + i] * u[dofs[first + i]];
    out[q] = sum;
  }
  return out;
}

/** Room for the shape functions of a space, one array for each operator. */
export class ShapeBuffers {
  private readonly arrays: Partial<Record<Operator, Float64Array>> = {};

  /** At least `length` numbers, which are zero until they are first written. */
  of(operator: Operator, length: number): Float64Array {
    const held = this.arrays[operator];
    if (held && held.length >= length) return held;
    this.arrays[operator] = new Float64Array(length);
    return this.arrays[operator];
  }
}

/** Lagrange elements. The unknowns of a continuous space begin with the vertices, in the mesh's order. */
export class LagrangeSpace implements Space {
  readonly element: Element;
  readonly width: number;
  readonly size: number;
  readonly dofs: Int32Array;
  readonly nodes: Float64Array;
  private readonly gradient = [new Float64Array(0), new Float64Array(0)];

  constructor(
    readonly geometry: Geometry,
    readonly order: number,
    readonly continuous = true,
  ) {
    const { mesh, cellCount } = geometry;
    this.element = Element.of(mesh.dimension, order);
    this.width = this.element.width;
    if (continuous && order === 1) {
      [this.dofs, this.size, this.nodes] = [mesh.cells, mesh.points.length / mesh.dimension, mesh.points];
      return;
    }
    this.dofs = new Int32Array(cellCount * this.width);
    if (!continuous) for (let i = 0; i < this.dofs.length; i++) this.dofs[i] = i;
    this.size = continuous ? this.join() : this.dofs.length;
    this.nodes = new Float64Array(this.size * mesh.dimension);
    this.placeNodes();
  }

  private placeNodes(): void {
    const { geometry, element, dofs, width, nodes } = this;
    const { dimension } = geometry.mesh;
    const points = new Points(geometry);
    for (let cell = 0; cell < geometry.cellCount; cell++) {
      const { x, y } = points.place(cell, element.nodes);
      for (let i = 0; i < width; i++) {
        const at = dimension * dofs[cell * width + i];
        nodes[at] = x[i];
        if (dimension === 2) nodes[at + 1] = y[i];
      }
    }
  }

  /** Numbers vertices, then edges from their lower vertex up, then interiors; returns the count. */
  private join(): number {
    const { mesh, cellCount } = this.geometry;
    const { dofs, width } = this;
    const corners = mesh.dimension + 1;
    const vertices = mesh.points.length / mesh.dimension;
    const perEdge = this.order - 1;
    const edges = mesh.dimension === 2 ? meshEdges(mesh) : undefined;
    let next = vertices + (edges?.count ?? 0) * perEdge;
    for (let cell = 0, at = 0; cell < cellCount; cell++) {
      for (let i = 0; i < corners; i++) dofs[at++] = mesh.cells[corners * cell + i];
      for (let side = 0; edges && side < 3; side++) {
        const first = vertices + edges.ofCell[3 * cell + side] * perEdge;
        const rising = mesh.cells[3 * cell + ((side + 1) % 3)] < mesh.cells[3 * cell + ((side + 2) % 3)];
        for (let m = 0; m < perEdge; m++) dofs[at++] = first + (rising ? m : perEdge - 1 - m);
      }
      while (at < (cell + 1) * width) dofs[at++] = next++;
    }
    return next;
  }

  shapes(points: Points, operator: Operator): Float64Array {
    const table = this.element.tabulate(points.rule);
    if (operator === "value") return table[0];
    const { width } = this;
    const axis = operator === "dx" ? 0 : 1;
    if (this.gradient[axis].length < table[0].length) this.gradient[axis] = new Float64Array(table[0].length);
    const out = this.gradient[axis];
    const dXi = table[1];
    const dEta = table[2];
    for (let q = 0; q < points.count; q++) {
      const a = points.inverse[4 * q + axis];
      const b = points.inverse[4 * q + 2 + axis];
      for (let i = q * width; i < (q + 1) * width; i++) out[i] = a * dXi[i] + b * dEta[i];
    }
    return out;
  }

  /** The unknowns on a facet, in the order of `element.onSide`. */
  dofsOn({ cell, side }: Facet): number[] {
    return this.element.onSide(side).map((i) => this.dofs[cell * this.width + i]);
  }
}
