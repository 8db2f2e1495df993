import { addScaled, scale } from "../linalg/vector.js";
import { implicitSolver } from "./implicit.js";
import { type Scheme, type Step, timeAt } from "./stepper.js";

// Every scheme here solves for the change of u, so that rounding is relative to the change.

/** The step from u by `change`, which is overwritten, with linear interpolation in between. */
export function straightStep(u: Float64Array, change: Float64Array): Step {
  const next = addScaled(change, 1, u);
  return { u: next, at: (fraction) => addScaled(scale(u.slice(), 1 - fraction), fraction, next) };
}

/** (M + kK) Uⁿ = M Uⁿ⁻¹ + k F(t_n) */
export const euler: Scheme = {
  order: 1,
  stepper(system) {
    const solve = implicitSolver(system);
    return ({ to, k }, { past: [{ u }] }) => straightStep(u, solve({ shift: 1 / k, t: to, u }));
  },
};

/** (M + kK/2) Uⁿ = (M - kK/2) Uⁿ⁻¹ + k F at the midpoint; constraints hold at the end. */
export const crankNicolson: Scheme = {
  order: 2,
  damps: false,
  stepper(system) {
    const solve = implicitSolver(system);
    return (span, { past: [{ u }] }) =>
      straightStep(
        u,
        solve({ shift: 1 / span.k, t: timeAt(span, 1 / 2), u, inside: { theta: 1 / 2, end: span.to } }),
      );
  },
};

/** Two steps of a one-step scheme, each half as long. */
export function halved(scheme: Scheme): Scheme {
  return {
    ...scheme,
    stepper(system) {
      const advance = scheme.stepper(system);
      return (span, history) => {
        const [middle, k] = [timeAt(span, 1 / 2), span.k / 2];
        const first = advance({ from: span.from, to: middle, k }, history);
        return { u: advance({ from: middle, to: span.to, k }, { ...history, past: [{ u: first.u, k }] }).u };
      };
    },
  };
}

/** A scheme whose first steps, after the start and after each jump in the data, are taken by another. */
export function startedBy(main: Scheme, count: number, starter: Scheme): Scheme {
  return {
    // A few steps of order p leave an error of order p + 1.
    order: Math.min(main.order, starter.order + 1),
    memory: Math.max(main.memory ?? 1, starter.memory ?? 1),
    damps: main.damps !== false || (starter.damps !== false && count >= main.order),
    aStable: main.aStable,
    needs: main.needs ?? starter.needs,
    lags: main.lags,
    stepper(system) {
      const [first, later] = [starter.stepper(system), main.stepper(system)];
      return (span, history) => (history.count < count ? first : later)(span, history);
    },
  };
}
