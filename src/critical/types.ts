import type { Abortable } from "../solve/thread.js";

export interface CriticalOptions extends Abortable {
  /** The name of a number under `define`. */
  readonly parameter: string;
  /** Two values with different outcomes, in either order. */
  readonly between: readonly [number, number];
  /** The folder that `file:` shapes are relative to. Default: the working directory. */
  readonly directory?: string;
  /** Called with a line of text after each run and each estimate of a fold. */
  onStep?(line: string): void;
}

export interface Critical {
  readonly status: "found" | "failed";
  /** Why it failed. `value` and `error` then span what was known until then. */
  readonly reason?: string;
  readonly parameter: string;
  readonly value: number;
  /** The estimated absolute error, as far as it comes from what the problem leaves open. */
  readonly error: number;
  readonly method: "fold" | "bisection";
  /** The side of the value on which the level is reached, or on which a steady problem has lost its solution. */
  readonly side?: "above" | "below";
  /** The two nearest values whose runs had different outcomes, ascending. */
  readonly bracket?: readonly [number, number];
  /** Present if the value is that for reaching the level by this time, rather than at all. */
  readonly by?: number;
  /** The reports of the steady state at a fold. */
  readonly report?: Readonly<Record<string, number>>;
  /** The number of runs in time. */
  readonly runs: number;
  readonly warnings: readonly string[];
}
