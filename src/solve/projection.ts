import { InputError } from "../errors.js";
import type { Assembler } from "../fem/assemble.js";
import type { Context } from "../fem/coefficient.js";
import type { Operator } from "../fem/space.js";
import { partial, times } from "../formula/algebra.js";
import type { Expression } from "../formula/expression.js";
import { levelsOf } from "../formula/structure.js";
import { complex } from "../linalg/complex.js";
import { addScaled } from "../linalg/vector.js";
import { jumpsAlong } from "../problem/calculus.js";
import { without } from "../problem/equation.js";
import type { Data, Model } from "../problem/model.js";
import { floats } from "./checks.js";
import { storage } from "./forms.js";
import { type Fixed, LinearSystem } from "./linear-system.js";
import { assembleForm, assembleLoad, type MatrixTerm, type WeakForm } from "./weak-form.js";

/** What an operator makes of a function that is given as a formula. */
export type Take = (formula: Expression, operator: Operator) => Expression;

export const derivative: Take = (formula, operator) =>
  operator === "value" ? formula : [...operator.slice(1)].reduce(partial, formula);

/** The terms with the data in place of the unknown, at t = 0. */
export function applied(
  assembler: Assembler,
  terms: readonly MatrixTerm[],
  { formula, place }: Data,
  take = derivative,
): Float64Array {
  const load = terms.map((term) => ({
    ...term,
    formula: without(times(term.formula, take(formula, term.trial)), ["t"]),
    quadrature: undefined,
    place,
  }));
  return assembleLoad(assembler, load).at(0).slice();
}

/** P_h v: the function that meets the constraints and has the same moments as v, weighted by the heat capacity. */
export function l2Projection(
  assembler: Assembler,
  form: WeakForm,
  system: LinearSystem,
  data: Data,
): Float64Array {
  const u = applied(assembler, form.mass, data);
  system.constrain(u, 0, new Float64Array(system.size), 1);
  if (u.some((value) => value !== 0)) system.solveMass(0, u);
  return u;
}

/** P_h v, for a method whose own mass matrix is not that of the L2 product. `lookup` is for the capacity. */
export function separateL2Projection(
  assembler: Assembler,
  fixed: Fixed,
  model: Model,
  lookup?: Context["lookup"],
): Float64Array {
  const { geometry, nodes } = assembler.trial;
  const form = {
    mass: storage(model.equation).map((term) => ({ ...term, lookup })),
    stiffness: [],
    load: [],
  };
  const coordinates = { dimension: geometry.mesh.dimension, points: nodes };
  const system = new LinearSystem(assembleForm(assembler, form), fixed, coordinates);
  try {
    return l2Projection(assembler, form, system, model.equation.initial);
  } finally {
    system.free();
  }
}

/** R_h v, by the method's own elliptic form; the mass is added to it where it leaves a constant free. */
export function ritzProjection(
  assembler: Assembler,
  form: WeakForm,
  system: LinearSystem,
  { equation: { initial }, time }: Model,
  take = derivative,
): Float64Array {
  const takes = (...operators: Operator[]): boolean =>
    form.stiffness.some(({ trial }) => operators.includes(trial));
  const jumps = jumpsAlong(initial.formula, "x") || jumpsAlong(initial.formula, "y");
  if (jumps && takes("dx", "dy", "dxx", "div")) throw ritzError(initial, "they may jump");
  if (levelsOf(initial.formula).length > 0 && takes("dxx", "div"))
    throw ritzError(initial, "they may have a kink, and this method takes their second derivatives");
  const shift = floats(system) ? 1 / (time && Number.isFinite(time.end) ? time.end : 1) : 0;
  const u = applied(assembler, form.stiffness, initial, take);
  if (shift) addScaled(u, shift, applied(assembler, form.mass, initial, take));
  const { dofs, values } = system.fixed;
  values.at(0).forEach((value, j) => {
    u[dofs[j]] = value;
  });
  system.solve(complex(shift), 0, u);
  return u;
}

export function ritzError({ place }: Data, cause: string): InputError {
  return new InputError(`the initial data have no Ritz projection: ${cause}`, {
    place,
    hint: "Use space.projection l2, the default.",
  });
}
