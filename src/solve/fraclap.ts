import { InputError } from "../errors.js";
import type { Run } from "../time/run.js";
import type { System } from "../time/system.js";
import type { Setup } from "./discretisation.js";
import type { LinearSystem } from "./linear-system.js";

/** The system whose stiffness is M Σ factor · A^exponent, where `laplacian` has the mass M and the stiffness of -Δ. */
export function spectralSystem(_laplacian: LinearSystem, { model }: Setup): System {
  throw new InputError("fraclap is not available in this version", { place: model.equation.place });
}

/** Solves a linear problem with fraclap without time steps, or returns the reason why it cannot. */
export function solveSpectrally(_run: Run, _laplacian: LinearSystem, _setup: Setup): string | undefined {
  return "fraclap is not available in this version";
}
