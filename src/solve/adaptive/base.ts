import { literal } from "../../formula/expression.js";
import { adaptiveMesh } from "../../mesh/adaptive.js";
import { measuresOf } from "../../mesh/measures.js";
import type { Mesh } from "../../mesh/mesh.js";
import { givenMesh, type Model } from "../../problem/model.js";
import { meshOf } from "../meshing.js";

/** By dimension, the usual number of cells of the coarsest mesh. */
export const BASE_CELLS = { 1: 12, 2: 70 };

/** The coarsest mesh from which to adapt, with so many times the usual number of cells. */
export function baseMesh({ domain }: Model, density = 1): Mesh {
  if (givenMesh(domain)) {
    const base = adaptiveMesh(meshOf(domain));
    if (density === 1) return base.mesh;
    // An even spread of the cells is bisected, so that each density gives another mesh.
    const [whole, part] = [Math.floor(Math.log2(density)), Math.log2(density) % 1];
    return base.adapt(
      Float64Array.from(base.mesh.zones, (_, cell) => 2 ** (-(whole + Number((cell * part) % 1 < part)) / 2)),
    ).mesh;
  }
  const measure = measuresOf(meshOf({ ...domain, gradedFor: undefined })).reduce((a, b) => a + b);
  const cell = measure / (density * BASE_CELLS[domain.dimension]);
  return meshOf({
    ...domain,
    gradedFor: undefined,
    size: literal(domain.dimension === 1 ? cell : 1.52 * Math.sqrt(cell)),
  });
}
