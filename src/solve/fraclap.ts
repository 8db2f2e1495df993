import { InputError } from "../errors.js";
import type { Run } from "../time/run.js";
import type { System } from "../time/system.js";
import { orderOf } from "./caputo.js";
import type { Setup } from "./discretisation.js";
import type { LinearSystem } from "./linear-system.js";
import { laplacianOf } from "./spectral/laplacian.js";
import { Rates } from "./spectral/rates.js";
import { solveByInterpolation } from "./spectral/stepless.js";
import { SpectralSystem } from "./spectral/system.js";

/** The system whose stiffness is M Σ factor · A^exponent, where `system` has the mass M and the stiffness of -Δ. */
export function spectralSystem(system: LinearSystem, setup: Setup): System {
  const { equation, time } = setup.model;
  const { unknown, place } = equation;
  const [laplacian, rates] = [laplacianOf(system, setup), new Rates(equation)];
  if (!time && laplacian.floats && rates.decay === 0) {
    throw new InputError(`the steady problem has no unique solution: nothing fixes the level of ${unknown}`, {
      place,
      hint: `Set ${unknown} = 0 or dn(${unknown}) = -h*${unknown} on part of the boundary of every separate piece.`,
    });
  }
  return new SpectralSystem(laplacian, rates);
}

/** Solves a linear problem with fraclap without time steps, or returns the reason why it cannot. */
export function solveSpectrally(run: Run, system: LinearSystem, setup: Setup): string | undefined {
  const { equation, tolerance } = setup.model;
  return solveByInterpolation(
    run,
    laplacianOf(system, setup),
    new Rates(equation),
    orderOf(equation),
    tolerance,
  );
}
