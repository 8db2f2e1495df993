import type { Norms } from "../solve/norms.js";
import type { Abortable } from "../solve/thread.js";

export interface StudyOptions extends Abortable {
  /** What is halved from level to level: the mesh size, the step, or both. Default `space`. */
  readonly refine?: "space" | "time" | "both";
  /** Default 4. */
  readonly levels?: number;
  /**
   * Variants of the problem to run side by side. Each is a time method, a method in space, a mass, a
   * projection or an order such as `P2`, or several of these joined by `+`.
   */
  readonly methods?: readonly string[];
  /** `end` (the default), `max` over time, or `history`: at the end, and also against t. */
  readonly errors?: "end" | "max" | "history";
  /** The folder that `file:` shapes are relative to. */
  readonly directory?: string;
  onProgress?(fraction: number): void;
}

/** Orders in each norm; one is absent where an error is zero. */
export type Orders = Partial<Norms>;

export interface Level {
  /** The longest edge. */
  readonly size: number;
  readonly dofs: number;
  /** For `contour`, the number of nodes. */
  readonly steps: number;
  readonly report: Readonly<Record<string, number>>;
  /** The error against `exact`, or else the difference from the next level, which the last level lacks. */
  readonly norms?: Norms;
  /** The same for each reported number. */
  readonly error?: Readonly<Record<string, number>>;
  /** log₂ of the ratio of the previous level's norms to these. */
  readonly order?: Orders;
  /** With `until`, in place of the norms: the time of the event, its difference from the next level's, and the order. */
  readonly event?: { readonly time: number; readonly difference?: number; readonly order?: number };
  /** With `errors: "history"`: the norms at each time. */
  readonly history?: Readonly<Record<"t" | keyof Norms, readonly number[]>>;
}

/** The levels of one variant. */
export interface Convergence {
  /** The variant as it was named, or else the time method. */
  readonly method: string;
  readonly levels: readonly Level[];
  /** From the last two errors. */
  readonly order: Orders;
  /** The same for each reported number. */
  readonly reportOrder: Readonly<Record<string, number>>;
  /** With `until`: the same for the time of the event. */
  readonly eventOrder?: number;
  /** What the theory gives for a smooth solution; empty for a method that has no order. */
  readonly expected: Orders;
  /** With `errors: "history"`: the power of t in the bound for data in L2, -r/2 in space and -q in time. */
  readonly expectedPower?: number;
}

/** The keys of `Convergence` are those of the first variant. */
export interface Study extends Convergence {
  readonly status: "finished" | "failed";
  readonly reason?: string;
  readonly refine: NonNullable<StudyOptions["refine"]>;
  readonly errors: NonNullable<StudyOptions["errors"]>;
  readonly against: "exact" | "next level";
  /** With `methods`: every variant, in order. */
  readonly methods?: readonly Convergence[];
  readonly warnings: readonly string[];
}
