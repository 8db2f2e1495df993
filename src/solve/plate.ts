import { InputError } from "../errors.js";
import { showPoint } from "../geometry/box.js";
import { cornersOf } from "../mesh/corners.js";
import type { Facet } from "../mesh/mesh.js";
import type { Setup } from "./discretisation.js";

const [HINGED, CLAMPED, SLIDING] = [0, 1, 2];

/**
 * At fourth order, u and Δu are separate unknowns. Where the edges give both values, the equation falls into
 * two of second order. At a reentrant corner those converge to a function that is not in H², and so is not
 * the plate's.
 */
export function checkPlate({ model, geometry: { mesh }, conditions }: Setup): void {
  if (mesh.dimension === 1) return;
  for (const { unknown, leading, place } of model.equations.filter(({ auxiliary }) => auxiliary)) {
    const held = (name: string): Set<Facet> =>
      new Set(conditions.flatMap((c) => (c.unknown === name && c.kind === "value" ? c.facets : [])));
    const [values, moments] = [held(leading), held(unknown)];
    const hinged = new Set([...values].filter((facet) => moments.has(facet)));
    const kinds = new Map(
      mesh.facets
        .filter((facet) => facet.neighbour < 0 || values.has(facet))
        .map((facet) => [facet, hinged.has(facet) ? HINGED : values.has(facet) ? CLAMPED : SLIDING]),
    );
    const corner = cornersOf(mesh, kinds).find(
      ({ angle, walls }) => angle > Math.PI && walls.every((kind) => kind === HINGED),
    );
    if (!corner) continue;
    throw new InputError(
      `with ${leading} and ${unknown} given on both sides of the reentrant corner at ${showPoint(corner.point)}, the method would converge to a wrong solution`,
      {
        place: conditions.find((c) => c.unknown === unknown && c.kind === "value")?.place ?? place,
        hint: `Round the corner off, or clamp the edges there with dn(${leading}) = 0. For the solution that has an infinite bending energy, write two equations of second order.`,
      },
    );
  }
}
