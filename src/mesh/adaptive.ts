import { bisectedMesh } from "./bisection.js";
import { equidistributedMesh } from "./equidistribution.js";
import type { Mesh } from "./mesh.js";

/** A mesh that can be refined and coarsened again, as far as the base mesh from which it came. */
export interface AdaptiveMesh {
  readonly mesh: Mesh;
  /**
   * `factors[cell]` is the wanted size over the present size: less than 1 refines, more than 1 allows
   * coarsening. Gives a new object, or this one if nothing changes, as at the smallest size.
   */
  adapt(factors: Float64Array): AdaptiveMesh;
}

export function adaptiveMesh(base: Mesh): AdaptiveMesh {
  return base.dimension === 1 ? equidistributedMesh(base) : bisectedMesh(base);
}
