import type { Field } from "../fem/field.js";
import type { Norms } from "./norms.js";

/** The solution at one time. */
export interface Frame {
  readonly time: number;
  /** By the name of the unknown. */
  readonly fields: Readonly<Record<string, Field>>;
}

export interface SolveOptions {
  /** The folder that `file:` shapes are relative to. Default: the working directory. */
  readonly directory?: string;
  /** Called with the solution at each saved time, from t = 0; without `time.save`, at the end alone. */
  onFrame?(frame: Frame): void;
  /** Called often with the fraction of the time stepping that is done. It may start again from 0. */
  onProgress?(fraction: number): void;
}

export interface Result {
  /** `steady` for a problem without time. */
  readonly status: "finished" | "steady" | "failed";
  /** Why it failed. The rest of the result is then that of the last saved time. */
  readonly reason?: string;
  /** Absent in a steady problem. */
  readonly time?: number;
  readonly report: Readonly<Record<string, number>>;
  /** With `time.save`: `t` and each report at the saved times. */
  readonly series?: Readonly<Record<string, readonly number[]>>;
  /** With `exact`. */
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
