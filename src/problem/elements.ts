import { InputError } from "../errors.js";
import type { Checked } from "./schema.js";
import type { Scope } from "./scope.js";

const MAX_ORDER = 10;

type Spec = Required<NonNullable<Checked["space"]>>;

/** The `space` of a problem, with its defaults filled in. */
export interface Elements extends Pick<Spec, "mass" | "projection" | "method"> {
  readonly order: number;
}

export function readElements({ space = {}, mesh }: Checked, scope: Scope, dimension: 1 | 2): Elements {
  const { mass = "consistent", method = "galerkin" } = space;
  const meshGiven = mesh?.size !== undefined || mesh?.cells !== undefined;
  const usual = mass === "lumped" ? 1 : meshGiven ? 2 : 5 - dimension;
  const order = scope.integer(space.order ?? usual, ["space", "order"], 1, MAX_ORDER);
  if (mass === "lumped" && order !== 1) {
    throw new InputError(`a lumped mass needs linear elements, but the order is ${order}`, {
      place: { path: ["space", "mass"] },
      hint: "Set space.order to 1, or use the consistent mass.",
    });
  }
  return { order, mass, method, projection: space.projection ?? (mass === "lumped" ? "nodal" : "l2") };
}
