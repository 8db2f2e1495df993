import { lagrangeValues } from "../linalg/lagrange.js";
import { gauss } from "../linalg/legendre.js";
import { meshEdges } from "../mesh/edges.js";
import type { Facet } from "../mesh/mesh.js";
import { type Geometry, Points } from "./geometry.js";
import { positionOnSide, type Rule, standardRule } from "./quadrature.js";
import { LagrangeSpace, type Operator, ShapeBuffers, type Space } from "./space.js";

/**
 * Three unknowns in one space: values in discontinuous Pk, a flux in the Raviart-Thomas space Pk^d + x Pk of each
 * cell, and a trace in Pk on each edge. They are numbered in that order, but a cell lists its flux first. The
 * flux is mapped by Piola's transform, and nothing in the space joins it between cells.
 */
export class MixedSpace implements Space {
  readonly continuous = false;
  readonly values: LagrangeSpace;
  /** How many unknowns of a cell belong to it alone; the traces follow. */
  readonly inner: number;
  readonly width: number;
  readonly size: number;
  readonly dofs: Int32Array;
  readonly nodes: Float64Array;
  private readonly fluxes: number;
  private readonly perSide: number;
  private readonly buffers = new ShapeBuffers();
  private readonly fluxTables = new WeakMap<Rule, Float64Array[]>();
  private readonly traceTables = new WeakMap<Rule, Float64Array>();

  constructor(
    readonly geometry: Geometry,
    readonly order: number,
  ) {
    const { mesh, cellCount } = geometry;
    const { dimension, cells } = mesh;
    const values = new LagrangeSpace(geometry, order, false);
    const perSide = dimension === 1 ? 1 : order + 1;
    const fluxes = dimension * values.width + perSide;
    [this.values, this.perSide, this.fluxes] = [values, perSide, fluxes];
    this.inner = fluxes + values.width;
    this.width = this.inner + (dimension + 1) * perSide;
    const edges = dimension === 2 ? meshEdges(mesh) : undefined;
    const firstTrace = cellCount * this.inner;
    this.size = firstTrace + (edges?.count ?? mesh.points.length) * perSide;
    this.dofs = new Int32Array(cellCount * this.width);
    this.nodes = new Float64Array(this.size * dimension);
    this.nodes.set(values.nodes);

    const points = new Points(geometry);
    let at = 0;
    const place = (dof: number, q: number): void => {
      this.dofs[at++] = dof;
      this.nodes[dimension * dof] = points.x[q];
      if (dimension === 2) this.nodes[2 * dof + 1] = points.y[q];
    };
    for (let cell = 0; cell < cellCount; cell++) {
      points.move(cell, standardRule(dimension, 1));
      for (let i = 0; i < fluxes; i++) place(values.size + cell * fluxes + i, 0);
      for (let i = 0; i < values.width; i++) this.dofs[at++] = cell * values.width + i;
      for (let side = 0; side <= dimension; side++) {
        points.move(cell, standardRule(dimension, 2 * order, side));
        const first =
          firstTrace + perSide * (edges ? edges.ofCell[3 * cell + side] : cells[2 * cell + 1 - side]);
        const rising = !edges || cells[3 * cell + ((side + 1) % 3)] < cells[3 * cell + ((side + 2) % 3)];
        for (let m = 0; m < perSide; m++) place(first + (rising ? m : perSide - 1 - m), m);
      }
    }
  }

  /** The unknowns of the trace on a side. */
  tracesOn({ cell, side }: Facet): number[] {
    const first = cell * this.width + this.inner + side * this.perSide;
    return [...this.dofs.subarray(first, first + this.perSide)];
  }

  shapes(points: Points, operator: Operator): Float64Array {
    const { width, fluxes } = this;
    const { count, rule, inverse } = points;
    if (operator === "trace") return this.traces(rule);
    const out = this.buffers.of(operator, count * width);
    if (operator === "value") {
      const table = this.values.shapes(points, "value");
      const n = this.values.width;
      for (let q = 0; q < count; q++)
        for (let i = 0; i < n; i++) out[q * width + fluxes + i] = table[q * n + i];
      return out;
    }
    const [first, second, divergence] = this.reference(rule);
    const { symmetry, mesh } = this.geometry;
    for (let q = 0; q < count; q++) {
      // The operator is α qx + β qy + γ div q, and J/det J is the adjugate of the inverse.
      const spreading = operator === "div" && symmetry ? symmetry / points.x[q] : 0;
      const alpha = operator === "qn" ? points.nx[q] : operator === "qx" ? 1 : spreading;
      const beta = operator === "qn" ? points.ny[q] : Number(operator === "qy");
      const [a, b, c] = [inverse[4 * q], inverse[4 * q + 1], inverse[4 * q + 2]];
      const d = mesh.dimension === 1 ? 1 : inverse[4 * q + 3];
      const ofFirst = alpha * d - beta * c;
      const ofSecond = beta * a - alpha * b;
      const ofDivergence = operator === "div" ? a * d - b * c : 0;
      for (let i = 0, k = q * fluxes; i < fluxes; i++, k++)
        out[q * width + i] = ofFirst * first[k] + ofSecond * second[k] + ofDivergence * divergence[k];
    }
    return out;
  }

  /** Components and divergence of (φ, 0), (0, φ), and (ξ - centre) φ for the φ of side 0, which span the top degree. */
  private reference(rule: Rule): Float64Array[] {
    const known = this.fluxTables.get(rule);
    if (known) return known;
    const { element } = this.values;
    const { dimension, width } = element;
    const [value, ...slopes] = element.tabulate(rule);
    const tables = [0, 1, 2].map(() => new Float64Array(rule.count * this.fluxes));
    const top = element.onSide(0);
    for (let q = 0; q < rule.count; q++) {
      for (let axis = 0; axis < dimension; axis++) {
        for (let i = 0, k = q * this.fluxes + axis * width; i < width; i++, k++) {
          tables[axis][k] = value[q * width + i];
          tables[2][k] = slopes[axis][q * width + i];
        }
        const offset = rule.points[2 * q + axis] - 1 / (dimension + 1);
        top.forEach((i, m) => {
          const k = q * this.fluxes + dimension * width + m;
          tables[axis][k] = offset * value[q * width + i];
          tables[2][k] += value[q * width + i] + offset * slopes[axis][q * width + i];
        });
      }
    }
    this.fluxTables.set(rule, tables);
    return tables;
  }

  /** The Lagrange polynomials of the Gauss points of the rule's side. */
  private traces(rule: Rule): Float64Array {
    const { width, inner, perSide } = this;
    let table = this.traceTables.get(rule);
    if (table) return table;
    table = new Float64Array(rule.count * width);
    for (let q = 0; q < rule.count; q++)
      table.set(
        lagrangeValues(gauss(perSide).nodes, positionOnSide(rule, q)),
        q * width + inner + rule.side * perSide,
      );
    this.traceTables.set(rule, table);
    return table;
  }
}
