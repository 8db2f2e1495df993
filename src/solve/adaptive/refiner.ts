import { LimitError } from "../../errors.js";
import { Assembler } from "../../fem/assemble.js";
import { Geometry } from "../../fem/geometry.js";
import { roughness } from "../../fem/roughness.js";
import { LagrangeSpace } from "../../fem/space.js";
import { dependsOn, isZero, literal, ONE } from "../../formula/expression.js";
import { type AdaptiveMesh, adaptiveMesh } from "../../mesh/adaptive.js";
import type { Mesh } from "../../mesh/mesh.js";
import { type Domain, type Model, writtenEquations } from "../../problem/model.js";
import { Extent } from "../../time/run.js";
import { blockOf } from "../discretisation.js";
import { NOTHING_FIXED } from "../linear-system.js";
import { meshOf } from "../meshing.js";
import { separateL2Projection } from "../projection.js";

/** By dimension: the cells of the coarsest mesh, the most unknowns, and the most cells spent on the data alone. */
const LIMITS = {
  1: { cells: 12, unknowns: 40_000, data: 400 },
  2: { cells: 70, unknowns: 250_000, data: 1200 },
};
/** A new mesh aims at this part of the allowed error, so that it lasts. */
const AIM = 0.12;

/** The length or area of each cell, with straight sides. */
export function measuresOf({ dimension, points, cells, zones }: Mesh): Float64Array {
  return Float64Array.from(zones, (_, cell) => {
    if (dimension === 1) return points[cells[2 * cell + 1]] - points[cells[2 * cell]];
    const [a, b, c] = [2 * cells[3 * cell], 2 * cells[3 * cell + 1], 2 * cells[3 * cell + 2]];
    return (
      ((points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
        (points[c] - points[a]) * (points[b + 1] - points[a + 1])) /
      2
    );
  });
}

/** The coarsest mesh from which to adapt, with so many times the usual number of cells. */
export function baseMesh(domain: Domain, density = 1): Mesh {
  const measure = measuresOf(meshOf({ ...domain, gradedFor: undefined })).reduce((a, b) => a + b);
  const cell = measure / (density * LIMITS[domain.dimension].cells);
  return meshOf({
    ...domain,
    gradedFor: undefined,
    size: literal(domain.dimension === 1 ? cell : 1.52 * Math.sqrt(cell)),
  });
}

/** What the error of one unknown is measured against. */
export interface Scale {
  readonly size: number;
  /** Errors below this are rounding. */
  readonly noise: number;
  readonly peaks: readonly Peak[];
}

/** A top that is on its way to a level. */
export interface Peak {
  readonly side: 1 | -1;
  /** The level times `side`; it may be infinite. */
  readonly level: number;
  /** The gap to a finite level, or else the height. */
  readonly scale: number;
  /** The time so far times the speed of the top. The larger it is, the less an error moves the time of arrival. */
  readonly reach: number;
}

export function scaleOf(extent: Extent): Scale {
  return { size: extent.size, noise: 1e-12 * extent.magnitude, peaks: [] };
}

/** Keeps a mesh on which the estimated error of each cell is within a threshold. */
export class Refiner {
  private adaptive: AdaptiveMesh;
  private readonly typical: number;
  private meter?: { space: LagrangeSpace; measure: ReturnType<typeof roughness>; weights: Float64Array };

  constructor(
    private readonly model: Model,
    base: Mesh,
    private readonly threshold: number,
  ) {
    this.adaptive = adaptiveMesh(base);
    this.typical = measuresOf(base).reduce((a, b) => a + b) / LIMITS[base.dimension].cells;
  }

  get mesh(): Mesh {
    return this.adaptive.mesh;
  }

  /** Refines until the initial data are seen, so that no narrow peak is smeared out before it can act. */
  fitData(): void {
    const { model } = this;
    const { order } = model.space;
    const shaped = writtenEquations(model).filter(
      ({ initial, capacity }) => !isZero(capacity) && dependsOn(initial.formula, "x", "y"),
    );
    const threshold = this.mesh.dimension === 1 ? this.threshold : Math.sqrt(this.threshold) / 3;
    for (let round = 0; round < 30 && shaped.length > 0; round++) {
      const space = new LagrangeSpace(new Geometry(this.mesh, order, model.symmetry), order);
      const assembler = new Assembler(space);
      const excess = new Float64Array(space.geometry.cellCount);
      for (const equation of shaped) {
        const u = separateL2Projection(assembler, NOTHING_FIXED, {
          ...model,
          equation: { ...equation, capacity: ONE },
        });
        this.raise(excess, space, u, scaleOf(new Extent().include(u)), threshold);
      }
      const next = this.adapted(excess, false);
      if (
        excess.every((value) => value <= 1) ||
        next === this.adaptive ||
        next.mesh.zones.length > LIMITS[next.mesh.dimension].data
      )
        return;
      this.adaptive = next;
    }
  }

  /** For each cell, the estimated error over the allowed one. */
  excess(space: LagrangeSpace, u: Float64Array, scales: readonly Scale[]): Float64Array {
    const excess = new Float64Array(space.geometry.cellCount);
    for (const [part, scale] of scales.entries())
      this.raise(excess, space, blockOf(space, u, part), scale, this.threshold);
    return excess;
  }

  /** Tells whether the mesh has changed. If no cell is too large, it does so only to save many cells. */
  adapt(excess: Float64Array, coarsen: boolean): boolean {
    const next = this.adapted(excess, coarsen);
    const { dimension, zones } = next.mesh;
    const needed =
      excess.some((value) => value > 1) &&
      this.adapted(
        excess.map((value) => (value > 1 ? value : AIM)),
        false,
      ) !== this.adaptive;
    if (!needed && zones.length > 0.7 * excess.length) return false;
    const { unknowns } = LIMITS[dimension];
    if (
      (zones.length * this.model.space.order ** dimension * this.model.equations.length) / dimension >
      unknowns
    )
      throw new LimitError(`the mesh would need more than ${unknowns} unknowns`);
    this.adaptive = next;
    return true;
  }

  private adapted(excess: Float64Array, coarsen: boolean): AdaptiveMesh {
    const power = 1 / (this.model.space.order + 1);
    const least = this.mesh.dimension === 1 ? 1 / 4 : 1 / 2;
    return this.adaptive.adapt(
      excess.map((value) => {
        if (value > 2 * AIM) return Math.max(least, (AIM / value) ** power);
        return coarsen ? Math.min(4, Math.max(1, (AIM / 4 / value) ** power)) : 1;
      }),
    );
  }

  /**
   * An error in a small cell spreads less, so it counts less: as h^(2/3), with which the error that a reentrant
   * corner causes elsewhere is about that of its own cell. At a peak that nears a level it counts in full.
   */
  private raise(
    excess: Float64Array,
    space: LagrangeSpace,
    u: Float64Array,
    { size, noise, peaks }: Scale,
    threshold: number,
  ): void {
    if (this.meter?.space !== space) {
      const { mesh } = space.geometry;
      const weights = measuresOf(mesh).map(
        (measure) => Math.min(1, measure / this.typical) ** (2 / 3 / mesh.dimension),
      );
      this.meter = { space, measure: roughness(space), weights };
    }
    const { measure, weights } = this.meter;
    const { dofs, width } = space;
    const reach = Math.max(0, ...peaks.map((peak) => peak.reach));
    measure(u).forEach((error, cell) => {
      let [near, cap] = [size, Number.POSITIVE_INFINITY];
      for (const { side, level, scale, reach: own } of peaks) {
        let top = Number.NEGATIVE_INFINITY;
        for (let i = cell * width; i < (cell + 1) * width; i++) top = Math.max(top, side * u[dofs[i]]);
        const finite = Number.isFinite(level);
        near = Math.min(near, finite ? Math.max(level - top, scale) : scale);
        if (own > scale && (finite ? level - top <= 4 * scale : top >= scale / 4))
          cap = Math.min(cap, (Math.sqrt(threshold) / 3) * scale);
      }
      const allowed = Math.min(cap, (threshold * Math.max(near, Math.sqrt(near * reach))) / weights[cell]);
      if (error > noise) excess[cell] = Math.max(excess[cell], error / allowed);
    });
  }
}
