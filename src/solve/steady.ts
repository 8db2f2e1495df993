import { ComputationError, InputError } from "../errors.js";
import { ZERO } from "../formula/expression.js";
import { complex } from "../linalg/complex.js";
import { SingularMatrixError } from "../linalg/direct.js";
import { maxNorm } from "../linalg/vector.js";
import { wholeFormula } from "../problem/boundary.js";
import type { Unknown } from "../problem/model.js";
import { steadyFrom } from "../time/steady.js";
import { StepFailure } from "../time/stepper.js";
import { noiseOf } from "../time/system.js";
import { floats } from "./checks.js";
import { holdsState } from "./forms.js";
import { guessOf } from "./initial.js";
import { type Prepared, systemOf } from "./prepare.js";
import { spectrumOf } from "./spectrum.js";

const refusal = ({ place }: Unknown, cause: string, hint: string): InputError =>
  new InputError(`the steady problem has no unique solution: ${cause}`, { place, hint });

function floating(equation: Unknown): InputError {
  const { unknown } = equation;
  return refusal(
    equation,
    `nothing fixes the level of ${unknown}`,
    `Give ${unknown} a value, or a condition such as flux(${unknown}) = h*(20 - ${unknown}), on part of the boundary of every separate piece that conducts.`,
  );
}

function linearState(prepared: Prepared): Float64Array {
  const { equation } = prepared.setup.model;
  const system = systemOf(prepared);
  if (!equation.powers && floats(prepared.discretisation.system)) throw floating(equation);
  const u = system.force(0, new Float64Array(system.size));
  try {
    system.solve(complex(0), 0, u);
    // In resonance the solution is made of rounding.
    const resonant = system.parts || (!equation.powers && spectrumOf(prepared.setup).growth > 0);
    if (resonant && Math.max(...noiseOf(system, { t: 0, u }, 0)) > 1e-3 * maxNorm(u))
      throw new SingularMatrixError();
    return u;
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw refusal(
      equation,
      "its matrix is singular",
      "A source that grows with the unknown may be in resonance.",
    );
  }
}

/** The solution of a steady problem. A nonlinear one is sought from the guess, or else from its `initial`. */
export function steadyState(prepared: Prepared, guess?: Float64Array): Float64Array {
  const { setup, discretisation } = prepared;
  const { model, conditions } = setup;
  if (!discretisation.remainder) return linearState(prepared);
  for (const equation of model.equations) {
    // An equation whose integral holds no unknown can only be met by chance, and then leaves one free.
    const own = conditions.filter(({ unknown }) => unknown === equation.unknown);
    const terms = [equation.source, equation.reaction ?? ZERO, ...own.map(wholeFormula)];
    const isFree = own.every(({ kind }) => kind === "flux") && !terms.some((e) => holdsState(model, e));
    if (isFree && !equation.powers) throw floating(equation);
  }
  const system = systemOf(prepared);
  const u = guess ?? guessOf(setup, discretisation.space);
  const gap = new Float64Array(u.length);
  discretisation.system.constrain(gap, 0, u, 1);
  for (const i of discretisation.system.fixed.dofs) u[i] += gap[i];
  try {
    discretisation.remainder.load({ t: 0, u });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`at the first guess, ${error.message}`, {
      place: error.place,
      hint: 'Give a better guess under "initial".',
    });
  }
  try {
    return steadyFrom(system, u);
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    throw new ComputationError(
      `no steady state was found: ${error.message}. There may be none, as beyond a critical size; if there is, give a guess under "initial"`,
    );
  }
}
