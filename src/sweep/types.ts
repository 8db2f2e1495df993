import type { Result } from "../solve/result.js";
import type { Abortable } from "../solve/thread.js";

export interface SweepOptions extends Abortable {
  /** The values for each of some names under `define`. Every combination is solved; the last name changes fastest. */
  readonly vary: Readonly<Record<string, readonly number[]>>;
  /** How many cores to use. Default: all. A browser uses one. */
  readonly cores?: number;
  /** The folder that `file:` shapes are relative to. */
  readonly directory?: string;
  /** Called after each case with the fraction that is done. */
  onProgress?(fraction: number): void;
}

/** The result of one case, without its fields. */
export interface Run extends Omit<Result, "fields"> {
  readonly values: Readonly<Record<string, number>>;
}

export interface Sweep {
  /** `failed` if any case has failed. */
  readonly status: "finished" | "failed";
  readonly reason?: string;
  readonly runs: readonly Run[];
}
