import { InputError } from "../errors.js";
import { partial } from "../formula/algebra.js";
import type { Expression } from "../formula/expression.js";
import { addScaled, scale } from "../linalg/vector.js";
import type { Model } from "../problem/model.js";
import { caputoOf, clockOf, orderOf } from "./caputo.js";
import type { Discretisation } from "./discretisation.js";
import type { Fixed, LinearSystem } from "./linear-system.js";
import type { Remainder } from "./remainder.js";

/**
 * D u = M⁻¹ f, of which only the values of u have a meaning. `fixedBy` gives the fixed values with each formula
 * transformed; it is needed if any of them is a value of u.
 */
export function rateOf(
  model: Model,
  system: LinearSystem,
  fixedBy?: (transform: (formula: Expression) => Expression) => Fixed,
  remainder?: Remainder,
): Discretisation["rate"] {
  const { time, equation } = model;
  const { dofs } = system.fixed;
  const clock = time && clockOf(equation, time.end);
  let changes: Fixed | undefined;
  /** How fast the fixed values change. At the start they may have no derivative, as √t has none. */
  const fixedRate = (t: number): Float64Array | undefined => {
    const order = orderOf(equation);
    if (order < 1) return fixedBy && time && caputoOf((s) => system.fixed.values.at(s), t, order, clock);
    changes ??= fixedBy?.((formula) => partial(formula, "t"));
    try {
      return changes?.values.at(t);
    } catch (error) {
      if (t > 0 || !(error instanceof InputError)) throw error;
      return undefined;
    }
  };
  const drift = (t: number, u: Float64Array): Float64Array => {
    const step = 1e-6 * t;
    if (step === 0 || (system.autonomous && remainder?.autonomous !== false))
      return new Float64Array(system.size - system.observed);
    const [now, before] = [t, t - step].map((s) => {
      const force = system.force(s, u);
      return remainder ? addScaled(force, 1, remainder.load({ t: s, u })) : force;
    });
    return scale(addScaled(now, -1, before), 1 / step).subarray(system.observed);
  };
  return ({ t, u }) => {
    if (!time) return new Float64Array(system.size);
    const b = system.force(t, u);
    if (remainder) addScaled(b, 1, remainder.load({ t, u }));
    // A constraint holds all along, so only its change in time drives the rates.
    if (model.equations.length > 1 && system.observed < system.size) b.set(drift(t, u), system.observed);
    if (remainder?.mass || remainder?.constraints) system.setSlopes(remainder.slopes({ t, u }, "newton"));
    const rates = fixedRate(t);
    dofs.forEach((dof, j) => {
      b[dof] = rates?.[j] ?? 0;
    });
    system.solveMass(t, b);
    return b;
  };
}
