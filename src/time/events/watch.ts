import { LimitError, shown } from "../../errors.js";
import { addScaled } from "../../linalg/vector.js";
import { attempt, checkPoles } from "../newton.js";
import { Extent, type Guide, type Stride, type Timeline } from "../run.js";
import { StepFailure } from "../stepper.js";
import { partsOf, type State, type System, sizesOf, splitByPart } from "../system.js";
import { Approach, type Target } from "./approach.js";
import { crossingIn } from "./crossing.js";
import type { PowerLaw } from "./power-law.js";
import { limitOf } from "./settling.js";

/** A run without an end gives up after so many controlled steps. */
const MAX_ENDLESS = 4000;
/** A gap below this part of the solution's size is lost in the errors. */
const FAINT = 1e-9;

/** What the watch cannot know without a mesh. */
export interface Lookout {
  readonly system: System;
  top(target: Target, u: Float64Array): number;
  /** Whether the equation shows that an approach by this law will be stopped further on. */
  blocks(target: Target, state: State, law: PowerLaw): boolean;
}

export interface Arrival extends PowerLaw {
  readonly error: number;
  /** The last state that was computed. */
  readonly u: Float64Array;
  /** The targets that are reached. Places where side · u is above the floor get there within the tolerance. */
  readonly reached: readonly { readonly target: Target; readonly floor: number }[];
  /** The targets that were still being approached, but ever more slowly. */
  readonly near: readonly Target[];
}

export interface Watching {
  /** Relative to the time of an event, or to the size of a steady state. */
  readonly tolerance: number;
  /** A singularity is followed until this part of its time is left. */
  readonly depth: number;
  /** Present for a run without an end. */
  readonly endless?: Timeline;
}

/** Follows a run until it reaches a level or settles. It outlasts changes of mesh. */
export class Watch {
  readonly approaches: readonly Approach[];
  readonly extents: readonly Extent[];
  arrival?: Arrival;
  settled?: State;
  /** The last step that was accepted on the present mesh. */
  latest?: Stride;
  /** The moment at which a level was neared fastest, for the time that had passed, if that was fast at all. */
  fastest?: { readonly t: number; readonly haste: number };
  private checkpoint?: State;
  private steps = 0;

  constructor(
    targets: readonly Target[],
    private lookout: Lookout,
    start: State,
    private readonly options: Watching,
  ) {
    this.approaches = targets.map((target) => new Approach(target, 0));
    this.extents = partsOf(lookout.system).map(() => new Extent());
    this.resume(lookout, start);
  }

  resume(lookout: Lookout, { t, u }: State): void {
    [this.lookout, this.latest, this.checkpoint] = [lookout, undefined, undefined];
    for (const approach of this.approaches) approach.resume(t, lookout.top(approach.target, u));
    this.include(u);
  }

  get guide(): Guide {
    return {
      seeks: this.approaches.length > 0,
      shares: () => this.extents.map(({ size }, part) => Math.min(1, this.scaleOf(part) / size || 1)),
      pace: () => this.pace(),
      judge: (stride) => this.judge(stride),
    };
  }

  /** The shortest pace of an approach to a singularity. */
  pace(): number {
    return Math.min(
      ...this.approaches.map(({ pace, finite, target }) => (finite && !target.singular ? Infinity : pace)),
    );
  }

  /** What errors are measured against: near a level the gap, and after a peak no longer the peak. */
  scaleOf(part: number): number {
    const { size } = this.extents[part];
    const scales = this.approaches
      .filter(({ target }) => target.part === part)
      .map(({ finite, gap, rise, top }) =>
        finite ? Math.max(gap, Math.abs(rise), FAINT * size) : Math.max(Math.abs(top), 1e-3 * size),
      );
    return Math.min(size, ...scales);
  }

  /** For a run that cannot go on: whether it has come near enough to a singularity to tell its time. */
  salvage(): boolean {
    const { latest, options } = this;
    return (
      latest !== undefined &&
      this.approaches.some((approach) => this.extrapolate(approach, latest.after, 1e-3, options.tolerance))
    );
  }

  /** The limit, if the solution has settled short of every level. */
  limitFrom(state: State): Float64Array | undefined {
    const { lookout } = this;
    const limit = limitOf(
      lookout.system,
      state,
      this.extents.map((extent) => extent.allowed(this.options.tolerance)),
    );
    const isPassed = (approach: Approach): boolean =>
      limit !== undefined &&
      approach.gapAt(lookout.top(approach.target, limit)) < -this.faint(approach) / 1000;
    return this.approaches.some(isPassed) ? undefined : limit;
  }

  private include(u: Float64Array): void {
    for (const [i, part] of splitByPart(this.lookout.system, u).entries()) this.extents[i].include(part);
  }

  private faint({ target }: Approach): number {
    return this.extents[target.part].allowed(FAINT);
  }

