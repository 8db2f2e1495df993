import { InputError } from "../errors.js";
import { partial } from "../formula/algebra.js";
import type { Expression } from "../formula/expression.js";
import { addScaled } from "../linalg/vector.js";
import type { Model } from "../problem/model.js";
import { caputoOf, clockOf, orderOf } from "./caputo.js";
import type { Discretisation } from "./discretisation.js";
import type { Fixed, LinearSystem } from "./linear-system.js";
import type { Reaction } from "./reaction.js";

/**
 * D u = M⁻¹ f, of which only the values of u have a meaning. `fixedBy` gives the fixed values with each formula
 * transformed; it is needed if any of them is a value of u.
 */
export function rateOf(
  { time, equation }: Model,
  system: LinearSystem,
  fixedBy?: (transform: (formula: Expression) => Expression) => Fixed,
  reaction?: Reaction,
): Discretisation["rate"] {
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
  return ({ t, u }) => {
    if (!time) return new Float64Array(system.size);
    const b = system.force(t, u);
    if (reaction) addScaled(b, 1, reaction.load({ t, u }));
    const rates = fixedRate(t);
    dofs.forEach((dof, j) => {
      b[dof] = rates?.[j] ?? 0;
    });
    system.solveMass(t, b);
    return b;
  };
}
