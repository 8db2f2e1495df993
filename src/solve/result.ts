import type { Field } from "../fem/field.js";
import type { Norms } from "./norms.js";
import type { Abortable } from "./thread.js";

/** The solution at one time. */
export interface Frame {
  readonly time: number;
  /** By the name of the unknown. */
  readonly fields: Readonly<Record<string, Field>>;
}

export interface SolveOptions extends Abortable {
  /** The folder that `file:` shapes are relative to. Default: the working directory. */
  readonly directory?: string;
  /** Called with the solution at each saved time, from t = 0; without `time.save`, at the end alone. */
  onFrame?(frame: Frame): void;
  /** Called often with the fraction of the time stepping that is done. It may start again from 0. */
  onProgress?(fraction: number): void;
}

/** How a level of `until` was reached. */
export interface Event {
  readonly time: number;
  /** The estimated error of the time, as far as it comes from what the problem leaves open. */
  readonly error: number;
  /** The β with which the distance to the level, or 1/max u for blow-up, falls as (time - t)^β. It is 1 for a plain crossing. */
  readonly exponent: number;
  readonly unknowns: readonly string[];
  /** Each separate place, as [x] or [x, y], that gets there at the same time within the tolerance. */
  readonly points: readonly (readonly number[])[];
}

export interface Result {
  /** `steady` for a problem without time, and for a run with `until` that settles. */
  readonly status: "finished" | "steady" | "event" | "failed";
  /** Why it failed. The rest of the result is then that of the last time that was computed. */
  readonly reason?: string;
  /** Absent in a steady problem. */
  readonly time?: number;
  readonly report: Readonly<Record<string, number>>;
  /** The estimated absolute errors of the reports; without reports, of the field of each unknown. */
  readonly error?: Readonly<Record<string, number>>;
  readonly event?: Event;
  /** The errors that `error` and `event.error` hold. That of a mesh or of steps that the problem fixes is left out. */
  readonly covers?: readonly ("space" | "time")[];
  /** With `time.save`: `t` and each report at the saved times. */
  readonly series?: Readonly<Record<string, readonly number[]>>;
  /** With `exact`. For a system they are those of all the unknowns that have one, taken as a vector. */
  readonly norms?: Norms;
  readonly method: string;
  /** The number of unknowns, those on the boundary included. */
  readonly dofs: number;
  /** 0 for a method without time steps. */
  readonly steps: number;
  /** The number of linear systems solved. */
  readonly solves: number;
  readonly warnings: readonly string[];
  /** The solution at the end, by the name of the unknown. It is left out of JSON. */
  readonly fields: Frame["fields"];
}
