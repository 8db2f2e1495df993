// Schemes that take the coefficients and the sources at a known state W, so that each solve is linear
// (Thomée 2006, chapters 13 and 14).
import { excessOf } from "../linalg/anderson.js";
import { complex } from "../linalg/complex.js";
import { addScaled, scale } from "../linalg/vector.js";
import { type History, type Scheme, type Span, StepFailure, timeAt } from "./stepper.js";
import { type Linearisation, type System, sizesOf } from "./system.js";
import { straightStep } from "./theta.js";

const MAX_PICARD = 200;

/** The change δ with M(W) δ/k + K(W) (u + θδ) = F(W), where W = u + offset. */
type Frozen = (offset?: Float64Array) => Float64Array;

function frozenStep(system: System, span: Span, u: Float64Array, theta: number, kind: Linearisation): Frozen {
  const t = timeAt(span, theta);
  return (offset) => {
    const state = offset ? addScaled(u.slice(), 1, offset) : u;
    system.linearise?.(t, state, { kind });
    const b = system.force(t, state);
    if (offset) addScaled(b, 1, system.linearised?.(t, offset) ?? system.stiffness(t, offset));
    if (offset || theta < 1) system.constrain(b, span.to, u, theta);
    system.solve(complex(1 / (theta * span.k)), t, b);
    return scale(b, 1 / theta);
  };
}

function linearised(
  order: number,
  theta: number,
  change: (solve: Frozen, history: History, span: Span, system: System) => Float64Array,
  kind: Linearisation = "picard",
): Scheme {
  return {
    order,
    damps: theta === 1,
    lags: true,
    stepper: (system) => (span, history) => {
      const [{ u }] = history.past;
      return straightStep(u, change(frozenStep(system, span, u, theta, kind), history, span, system));
    },
  };
}

/** W = Uⁿ⁻¹: (13.19) and (14.29). */
export const imexEuler = linearised(1, 1, (solve) => solve());

/** The same, with each sink s(u) taken as s(W) Uⁿ/W, which keeps u positive. */
export const patankarEuler = linearised(1, 1, (solve) => solve(), "patankar");

/** Backward Euler (13.14), solved by taking the last iterate as W. */
export const picardEuler = linearised(1, 1, (solve, { past: [{ u }] }, _, system) => {
  const floors = sizesOf(system, u).map((size) => 1e-14 * size);
  for (let change = solve(), i = 0; i < MAX_PICARD; i++) {
    const next = solve(change);
    const wanted = sizesOf(system, next).map((size, j) => floors[j] + 1e-11 * size);
    const excess = excessOf(sizesOf(system, addScaled(change, -1, next)), wanted);
    if (excess <= 1) return next;
    if (!(excess < 1e100)) break;
    change = next;
  }
  throw new StepFailure("Picard's iteration does not converge");
});

/** Crank-Nicolson with W = Uⁿ⁻¹, which has order 1 on a nonlinear problem. */
export const laggedCrankNicolson = linearised(2, 1 / 2, (solve) => solve());

const corrected = (solve: Frozen): Float64Array => solve(scale(solve(), 1 / 2));

/** A lagged step predicts the midpoint W: (13.25) to (13.27). */
export const predictorCorrector = linearised(2, 1 / 2, corrected);

/** W is extrapolated to the midpoint (13.21), after one step of predictor and corrector. */
export const extrapolatedCrankNicolson: Scheme = {
  ...linearised(2, 1 / 2, (solve, { past: [now, before] }, { k }) =>
    before ? solve(scale(addScaled(now.u.slice(), -1, before.u), k / (2 * now.k))) : corrected(solve),
  ),
  memory: 2,
};
