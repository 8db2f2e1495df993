import { ComputationError, shown } from "../errors.js";
import { maxNorm } from "../linalg/vector.js";
import type { State, System } from "./system.js";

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
}

/** An initial value problem from t = 0, and what is wanted of it. */
export interface Run {
  readonly system: System;
  readonly initial: Float64Array;
  readonly timeline: Timeline;
  /** The times at which the solution is wanted: positive and ascending. The last is the end. */
  readonly times: readonly number[];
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

export const endOf = ({ times }: Pick<Run, "times">): number => times[times.length - 1];

/** The stretches between the breaks. */
export function piecesOf(run: Run): { from: number; to: number }[] {
  const end = endOf(run);
  const { breaks } = run.timeline;
  const starts = [0, ...breaks.map(({ after }) => after)];
  return starts
    .map((from, i) => ({ from, to: Math.min(end, breaks[i]?.before ?? end) }))
    .filter(({ from, to }) => from < to);
}

/** Times inside the run at which the solution may peak. Its size there counts, though they are not wanted. */
export function peaksOf(run: Run): number[] {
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

  constructor(private readonly run: Run) {}

  /** The next time that is wanted. */
  get upcoming(): number {
    return this.run.times[this.next];
  }

  /** Emits the times up to `to`, which a step has reached with u; `inside` gives the solution at earlier ones. */
  upTo(to: number, u: Float64Array, inside: (t: number) => Float64Array): void {
    const { times } = this.run;
    for (; times[this.next] <= to * (1 + 1e-11); this.next++) {
      const t = times[this.next];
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

  constructor(private readonly observed: number) {}

  include(u: Float64Array): this {
    for (let i = 0; i < this.observed; i++) {
      if (u[i] < this.low) this.low = u[i];
      if (u[i] > this.high) this.high = u[i];
    }
    return this;
  }

  /** The error allowed: relative to the variation, so that an offset such as 273.15 costs no accuracy. */
  allowed(tolerance: number): number {
    const magnitude = Math.max(this.high, -this.low, 0);
    return Math.max(
      tolerance * Math.min(this.high - this.low, magnitude),
      1e-6 * tolerance * magnitude,
      1e-13 * magnitude,
    );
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
