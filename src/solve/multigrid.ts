import { InputError } from "../errors.js";
import type { LinearSolver } from "../linalg/solver.js";
import type { Discretisation, Setup } from "./discretisation.js";

/** The solver that `time.solver` asks for in place of the direct one, if any. */
export function iterativeSolver({ model: { time } }: Setup, _: Discretisation): LinearSolver | undefined {
  if (time?.solver !== "multigrid" && time?.cycles === undefined) return undefined;
  throw new InputError("multigrid is not available in this version", { place: { path: ["time", "solver"] } });
}
