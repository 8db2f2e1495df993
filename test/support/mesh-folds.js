import { Geometry, Points } from "../../src/fem/geometry.js";
import { Rule } from "../../src/fem/quadrature.js";
import { bisectedMesh } from "../../src/mesh/bisection.js";
import { refineMesh } from "../../src/mesh/refine.js";
import { checkMesh } from "./mesh-check.js";

/** Barycentric coordinates that come as close to sides and vertices as the points of high-order rules. */
const LEVELS = [0.002, 0.03, 0.2, 0.5, 0.8, 0.97, 0.998];
const PLACES = LEVELS.flatMap((r) => LEVELS.flatMap((t) => [r * t, r * (1 - t)]));
const PROBES = new Rule(
  PLACES,
  LEVELS.flatMap(() => LEVELS.map(() => 1)),
);

/** Throws if the Jacobian of a curved element of this order is negative at a probe. */
export function checkUnfolded(mesh, order) {
  const geometry = new Geometry(mesh, order);
  const points = new Points(geometry);
  geometry.curved.forEach((nodes, cell) => {
    if (nodes) points.move(cell, PROBES);
  });
}

/** The same for the mesh, for its uniform refinement, and after bisections along its curves. */
export function checkStaysUnfolded(mesh, order) {
  let adaptive = bisectedMesh(mesh);
  for (const every of [3, 5]) {
    const factors = new Float64Array(adaptive.mesh.zones.length).fill(1);
    for (const { cell, arc } of adaptive.mesh.facets) if (arc && cell % every === 0) factors[cell] = 0.4;
    adaptive = adaptive.adapt(factors);
  }
  for (const each of [mesh, refineMesh(mesh), adaptive.mesh]) {
    for (const degree of new Set([2, order])) checkUnfolded(each, degree);
  }
  checkMesh(adaptive.mesh, { quality: false });
}
