import { InputError } from "../errors.js";
import type { Assembler } from "../fem/assemble.js";
import type { Operator } from "../fem/space.js";
import { partial, substitute, times } from "../formula/algebra.js";
import { type Expression, ZERO } from "../formula/expression.js";
import { complex } from "../linalg/complex.js";
import { addScaled } from "../linalg/vector.js";
import { jumpsAlong } from "../problem/calculus.js";
import type { Data, Model } from "../problem/model.js";
import { floats } from "./checks.js";
import type { LinearSystem } from "./linear-system.js";
import { assembleLoad, type MatrixTerm, type WeakForm } from "./weak-form.js";

/** The terms with the data in place of the unknown, at t = 0. */
function applied(assembler: Assembler, terms: readonly MatrixTerm[], { formula, place }: Data): Float64Array {
  const take = (operator: Operator): Expression =>
    operator === "value" ? formula : partial(formula, operator[1]);
  const atStart = (e: Expression): Expression => substitute(e, (name) => (name === "t" ? ZERO : undefined));
  const load = terms.map((term) => ({
    ...term,
    formula: times(atStart(term.formula), take(term.trial)),
    quadrature: undefined,
    place,
  }));
  return assembleLoad(assembler, load).at(0).slice();
}

/** P_h v: the function with the boundary values and the same moments as v, weighted by the heat capacity. */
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

/** R_h v, by the problem's own elliptic form; the mass is added to it where it leaves a constant free. */
export function ritzProjection(
  assembler: Assembler,
  form: WeakForm,
  system: LinearSystem,
  model: Model,
): Float64Array {
  const { initial, time } = model;
  if (jumpsAlong(initial.formula, "x") || jumpsAlong(initial.formula, "y"))
    throw ritzError(initial, "they may jump");
  const shift = floats(system) ? 1 / (time?.end ?? 1) : 0;
  const u = applied(assembler, form.stiffness, initial);
  if (shift) addScaled(u, shift, applied(assembler, form.mass, initial));
  system.constrain(u, 0, new Float64Array(system.size), 1);
  system.solve(complex(shift), 0, u);
  return u;
}

export function ritzError({ place }: Data, cause: string): InputError {
  return new InputError(`the initial data have no Ritz projection: ${cause}`, {
    place,
    hint: "Use space.projection l2, the default.",
  });
}
