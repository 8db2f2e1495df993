import { InputError, LimitError } from "../../errors.js";
import { Coefficient } from "../../fem/coefficient.js";
import { maximum } from "../../fem/extremes.js";
import { transferBlocks } from "../../fem/transfer.js";
import { add, divide, partial } from "../../formula/algebra.js";
import { isZero, ZERO } from "../../formula/expression.js";
import { unknownNames } from "../../problem/model.js";
import type { Control } from "../../time/control.js";
import type { Watch } from "../../time/events/watch.js";
import { Extent, type Guide, type Stride } from "../../time/run.js";
import { type State, sizesOf, splitByPart } from "../../time/system.js";
import { contextOf } from "../discretisation.js";
import { lagrangeSpaceOf } from "../lookout.js";
import { type Prepared, type Snapshot, systemOf } from "../prepare.js";
import type { Refiner, Scale } from "./refiner.js";
import { spotsOf } from "./spots.js";

/** A state whose errors are within so many times the allowed ones may be carried to another mesh. */
const SOUND = 2.5;
/** For so many steps the mesh is made ready for data that move. */
const AHEAD = 24;

/** A state on another mesh. */
export const carried = ({ u, on }: Snapshot, to: Prepared): Float64Array =>
  transferBlocks(lagrangeSpaceOf(on), lagrangeSpaceOf(to), u);

/** The largest slope of a source by its own unknown, as a rate. */
function growthRate({ on: { setup, discretisation }, ...state }: Snapshot): number {
  const { model, geometry } = setup;
  const context = contextOf(discretisation.space, unknownNames(model), state);
  const rates = model.equations.map(({ source, reaction = ZERO, capacity, unknown }) => {
    try {
      const slope = partial(add(source, reaction), unknown);
      return isZero(capacity) || isZero(slope)
        ? 0
        : maximum(new Coefficient(divide(slope, capacity), geometry), 1, context);
    } catch (error) {
      if (error instanceof InputError) return 0;
      throw error;
    }
  });
  return Math.max(0, ...rates);
}

/**
 * Breaks a run off when its mesh has to change. After the start and after a jump in the data, layers are too thin
 * for any mesh, and their errors fade by themselves. So errors count less for a while, or until sources can have
 * made them grow. A state with such errors is never carried to another mesh, which would make them last: the run
 * goes back to the last sound one.
 */
export class Follower {
  /** Where to go on, once the mesh has changed. */
  resume?: Snapshot;
  /** A state that is about as large as any so far. */
  peak?: Snapshot;
  private height = 0;
  private anchor?: Snapshot;
  private reviewed = 0;
  /** The e-foldings that the sources may have given to errors since the last jump. */
  private grown = 0;
  private grownAtAnchor = 0;
  /** The time up to which the mesh sees the data. */
  private seen = 0;
  /** The number of cells after the last review. */
  private cells = 0;

  /** `grace` gives that while, after a time at which the data jump. `lenience` widens the errors allowed. */
  constructor(
    private readonly refiner: Refiner,
    private readonly watch: Watch,
    private readonly control: Control,
    private readonly grace: (since: number) => number,
    private readonly lenience: (part: number, t: number) => number,
  ) {}

  guide(start: Snapshot): Guide {
    const { guide } = this.watch;
    [this.anchor, this.resume, this.reviewed] = [start, undefined, start.t];
    const shares = (): number[] =>
      guide.shares().map((share, part) => share * this.lenience(part, this.watch.latest?.after.t ?? start.t));
    return { ...guide, shares, judge: (stride) => this.judge(stride, start.on, guide) };
  }

  /** Whether a state is the last one, and is resolved. */
  isSound({ u }: State): boolean {
    return this.anchor?.u === u;
  }

