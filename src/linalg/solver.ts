import type { Factor } from "./direct.js";

/** Solves with one matrix, in place. */
export type Solver = Pick<Factor, "solve" | "bytes" | "free">;

/** Prepares solvers for matrices that share a pattern. `DirectSolver` is one. */
export interface LinearSolver {
  /** For real + i·imag. The arrays are the solver's to keep. */
  factor(real: Float64Array, imag?: Float64Array): Solver;
  /** Frees all that it has made. */
  free(): void;
}
