import { LimitError } from "../../errors.js";
import { isZero } from "../../formula/expression.js";
import { isLinear } from "../../problem/model.js";
import { Extent, peaksOf, type Timeline } from "../../time/run.js";
import { splitByPart } from "../../time/system.js";
import { velocityOf } from "../forms.js";
import type { Log, Observer } from "../log.js";
import { lagrangeSpaceOf } from "../lookout.js";
import { type Snapshot, systemOf } from "../prepare.js";
import { rootOf } from "./influence.js";
import { dataMove } from "./plan.js";
import { type Refiner, scaleOf } from "./refiner.js";

/** A run whose errors are within so many times the allowed ones is not repeated: one without steps, and one with. */
const SOUND = { stepless: 4, stepped: 10 };
/** About the most states of a run that are measured for each doubling of their number. */
const MEASURED = 16;
/** The relative error that a picture does not show. */
const INVISIBLE = 3e-3;
const MAX_ROUNDS = 30;

/** Finds where a run on one mesh was rough, and refines there for the next. */
export class Survey {
  /** Of the last run: for each cell, the estimated error over the allowed one. */
  excess?: Float64Array;
  /** Why the mesh is not as fine as it should be. */
  obstacle?: string;
  private rounds = 0;
  private samples: { snapshot: Snapshot; least: number }[] = [];

  constructor(readonly refiner: Refiner) {}

  /** Times between the results that matter to them: errors travel with a flow, and grow with a source. */
  private timesFor(timeline: Timeline, end: number): number[] {
    const { model } = this.refiner;
    const lasting =
      !isLinear(model) || model.equations.length > 1 || velocityOf(model.equation).some((b) => !isZero(b));
    const count = dataMove(model) ? 32 : lasting ? 8 : 0;
    const peaks = peaksOf({ timeline, times: [end] });
    return [
      ...Array.from({ length: count - 1 }, (_, i) => ((i + 1) * end) / count),
      ...peaks.filter((_, i) => i < 2 || i >= peaks.length - 2),
    ];
  }

  /** An observer for the next run, which passes on to another what that would have seen. */
  observer(timeline: Timeline, other?: Observer): Observer {
    const { model, threshold } = this.refiner;
    const saved = new Set(model.time?.saved);
    let [own, shown, seen] = [new Set<number>(), new Set<number>(), 0];
    this.samples = [];
    return {
      begin: (end) => {
        shown = new Set(other?.begin?.(end));
        own = new Set(
          end && Number.isFinite(end) ? this.timesFor(timeline, end).filter((t) => !saved.has(t)) : [],
        );
        return [...shown, ...own];
      },
      see: (snapshot) => {
        const { t } = snapshot;
        if (!own.has(t) || shown.has(t)) other?.see(snapshot);
        if (t === 0 || (!own.has(t) && ++seen % Math.ceil(seen / MEASURED) !== 0)) return;
        const least = own.has(t) ? rootOf(threshold) : shown.has(t) && !saved.has(t) ? INVISIBLE : 0;
        this.samples.push({ snapshot, least });
      },
    };
  }

  /** Tells whether the run is to be repeated on a finer mesh. */
  refines(log: Log): boolean {
    const { refiner } = this;
    const { last, event, status } = log;
    if (!last || status === "failed") return false;
    // No mesh resolves a singularity at its own time.
    const final = { snapshot: last, least: 0 };
    const samples = [
      ...this.samples.filter(({ snapshot }) => snapshot.t < last.t),
      ...(event && event.exponent !== 1 ? [] : [final]),
    ];
    const extentsOf = ({ u, on }: Snapshot): Extent[] =>
      splitByPart(systemOf(on), u).map((part) => new Extent().include(part));
    const all = [...log.landmarks, last, ...samples.map(({ snapshot }) => snapshot)];
    const sizes = all.map((snapshot) => extentsOf(snapshot).map(({ size }) => size));
    const largest = sizes[0].map((_, part) =>
      sizes.reduce((best, own, i) => (own[part] > sizes[best][part] ? i : best), 0),
    );
    log.landmarks = [...new Set([...log.landmarks, ...largest.map((i) => all[i])])];

    const excess = new Float64Array(refiner.mesh.zones.length);
    for (const { snapshot, least } of samples) {
      // A solution that has decayed keeps its leading digits.
      const scales = extentsOf(snapshot).map((extent, part) => {
        const [scale, most] = [scaleOf(extent), sizes[largest[part]][part]];
        return {
          ...scale,
          size: Math.min(most, Math.max(scale.size / Math.sqrt(refiner.threshold), 1e-6 * most)),
        };
      });
      refiner.excess(lagrangeSpaceOf(snapshot.on), snapshot.u, scales, least).forEach((value, cell) => {
        excess[cell] = Math.max(excess[cell], value);
      });
    }
    [this.excess, this.samples] = [excess, []];
    if (excess.every((value) => value <= (log.steps > 0 ? SOUND.stepped : SOUND.stepless))) return false;
    try {
      if (++this.rounds < MAX_ROUNDS && refiner.adapt(excess, false)) return true;
      this.obstacle = "the cells cannot be made any smaller";
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.obstacle = error.message;
    }
    return false;
  }
}
