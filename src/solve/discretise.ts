import { InputError } from "../errors.js";
import type { Elements } from "../problem/elements.js";
import type { Discretisation, Setup } from "./discretisation.js";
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

/** Makes a problem discrete by the method that its `space` names. */
export function discretise(setup: Setup): Discretisation {
  const { space, equation } = setup.model;
  const discretisation = METHODS[space.method](setup);
  if (!equation.reaction || discretisation.reaction) return discretisation;
  throw new InputError(
    `${space.method} does not apply: the source is nonlinear, or lagged by the method in time`,
    {
      place: { path: ["space", "method"] },
      hint: "Use galerkin, nitsche or mixed.",
    },
  );
}
