import { InputError } from "../errors.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Checked } from "./schema.js";
import type { Scope } from "./scope.js";

const MAX_ORDER = 10;
/** A mesh from a file with more triangles than this gets linear elements by default. */
const MOST_FOR_P2 = 250_000;

type Spec = Required<NonNullable<Checked["space"]>>;

/** The `space` of a problem, with its defaults filled in. */
export interface Elements extends Pick<Spec, "mass" | "projection" | "method"> {
  readonly order: number;
  /** Whether `order` was left to the program. */
  readonly orderOpen: boolean;
  /** Nitsche's penalty, as a multiple of the safe one. */
  readonly penalty: number;
}

/** Each method's least order, its default order if it has its own, and whether its mass can be lumped. */
const METHODS: Record<Spec["method"], { least: number; usual?: number; lumps?: true }> = {
  galerkin: { least: 1, lumps: true },
  nitsche: { least: 1, lumps: true },
  mixed: { least: 0, usual: 1 },
  h1: { least: 3, usual: 3 },
  "h-1": { least: 1, usual: 1 },
  nonsymmetric: { least: 1 },
};

/** `given` is the mesh from a file, if it is used as it is. */
export function readElements(
  { space = {}, mesh }: Checked,
  scope: Scope,
  dimension: 1 | 2,
  given?: Mesh,
): Elements {
  const { mass = "consistent", method = "galerkin" } = space;
  const linear = mass === "lumped" || (given && given.zones.length > MOST_FOR_P2);
  const meshGiven = given || mesh?.size !== undefined || mesh?.cells !== undefined;
  const { least, lumps, usual = linear ? 1 : meshGiven ? 2 : 5 - dimension } = METHODS[method];
  if (mass === "lumped" && !lumps) {
    throw new InputError(`the method ${method} has no lumped mass`, {
      place: { path: ["space", "mass"] },
      hint: "Use the consistent mass, or the method galerkin.",
    });
  }
  const order = scope.integer(space.order ?? usual, ["space", "order"], least, MAX_ORDER);
  if (mass === "lumped" && order !== 1) {
    throw new InputError(`a lumped mass needs linear elements, but the order is ${order}`, {
      place: { path: ["space", "mass"] },
      hint: "Set space.order to 1, or use the consistent mass.",
    });
  }
  // Other methods ignore the penalty, so that one word switches between them.
  const penalty = scope.numberThat(
    space.penalty ?? 1,
    ["space", "penalty"],
    "between 0 and 1e6",
    (value) => value >= 0 && value <= 1e6,
  );
  const projection = space.projection ?? (mass === "lumped" ? "nodal" : "l2");
  return {
    order,
    orderOpen: space.order === undefined && mass !== "lumped",
    mass,
    method,
    penalty,
    projection,
  };
}
