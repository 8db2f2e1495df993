import type { System } from "./system.js";

/** One step in time. `k` is `to - from` without the rounding, so that equal steps share their factors. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly k: number;
  /** For each part, an absolute error that inner iterations may leave; without it they go on to rounding. */
  readonly slack?: readonly number[];
}

/** The time at a fraction of the step. */
export const timeAt = ({ from, to }: Span, fraction: number): number =>
  fraction === 1 ? to : from + fraction * (to - from);

/** What came before a step, since the start or the last jump in the data. */
export interface History {
  /** The number of steps taken. */
  readonly count: number;
  /** The solution at the start of the step, then earlier ones, each with the length of the step to it. */
  readonly past: readonly { readonly u: Float64Array; readonly k: number }[];
  /** The last step, whose polynomial can be continued. */
  readonly last?: Step;
}

export interface Step {
  readonly u: Float64Array;
  /** The solution at a fraction of the step, as accurate as that at its end. */
  at?(fraction: number): Float64Array;
  /** For step control: the solution inside the step, and its largest error in each part, sampled also at `fractions`. */
  readonly dense?: {
    /** With `length`, only so many of the first unknowns. */
    at(fraction: number, length?: number): Float64Array;
    error(fractions: readonly number[]): number[];
    /** What rounding makes of the step, in each part. */
    noise(): number[];
  };
}

/** Steps may be tried and thrown away, so a stepper keeps no record of the solution. */
export type Stepper = (span: Span, history: History) => Step;

export interface Scheme {
  /** The order at the ends of the steps, on smooth solutions. */
  readonly order: number;
  stepper(system: System): Stepper;
  /** The number of past solutions that a step reads. Default 1. */
  readonly memory?: number;
  /** The power of k in the error that `Step.dense` estimates, if the steps have one. */
  readonly estimateOrder?: number;
  /** Whether rough data keep the order; not so when fast modes are left undamped. Default true. */
  readonly damps?: boolean;
  /** Whether it is stable for every decaying mode, however it oscillates. Default true. */
  readonly aStable?: boolean;
  /** Its stepper keeps the whole past, so it takes each step once and never starts afresh. */
  readonly remembers?: boolean;
  /** It takes the sources apart from the diffusion, linear ones too. */
  readonly lags?: boolean;
  /** The Runge-Kutta method with the same stability function, for what `needs` rules out. */
  readonly general?: () => Scheme;
  readonly needs?: "constant coefficients" | "equal steps" | "linear diffusion" | "directions";
}

/** The stage equations of a step could not be solved; a shorter step may succeed. */
export class StepFailure extends Error {}
