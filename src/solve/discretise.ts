import { InputError } from "../errors.js";
import type { Discretisation, Setup } from "./discretisation.js";
import { galerkin } from "./galerkin.js";

/** Makes a problem discrete by the method that its `space` names. */
export function discretise(setup: Setup): Discretisation {
  const { method } = setup.model.space;
  if (method === "galerkin") return galerkin(setup);
  throw new InputError(`${method} is not available in this version`, {
    place: { path: ["space", "method"] },
  });
}
