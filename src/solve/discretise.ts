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
  return METHODS[setup.model.space.method](setup);
}
