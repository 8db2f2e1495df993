import { LimitError } from "../../errors.js";
import { roughness } from "../../fem/roughness.js";
import type { LagrangeSpace } from "../../fem/space.js";
import type { AdaptiveMesh } from "../../mesh/adaptive.js";
import type { Mesh } from "../../mesh/mesh.js";
import type { Model } from "../../problem/model.js";
import type { Extent } from "../../time/run.js";
import { blockOf } from "../discretisation.js";
import { type Allowance, type Influence, rootOf, type Thresholds } from "./influence.js";
import { mostUnknowns, unknownsOn } from "./plan.js";
import type { Singularity } from "./singularities.js";

/** A singular point with less than this part of the allowed error is graded no further. */
const NEGLIGIBLE = 0.02;
/** A new mesh aims at this part of the allowed error, so that it lasts. */
const AIM = 0.12;
/** By dimension, the part from which a cell is refined along with those that must be. */
const MARKED = { 1: 0.25, 2: 0.4 };

/** What the error of one unknown is measured against. */
export interface Scale {
  readonly size: number;
  /** Errors below this are rounding. */
  readonly noise: number;
  /** The time so far over that which a singularity still needs, or 1. The larger, the less an error moves its time. */
  readonly haste: number;
  readonly peaks: readonly Peak[];
}

/** A top that is on its way to a level. */
export interface Peak {
  readonly side: 1 | -1;
  /** The level times `side`; it may be infinite. */
  readonly level: number;
  /** The gap to a finite level, or else the height. */
  readonly scale: number;
}

export function scaleOf(extent: Extent): Scale {
  return { size: extent.size, noise: 1e-12 * extent.magnitude, haste: 1, peaks: [] };
}

/** Keeps a mesh on which the estimated error of each cell is within what a threshold allows it. */
export class Refiner {
  readonly threshold: number;
  private meter?: { space: LagrangeSpace; measure: ReturnType<typeof roughness> } & Allowance;

  constructor(
    readonly model: Model,
    private adaptive: AdaptiveMesh,
    readonly influence: Influence,
    private readonly thresholds: Thresholds,
  ) {
    this.threshold = thresholds.threshold;
  }

  /**
   * A refiner that goes on from this mesh with lower thresholds. A higher order hardly helps at singular points,
   * so those that count in `excess` are graded further. Cells that were too large shrink, and without a higher order all do.
   */
  successor(model: Model, thresholds: Thresholds, excess?: Float64Array): Refiner {
    const { order } = model.space;
    const tighter = this.thresholds.direct / thresholds.direct;
    const shrink = order === this.model.space.order ? 4 ** (-1 / (order + 1)) : 1;
    const halvingsAt = (singularity: Singularity, cell: number): number => {
      const expected = tighter * (excess?.[cell] ?? 0);
      const counts = expected > NEGLIGIBLE || singularity.own === 0;
      return counts ? this.influence.halvingsFor(singularity, Math.max(5, 2 * expected)) : 0;
    };
    const factors = Float64Array.from(this.mesh.zones, (_, cell) =>
      Math.min(shrink, (excess?.[cell] ?? 0) > 1 ? Math.SQRT1_2 : 1),
    );
    return new Refiner(model, this.graded(factors, halvingsAt), this.influence, thresholds);
  }

  get unknowns(): number {
    return unknownsOn(this.model, this.mesh);
  }

  get mesh(): Mesh {
    return this.adaptive.mesh;
  }

  /** For each cell, the estimated error over the allowed one. `least` is a relative error that every cell may have. */
  excess(space: LagrangeSpace, u: Float64Array, scales: readonly Scale[], least = 0): Float64Array {
    const excess = new Float64Array(space.geometry.cellCount);
    for (const [part, scale] of scales.entries())
      this.raise(excess, space, blockOf(space, u, part), scale, least);
    return excess;
  }

  /** Tells whether the mesh has changed. If no cell is too large, it does so only to save many cells. */
  adapt(excess: Float64Array, coarsen: boolean): boolean {
    const next = this.adapted(excess, coarsen);
    const { zones } = next.mesh;
    const needed =
      excess.some((value) => value > 1) &&
      this.adapted(
        excess.map((value) => (value > 1 ? value : AIM)),
        false,
      ) !== this.adaptive;
    if (!needed && zones.length > 0.7 * excess.length) return false;
    const most = mostUnknowns(this.model);
    if (unknownsOn(this.model, next.mesh) > most)
      throw new LimitError(`the mesh would need more than ${most} unknowns`);
    this.adaptive = next;
    return true;
  }

