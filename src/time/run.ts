import { ComputationError, shown } from "../errors.js";
import { maxNorm } from "../linalg/vector.js";
import type { State, System } from "./system.js";

export const MAX_SAVED = 1e6;

/** A jump or kink in the data. The old formula still holds at `before`, and the new one at `after`. */
export interface Break {
  readonly before: number;
  readonly after: number;
}

/** When the data do something that a long step could miss. */
export interface Timeline {
  /** Ascending. */
  readonly breaks: readonly Break[];
  /** Ascending times at which smooth data may peak. */
  readonly marks: readonly number[];
  /** In a run without an end: the time up to which the lists are complete, if they are not for ever. */
  readonly known?: number;
}

/** A step that has been taken, but not yet accepted. */
export interface Stride {
  readonly before: State;
  readonly after: State;
  readonly k: number;
  /** The state at a fraction of the step. */
  at(fraction: number): State;
  /** Whether the steps are controlled, so that the states inside them are as good as those at their ends. */
  readonly controlled: boolean;
}

/** Follows a run step by step, and may end it. */
export interface Guide {
  /** Whether it looks for a level, on the way to which the equation may become singular. */
  readonly seeks: boolean;
  /** For each part, the share of the usual error that the next step may make. */
  shares(): readonly number[];
  /** A number ends the run at that fraction of the step. */
  judge(stride: Stride): "accept" | "shorten" | number;
  /** The time in which the solution is expected to change its scale, if it is on its way to a singularity. */
  pace(): number;
}

/** An initial value problem, and what is wanted of it. */
export interface Run {
  readonly system: System;
  readonly initial: Float64Array;
  /** The time of `initial`, for a run whose steps are controlled or follow the state. Default 0. */
  readonly start?: number;
  readonly timeline: Timeline;
  /** The times at which the solution is wanted: after the start, and ascending. The last is the end, which may be infinite. */
  readonly times: readonly number[];
  /** Its multiples are wanted too. */
  readonly spacing?: number;
  readonly guide?: Guide;
  /** When a run that the guide may stop is expected to end. */
  readonly horizon?: number;
  /** Takes the solution at each of `times`. */
  emit(state: State): void;
  /** Takes the fraction of the work that is done. */
  progress?(fraction: number): void;
  /** An error made early in a stretch counts at a time n times as late only n^-fading times. Default 0. */
  readonly fading?: number;
  /** The number of steps taken so far, kept up to date. */
  readonly taken?: { steps: number };
  /** Takes a sentence for the user. */
  warn?(warning: string): void;
}

/** The guide for a run in other variables; `plain` turns its states into those that the guide knows. */
export const guideSeeing = (guide: Guide | undefined, plain: (state: State) => State): Guide | undefined =>
  guide && {
    ...guide,
    judge(stride) {
      const [before, after] = [plain(stride.before), plain(stride.after)];
      const k = after.t === stride.after.t ? stride.k : after.t - before.t;
      return guide.judge({ ...stride, before, after, k, at: (fraction) => plain(stride.at(fraction)) });
    },
  };

export const endOf = ({ times }: Pick<Run, "times">): number => times[times.length - 1];

/** The stretches between the breaks. */
export function piecesOf(run: Run): { from: number; to: number }[] {
  const end = endOf(run);
  const { breaks } = run.timeline;
  const starts = [0, ...breaks.map(({ after }) => after)];
  return starts
    .map((from, i) => ({ from: Math.max(from, run.start ?? 0), to: Math.min(end, breaks[i]?.before ?? end) }))
    .filter(({ from, to }) => from < to);
}

/** Times inside the run at which the solution may peak. Its size there counts, though they are not wanted. */
export function peaksOf(run: Pick<Run, "timeline" | "times">): number[] {
  const { breaks, marks } = run.timeline;
  const peaks = [...breaks.slice(0, 32).map(({ before }) => before), ...marks.slice(0, 32)];
  return peaks.filter((t) => t > 0 && t < endOf(run));
}

/** A time on a break stands for the moment just before it. */
export const leftOfBreak = ({ breaks }: Timeline, t: number): number =>
  breaks.find(({ before, after }) => before < t && t <= after * (1 + 1e-11))?.before ?? t;

export function checkFinite(u: Float64Array, t: number): void {
  if (!Number.isFinite(maxNorm(u))) throw new ComputationError(`the solution overflows at t = ${shown(t)}`);
}

/** Hands out the wanted times in turn. */
export class Output {
  private next = 0;
  private multiple: number;

  constructor(private readonly run: Run) {
    this.multiple = Math.floor(((run.start ?? 0) * (1 + 1e-11)) / (run.spacing ?? 1)) + 1;
  }

  /** The next time that is wanted. */
  get upcoming(): number {
    const { times, spacing } = this.run;
    return spacing
      ? Math.min(times[this.next], +(this.multiple * spacing).toPrecision(15))
      : times[this.next];
  }

  /** Emits the times up to `to`, which a step has reached with u; `inside` gives the solution at earlier ones. */
  upTo(to: number, u: Float64Array, inside: (t: number) => Float64Array): void {
    for (let t = this.upcoming; t <= to * (1 + 1e-11); t = this.upcoming) {
      if (t === this.run.times[this.next]) this.next++;
      else if (++this.multiple > MAX_SAVED)
        throw new ComputationError(`more than ${MAX_SAVED} times are to be saved before t = ${shown(to)}`);
      const state = { t, u: t >= to * (1 - 1e-14) ? u.slice() : inside(t) };
      checkFinite(state.u, t);
      this.run.emit(state);
    }
  }
}

/** The size of a solution over the domain and the run, to which tolerances are relative. */
export class Extent {
  private low = Number.POSITIVE_INFINITY;
  private high = Number.NEGATIVE_INFINITY;

  /** Only so many leading entries count; by default all. */
  constructor(private readonly observed?: number) {}

  include(u: Float64Array): this {
    for (let i = 0, count = this.observed ?? u.length; i < count; i++) {
      if (u[i] < this.low) this.low = u[i];
      if (u[i] > this.high) this.high = u[i];
    }
    return this;
  }

  get magnitude(): number {
    return Math.max(this.high, -this.low, 0);
  }

  get middle(): number {
    return (this.low + this.high) / 2;
  }

  /** The variation, so that an offset such as 273.15 costs no accuracy. */
  get size(): number {
    return Math.max(Math.min(this.high - this.low, this.magnitude), 1e-6 * this.magnitude);
  }

  allowed(tolerance: number): number {
    return Math.max(tolerance * this.size, 1e-13 * this.magnitude);
  }
}

/** The shortest time over which the data or the solution change just before a wanted time. */
export function shortestScale({ times, timeline: { breaks, marks } }: Run): number {
  const starts = [0, ...breaks.map(({ after }) => after)];
  let [shortest, piece] = [Number.POSITIVE_INFINITY, 0];
  for (const t of times) {
    while (starts[piece + 1] < t * (1 - 1e-11)) piece++;
    shortest = Math.min(shortest, t - starts[piece]);
  }
  return marks.length > 2
    ? Math.min(shortest, (marks[marks.length - 1] - marks[0]) / marks.length)
    : shortest;
}