  private judge(stride: Stride): ReturnType<Guide["judge"]> {
    const { approaches, lookout } = this;
    const { after, k, controlled } = stride;
    const tops = approaches.map(({ target }) => lookout.top(target, after.u));
    if (this.overshoots(stride, tops)) return "shorten";
    const crossings = approaches.map((approach, i) => {
      const gaps = [approach.gap, approach.gapAt(tops[i])];
      // A solution that only tends to the level crosses it by rounding.
      if (!approach.finite || gaps.every((gap) => Math.abs(gap) <= this.faint(approach) / 100))
        return Infinity;
      if (gaps[0] <= 0) return gaps[1] < 0 ? 0 : Infinity;
      const inside = { ...stride, controlled: controlled && !approach.target.singular };
      return crossingIn(inside, (u) => approach.gapAt(lookout.top(approach.target, u)), gaps) ?? Infinity;
    });
    const fraction = Math.min(...crossings);
    if (fraction <= 1) {
      this.cross(approaches[crossings.indexOf(fraction)], stride, fraction);
      return fraction;
    }
    this.latest = stride;
    this.include(after.u);
    const marked = approaches.filter((approach, i) => approach.advance(after.t, k, tops[i]));
    const haste = after.t / this.pace();
    if (haste > (this.fastest?.haste ?? 10)) this.fastest = { t: after.t, haste };
    if (tops.some((top) => top > 1e140))
      throw new LimitError(
        `the solution passes 1e140 at t = ${shown(after.t)}, with no sign of a finite time of blow-up`,
      );
    // Steps that shrink faster than the time that is left never arrive.
    if (k < 1e-15 * after.t && this.salvage()) return 1;
    const depthOf = (approach: Approach): number =>
      approach.finite && approach.gap < 10 * this.faint(approach) ? 1e-3 : this.options.depth;
    if (
      marked.some((approach) => this.extrapolate(approach, after, depthOf(approach), depthOf(approach) * 10))
    )
      return 1;
    return this.options.endless && this.hasSettled(stride, this.options.endless) ? 1 : "accept";
  }

  /** Whether a step has leapt over a singularity, or most of the way to it. */
  private overshoots({ before, after, controlled }: Stride, tops: readonly number[]): boolean {
    const { system } = this.lookout;
    if (this.approaches.length === 0 && !controlled) checkPoles(system, after.t, before.u, after.u);
    return this.approaches.some((approach, i) => {
      const share = approach.gapAt(tops[i]) / approach.gap;
      if (controlled)
        return (
          approach.finite && approach.target.singular && share < 0.1 && approach.gap > this.faint(approach)
        );
      if (!approach.finite) return share < 0.7 && approach.pace < before.t / 3;
      if (approach.target.singular) return share < 0.5;
      return (
        share <= 0 && attempt(() => checkPoles(system, after.t, before.u, after.u)) instanceof StepFailure
      );
    });
  }

  private cross(first: Approach, stride: Stride, fraction: number): void {
    const { t, u } = stride.at(fraction);
    // The speeds are those of the last moment.
    const moment = Math.min(fraction, Math.max(1e-6, (this.options.tolerance * t) / stride.k));
    const earlier = stride.at(fraction - moment);
    for (const approach of this.approaches) {
      approach.top = this.lookout.top(approach.target, earlier.u);
      approach.advance(
        t,
        moment * stride.k,
        approach === first ? approach.topAt(0) : this.lookout.top(approach.target, u),
      );
    }
    const exponent = first.target.singular ? (first.exponent() ?? 1) : 1;
    this.arrive(first, { t, u }, { time: t, exponent, error: 0 });
  }

  /** Arrives by the law of an approach, if little enough time is left and the law is sure enough. */
  private extrapolate(approach: Approach, state: State, depth: number, doubt: number): boolean {
    const law = approach.law();
    if (!law || law.time - state.t > depth * state.t || law.error > doubt * state.t) return false;
    if (!law.firm && this.approaches.some((other) => other.law()?.firm && other.pace < approach.pace))
      return false;
    approach.blocked ||= this.lookout.blocks(approach.target, state, law);
    if (approach.blocked) return false;
    this.arrive(approach, state, {
      ...law,
      time: Math.max(law.time, state.t),
      exponent: approach.exponent() ?? law.exponent,
    });
    return true;
  }

  private arrive(first: Approach, { t, u }: State, law: PowerLaw & { error: number }): void {
    const { time } = law;
    const span = Math.max(this.options.tolerance * time, 4 * (time - t));
    const near: Target[] = [];
    const reached = this.approaches.flatMap((approach) => {
      const { target, finite, gap, speed } = approach;
      const fitted = approach.law();
      const doubtful = approach !== first && finite && fitted?.firm === false && first.law()?.firm;
      if (doubtful) near.push(target);
      const own = approach === first ? law : doubtful ? undefined : fitted;
      const plain = finite && !first.target.singular && !target.singular && gap <= speed * span;
      if (!plain && !(own && own.time <= time + span && own.time >= t)) return [];
      const floor = approach.topAt(
        approach.gapBefore(Math.max(time, own?.time ?? 0), span, own?.exponent ?? 1),
      );
      return [{ target, floor: Math.min(floor, approach.top - 1e-13 * Math.abs(approach.top)) }];
    });
    this.arrival = { ...law, u, reached, near };
  }

  /** Each time that t has doubled, a solution that has hardly moved is tried for its limit. */
  private hasSettled({ after, controlled }: Stride, { breaks, marks, known }: Timeline): boolean {
    const { t, u } = after;
    if ((controlled && ++this.steps > MAX_ENDLESS) || t > (known ?? 1e100)) {
      throw new LimitError(
        `by t = ${shown(t)} the solution has neither reached the level nor settled; give an end time`,
      );
    }
    const { checkpoint, lookout } = this;
    if (checkpoint && t < 2 * checkpoint.t) return false;
    this.checkpoint = after;
    if (
      !checkpoint ||
      known !== undefined ||
      checkpoint.t <= Math.max(breaks.at(-1)?.after ?? 0, marks.at(-1) ?? 0)
    )
      return false;
    const changes = sizesOf(lookout.system, addScaled(u.slice(), -1, checkpoint.u));
    if (changes.some((change, i) => change > this.extents[i].allowed(this.options.tolerance))) return false;
    const limit = this.limitFrom(after);
    this.settled = limit && { t, u: limit };
    return limit !== undefined;
  }
}
