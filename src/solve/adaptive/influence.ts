// How much an error in a cell matters to the result. By Galerkin orthogonality, it shows at a distance only in
// proportion to the error with which that cell would approximate the result's own Green's function.
import { dependsOn } from "../../formula/expression.js";
import { measuresOf } from "../../mesh/measures.js";
import type { Mesh } from "../../mesh/mesh.js";
import { facetVertices } from "../../mesh/select.js";
import { gradientNames } from "../../problem/calculus.js";
import { hasExact, type Model, unknownNames } from "../../problem/model.js";
import { fixedPointOf } from "../../problem/reports.js";
import { BASE_CELLS } from "./base.js";
import { type Singularity, singularitiesOf } from "./singularities.js";

type Point = readonly number[];

/** The error that is allowed where only its square counts. */
export const rootOf = (threshold: number): number => Math.sqrt(threshold) / 3;

/** Whether the result is the field itself. */
export const wantsField = (model: Model): boolean =>
  hasExact(model) || (model.reports.size === 0 && model.until.length === 0);

/** The points at which the result reads the solution; undefined if it may read it anywhere. */
function probesOf(model: Model): Point[] | undefined {
  const points: Point[] = [];
  for (const quantity of model.quantities.values()) {
    if (quantity.kind === "integral") continue;
    const point = fixedPointOf(quantity);
    if (!point) return undefined;
    points.push(point);
  }
  return wantsField(model) ? undefined : points;
}

/** Whether each cell is in one of the first three rows along the boundary. */
function boundaryLayer(mesh: Mesh): boolean[] {
  const { cells, zones, facets } = mesh;
  const reached = new Set(facets.flatMap((facet) => (facet.neighbour < 0 ? facetVertices(mesh, facet) : [])));
  let inside: boolean[] = [];
  for (let row = 0; row < 3; row++) {
    inside = Array.from(zones, (_, cell) => [0, 1, 2].some((i) => reached.has(cells[3 * cell + i])));
    cells.forEach((vertex, slot) => {
      if (inside[Math.floor(slot / 3)]) reached.add(vertex);
    });
  }
  return inside;
}

/** For each cell, the relative error that it may have: as it is, and if the result turns out to be read there. */
export interface Allowance {
  readonly usual: Float64Array;
  readonly watched: Float64Array;
}

/** The error allowed in a cell: as a rule, and where the result feels it in full. */
export interface Thresholds {
  readonly threshold: number;
  readonly direct: number;
}

export class Influence {
  readonly singularities: ReadonlyMap<number, Singularity>;
  /** Whether the largest error of the field can meet the tolerance. If not, the mean square is taken. */
  readonly pointwise: boolean;
  private readonly probes?: Point[];
  /** The measure of a cell of the coarsest mesh. */
  private readonly typical: number;
  private readonly readsSlopes: boolean;
  /** Whether the heat in a thin layer along the boundary is part of a result. */
  private readonly sumsLayers: boolean;
  /** Whether every cell counts in full. */
  private readonly even: boolean;

  /** `strict` is for meshes that serve one run, and are judged only at the times of its results. */
  constructor(model: Model, base: Mesh, strict: boolean) {
    const all = singularitiesOf(model, base);
    this.singularities = new Map(all.map((one) => [one.vertex, one]));
    // A power of the Laplacian is singular all along the boundary, and a low order would need too many cells.
    const low = base.dimension === 2 && !model.space.orderOpen && model.space.order < 3;
    this.pointwise = !low && !model.equation.powers && all.every(({ own }) => 1e-10 ** own < model.tolerance);
    this.probes = probesOf(model);
    this.typical = measuresOf(base).reduce((a, b) => a + b) / BASE_CELLS[base.dimension];
    const slopes = unknownNames(model).flatMap((unknown) => gradientNames(unknown, 2));
    this.readsSlopes = [...model.quantities.values()].some(
      ({ kind, of }) => kind !== "integral" && dependsOn(of, ...slopes),
    );
    this.sumsLayers = strict && [...model.quantities.values()].some(({ kind }) => kind === "integral");
    this.even = strict && this.pointwise && (base.dimension === 1 || !this.probes);
  }

  /** How often the cells at a singular point are to be halved for its error in the result to fall by a factor. */
  halvingsFor({ own, dual }: Singularity, gain: number): number {
    const rate = own + (this.even ? 0 : this.probes ? dual : Math.min(dual, 1));
    return Math.ceil(Math.log2(gain) / Math.max(0.1, rate) - 0.2);
  }

  allowance(mesh: Mesh, order: number, { threshold, direct }: Thresholds): Allowance {
    const { probes, typical, even } = this;
    const { points, cells, dimension } = mesh;
    const measures = measuresOf(mesh);
    // A small cell counts as h^(2/3), which is the error of the Green's function at a reentrant corner.
    const weights = measures.map((measure) => Math.min(1, measure / typical) ** (2 / 3 / dimension));
    const watched = weights.map((weight) => threshold / weight);
    // A slope has the error of the value, times about p²/h.
    const read = this.readsSlopes ? 1 / order ** 2 : 1;
    if (even) return { usual: watched.map(() => read * threshold), watched };
    if (dimension === 1) return { usual: watched, watched };
    const inLayer = this.sumsLayers ? [] : boundaryLayer(mesh);
    const distance = (vertex: number, [x, y]: Point): number =>
      Math.hypot(points[2 * vertex] - x, points[2 * vertex + 1] - y);
    const usual = weights.map((weight, cell) => {
      const corners = [...cells.subarray(3 * cell, 3 * cell + 3)];
      const size = Math.sqrt(2 * measures[cell]);
      const singular = corners.flatMap((vertex) => this.singularities.get(vertex) ?? []);
      const felt = singular.map(({ vertex, own, dual }) => {
        const reach = Math.min(
          Math.sqrt(BASE_CELLS[2] * typical) / 2,
          ...(probes ?? []).map((probe) => distance(vertex, probe)),
        );
        // A corner that is nearly straight is nearly smooth.
        const strength = dual < 1 / 2 ? 1 : Math.max(0.1, Math.abs(Math.sin(Math.PI * dual)));
        // Boundary values that jump are wrong all along a side, whatever the order.
        const part =
          own === 0 ? 0.3 * (size / reach) ** dual : 3 * strength * (size / reach / order ** 2) ** dual;
        return Math.min(1, Math.max(part, probes ? 0 : size / reach));
      });
      const atCorner = direct / Math.max(0, ...felt);
      if (!probes) return felt.length > 0 ? atCorner : watched[cell];
      const centre = [0, 1].map((axis) =>
        corners.reduce((sum, vertex) => sum + points[2 * vertex + axis] / 3, 0),
      );
      const radius = Math.max(...corners.map((vertex) => distance(vertex, centre)));
      if (probes.some(([x, y]) => Math.hypot(x - centre[0], y - centre[1]) <= 1.001 * radius))
        return read * Math.max(Math.min(threshold, 30 * direct), 1e-3 * watched[cell]);
      // Along a smooth boundary the Green's function is smooth, so a thin layer there hardly matters.
      return Math.min(atCorner, rootOf(threshold) / weight ** (inLayer[cell] ? 3 : 1));
    });
    return { usual, watched };
  }
}