  private scales({ after }: Stride, on: Prepared): Scale[] {
    const { watch, control } = this;
    const haste = Math.max(1, after.t / watch.pace());
    return splitByPart(systemOf(on), after.u).map((values, part) => {
      const [past, now] = [watch.extents[part], new Extent().include(values)];
      const peaks = watch.approaches
        .filter(({ target }) => target.part === part)
        .map((approach) => {
          const { side, value, singular } = approach.target;
          // Once the time of a plain crossing is near, the gap is no longer a scale of the solution.
          const scale = singular
            ? Math.max(watch.scaleOf(part), approach.finite ? 0 : now.size)
            : Math.max(past.size, now.size);
          return { side, level: side * value, scale };
        });
      const noise = Math.max(
        1e-12 * Math.max(past.magnitude, now.magnitude),
        1e4 * (control.noise[part] ?? 0),
      );
      const lenience = this.lenience(part, after.t);
      return {
        size: Math.max(past.size, now.size),
        noise,
        haste: haste * lenience,
        peaks: lenience > 1 ? [] : peaks,
      };
    });
  }

  /** Refines where the data will be narrow, from the last sound state on. Tells whether the mesh has changed. */
  private lookAhead({ after, k }: Stride, on: Prepared): boolean {
    const { refiner } = this;
    const spots = spotsOf(refiner);
    const end = on.setup.model.time?.end ?? 0;
    const to = Math.min(end, after.t + AHEAD * k);
    this.seen = spots.move && to < end ? to : Infinity;
    const unseen = spots.resolve([this.anchor?.t ?? 0, to]);
    if (unseen) throw new LimitError(unseen);
    return refiner.mesh !== on.setup.geometry.mesh;
  }

  private judge(stride: Stride, on: Prepared, guide: Guide): ReturnType<Guide["judge"]> {
    const { refiner } = this;
    const { before, after } = stride;
    const since = on.timeline.breaks.findLast((jump) => jump.after <= before.t)?.after ?? 0;
    if (since > 0 && since === before.t)
      [this.anchor, this.grown, this.grownAtAnchor] = [{ ...before, on }, 0, 0];
    if (after.t > this.seen && this.lookAhead(stride, on)) {
      [this.resume, this.grown] = [this.anchor, this.grownAtAnchor];
      return 0;
    }
    const [age, grace] = [after.t - since, this.grace(since)];
    const nearing = guide.pace() < age / 2 && age > 1e-4 * grace;
    const whole = refiner.excess(lagrangeSpaceOf(on), after.u, this.scales(stride, on));
    const grown = this.grown + (age < grace && this.grown < 1 ? stride.k * growthRate({ ...after, on }) : 0);
    // The error of a layer of width √t falls as t^-(p + 1)/2, so with this power the end of the grace decides.
    const fading = nearing
      ? 1
      : Math.min(1, Math.max(age / grace, grown)) ** ((lagrangeSpaceOf(on).order + 3) / 2);
    const excess = whole.map((value) => value * fading);
    const worst = whole.reduce((a, b) => Math.max(a, b));
    const needed = worst * fading > 1;
    if (
      needed &&
      worst > SOUND &&
      refiner.adapt(
        excess.map((value) => Math.min(1 / fading, 3) * value),
        false,
      )
    ) {
      [this.resume, this.grown] = [this.anchor, this.grownAtAnchor];
      return 0;
    }
    const verdict = guide.judge(stride);
    this.grown = grown;
    if (verdict !== "accept" || (worst > SOUND && !needed)) return verdict;
    [this.anchor, this.grownAtAnchor] = [{ ...after, on }, grown];
    const [height] = sizesOf(systemOf(on), after.u);
    if (height > 1.5 * this.height) [this.peak, this.height] = [this.anchor, height];
    // A spot that moves needs new cells ahead of it, and leaves a trail of small ones.
    const soon = after.t + 2 * stride.k > this.seen;
    const due = after.t - since > 2 * (this.reviewed - since) || (soon && whole.length > 1.3 * this.cells);
    const review = fading === 1 && !nearing && due;
    if (review) this.reviewed = after.t;
    const ends = after.t >= (on.setup.model.time?.end ?? 0) * (1 - 1e-9);
    if (ends || worst > SOUND) return verdict;
    const adapted = (needed || review) && refiner.adapt(whole, fading === 1 && !nearing);
    const changed = (adapted || soon) && this.lookAhead(stride, on);
    if (review) this.cells = refiner.mesh.zones.length;
    if (!changed) return verdict;
    this.resume = this.anchor;
    return 1;
  }
}
