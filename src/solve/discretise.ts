import { InputError } from "../errors.js";
import { dependsOn } from "../formula/expression.js";
import { gradientNames } from "../problem/calculus.js";
import type { Elements } from "../problem/elements.js";
import type { Model } from "../problem/model.js";
import type { Discretisation, Setup } from "./discretisation.js";
import { holdsState } from "./forms.js";
import { galerkin } from "./galerkin.js";
import { nonsymmetric } from "./spaces/ball.js";
import { hMinusOne } from "./spaces/h-minus-one.js";
import { hOne } from "./spaces/h-one.js";
import { mixed } from "./spaces/mixed.js";
import { nitsche } from "./spaces/nitsche.js";

const METHODS: Record<Elements["method"], (setup: Setup) => Discretisation> = {
  galerkin,
  nitsche,
  mixed,
  h1: hOne,
  "h-1": hMinusOne,
  nonsymmetric,
};

/** What there is besides one equation that is linear but for a source f(x, t, u), if anything. */
function beyondOneSource(model: Model): string | undefined {
  const { equations, equation, conditions, time, until } = model;
  const { unknown, nonlinearFlux, nonlocal, capacity, reaction } = equation;
  if (equations.length > 1)
    return equations[1].auxiliary ? "the equation is of fourth order" : "the problem is a system";
  if (nonlocal) return "the equation is nonlocal";
  if (nonlinearFlux || holdsState(model, capacity))
    return `the conductivity or the capacity depends on ${unknown}`;
  if (conditions.some((condition) => condition.reaction)) return "a boundary condition is nonlinear";
  if (reaction && (!time || dependsOn(reaction, ...gradientNames(unknown, 2))))
    return time ? "the source is nonlinear in the gradient" : "the steady problem is nonlinear";
  return until.length > 0 && !["nitsche", "nonsymmetric"].includes(model.space.method)
    ? "until needs continuous Lagrange elements"
    : undefined;
}

/** Makes a problem discrete by the method that its `space` names. */
export function discretise(setup: Setup): Discretisation {
  const { space, equation } = setup.model;
  const refusal = (cause: string, others: string): InputError =>
    new InputError(`${space.method} does not apply: ${cause}`, {
      place: { path: ["space", "method"] },
      hint: `Use ${others}.`,
    });
  const beyond = space.method !== "galerkin" && beyondOneSource(setup.model);
  if (beyond) throw refusal(beyond, "galerkin");
  const discretisation = METHODS[space.method](setup);
  if (!equation.reaction || discretisation.remainder) return discretisation;
  throw refusal("the source is nonlinear, or lagged by the method in time", "galerkin, nitsche or mixed");
}