  /** Changes the size of each cell by its factor, unless that gives more than `most` cells. Tells whether it did. */
  resize(factors: Float64Array, most: number): boolean {
    const next = this.adaptive.adapt(factors);
    if (next === this.adaptive || next.mesh.zones.length > most) return false;
    this.adaptive = next;
    return true;
  }

  private adapted(excess: Float64Array, coarsen: boolean): AdaptiveMesh {
    return this.graded(this.factorsFor(excess, coarsen), (singularity, cell) =>
      excess[cell] > 1 ? this.influence.halvingsFor(singularity, 2 * excess[cell]) : Number.NEGATIVE_INFINITY,
    );
  }

  /** Applies the factors, and halves the cells at each singular point so many times in all. */
  private graded(
    factors: Float64Array,
    halvingsAt: (singularity: Singularity, cell: number) => number,
  ): AdaptiveMesh {
    const { influence } = this;
    const left = new Map<number, number>();
    this.mesh.cells.forEach((vertex, slot) => {
      const [cell, singularity] = [Math.floor(slot / 3), influence.singularities.get(vertex)];
      if (!singularity) return;
      const halvings = halvingsAt(singularity, cell) + Math.log2(Math.min(1, factors[cell]));
      left.set(vertex, Math.max(left.get(vertex) ?? 0, halvings));
    });
    // One bisection at a time spares the children that no longer touch the point.
    for (let [next, done] = [this.adaptive.adapt(factors), 0]; ; done += 1 / 2) {
      const { cells, zones } = next.mesh;
      const more = new Float64Array(zones.length).fill(1);
      cells.forEach((vertex, slot) => {
        if ((left.get(vertex) ?? 0) > done + 1e-9) more[Math.floor(slot / 3)] = Math.SQRT1_2;
      });
      const finer = more.some((factor) => factor < 1) ? next.adapt(more) : next;
      if (finer === next) return next;
      next = finer;
    }
  }

  /** For each cell, the size that would bring its error well within the allowed one, over its present size. */
  factorsFor(excess: Float64Array, coarsen: boolean): Float64Array {
    const power = 1 / (this.model.space.order + 1);
    const least = this.mesh.dimension === 1 ? 1 / 4 : 1 / 2;
    return excess.map((value, cell) => {
      if (value > MARKED[this.mesh.dimension]) return Math.max(least, (AIM / value) ** power);
      // What is lost in coarsening counts in full.
      const strict = this.meter ? (value * this.meter.usual[cell]) / this.meter.watched[cell] : value;
      return coarsen ? Math.min(4, Math.max(1, (AIM / 4 / strict) ** power)) : 1;
    });
  }

  /** A peak that nears a level is resolved however small it is. */
  private raise(
    excess: Float64Array,
    space: LagrangeSpace,
    u: Float64Array,
    { size, noise, haste, peaks }: Scale,
    least: number,
  ): void {
    if (this.meter?.space !== space)
      this.meter = {
        space,
        measure: roughness(space),
        ...this.influence.allowance(space.geometry.mesh, space.order, this.thresholds),
      };
    const { measure, usual, watched } = this.meter;
    const { dofs, width } = space;
    const tops = peaks.map(({ side }) =>
      u.reduce((top, value) => Math.max(top, side * value), Number.NEGATIVE_INFINITY),
    );
    measure(u).forEach((error, cell) => {
      let [unit, cap, share] = [size, Number.POSITIVE_INFINITY, usual[cell]];
      for (const [j, { side, level, scale }] of peaks.entries()) {
        let highest = Number.NEGATIVE_INFINITY;
        for (let i = cell * width; i < (cell + 1) * width; i++)
          highest = Math.max(highest, side * u[dofs[i]]);
        const finite = Number.isFinite(level);
        unit = Math.min(unit, finite ? Math.max(level - highest, scale) : scale);
        const below = (tops[j] - highest) / scale;
        if (below <= (finite ? 0.3 : 0.03)) share = Math.min(share, watched[cell]);
        if (haste > 1 && below <= (finite ? 3 : 0.03)) cap = Math.min(cap, rootOf(this.threshold) * scale);
      }
      if (least > 0) share = Math.max(share, (least * watched[cell]) / this.threshold);
      if (error > noise)
        excess[cell] = Math.max(excess[cell], error / Math.min(cap, share * unit * Math.sqrt(haste)));
    });
  }
}
